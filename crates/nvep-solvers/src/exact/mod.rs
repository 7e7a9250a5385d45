//! The exact solver. [`prove`] is the whole algorithm, and docs/exact.md explains why it is right.
//!
//! Each folder is the section of that page with the same name, and uses its terms:
//!
//! | folder | what it does |
//! | --- | --- |
//! | [`jobs`] | turns the fleet into a scheduling problem, and says which job precedes which |
//! | [`splitting`] | divides a set of jobs into those before and those after a pivot |
//! | [`convexity`] | bounds a set's value at one start time from its values at others |
//! | [`search`] | proves the optimum by branch and bound over the splits |
//! | [`sweep`] | proves the optimum by dynamic programming on grids of start times |
//! | [`relaxation`] | gives upper bounds and schedules from a linear program |
//! | [`improvement`] | decides when to refine the relaxation, and runs local search |
//! | [`threads`] | runs independent tasks in parallel |
//!
//! The proofs are for exact arithmetic. These margins cover rounding:
//!
//! | rounding in | is covered by |
//! | --- | --- |
//! | lengths of sets | compensated sums |
//! | thresholds | keeping any split within 1e-12 of a threshold |
//! | the sweep | raising its bound by 16 ulp for each set on the graph's longest path, and 1,024 more |
//! | the linear-time bound | raising it by 3e-9 |
//! | the Lagrangian bound | compensated sums; raising it by 16 ulp for each whole job, and by 1e-11 of its terms |
//! | the search, and the order's own distance | the rest of the 1e-9; this is tested, not proved |

mod convexity;
mod improvement;
mod jobs;
mod relaxation;
mod search;
mod splitting;
pub(crate) mod subset;
mod sweep;
#[cfg(test)]
mod tests;
mod threads;

use std::time::Duration;

use improvement::Refiner;
use jobs::Jobs;
use nvep_problem::{Fleet, Random, Result};
use search::{Search, SearchLimits, Status};
use splitting::SegmentTree;
use threads::Workers;

use crate::{Cost, Ending, Evaluator, Options, Outcome, Solver, SolverKind, SolverSpec, Stop};

/// Relative differences in distance up to this are rounding: they are ties, and proofs ignore them.
pub const TOLERANCE: f64 = 1e-9;

/// A gap this small proves the best order. The rest of the tolerance covers the rounding of that
/// order's distance.
const CLOSED_GAP: f64 = 9e-10;
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);
/// The memory for the fleet, the jobs, the schedules and the orders, without that of the proof.
const BYTES_PER_VEHICLE: usize = 160;
/// An easy fleet above this size is proved in less time than a good first schedule takes.
const LARGE_FLEET: usize = 50_000;
const EARLY_SEARCH_STEPS_PER_JOB: usize = 200;

/// Finds the best order and proves it optimal.
///
/// At the time limit (60 s unless set), the memory limit, the [gap](Options::gap) or an interrupt, it
/// returns the best order so far, with [`Outcome::upper_bound`] and with [`Outcome::optimal`] false.
///
/// ```
/// use nvep_solvers::{Options, solve};
///
/// let fleet = nvep_problem::Family::named("lognormal")?.generate(1_000, 7)?;
/// let best = solve(&fleet, &Options::default())?;
/// assert!(best.optimal);
/// assert_eq!(fleet.distance(&best.order)?, best.distance);
/// # Ok::<(), nvep_problem::Error>(())
/// ```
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

impl Solver for Exact {
    fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
        prove(evaluator)?;
        evaluator.declare_optimal();
        Ok(())
    }

    fn cost(&self, vehicles: f64, _: f64) -> Cost {
        // The solver always has a time limit, so its steps need no warning.
        Cost::new(0.0, BYTES_PER_VEHICLE as f64 * vehicles)
    }
}

/// What the search or the sweep may count as used. The rest is for the allocator, which copies a
/// small vector when it grows, and keeps the old block. Large blocks are resized in place.
fn bytes_for_proof(memory_limit: usize, job_count: usize) -> usize {
    let available = memory_limit.saturating_sub(BYTES_PER_VEHICLE * job_count);
    let for_small_blocks = (available / 3).min(96 << 20);
    available - for_small_blocks.max(available / 10)
}

/// Returns once the evaluator's best order is optimal, or with [`Stop`] at a limit. In steps 4 to 6
/// the refiner also refines the relaxation, and stops the solve if that closes the gap first.
fn prove(evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
    let time_limit = evaluator.time_limit_or(DEFAULT_TIME_LIMIT);

    // 1. Sort the jobs. That gives a first schedule and a first upper bound.
    let jobs = Jobs::new(evaluator.fleet());
    let job_count = jobs.all.len();
    jobs.evaluate(&Vec::from_iter(0..job_count as u32), evaluator)?;
    evaluator.tighten_bound(relaxation::linear_time_bound(&jobs.all) / 2.0);
    evaluator.spend(job_count)?;

    let tree = SegmentTree::new(&jobs.all);
    let bytes = bytes_for_proof(evaluator.memory_limit(), job_count);
    let limits = SearchLimits { steps: usize::MAX, bytes, stops_for_sweep: true };
    let new_search =
        |evaluator: &Evaluator<'_>| Search::new(&tree, 2.0 * evaluator.best_distance());

    // 2. On a large fleet, search briefly in case the proof is easy.
    let mut early_search = (job_count > LARGE_FLEET).then(|| new_search(evaluator));
    if let Some(search) = &mut early_search {
        let brief = SearchLimits { steps: EARLY_SEARCH_STEPS_PER_JOB * job_count, ..limits };
        if let Status::Proved(best) = search.run(brief, evaluator, |_, _| Ok(()))? {
            return best.map_or(Ok(()), |best| jobs.evaluate(&best, evaluator));
        }
    }

    // 3. Find a good incumbent, by the priority rule and local search.
    let workers = Workers::new(evaluator.threads(), evaluator.vector_path());
    let incumbent = improvement::first_incumbent(&jobs, evaluator)?;
    let head_start = improvement::head_start(time_limit, evaluator.gap_wanted());
    let mut refiner = Refiner::new(&jobs, incumbent, head_start);

    // 4. Search for a proof by branch and bound.
    let mut search = early_search.unwrap_or_else(|| new_search(evaluator));
    let mut status =
        search.run(limits, evaluator, |steps, evaluator| refiner.advance(steps, evaluator))?;
    // The search and the sweep each may take all the memory.
    drop(search);

    // 5. If the search repeats itself, sweep. If the sweep is not possible, search to the end.
    if status == Status::NeedsSweep {
        match sweep::prove(&tree, bytes, &workers, &mut refiner, evaluator)? {
            sweep::Status::Proved => return Ok(()),
            sweep::Status::OutOfMemory => {}
            sweep::Status::NeedsSearch => {
                let to_the_end = SearchLimits { stops_for_sweep: false, ..limits };
                status = new_search(evaluator).run(to_the_end, evaluator, |steps, evaluator| {
                    refiner.advance(steps, evaluator)
                })?;
            }
        }
    }

    // 6. Take the proved schedule, or else make the gap as small as is still possible.
    if let Status::Proved(best) = status {
        return best.map_or(Ok(()), |best| jobs.evaluate(&best, evaluator));
    }
    refiner.finish(evaluator)?;
    Err(evaluator.stop(Ending::MemoryLimit))
}
