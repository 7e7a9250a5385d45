//! Improves the incumbent (the best schedule so far) and the upper bound, independently of a proof.
//!
//! [`first_incumbent`] runs before the proof. The search and the sweep then report their steps to the
//! [`Refiner`], which decides when to run the next *refinement*: the relaxation on a grid twice as
//! fine, which gives a bound, and a local search from the relaxation's schedule. So a solve that ends
//! at a limit still has a small certified gap, and a refinement that closes the gap is itself a proof.
//! Most proofs end before the first refinement.
//!
//! The refiner counts steps and never reads the clock, so its decisions are repeatable.

mod local_search;

use std::time::Duration;

use super::CLOSED_GAP;
use super::jobs::{Job, Jobs};
use super::relaxation::{self, Resolution};
use crate::paper::constructive::{Line, Tournament};
use crate::run::evaluator::Spend;
use crate::{Ending, Evaluator, Stop};

/// The speed of the search and the sweep on the machine of docs/performance.md.
const STEPS_PER_SECOND: f64 = 4e8;
/// Long enough that refinements do not delay a quick proof.
const HEAD_START: Duration = Duration::from_secs(3);
/// The first refinement is cheap and replaces a very loose bound, so it comes after this share of it.
const FIRST_REFINEMENT_AT: f64 = 0.4;
/// The relaxation usually reaches this gap in seconds, even on a large fleet.
const EASY_GAP: f64 = 3e-6;
/// Refinements can close the gap of a fleet up to about this size.
const MAX_PROVED_JOBS: usize = 20_000;
/// The gap is *falling* if the last two refinements divided it by at least this.
const FALLING_FACTOR: f64 = 1.5;
const FIRST_SINKS: usize = 32;
const MAX_SINKS: usize = 1 << 14;
const MAX_TIMES: usize = 1 << 22;

/// How long the search and the sweep run before refinements get a share of the effort.
pub(crate) fn head_start(time_limit: Duration, gap_wanted: f64) -> Duration {
    // A user who accepts an easy gap does not need the proof.
    HEAD_START.min(time_limit / 2) / if gap_wanted >= EASY_GAP { 8 } else { 1 }
}

/// Evaluates and returns the priority rule's schedule, after a short local search.
pub(crate) fn first_incumbent(
    jobs: &Jobs,
    evaluator: &mut Evaluator<'_>,
) -> Result<Vec<u32>, Stop> {
    const STEPS: usize = 10_000_000;
    let mut schedule = priority_rule(&jobs.all, evaluator)?;
    let radius = if schedule.len() <= 2_000 { schedule.len() } else { 64 };
    local_search::improve(&jobs.all, &mut schedule, radius, STEPS, &mut |steps| {
        evaluator.spend(steps)
    })?;
    jobs.evaluate(&schedule, evaluator)?;
    Ok(schedule)
}

fn priority_rule(jobs: &[Job], evaluator: &mut Evaluator<'_>) -> Result<Vec<u32>, Stop> {
    let line = |(job, id): (&Job, _)| Line {
        numerator: job.length,
        denominator: job.weight,
        consumption: job.length,
        id,
    };
    let mut tournament = Tournament::default();
    tournament.start(jobs.iter().zip(0..).map(line), 0.0);
    tournament.map(|job| evaluator.spend(64).map(|()| job as u32)).collect()
}

/// Divides the effort between the search or the sweep, and the refinements.
pub(crate) struct Refiner<'a> {
    pub(crate) jobs: &'a Jobs,
    /// The schedule that the next refinement starts from.
    schedule: Vec<u32>,
    /// For each refinement so far, the gap between its bound and the incumbent.
    gaps: Vec<f64>,
    /// The steps that refinements may take now. It is negative during the head start.
    credit: f64,
    /// The credit at which the next refinement is due.
    due_at: f64,
}

