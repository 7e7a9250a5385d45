//! The exact solver: a good order at once, then a proof, with an upper bound meanwhile.
//!
//! docs/exact.md explains why it is right.

mod answer;
mod bound;
mod curve;
mod graph;
mod incumbent;
mod jobs;
mod meanwhile;
mod points;
mod search;
mod split;
pub(crate) mod subset;
#[cfg(test)]
mod tests;
mod transport;

use std::time::Duration;

use jobs::Jobs;
use meanwhile::Meanwhile;
use nvep_core::{Fleet, Random, Result};
use search::Search;

use crate::{Cost, Ending, Evaluator, Options, Outcome, Solver, SolverKind, SolverSpec, Stop};

/// Relative differences in distance up to this are rounding: they are ties, and proofs ignore them.
pub const TOLERANCE: f64 = 1e-9;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);
/// Work that can change the order is measured in steps, not time, so that a proof is repeatable.
const FIRST_LOCAL_SEARCH_STEPS: usize = 10_000_000;
const STEPS_BETWEEN_CHECKS: usize = 1 << 12;

/// Finds the best order and proves it optimal.
///
/// At the time limit (60 s unless set), at the memory limit or on an interrupt, it returns the best
/// order so far, with [`Outcome::upper_bound`] and with [`Outcome::optimal`] false.
///
/// # Errors
/// If `options` sets a budget of 0, or a memory limit too small to hold the fleet.
pub fn solve(fleet: &Fleet, options: &Options) -> Result<Outcome> {
    spec().configure([])?.run(fleet, options)
}

pub(crate) fn spec() -> SolverSpec {
    SolverSpec::new(
        "exact",
        "proves the optimum, or bounds it at a limit",
        SolverKind::Deterministic,
        &[],
        |_| Ok(Exact),
    )
}

struct Exact;

/// The fleet, the jobs, the schedules and the orders, apart from the search.
const BYTES_A_VEHICLE: usize = 160;

impl Solver for Exact {
    fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
        let time_limit = evaluator.time_limit_or(DEFAULT_TIME_LIMIT);
        let jobs = Jobs::new(evaluator.fleet());
        let schedule = first_schedule(&jobs, evaluator)?;
        let mut meanwhile = Meanwhile::new(&jobs, schedule, time_limit);
        let room =
            evaluator.memory_limit().saturating_sub(BYTES_A_VEHICLE * jobs.all.len()) / 10 * 9;
        let mut search = Search::new(&jobs.all, 2.0 * evaluator.best_distance());
        loop {
            let steps = search.advance(STEPS_BETWEEN_CHECKS);
            if search.is_complete() {
                break;
            }
            evaluator.spend(4 * steps)?;
            let is_full = search.bytes() > room;
            meanwhile.improve_order(steps, is_full, evaluator)?;
            meanwhile.tighten_bound(is_full, evaluator)?;
            if is_full {
                return Err(evaluator.stop(Ending::MemoryLimit));
            }
        }
        if let Some(best) = search.best_schedule() {
            evaluator.evaluate(&jobs.order(&best))?;
        }
        evaluator.declare_optimal();
        Ok(())
    }

    fn cost(&self, vehicles: f64, _: f64) -> Cost {
        // It always has a time limit, so its steps need no warning.
        Cost::new(0.0, BYTES_A_VEHICLE as f64 * vehicles)
    }
}

/// An order and a bound at once, and then a good schedule.
fn first_schedule(jobs: &Jobs, evaluator: &mut Evaluator<'_>) -> Result<Vec<u32>, Stop> {
    let count = jobs.all.len();
    evaluator.evaluate(&jobs.order(&(0..count as u32).collect::<Vec<_>>()))?;
    evaluator.tighten_bound(bound::by_ratio(&jobs.all) / 2.0);
    evaluator.spend(count)?;

    let mut schedule = incumbent::prioritise(&jobs.all, evaluator)?;
    let reach = if count <= 2_000 { count } else { 64 };
    incumbent::improve(&jobs.all, &mut schedule, reach, FIRST_LOCAL_SEARCH_STEPS, evaluator)?;
    evaluator.evaluate(&jobs.order(&schedule))?;
    Ok(schedule)
}
