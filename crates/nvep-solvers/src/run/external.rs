//! A run that another language drives call by call, through the built-in solvers' evaluator.

use std::time::Duration;

use nvep_problem::{Error, Fleet, Random, Result};

use crate::kernels::OrderScorer;
use crate::run::evaluator::Evaluator;
use crate::run::options::Options;
use crate::run::outcome::{Ending, Outcome};
use crate::run::shared_run::SharedRun;

/// Beyond this magnitude, the differences of keys could overflow.
const MAX_KEY: f64 = 1e150;

/// An evaluator whose input errors do not end the run. Not part of the public API.
///
/// Any thread may evaluate. So a CPU-timed run counts the CPU time of the whole process, and the
/// caller must do no other work in the process meanwhile.
#[derive(Debug)]
pub struct ExternalRun<'a> {
    options: &'a Options,
    shared: &'a SharedRun,
    /// Makes the caller's own evaluations. Those of a subrun have another evaluator.
    evaluator: Evaluator<'a>,
    scorer: OrderScorer,
    subrun_seeds: Random,
}

impl<'a> ExternalRun<'a> {
    /// Starts the run.
    ///
    /// # Panics
    /// Unless `options` is the result of [`Options::shared`].
    pub fn new(fleet: &'a Fleet, options: &'a Options) -> Self {
        let shared = options.enclosing.as_deref().expect("the options are shared");
        let budget = shared.limits.budget.unwrap_or(Options::UNLIMITED);
        let (evaluator, scorer) = (Evaluator::new(fleet, budget, options), OrderScorer::new(fleet));
        Self { options, shared, evaluator, scorer, subrun_seeds: Random::new(options.seed) }
    }

    /// The budget and the time limit.
    pub fn limits(&self) -> (Option<u64>, Option<Duration>) {
        (self.shared.limits.budget, self.shared.limits.time_limit)
    }

    /// As [`Evaluator::budget_used`].
    pub fn budget_used(&self) -> f64 {
        self.evaluator.budget_used()
    }

    /// The best distance so far; minus infinity before the first evaluation.
    pub fn best_distance(&self) -> f64 {
        self.shared.state().improvements.last().map_or(f64::NEG_INFINITY, |step| step.distance)
    }

    /// The best order so far; empty before the first evaluation.
    pub fn best_order(&self) -> Vec<usize> {
        self.shared.state().best_order.clone()
    }

    /// The evaluations used.
    pub fn evaluations(&self) -> u64 {
        self.shared.evaluations()
    }

    /// The time used.
    pub fn elapsed(&self) -> Duration {
        self.shared.limits.stopwatch.elapsed()
    }

    /// The longest time without an evaluation, in a run that has a time limit. The time before the
    /// second evaluation counts as one pause.
    pub fn longest_pause(&self) -> Duration {
        self.shared.state().longest_pause
    }

    /// The distances of rows of `width` 0-based vehicles, or `None` if the run ends among them.
    ///
    /// # Errors
    /// If a row is not an order. Then no row is counted.
    pub fn evaluate(&mut self, orders: &[i64], width: usize) -> Result<Option<Vec<f64>>> {
        let distances = self.scorer.score(orders, width)?;
        self.evaluator.schedule_overdue_check();
        let counted =
            orders.chunks_exact(width).zip(&distances).try_for_each(|(order, &distance)| {
                let vehicles = order.iter().map(|&vehicle| vehicle as usize);
                self.evaluator.evaluate_scored(distance, |best| best.extend(vehicles)).map(drop)
            });
        Ok(counted.ok().map(|()| distances))
    }

    /// Does what [`evaluate`](Self::evaluate) does, for rows of random keys.
    ///
    /// # Errors
    /// If a row does not have one key for each vehicle, or a key is NaN or too large.
    pub fn evaluate_keys(&mut self, keys: &[f64], width: usize) -> Result<Option<Vec<f64>>> {
        let vehicles = self.evaluator.fleet().vehicles();
        if width != vehicles {
            return Err(Error::input(format!(
                "there are {width} keys, but the fleet has {vehicles} vehicles"
            )));
        }
        if let Some(key) = keys.iter().find(|key| !(-MAX_KEY..=MAX_KEY).contains(*key)) {
            return Err(Error::input(format!(
                "a key must be a number within ±{MAX_KEY:e}, but is {key:e}"
            )));
        }
        self.evaluator.schedule_overdue_check();
        let mut distances = vec![0.0; keys.len() / width];
        Ok(self.evaluator.evaluate_keys(keys, &mut distances).ok().map(|()| distances))
    }

    /// Checks every limit now, and returns whether the run is over.
    pub fn has_ended(&mut self) -> bool {
        if self.shared.evaluations_left() == Some(0) {
            self.shared.end(Ending::Budget);
        }
        self.shared.check().is_err() || (self.evaluations() > 0 && self.evaluator.check().is_err())
    }

    /// A seed for a subrun, which is a run within this run. It follows from the run's seed, and
    /// differs in each call.
    pub fn next_subrun_seed(&mut self) -> u64 {
        self.subrun_seeds.bits()
    }

    /// Makes `options` those of a subrun, which has at most what this run has left.
    pub fn subrun_options(&self, options: Options) -> Options {
        let budget = options.evaluations.into_iter().chain(self.shared.evaluations_left()).min();
        let time_left = self.options.time_limit.map(|limit| limit.saturating_sub(self.elapsed()));
        Options {
            // If another thread has just used the last evaluation, the first one is refused.
            evaluations: Some(budget.unwrap_or(Options::UNLIMITED).max(1)),
            time_limit: options.time_limit.into_iter().chain(time_left).min(),
            is_cpu_timed: self.options.is_cpu_timed,
            interrupt: self.options.interrupt.clone(),
            enclosing: self.options.enclosing.clone(),
            ..options
        }
    }

    /// Ends the run, and returns its result, or `None` if no order was evaluated.
    pub fn finish(&mut self) -> Option<Outcome> {
        let ending = self.shared.ending().unwrap_or(self.evaluator.ending());
        self.shared.end(Ending::Interrupted);
        let state = self.shared.state();
        Some(Outcome {
            distance: state.improvements.last()?.distance,
            order: state.best_order.clone(),
            optimal: false,
            upper_bound: None,
            evaluations: self.evaluations(),
            improvements: state.improvements.clone(),
            ending,
        })
    }
}
