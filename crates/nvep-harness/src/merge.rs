//! Joins the shards of one experiment.

use std::collections::BTreeSet;
use std::path::Path;

use nvep_problem::wording::{FRESH, RUN};
use nvep_problem::{Error, Result};

use crate::options::RunOptions;
use crate::run_list::RunList;
use crate::store::{
    Change, Destination, Fleets, Index, Manifest, StoredRuns, check_idle, read_fleets,
};

/// Joins the stores in `parts` into one in `folder`, and returns its number of runs.
/// The parts are not changed.
///
/// ```
/// # use nvep_harness::{Experiment, RunOptions, merge, run};
/// # let text = "name = 'demo'\ngenerate = { family = 'uniform', vehicles = 8 }\nsolver.name = 'hill'";
/// # let experiment = Experiment::parse(text, "demo.toml", &Default::default())?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let folder = folder.path();
/// let parts = [folder.join("part-1"), folder.join("part-2")];
/// run(&experiment, &parts[0], &RunOptions::default().shard("1/2".parse()?))?;
/// run(&experiment, &parts[1], &RunOptions::default().shard("2/2".parse()?))?;
/// assert_eq!(merge(&parts, folder.join("whole"))?, experiment.runs());
/// # Ok::<(), nvep_problem::Error>(())
/// ```
///
/// # Errors
/// If the parts are of different experiments or in use, a store that is in `folder` already gives
/// a label another meaning, two records of a run differ in more than their times, or runs are
/// missing. The message names them, and nothing is written.
pub fn merge(parts: &[impl AsRef<Path>], folder: impl AsRef<Path>) -> Result<usize> {
    merge_with(parts, folder, &RunOptions::default())
}

/// Does what [`merge`] does, and sends notes to the observer of `options`. With
/// [`fresh`](RunOptions::fresh), it first discards the runs that `folder` has.
///
/// # Errors
/// As for [`merge`].
pub fn merge_with(
    parts: &[impl AsRef<Path>],
    folder: impl AsRef<Path>,
    options: &RunOptions,
) -> Result<usize> {
    let folder = folder.as_ref();
    let parts: Vec<&Path> = parts.iter().map(AsRef::as_ref).collect();
    let Parts { mut merged, mut manifests } = read_parts(&parts)?;
    let fleets = read_fleets(parts[0], &merged)?;
    let is_folder = |part: &&Path| part.canonicalize().ok() == folder.canonicalize().ok();
    if options.fresh && parts.iter().any(is_folder) {
        let cause = format!("{FRESH} would discard this folder's runs, but it is one of the parts");
        return Err(Error::input(cause).in_file(folder));
    }
    let destination = Destination::inspect(folder, StoredRuns::discard_if(options.fresh))?;
    let mut sources = parts.clone();
    // The folder may hold an earlier merge of a smaller experiment, whose records are kept.
    if let Some(earlier) = destination.kept_manifest() {
        merged.inherit_labels(earlier).map_err(|Change { description: change, .. }| {
            Error::input(format!(
                "the store in this folder does not match the parts to merge: {change}; to discard \
                 its runs, merge with {FRESH}"
            ))
            .in_file(folder)
        })?;
        manifests.insert(0, earlier.clone());
        sources.insert(0, folder);
    }
    let experiment = merged.experiment.clone();
    let run_list = RunList::new(&experiment);
    let index = Index::build(&sources, &run_list, &fleets)?;
    index.conflicts.check(folder)?;
    merged.optima.clear();
    for manifest in &mut manifests {
        manifest.drop_false_optima(&experiment.instances, &index.best_distances);
        merged.inherit_optima(manifest);
    }
    merged.add_proved_optima(&index.proved_optima);
    merged.drop_false_optima(&experiment.instances, &index.best_distances);
    check_complete(&merged, &run_list, &index)?;
    merged.set_origins(manifests.iter().flat_map(Manifest::origins).cloned());
    (merged.shard, merged.is_reproduction) = (None, false);
    let store = destination.open_store(
        &mut merged,
        Fleets { all: &fleets, sources: None, parts: &parts },
        options,
    )?;
    store.compact_journal(&run_list, &fleets, &parts, options)?;
    // The parts may come from different versions of a solver's code.
    merged.bias_warnings().iter().for_each(|warning| options.note(warning));
    Ok(run_list.len())
}

struct Parts {
    /// The first part's manifest, extended with the retired labels of every part.
    merged: Manifest,
    /// The manifest of each part.
    manifests: Vec<Manifest>,
}

/// Reads the parts' manifests, and checks that they describe one experiment.
fn read_parts(parts: &[&Path]) -> Result<Parts> {
    let first = *parts.first().ok_or_else(|| Error::input("there are no parts to merge"))?;
    let (mut merged, mut manifests) = (Manifest::read(first)?, Vec::new());
    for &part in parts {
        check_idle(part)?;
        let mut manifest = Manifest::read(part)?;
        manifest.complete_solvers(&merged);
        merged.complete_solvers(&manifest);
        if let Some(difference) = difference(&merged, &manifest) {
            return Err(Error::input(format!(
                "this is not the same experiment as {}: {difference}",
                first.display()
            ))
            .in_file(part));
        }
        merged.inherit_labels(&manifest).map_err(|Change { description: change, .. }| {
            Error::input(format!("this part does not match the other parts: {change}"))
                .in_file(part)
        })?;
        manifests.push(manifest);
    }
    Ok(Parts { merged, manifests })
}

/// Refuses a merge that lacks runs or optima, and names the shards that should have them.
fn check_complete(merged: &Manifest, run_list: &RunList<'_>, index: &Index) -> Result<()> {
    let missing = index.missing();
    let instances = merged.experiment.instances.iter().zip(0..);
    let unsolved = instances.filter(|(instance, _)| !merged.optima.contains_key(&instance.label));
    let shard_count = merged.shard.map_or(1, |shard| shard.count.max(1));
    let numbers = missing.iter().copied().chain(unsolved.map(|(_, number)| number));
    let unfinished: BTreeSet<usize> = numbers.map(|number| number % shard_count + 1).collect();
    if unfinished.is_empty() {
        return Ok(());
    }
    let cause = if missing.is_empty() {
        format!(
            "the optimum of some instance is missing, or is below the distance of a stored run; in \
             the second case, run its shard with {FRESH}"
        )
    } else {
        run_list.describe_missing(&missing)
    };
    let shards: Vec<String> =
        unfinished.iter().map(|index| format!("{index}/{shard_count}")).collect();
    Err(Error::input(format!(
        "{}{cause}\nfinish {RUN} for the shard{} {}, and then merge all the parts again",
        index.describe_damage(),
        if shards.len() > 1 { "s" } else { "" },
        shards.join(", ")
    )))
}

/// How two experiments differ. The version of nvep is ignored, because a seed gives the same run
/// in every version.
fn difference(one: &Manifest, other: &Manifest) -> Option<&'static str> {
    let (a, b) = (&one.experiment, &other.experiment);
    let checks = [
        (a.name != b.name, "the names differ"),
        (a.seed != b.seed, "the seeds differ"),
        (!a.has_instances_of(b), "the instances differ"),
        (a.solvers != b.solvers, "the solvers, their parameters or their runs differ"),
        (a.design != b.design, "the designs differ"),
    ];
    checks.into_iter().find_map(|(differs, description)| differs.then_some(description))
}
