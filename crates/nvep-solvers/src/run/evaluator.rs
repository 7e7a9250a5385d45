//! A solver's only access to the objective: it counts calls, enforces the limits and keeps the best order.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use nvep_problem::{Error, Fleet, Result};

use crate::kernels::Scorer;
use crate::orders::objective::SuffixSum;
use crate::run::clock::Stopwatch;
use crate::run::shared_run::SharedRun;
use crate::{Ending, Improvement, Options, Outcome, Progress, TOLERANCE, VectorPath};

/// The steps of work between two checks of the clock and the interrupt flag.
const STEPS_BETWEEN_CHECKS: usize = 1 << 16;
/// The steps between checks if only time limits the run, so that the limit must be met closely.
const STEPS_BETWEEN_TIMED_CHECKS: usize = 1 << 13;
/// A solver's own work between evaluations is not counted in steps, so this limit applies too.
const MAX_CHECK_INTERVAL: Duration = Duration::from_micros(50);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// The signal that a run is over. Only the [`Evaluator`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop(());

/// Accounts for steps of work, and says when to stop.
pub(crate) type Spend<'a> = dyn FnMut(usize) -> Result<(), Stop> + 'a;

/// A solver's view of the problem.
#[derive(Debug)]
pub struct Evaluator<'a> {
    fleet: &'a Fleet,
    options: &'a Options,
    budget: u64,
    /// The run against which every evaluation counts too.
    enclosing: Option<&'a SharedRun>,
    /// Whether the budget is all that the enclosing run had left, so that others may use it too.
    shares_budget: bool,
    time_limit: Option<Duration>,
    stopwatch: Stopwatch,
    /// The share of the time limit that was used at the last check.
    time_used: f64,
    checked_at: Instant,
    steps_between_checks: usize,
    progress_reported_at: Duration,
    unchecked_steps: usize,
    /// The result so far. Its order is empty before the first evaluation.
    best: Outcome,
    fault: Option<Error>,
    candidate: Vec<usize>,
    scorer: Scorer,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(fleet: &'a Fleet, budget: u64, options: &'a Options) -> Self {
        let enclosing = options.enclosing.as_deref();
        let left = enclosing.and_then(SharedRun::evaluations_left);
        Self {
            fleet,
            options,
            budget,
            enclosing,
            shares_budget: left.is_some_and(|left| left <= budget),
            time_limit: options.time_limit,
            stopwatch: options.start_stopwatch(),
            time_used: 0.0,
            checked_at: Instant::now(),
            steps_between_checks: match options.time_limit {
                Some(_) if budget == Options::UNLIMITED => STEPS_BETWEEN_TIMED_CHECKS,
                _ => STEPS_BETWEEN_CHECKS,
            },
            progress_reported_at: Duration::ZERO,
            unchecked_steps: 0,
            best: Outcome {
                order: Vec::new(),
                distance: f64::NEG_INFINITY,
                optimal: false,
                upper_bound: None,
                evaluations: 0,
                improvements: Vec::new(),
                ending: Ending::Finished,
            },
            fault: None,
            candidate: Vec::new(),
            scorer: Scorer::new(options.vector_path),
        }
    }

    /// The fleet.
    pub fn fleet(&self) -> &'a Fleet {
        self.fleet
    }

    /// The order to start from, if the user gave one. See [`SolverSpec::taking_start`](crate::SolverSpec::taking_start).
    pub fn start_order(&self) -> Option<&'a [usize]> {
        self.options.start.as_deref()
    }

    /// The share of the budget that is used, `t/T` in eq. 10. If evaluations are unlimited, it is
    /// the share of the time limit.
    pub fn budget_used(&self) -> f64 {
        let shared = self.enclosing.filter(|_| self.shares_budget);
        match (self.budget, shared.and_then(SharedRun::evaluations_left)) {
            (Options::UNLIMITED, _) => self.time_used,
            (budget, Some(left)) => budget.saturating_sub(left) as f64 / budget as f64,
            (budget, None) => self.best.evaluations as f64 / budget as f64,
        }
    }

    /// The best distance so far; minus infinity before the first evaluation.
    pub fn best_distance(&self) -> f64 {
        self.best.distance
    }

    /// The best order so far; empty before the first evaluation.
    pub fn best_order(&self) -> &[usize] {
        &self.best.order
    }

    /// The distance of `order`, which costs one evaluation.
    ///
    /// # Errors
    /// [`Stop`] once a limit is met, or if `order` is not a permutation, which fails the run.
    pub fn evaluate(&mut self, order: &[usize]) -> Result<f64, Stop> {
        let distance = self.fleet.distance(order).map_err(|fault| self.fail(fault))?;
        self.schedule_overdue_check();
        self.evaluate_scored(distance, |candidate| candidate.extend_from_slice(order))
    }

    /// A faster [`evaluate`](Self::evaluate) for an order that is known to be a permutation.
    pub(crate) fn evaluate_permutation(&mut self, order: &[usize]) -> Result<f64, Stop> {
        let sum = SuffixSum::default().prepend_all(self.fleet, order.iter().rev().copied());
        self.evaluate_scored(sum.distance(), |candidate| candidate.extend_from_slice(order))
    }

    /// Counts an evaluation that was scored by a shortcut. A score that would be a new best is
    /// replaced by the true distance of the order that `build` writes, so results never drift.
    #[inline]
    pub(crate) fn evaluate_scored(
        &mut self,
        score: f64,
        build: impl FnOnce(&mut Vec<usize>),
    ) -> Result<f64, Stop> {
        self.check_limits_for(1)?;
        self.count()?;
        if score <= self.best.distance {
            return Ok(score);
        }
        self.candidate.clear();
        build(&mut self.candidate);
        self.record_candidate()
    }

    /// Evaluates rows of random keys in turn, as far as the budget goes.
    pub(crate) fn evaluate_keys(
        &mut self,
        keys: &[f64],
        distances: &mut [f64],
    ) -> Result<(), Stop> {
        let vehicles = self.fleet.vehicles();
        let batch = if vehicles < STEPS_BETWEEN_CHECKS { 64 } else { 1 };
        for (keys, distances) in keys.chunks(batch * vehicles).zip(distances.chunks_mut(batch)) {
            self.check_limits_for(distances.len())?;
            let allowed = distances.len().min(self.evaluations_left());
            self.scorer.score(self.fleet, keys, &mut distances[..allowed]);
            for (row, &distance) in keys.chunks_exact(vehicles).zip(&distances[..allowed]) {
                self.count()?;
                if distance > self.best.distance {
                    self.scorer.decode(row, &mut self.candidate);
                    self.record_candidate()?;
                }
            }
            if allowed < distances.len() {
                return Err(self.stop(Ending::Budget));
            }
        }
        Ok(())
    }

    /// The order that random keys stand for. It costs no evaluation.
    pub(crate) fn decode(&mut self, keys: &[f64]) -> Vec<usize> {
        let mut order = Vec::new();
        self.scorer.decode(keys, &mut order);
        order
    }

    #[inline]
    fn count(&mut self) -> Result<(), Stop> {
        self.enclosing.map_or(Ok(()), SharedRun::count).map_err(|ending| self.stop(ending))?;
        self.best.evaluations += 1;
        Ok(())
    }

    fn check_enclosing(&mut self) -> Result<(), Stop> {
        self.enclosing.map_or(Ok(()), SharedRun::check).map_err(|ending| self.stop(ending))
    }

    pub(crate) fn evaluations_left(&self) -> usize {
        usize::try_from(self.budget - self.best.evaluations).unwrap_or(usize::MAX)
    }

    #[inline]
    fn check_limits_for(&mut self, evaluations: usize) -> Result<(), Stop> {
        if self.best.evaluations == self.budget {
            return Err(self.stop(Ending::Budget));
        }
        // The first evaluation is always allowed, so that every run has an order.
        if self.best.evaluations == 0 {
            self.check_enclosing()
        } else {
            self.spend(evaluations * self.fleet.vehicles())
        }
    }

    /// Accounts for work, and periodically checks the clock and the interrupt flag.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.unchecked_steps += steps;
        if self.unchecked_steps < self.steps_between_checks { Ok(()) } else { self.check() }
    }

    /// Makes the next step check the limits, if the last check was too long ago.
    pub(crate) fn schedule_overdue_check(&mut self) {
        let has_checks = self.options.time_limit.is_some() || self.options.interrupt.is_some();
        if has_checks && self.checked_at.elapsed() >= MAX_CHECK_INTERVAL {
            self.unchecked_steps = STEPS_BETWEEN_CHECKS;
        }
    }

    #[cold]
    pub(crate) fn check(&mut self) -> Result<(), Stop> {
        let elapsed = self.elapsed();
        if self.best.ending != Ending::Finished {
            return Err(Stop(()));
        }
        self.check_enclosing()?;
        if self.options.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(self.stop(Ending::Interrupted));
        }
        if self.options.gap > 0.0 && self.best.gap().is_some_and(|gap| gap <= self.options.gap) {
            return Err(self.stop(Ending::Gap));
        }
        if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            return Err(self.stop(Ending::TimeLimit));
        }
        if let Some(observer) = self
            .options
            .observer
            .as_ref()
            .filter(|_| elapsed >= self.progress_reported_at + PROGRESS_INTERVAL)
        {
            self.progress_reported_at = elapsed;
            let Outcome { distance, upper_bound, evaluations, .. } = self.best;
            observer(Progress { distance, upper_bound, evaluations });
        }
        if let Some(limit) = self.time_limit {
            self.time_used = elapsed.div_duration_f64(limit);
        }
        (self.unchecked_steps, self.checked_at) = (0, Instant::now());
        Ok(())
    }

    fn record_candidate(&mut self) -> Result<f64, Stop> {
        let distance = self.fleet.distance(&self.candidate).map_err(|fault| self.fail(fault))?;
        if distance > self.best.distance {
            self.best.distance = distance;
            std::mem::swap(&mut self.best.order, &mut self.candidate);
            let is_timed = self.options.is_cpu_timed && self.options.time_limit.is_some();
            let seconds = is_timed.then(|| self.elapsed().as_secs_f64());
            let evaluation = self.best.evaluations;
            self.best.improvements.push(Improvement { evaluation, distance, seconds });
            self.enclosing.inspect(|run| run.offer(&self.best.order, distance));
            self.check_gap_next();
        }
        Ok(distance)
    }

    /// Ends the run: every later call is refused.
    pub(crate) fn stop(&mut self, ending: Ending) -> Stop {
        if self.best.ending == Ending::Finished {
            self.best.ending = ending;
        }
        self.unchecked_steps = STEPS_BETWEEN_CHECKS;
        Stop(())
    }

    fn fail(&mut self, fault: Error) -> Stop {
        self.fault.get_or_insert(fault);
        self.stop(Ending::Interrupted)
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.stopwatch.elapsed()
    }

    /// The time limit, which becomes `default` if there was none.
    pub(crate) fn time_limit_or(&mut self, default: Duration) -> Duration {
        *self.time_limit.get_or_insert(default)
    }

    /// The certified gap so far, or 1 if there is no bound.
    pub(crate) fn gap(&self) -> f64 {
        self.best.gap().unwrap_or(1.0)
    }

    pub(crate) fn gap_wanted(&self) -> f64 {
        self.options.gap
    }

    /// Threads wait for each other, so more than there are cores would only slow them.
    pub(crate) fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        match self.options.threads {
            _ if self.options.is_cpu_timed => 1,
            0 => cores(),
            1 => 1,
            threads => threads.min(cores()),
        }
    }

    pub(crate) fn memory_limit(&self) -> usize {
        self.options.memory_limit
    }

    pub(crate) fn vector_path(&self) -> VectorPath {
        self.options.vector_path
    }

    /// Records that no order goes farther than `bound`.
    pub(crate) fn tighten_bound(&mut self, bound: f64) {
        self.best.upper_bound = Some(self.best.upper_bound.map_or(bound, |old| old.min(bound)));
        self.check_gap_next();
    }

    /// Other checks fall due by steps, which depend on the threads. The order at a gap must not.
    fn check_gap_next(&mut self) {
        if self.options.gap > 0.0 {
            self.unchecked_steps = STEPS_BETWEEN_CHECKS;
        }
    }

    /// Records that the best order so far is optimal.
    pub(crate) fn declare_optimal(&mut self) {
        self.check_bound();
        self.best.optimal = true;
        self.best.upper_bound = Some(self.best.distance);
    }

    pub(crate) fn ending(&self) -> Ending {
        self.best.ending
    }

    /// A bound below the best distance is wrong, and must not pass for a closed gap.
    fn check_bound(&mut self) {
        let Outcome { distance, upper_bound, .. } = self.best;
        if let Some(bound) = upper_bound.filter(|&bound| bound < distance * (1.0 - TOLERANCE)) {
            self.fault = Some(Error::failure(format!(
                "the upper bound {bound} is below the distance {distance} of an order, so nothing \
                 is proved; this is a bug in nvep, please report it with the fleet"
            )));
        }
    }

    pub(crate) fn finish(mut self) -> Result<Outcome> {
        self.check_bound();
        match self.fault {
            Some(fault) => Err(fault),
            None if self.best.order.is_empty() => Err(Error::failure("it evaluated no order")),
            None => Ok(self.best),
        }
    }
}
