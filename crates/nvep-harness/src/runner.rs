//! Computes the runs that a store lacks.

use std::collections::HashSet;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use nvep_problem::{Error, Result};
use nvep_solvers::Clock;
use rayon::ThreadPool;
use rayon::prelude::*;

use crate::experiment::{Experiment, Runner};
use crate::external::{Observation, Request};
use crate::optima;
use crate::options::{Event, RunOptions};
use crate::origin::Origin;
use crate::preparation::{Preparation, prepare};
use crate::protocol::SolverEntry;
use crate::run_list::{RunList, Task};
use crate::store::{Journal, Manifest, Recorded, RunCells, Store};
use crate::verification::verify;

const MAX_THREADS: usize = 1024;

/// What [`run`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunSummary {
    /// The number of runs that were computed.
    pub computed: usize,
    /// The number of runs that the store already had.
    pub reused: usize,
}

/// Computes the runs and optima that the store in `folder` lacks, and stores each as it ends.
/// The records do not depend on threads, shards or interruptions, apart from their timings.
///
/// The [crate's front page](crate) has an example.
///
/// # Errors
/// If a stored fleet, parameter or seed differs from the experiment's, another process is writing
/// the store, a file that nvep did not write is in the way, a write fails, or the run is
/// interrupted. Finished runs are kept in every case.
pub fn run(
    experiment: &Experiment,
    folder: impl AsRef<Path>,
    options: &RunOptions,
) -> Result<RunSummary> {
    if options.threads > MAX_THREADS {
        return Err(Error::input(format!("the limit is {MAX_THREADS} threads")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads).build();
    let pool = pool.map_err(|cause| Error::failure(format!("cannot start threads: {cause}")))?;
    let run_list = RunList::new(&experiment.protocol);
    let origin = Origin::current(pool.current_num_threads());
    let Preparation { destination, mut manifest, pending, .. } =
        prepare(experiment, &run_list, folder.as_ref(), origin, options)?;
    let store = destination.open_store(&mut manifest, experiment.fleets_to_store(), options)?;
    // A verification gives these warnings afresh, or withdraws them.
    let postponed = manifest.bias_evidence.repetition_warnings(&experiment.protocol);
    let is_due = |warning: &String| !options.verifies || !postponed.contains(warning);
    manifest.bias_warnings().into_iter().filter(is_due).for_each(|warning| options.note(&warning));

    options.emit(Event::Stage("runs", pending.len()));
    let (journal, manifest) = (store.open_journal()?, Mutex::new(manifest));
    let recorder =
        Recorder { experiment, run_list: &run_list, options, store: &store, journal, manifest };
    recorder.compute_all(&pending, &pool)?;
    let mut manifest = recorder.into_manifest();

    let index = store.compact_journal(&run_list, &experiment.fleets, &[], options)?;
    if !index.damage_notes.is_empty() && !pending.is_empty() {
        options.note(
            "computed the missing runs again; a run with a time limit may now have another result",
        );
    }
    manifest.add_proved_optima(&index.proved_optima);
    for label in manifest.drop_false_optima(&experiment.protocol.instances, &index.best_distances) {
        options.note(&format!(
            "{label}: a run's distance exceeds the stored optimum, so the optimum is computed again"
        ));
    }
    if options.verifies {
        verify(experiment, &run_list, folder.as_ref(), &mut manifest.bias_evidence, options)?;
        store.save_manifest(&manifest)?;
        let warnings = manifest.bias_evidence.repetition_warnings(&experiment.protocol);
        warnings.iter().for_each(|warning| options.note(warning));
    }
    pool.install(|| optima::compute_missing(experiment, &store, manifest, options))?;
    let total = options.shard.map_or(run_list.len(), |shard| shard.share_of(run_list.len()));
    Ok(RunSummary { computed: pending.len(), reused: total - pending.len() })
}

/// Computes runs, and appends their records to the journal.
struct Recorder<'a> {
    experiment: &'a Experiment,
    run_list: &'a RunList<'a>,
    options: &'a RunOptions,
    store: &'a Store,
    journal: Journal,
    manifest: Mutex<Manifest>,
}

impl Recorder<'_> {
    /// Computes the runs of solvers that must run alone on this thread, and the others in `pool`.
    fn compute_all(&self, pending: &[usize], pool: &ThreadPool) -> Result<()> {
        let tasks = || pending.iter().map(|&number| self.run_list.task(number));
        let runs_alone = |task: &Task| matches!(&self.experiment.runners[task.entry], Runner::External(solver) if solver.runs_alone);
        // Each such solver's first run comes before all others, so that a faulty one fails at once.
        let mut started = HashSet::new();
        let (first, later): (Vec<_>, Vec<_>) =
            tasks().filter(runs_alone).partition(|task| started.insert(task.entry));
        first.into_iter().try_for_each(|task| self.compute(task))?;
        // Handing out runs one by one keeps all threads busy, and the journal nearly sorted.
        let parallel = tasks().filter(|task| !runs_alone(task));
        pool.install(|| parallel.par_bridge().try_for_each(|task| self.compute(task)))?;
        later.into_iter().try_for_each(|task| self.compute(task))
    }

    fn compute(&self, task: Task) -> Result<()> {
        let Self { experiment, run_list, options, .. } = self;
        let (entry, fleet) = (run_list.entry(task), &experiment.fleets[task.instance]);
        let (key, seed) = (run_list.key(task), run_list.seed(task));
        let result = match &experiment.runners[task.entry] {
            Runner::BuiltIn(solver) => {
                let limits = entry.limits().seed(seed).interrupt(options.interrupt.clone());
                let stopwatch = Clock::for_runs().start();
                let outcome = solver.run(fleet, &limits);
                let seconds = stopwatch.elapsed().as_secs_f64();
                outcome
                    .map(|outcome| (RunCells::new(&outcome, seconds, &Recorded::default()), None))
            }
            Runner::External(solver) => {
                let request = Request::of(task, run_list, &experiment.fleets);
                (solver.compute)(request).map(|reply| (reply.cells, Some(reply.observation)))
            }
        };
        // An interrupt may have cut the run short, and such a run must not be stored.
        options.check_interrupt()?;
        let (cells, observation) = result?;
        if let Some(observation) = observation {
            self.observe(entry, observation)?;
        }
        self.journal.append(&cells.to_line(key, seed))?;
        options.emit(Event::Step);
        Ok(())
    }

    /// Warns of new evidence of bias. The evidence is saved before the record that it concerns.
    fn observe(&self, entry: &SolverEntry, observation: Observation) -> Result<()> {
        let mut manifest = self.manifest.lock().unwrap_or_else(PoisonError::into_inner);
        let known = manifest.bias_warnings();
        if manifest.bias_evidence.add_run(entry, observation) {
            self.store.save_manifest(&manifest)?;
            let new = manifest.bias_warnings().into_iter().filter(|new| !known.contains(new));
            new.for_each(|warning| self.options.note(&warning));
        }
        Ok(())
    }

    fn into_manifest(self) -> Manifest {
        self.manifest.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
