//! The threads of one solve.

use std::cell::OnceCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::VectorPath;
use crate::evaluator::{Spend, Stop};

/// Less work than this is done before another thread could join in.
const FEWEST_SHARED_STEPS: usize = 1 << 14;

/// The calling thread, and helpers that start when first needed.
#[derive(Debug)]
pub(super) struct Crew {
    pub(super) threads: usize,
    pub(super) path: VectorPath,
    helpers: OnceCell<Option<ThreadPool>>,
}

impl Crew {
    pub(super) fn new(threads: usize, path: VectorPath) -> Self {
        Self { threads, path, helpers: OnceCell::new() }
    }

    /// One work space for each thread.
    pub(super) fn spaces<W>(&self, new: impl FnMut() -> W) -> Vec<W> {
        std::iter::repeat_with(new).take(self.threads).collect()
    }

    /// The result of `work` for each of the `turns`, which take about `steps` in all. As many threads
    /// take part as there are `spaces`, at most.
    ///
    /// Turns begin in order, and one that has begun is always finished, so it may wait for earlier ones.
    pub(super) fn share<T: Sync, W: Send, R: Send + Sync>(
        &self,
        turns: &[T],
        steps: usize,
        spaces: &mut [W],
        spend: &mut Spend<'_>,
        work: impl Fn(&T, &mut W) -> R + Sync,
    ) -> Result<Vec<R>, Stop> {
        let results: Vec<OnceLock<R>> = turns.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let take_turns = |space: &mut W, spend: &mut Spend<'_>| loop {
            let turn = next.fetch_add(1, Ordering::Relaxed);
            let Some(result) = results.get(turn) else { return Ok(()) };
            result.get_or_init(|| work(&turns[turn], space));
            spend(steps / turns.len())
                .inspect_err(|_| next.store(turns.len(), Ordering::Relaxed))?;
        };
        let (own, others) = spaces.split_at_mut(1);
        let wanted =
            (steps / FEWEST_SHARED_STEPS).min(turns.len()).saturating_sub(1).min(others.len());
        match (wanted > 0).then(|| self.helpers()).flatten() {
            None => take_turns(&mut own[0], spend)?,
            Some(helpers) => helpers.in_place_scope(|scope| {
                for space in &mut others[..wanted] {
                    // Only the calling thread watches the limits, so a helper has nothing to report.
                    scope.spawn(|_| take_turns(space, &mut |_| Ok(())).unwrap_or_default());
                }
                take_turns(&mut own[0], spend)
            })?,
        }
        Ok(results.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// None if the system refuses them; the calling thread then does everything.
    fn helpers(&self) -> Option<&ThreadPool> {
        self.helpers
            .get_or_init(|| ThreadPoolBuilder::new().num_threads(self.threads - 1).build().ok())
            .as_ref()
    }
}
