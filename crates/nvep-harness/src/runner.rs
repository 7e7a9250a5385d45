//! Computes the runs that a store lacks.

use std::path::Path;

use cpu_time::ThreadTime;
use nvep_core::{Error, Result};
use nvep_solvers::Options;
use rayon::prelude::*;

use crate::plan::{Job, Plan};
use crate::store::{Index, Manifest, Store, format_record};
use crate::{Event, Experiment, RunOptions, optima};

const MAX_THREADS: usize = 1024;

/// What [`run`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunSummary {
    /// Runs that it computed.
    pub computed: usize,
    /// Runs that the store had already.
    pub reused: usize,
}

/// Computes the runs and optima that the store in `folder` lacks, and stores each as it ends.
/// The records do not depend on threads, shards or interruptions, apart from their timings.
///
/// # Errors
/// If a stored fleet, parameter or seed differs from the experiment's, another process is writing
/// the store, a write fails, or the run is interrupted. Finished runs are kept in every case.
pub fn run(
    experiment: &Experiment,
    folder: impl AsRef<Path>,
    options: &RunOptions,
) -> Result<RunSummary> {
    let folder = folder.as_ref();
    if options.threads > MAX_THREADS {
        return Err(Error::input(format!("the limit is {MAX_THREADS} threads")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads).build();
    let pool = pool.map_err(|cause| Error::failure(format!("cannot start threads: {cause}")))?;
    let store = Store::lock(folder)?;
    let mut manifest =
        Manifest::new(experiment.protocol.clone(), options.shard, pool.current_num_threads());
    let mut earlier = store.manifest()?;
    if let Some(discarded) = earlier.take_if(|_| options.fresh) {
        store.clear(&discarded)?;
    }
    if let Some(earlier) = &earlier {
        manifest.absorb(earlier).map_err(|change| {
            let way_out =
                "use a new label or another --out, or discard the stored runs with --fresh";
            Error::input(format!("{change}, so its stored runs no longer apply; {way_out}"))
                .in_file(folder)
        })?;
        if earlier.program != manifest.program {
            options.tell(Event::Note(&format!("the stored runs were made by {}", earlier.program)));
        }
    }
    let plan = Plan::new(&experiment.protocol);
    let index = Index::build(&[folder], &plan, &experiment.fleets, |_, _| {})?;
    index.notes.iter().for_each(|note| options.tell(Event::Note(note)));
    let mut pending = index.missing();
    drop(index);
    pending.retain(|&number| options.holds(number));
    store.begin(&manifest, &experiment.fleets, earlier.as_ref())?;

    options.tell(Event::Stage("runs", pending.len()));
    let journal = store.journal()?;
    // Handing out runs one by one keeps all threads busy, and the journal nearly in order.
    pool.install(|| {
        pending.iter().par_bridge().try_for_each(|&number| {
            journal.append(&compute(experiment, &plan, plan.job(number), options)?)?;
            options.tell(Event::Step);
            Ok(())
        })
    })?;
    drop(journal);
    store.settle(&plan, &experiment.fleets, &[])?;
    pool.install(|| optima::complete(experiment, &store, manifest, options))?;
    let own = options.shard.map_or(plan.len(), |shard| shard.share_of(plan.len()));
    Ok(RunSummary { computed: pending.len(), reused: own - pending.len() })
}

fn compute(
    experiment: &Experiment,
    plan: &Plan<'_>,
    job: Job,
    options: &RunOptions,
) -> Result<String> {
    let seed = plan.seed(job);
    let limits = Options::default().seed(seed).interrupt(options.interrupt.clone());
    let limits = plan.entries[job.entry].evaluations.into_iter().fold(limits, Options::evaluations);
    let started = ThreadTime::now();
    let outcome = experiment.solvers[job.entry].run(&experiment.fleets[job.instance], &limits)?;
    let seconds = started.elapsed().as_secs_f64();
    // The run may have been cut short, and must not pass for a whole one.
    options.check_interrupt()?;
    Ok(format_record(plan.labels(job), job.run, seed, seconds, &outcome))
}
