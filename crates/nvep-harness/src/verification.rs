//! Repeats a few stored runs of each external solver, to find what no hash of its code can show.

use std::collections::BTreeMap;
use std::path::Path;

use nvep_problem::Result;
use nvep_solvers::Ending;

use crate::bias::BiasEvidence;
use crate::experiment::{Experiment, Runner};
use crate::external::{External, Request};
use crate::options::{Event, RunOptions};
use crate::run_list::{RunList, Task};
use crate::store::{Index, ResultDigest};

/// A solver, with its stored runs that did not end at a time limit.
type StoredResults<'a> = (&'a External, Vec<(Task, ResultDigest)>);

/// Compares the repeated runs with their records in `folder`, and adds the verdicts to `evidence`.
pub(crate) fn verify(
    experiment: &Experiment,
    run_list: &RunList<'_>,
    folder: &Path,
    evidence: &mut BiasEvidence,
    options: &RunOptions,
) -> Result<()> {
    let mut solvers: BTreeMap<String, StoredResults<'_>> = BTreeMap::new();
    Index::build_and_visit(&[folder], run_list, &experiment.fleets, |task, record| {
        if let Runner::External(solver) = &experiment.runners[task.entry] {
            let label = run_list.entry(task).group_label();
            let (_, stored) = solvers.entry(label).or_insert((solver, Vec::new()));
            stored.extend(
                (record.ending != Some(Ending::TimeLimit)).then(|| (task, record.digest())),
            );
        }
    })?;
    options.emit(Event::Stage("verified solvers", solvers.len()));
    for (label, (solver, stored)) in solvers {
        let mut verdicts = Vec::new();
        for position in sample(stored.len()) {
            let (task, expected) = stored[position];
            let reply = (solver.compute)(Request::of(task, run_list, &experiment.fleets));
            options.check_interrupt()?;
            let found = ResultDigest::of(&reply?.cells)
                .filter(|found| found.ending != Some(Ending::TimeLimit));
            verdicts.extend(found.map(|found| (run_list.key(task), found.agrees_with(expected))));
        }
        if verdicts.is_empty() {
            options.note(&format!(
                "{label} was not verified, because a run that ends at a time limit cannot be \
                 repeated; verify it in a study that limits the evaluations"
            ));
        } else {
            let differing = verdicts.into_iter().find(|&(_, agrees)| !agrees);
            evidence.set_unrepeatable_run(label, differing.map(|(key, _)| key));
        }
        options.emit(Event::Step);
    }
    Ok(())
}

/// The last, the middle and the first of `count` positions. The first run of a process differs if
/// an import draws random numbers, and this order shows that in a new process too.
fn sample(count: usize) -> Vec<usize> {
    let mut positions = count.checked_sub(1).map_or(Vec::new(), |last| vec![last, last / 2, 0]);
    positions.dedup();
    positions
}
