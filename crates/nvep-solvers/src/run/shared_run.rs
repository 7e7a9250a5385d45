//! The budget, the clock and the best order of a run in which several evaluators take part.
//!
//! A solver function and each solver that it calls have an evaluator each, perhaps on different
//! threads. They count every evaluation here as they make it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use crate::run::clock::Stopwatch;
use crate::run::outcome::{Ending, Improvement};

#[derive(Debug)]
pub(crate) struct SharedRun {
    /// The limits, and the run within which this one takes place.
    pub(crate) limits: SharedLimits,
    evaluations: AtomicU64,
    ending: OnceLock<Ending>,
    state: Mutex<State>,
}

#[derive(Debug)]
pub(crate) struct SharedLimits {
    /// `None` if evaluations are unlimited.
    pub(crate) budget: Option<u64>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) stopwatch: Stopwatch,
    /// Whether each improvement gets its seconds.
    pub(crate) is_timed: bool,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    pub(crate) enclosing: Option<Arc<SharedRun>>,
}

#[derive(Debug, Default)]
pub(crate) struct State {
    pub(crate) best_order: Vec<usize>,
    pub(crate) improvements: Vec<Improvement>,
    /// The longest time between two checks of the limits.
    pub(crate) longest_pause: Duration,
    checked_at: Duration,
}

impl SharedRun {
    pub(crate) fn new(limits: SharedLimits) -> Self {
        Self { limits, evaluations: 0.into(), ending: OnceLock::new(), state: Mutex::default() }
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn evaluations(&self) -> u64 {
        self.evaluations.load(Relaxed)
    }

    /// What this run and the runs around it have left, or `None` if none has a budget.
    pub(crate) fn evaluations_left(&self) -> Option<u64> {
        let outer = self.limits.enclosing.as_ref().and_then(|run| run.evaluations_left());
        self.limits.budget.map(|budget| budget - self.evaluations()).into_iter().chain(outer).min()
    }

    pub(crate) fn ending(&self) -> Option<Ending> {
        self.ending.get().copied()
    }

    /// Ends the run, and returns the first reason that it was given.
    pub(crate) fn end(&self, ending: Ending) -> Ending {
        *self.ending.get_or_init(|| ending)
    }

    /// Takes one evaluation from the budget.
    pub(crate) fn count(&self) -> Result<(), Ending> {
        self.ending().map_or(Ok(()), Err)?;
        let next = |used: u64| (Some(used) != self.limits.budget).then_some(used + 1);
        self.evaluations
            .fetch_update(Relaxed, Relaxed, next)
            .map_err(|_| self.end(Ending::Budget))?;
        self.limits.enclosing.iter().try_for_each(|run| run.count()).map_err(|ending| {
            self.evaluations.fetch_sub(1, Relaxed);
            self.end(ending)
        })
    }

    /// Checks the clock and the interrupt flag. The first evaluation is always allowed.
    pub(crate) fn check(&self) -> Result<(), Ending> {
        self.ending().map_or(Ok(()), Err)?;
        let SharedLimits { time_limit, stopwatch, interrupt, enclosing, .. } = &self.limits;
        enclosing.iter().try_for_each(|run| run.check()).map_err(|ending| self.end(ending))?;
        if self.evaluations() == 0 {
            return Ok(());
        }
        let (elapsed, mut state) = (stopwatch.elapsed(), self.state());
        state.longest_pause = state.longest_pause.max(elapsed.saturating_sub(state.checked_at));
        state.checked_at = elapsed;
        if interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            Err(self.end(Ending::Interrupted))
        } else if time_limit.is_some_and(|limit| elapsed >= limit) {
            Err(self.end(Ending::TimeLimit))
        } else {
            Ok(())
        }
    }

    /// Keeps an order that was just counted, if it is the best of the run.
    pub(crate) fn offer(&self, order: &[usize], distance: f64) {
        self.limits.enclosing.iter().for_each(|run| run.offer(order, distance));
        let mut state = self.state();
        let last = state.improvements.last().copied();
        if last.is_some_and(|last| distance <= last.distance) {
            return;
        }
        // Other threads may have counted evaluations since, so two improvements can get one number.
        let evaluation = last.map_or(1, |last| self.evaluations().max(last.evaluation));
        state.improvements.pop_if(|last| last.evaluation == evaluation);
        // A process's clock is a sum over its threads, and may step back when a thread ends.
        let previous = last.and_then(|last| last.seconds).unwrap_or_default();
        let now = || self.limits.stopwatch.elapsed().as_secs_f64().max(previous);
        let seconds = self.limits.is_timed.then(now);
        state.improvements.push(Improvement { evaluation, distance, seconds });
        order.clone_into(&mut state.best_order);
    }
}
