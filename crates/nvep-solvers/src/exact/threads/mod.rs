//! Runs a list of tasks on several threads.
//!
//! The threads take the tasks in order from a shared counter, and the results are returned in that
//! order. A result never depends on which thread computed it, so neither does the solver's.

use std::cell::OnceCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::VectorPath;
use crate::run::evaluator::{Spend, Stop};

/// With less work than this for each thread, the work ends before a thread has woken up.
const MIN_STEPS_PER_THREAD: usize = 1 << 14;

/// The calling thread, and a pool of other threads that start when they are first needed.
#[derive(Debug)]
pub(crate) struct Workers {
    pub(crate) threads: usize,
    pub(crate) path: VectorPath,
    pool: OnceCell<Option<ThreadPool>>,
}

impl Workers {
    pub(crate) fn new(threads: usize, path: VectorPath) -> Self {
        Self { threads, path, pool: OnceCell::new() }
    }

    /// One buffer for each thread.
    pub(crate) fn per_thread<W>(&self, new: impl FnMut() -> W) -> Vec<W> {
        std::iter::repeat_with(new).take(self.threads).collect()
    }

    /// The result of `work` for each of the `tasks`, which take about `steps` in all. At most one
    /// thread takes part for each of the `buffers`.
    ///
    /// Tasks begin in order, and a task that has begun always finishes. So it may wait for earlier ones.
    pub(crate) fn map<T: Sync, W: Send, R: Send + Sync>(
        &self,
        tasks: &[T],
        steps: usize,
        buffers: &mut [W],
        spend: &mut Spend<'_>,
        work: impl Fn(&T, &mut W) -> R + Sync,
    ) -> Result<Vec<R>, Stop> {
        let results: Vec<OnceLock<R>> = tasks.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let run_tasks = |buffer: &mut W, spend: &mut Spend<'_>| loop {
            let task = next.fetch_add(1, Ordering::Relaxed);
            let Some(result) = results.get(task) else { return Ok(()) };
            result.get_or_init(|| work(&tasks[task], buffer));
            spend(steps / tasks.len())
                .inspect_err(|_| next.store(tasks.len(), Ordering::Relaxed))?;
        };
        let (first, others) = buffers.split_at_mut(1);
        let extra_threads =
            (steps / MIN_STEPS_PER_THREAD).min(tasks.len()).saturating_sub(1).min(others.len());
        match (extra_threads > 0).then(|| self.pool()).flatten() {
            None => run_tasks(&mut first[0], spend)?,
            Some(pool) => pool.in_place_scope(|scope| {
                for buffer in &mut others[..extra_threads] {
                    // Only the calling thread watches the limits, so the others cannot fail.
                    scope.spawn(|_| run_tasks(buffer, &mut |_| Ok(())).unwrap_or_default());
                }
                run_tasks(&mut first[0], spend)
            })?,
        }
        Ok(results.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// `None` if the system refuses to start threads. The calling thread then does everything.
    fn pool(&self) -> Option<&ThreadPool> {
        self.pool
            .get_or_init(|| ThreadPoolBuilder::new().num_threads(self.threads - 1).build().ok())
            .as_ref()
    }
}
