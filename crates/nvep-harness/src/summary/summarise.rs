//! Computes a study's [`Summary`] from its runs.

use nvep_problem::Result;
use nvep_problem::message::quoted;
use nvep_solvers::Ending;

use super::frame::{Aggregate, Frame};
use super::results::{Reference, RunSet, SolverRuns, Summary};
use crate::protocol::SolverEntry;
use crate::study::{Cell, Study};

/// The values of one run that a summary needs.
struct RunResult {
    /// The group key: `solver * instance count + instance`.
    key: u64,
    distance: f64,
    /// This field and the next two are NaN if unknown. An `Option` would take twice the memory.
    seconds: f64,
    evaluations: f64,
    /// The evaluations used, or else the last evaluation of the trace.
    known_evaluations: f64,
    is_cut_short: bool,
}

impl Study {
    /// Reads and summarises every record. The [`summary`](crate::summary) module has an example.
    ///
    /// # Errors
    /// If the store lacks runs or optima, or cannot be read.
    pub fn summarise(&self) -> Result<Summary> {
        let protocol = self.protocol();
        let instance_count = protocol.instances.len();
        let (mut runs, mut best) = (Vec::with_capacity(self.runs()), vec![0.0f64; instance_count]);
        let notes = self.for_each_run(|run| {
            let Cell { solver, instance } = run.cell;
            let traced = || (run.trace)().map(|trace| trace.last().evaluation);
            runs.push(RunResult {
                key: (solver * instance_count + instance) as u64,
                distance: run.distance,
                seconds: run.seconds.unwrap_or(f64::NAN),
                evaluations: run.evaluations.map_or(f64::NAN, |count| count as f64),
                known_evaluations: run
                    .evaluations
                    .or_else(traced)
                    .map_or(f64::NAN, |count| count as f64),
                is_cut_short: matches!(run.ending, Some(Ending::TimeLimit | Ending::MemoryLimit)),
            });
            best[instance] = best[instance].max(run.distance);
        })?;
        runs.sort_by_key(|run| run.key);
        let unfinished = || self.unfinished_error("the optima are not all computed");
        let references = (protocol.instances.iter().zip(best))
            .map(|(instance, best)| self.reference(&instance.label, best)?.ok_or_else(unfinished))
            .collect::<Result<Vec<_>>>()?;

        let empty = |label: &String, entry: Option<&SolverEntry>| SolverRuns {
            label: label.clone(),
            entry: entry.cloned(),
            sets: Vec::new(),
        };
        let mut solvers: Vec<_> =
            protocol.entries().map(|entry| empty(&entry.label, Some(entry))).collect();
        let (included_labels, solver_count) = (self.included_labels(), protocol.solvers.len());
        solvers.splice(
            solver_count..solver_count,
            included_labels.iter().map(|label| empty(label, None)),
        );
        for batch in batches(&runs) {
            aggregate(batch, &references, &mut solvers)?;
        }
        let trials = solvers.split_off(solver_count + included_labels.len());
        Ok(Summary { references, solvers, trials, notes })
    }

    /// An instance's reference, given its `best` run, or `None` if its optimum is not computed yet.
    pub(crate) fn reference(&self, label: &str, best: f64) -> Result<Option<Reference>> {
        let Some(found) = self.manifest().optima.get(label) else { return Ok(None) };
        if !found.is_consistent_with(best) {
            return Err(self.unfinished_error(&format!(
                "the manifest is damaged: its optimum of instance {} is below the distance {best} \
                 of a stored run",
                quoted(label)
            )));
        }
        Ok(Some(Reference {
            distance: if found.optimal { found.distance } else { found.distance.max(best) },
            proved: found.optimal,
            upper_bound: found.upper_bound,
        }))
    }
}

/// Splits the sorted `runs` into batches, keeping each key within one batch. Grouping all runs at
/// once would take far more memory than the runs themselves.
fn batches(mut runs: &[RunResult]) -> impl Iterator<Item = &[RunResult]> {
    const RUNS_PER_BATCH: usize = 1 << 16;
    std::iter::from_fn(move || {
        let last = runs[..runs.len().min(RUNS_PER_BATCH)].last()?.key;
        runs.split_off(..runs.partition_point(|run| run.key <= last))
    })
}

/// Computes a [`RunSet`] for each key among the sorted `runs`, and adds it to its solver.
fn aggregate(
    runs: &[RunResult],
    references: &[Reference],
    solvers: &mut [SolverRuns],
) -> Result<()> {
    use Aggregate::{Deviation, Max, Mean};
    let reference = |key: usize| references[key % references.len()];
    // Distances are divided by the reference, so that their squares cannot overflow or underflow.
    let scale = |key: usize| reference(key).distance.max(f64::MIN_POSITIVE);
    let known = |value: fn(&RunResult) -> f64| {
        runs.iter().map(move |run| Some(value(run)).filter(|value| !value.is_nan()))
    };
    let frame = Frame::keyed(&runs.iter().map(|run| run.key).collect::<Vec<_>>())
        .with("distance", known(|run| run.distance))
        .with(
            "relative_distance",
            runs.iter().map(|run| Some(run.distance / scale(run.key as usize))),
        )
        .with("seconds", known(|run| run.seconds))
        .with("evaluations", known(|run| run.evaluations))
        .with("known_evaluations", known(|run| run.known_evaluations));
    let wanted = [
        (Mean, "distance"),
        (Deviation, "relative_distance"),
        (Mean, "seconds"),
        (Mean, "evaluations"),
        (Max, "known_evaluations"),
    ];
    let mut groups = runs.chunk_by(|a, b| a.key == b.key);
    frame.for_each_group(
        wanted,
        |key, [mean, deviation, seconds, evaluations, most_evaluations]| {
            let group = groups.next().unwrap_or_default();
            let mut gaps: Box<[f64]> =
                group.iter().map(|run| reference(key).gap(run.distance)).collect();
            gaps.sort_by(f64::total_cmp);
            let set = RunSet {
                mean: mean.unwrap_or_default(),
                // The distances of tied orders can differ in the last bit, which must not count as spread.
                deviation: deviation
                    .filter(|&relative| relative > 1e-12)
                    .map_or(0.0, |relative| relative * scale(key)),
                seconds,
                evaluations,
                most_evaluations,
                cut_short: group.iter().filter(|run| run.is_cut_short).count() as u32,
                gaps,
            };
            solvers[key / references.len()].sets.push((key % references.len(), set));
        },
    )
}
