//! Tests each bound and rule separately. A whole solve of a small fleet ends before most of them are due,
//! and often starts from the optimum, which would hide a fault.
//!
//! `rules` tests the splits and the sag. `small` tests the sweep's bounds, and the relaxations with
//! random multipliers.

#[path = "../../../tests/common/fleets.rs"]
mod fleets;
#[path = "../../../tests/common/hard.rs"]
mod hard;
mod relaxations;
mod rules;
mod small;
mod sweeps;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use nvep_problem::{Fleet, Random};

use super::improvement::Refiner;
use super::jobs::Jobs;
use super::search::Search;
use super::splitting::SegmentTree;
use super::sweep;
use super::threads::Workers;
use crate::{Evaluator, Options, Outcome, VectorPath};

/// Runs `check` on every seed, and then fails with all the seeds on which it panicked.
fn for_each_seed(seeds: std::ops::Range<u64>, mut check: impl FnMut(u64)) {
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| check(seed))).is_err();
    let failed: Vec<u64> = seeds.filter(fails).collect();
    assert!(failed.is_empty(), "failed on the seeds {failed:?}");
}

fn one_thread() -> Workers {
    Workers::new(1, VectorPath::best())
}

/// A tree with leaves so small that a dozen jobs fill several levels.
fn tiny_tree<'a>(jobs: &'a Jobs, random: &mut Random) -> SegmentTree<'a> {
    SegmentTree::with_leaf_size(&jobs.all, 1 << random.below(3))
}

/// The distance that the search finds, when it knows only that `incumbent` can be beaten.
fn by_search(fleet: &Fleet, jobs: &Jobs, tree: &SegmentTree<'_>, incumbent: f64) -> f64 {
    let mut search = Search::new(tree, 2.0 * incumbent);
    search.advance(usize::MAX);
    fleet.distance(&Vec::from_iter(jobs.order(&search.best_schedule().unwrap()))).unwrap()
}

/// What the sweep finds with no schedule to start from, if anything, and whether that is proved.
fn by_sweep(
    fleet: &Fleet,
    jobs: &Jobs,
    tree: &SegmentTree<'_>,
    workers: &Workers,
) -> (Option<Outcome>, bool) {
    let options = Options::default();
    let mut evaluator = Evaluator::new(fleet, Options::UNLIMITED, &options);
    let sorted = Vec::from_iter(0..jobs.all.len() as u32);
    let without_refinements = &mut Refiner::new(jobs, sorted, Duration::MAX);
    let status = sweep::prove(tree, 1 << 28, workers, without_refinements, &mut evaluator);
    let is_proved = status == Ok(sweep::Status::Proved);
    (evaluator.finish().ok(), is_proved)
}
