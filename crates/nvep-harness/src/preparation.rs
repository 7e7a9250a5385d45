//! Checks an experiment against the contents of a folder, and finds the runs to compute.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use nvep_problem::message::unknown_name;
use nvep_problem::wording::{FRESH, OUT, Term};
use nvep_problem::{Error, Result};

use crate::experiment::{Experiment, Runner};
use crate::options::RunOptions;
use crate::origin::Origin;
use crate::protocol::SolverEntry;
use crate::run_list::RunList;
use crate::store::{Change, Destination, Manifest, StoredRuns};

/// A folder that can take an experiment's runs. Nothing in it has been changed yet.
pub(crate) struct Preparation {
    pub(crate) destination: Destination,
    pub(crate) manifest: Manifest,
    /// The numbers of the runs to compute.
    pub(crate) pending: Vec<usize>,
    /// What a dry run says of the records that would be retired.
    retirement_note: Option<String>,
}

/// Makes every check that [`run`](crate::run) makes before it writes to `folder`, and gives the
/// same notes. Not part of the public API.
#[doc(hidden)]
pub fn dry_run(experiment: &Experiment, folder: &Path, options: &RunOptions) -> Result<()> {
    let run_list = RunList::new(&experiment.protocol);
    let Preparation { destination, mut manifest, retirement_note, .. } =
        prepare(experiment, &run_list, folder, Origin::current(1), options)?;
    destination.check_fleets(&mut manifest, experiment.fleets_to_store())?;
    manifest.bias_warnings().iter().chain(&retirement_note).for_each(|note| options.note(note));
    Ok(())
}

pub(crate) fn prepare(
    experiment: &Experiment,
    run_list: &RunList<'_>,
    folder: &Path,
    origin: Origin,
    options: &RunOptions,
) -> Result<Preparation> {
    let mut destination = Destination::inspect(folder, StoredRuns::discard_if(options.fresh))?;
    let mut manifest = Manifest::new(experiment.protocol.clone(), options.shard, origin.clone());
    let stored = destination.kept_manifest();
    manifest.is_reproduction = stored
        .is_some_and(|stored| stored.is_reproduction && stored.experiment == manifest.experiment);
    let entries = manifest.entries().chain(stored.into_iter().flat_map(Manifest::entries));
    destination.discard_solvers(labels_of(&options.fresh_solvers, &Vec::from_iter(entries))?);
    let mut pending: Vec<usize> =
        (0..run_list.len()).filter(|&number| options.includes(number)).collect();
    let mut entry_has_runs = vec![false; experiment.runners.len()];
    let mut retirement_note = None;
    if let Some(earlier) = destination.kept_manifest() {
        manifest.inherit_labels(earlier).map_err(|Change { description, solver }| {
            let fresh = solver.as_deref().map_or(FRESH, Term::FreshSolver);
            Error::input(format!(
                "{description}, so the stored runs do not match the experiment; use a new label \
                 or another {OUT}, or discard those runs with {fresh}"
            ))
            .in_file(folder)
        })?;
        manifest.inherit_optima(earlier);

        let index = destination.kept_runs(run_list, &experiment.fleets)?;
        index.damage_notes.iter().for_each(|note| options.note(note));
        retirement_note = index.unplanned.describe_move("would move", folder);
        for number in pending.extract_if(.., |&mut number| index.has_record(number)) {
            entry_has_runs[run_list.task(number).entry] = true;
        }

        let new_origin = (!pending.is_empty()).then_some(origin);
        manifest.set_origins(earlier.origins().cloned().chain(new_origin));
        if manifest.origins().count() > earlier.origins().count() {
            options.note(
                "the stored runs were made by another version of nvep or on another machine, so \
                 their times may not be comparable with those of new runs",
            );
        }
    }
    let entries = experiment.protocol.entries().zip(&experiment.runners);
    for ((entry, runner), has_runs) in entries.zip(entry_has_runs) {
        if let Runner::External(solver) = runner {
            manifest.bias_evidence.set_code_version(entry, &solver.code_version, has_runs);
        }
    }
    Ok(Preparation { destination, manifest, pending, retirement_note })
}

/// The labels of the `entries` that the user means by `solvers`, which are labels or else names.
fn labels_of(solvers: &[String], entries: &[&SolverEntry]) -> Result<HashSet<String>> {
    let groups = BTreeSet::from_iter(entries.iter().map(|entry| entry.group_label()));
    let mut labels = HashSet::new();
    for solver in solvers {
        let is_label = groups.contains(solver);
        if !is_label && entries.iter().all(|entry| entry.name != *solver) {
            return Err(unknown_name("solver label", solver, groups.iter().map(String::as_str)));
        }
        let is_meant = |entry: &&&SolverEntry| {
            if is_label { entry.group_label() == *solver } else { entry.name == *solver }
        };
        labels.extend(entries.iter().filter(is_meant).map(|entry| entry.label.clone()));
    }
    Ok(labels)
}