impl<'a> Refiner<'a> {
    pub(crate) fn new(jobs: &'a Jobs, schedule: Vec<u32>, head_start: Duration) -> Self {
        let credit = -head_start.as_secs_f64() * STEPS_PER_SECOND;
        Self {
            jobs,
            schedule,
            gaps: Vec::new(),
            credit,
            due_at: (1.0 - FIRST_REFINEMENT_AT) * credit,
        }
    }

    /// Counts `steps` of the search or the sweep, and runs the refinements that are due.
    pub(crate) fn advance(
        &mut self,
        steps: usize,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        self.credit += steps as f64 * self.credit_per_step(evaluator);
        // The search and the sweep leave more than this memory free.
        let bytes = evaluator.memory_limit() / 16;
        while self.credit >= self.due_at && self.refine(bytes, evaluator)? {}
        Ok(())
    }

    /// Refines for as long as the gap falls, because the search and the sweep cannot continue.
    pub(crate) fn finish(&mut self, evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        while self.is_gap_falling() && self.refine(evaluator.memory_limit() / 4, evaluator)? {}
        Ok(())
    }

    /// The steps that refinements earn for each step of the search or the sweep.
    fn credit_per_step(&self, evaluator: &Evaluator<'_>) -> f64 {
        let [_, .., gap] = self.gaps[..] else { return 1.0 };
        // A refinement divides its gap by about four, which is useless if the sweep is far ahead.
        if !self.is_gap_falling() || evaluator.gap() < gap / 16.0 {
            0.125
        } else if gap > EASY_GAP || self.jobs.all.len() <= MAX_PROVED_JOBS {
            4.0
        } else {
            1.0
        }
    }

    fn is_gap_falling(&self) -> bool {
        self.gaps.last_chunk().is_none_or(|&[before, _, last]| last * FALLING_FACTOR < before)
    }

    /// The resolution of the next refinement, unless it would be too fine to fit in `bytes`.
    fn next_resolution(&self, bytes: usize) -> Option<Resolution> {
        const BYTES_PER_SINK: usize = 64;
        const BYTES_PER_TIME: usize = 12;
        let sinks = FIRST_SINKS << self.gaps.len();
        // On a small fleet the time grid causes most of the error, and is cheap to refine.
        let times_per_sink = (1_000_000 / self.jobs.all.len()).clamp(8, 256);
        let times = (sinks * times_per_sink).min(MAX_TIMES).min(bytes / BYTES_PER_TIME).max(sinks);
        let fits = sinks <= MAX_SINKS.min(bytes / BYTES_PER_SINK).max(FIRST_SINKS);
        fits.then_some(Resolution { sinks, times })
    }

    /// Returns false if no refinement is left, and [`Stop`] if the incumbent is now proved optimal.
    fn refine(&mut self, bytes: usize, evaluator: &mut Evaluator<'_>) -> Result<bool, Stop> {
        let Some(resolution) = self.next_resolution(bytes) else {
            return Ok(false);
        };
        let (jobs, path, mut steps) = (&self.jobs.all, evaluator.vector_path(), 0);
        let spend: &mut Spend<'_> = &mut |more| {
            steps += more;
            evaluator.spend(more)
        };
        let bound = relaxation::solve(jobs, &mut self.schedule, resolution, path, spend)? / 2.0;
        let radius = resolution.sinks.min(jobs.len());
        let search_steps = resolution.sinks * (jobs.len() / 4 + 4_096);
        local_search::improve(jobs, &mut self.schedule, radius, search_steps, spend)?;
        self.jobs.evaluate(&self.schedule, evaluator)?;
        evaluator.tighten_bound(bound);
        if evaluator.gap() <= CLOSED_GAP {
            evaluator.declare_optimal();
            return Err(evaluator.stop(Ending::Finished));
        }
        self.gaps.push(1.0 - evaluator.best_distance() / bound);
        // The next one takes about twice as many steps, and is due when half of them are earned.
        (self.credit, self.due_at) = (self.credit - steps as f64, steps as f64);
        Ok(true)
    }
}
