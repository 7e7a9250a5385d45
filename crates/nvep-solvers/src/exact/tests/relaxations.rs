//! The refinements alone, on fleets that are too large for the subset program.

use std::ops::Range;

use super::hard::{HARD, hard_fleet, random_hard_fleet};
use super::*;
use crate::TOLERANCE;
use crate::exact::relaxation::{self, Resolution};

/// Checks the bound of fine relaxations against the sweep's optimum. Returns how many were tight
/// enough to show an error of the solver's tolerance.
fn count_tight_bounds(seeds: Range<u64>, max_vehicles: usize) -> usize {
    let mut tight_count = 0;
    for_each_seed(seeds, |seed| {
        let vehicles = 20 + Random::new(seed).below(max_vehicles - 20);
        let fleet = match seed % 2 {
            0 => hard_fleet(HARD[seed as usize / 2 % HARD.len()], vehicles, seed),
            _ => random_hard_fleet(vehicles, seed),
        };
        let jobs = Jobs::new(&fleet);
        let (swept, _) = by_sweep(&fleet, &jobs, &SegmentTree::new(&jobs.all), &one_thread());
        let schedule = &mut Vec::from_iter(0..vehicles as u32);
        let [_, fine] = [(64, 2_000), (2_048, 300_000)].map(|(sinks, times)| {
            let (resolution, path) = (Resolution { sinks, times }, VectorPath::best());
            relaxation::solve(&jobs.all, schedule, resolution, path, &mut |_| Ok(())).unwrap()
        });
        let excess = fine / 2.0 / swept.unwrap().distance - 1.0;
        assert!(excess >= 0.0, "seed {seed}");
        tight_count += usize::from(excess < TOLERANCE);
    });
    tight_count
}

#[test]
fn a_fine_relaxation_is_just_above_the_optimum() {
    let tight_count = count_tight_bounds(0..38, 120);
    assert!(tight_count >= 5, "{tight_count}");
}

#[test]
#[ignore = "takes minutes; `make test-long` runs it"]
fn a_fine_relaxation_is_above_the_optimum_on_a_thousand_fleets() {
    let tight_count = count_tight_bounds(38..1_038, 300);
    assert!(tight_count >= 100, "{tight_count}");
}

#[test]
fn refinements_alone_prove_a_fleet_on_every_vector_path_alike() {
    let fleet = hard_fleet("concurrent 0.2", 200, 1);
    let (jobs, mut outcomes) = (Jobs::new(&fleet), Vec::new());
    for path in VectorPath::available() {
        let options = Options::default().vector_path(path);
        let mut evaluator = Evaluator::new(&fleet, Options::UNLIMITED, &options);
        let mut refiner = Refiner::new(&jobs, Vec::from_iter(0..200), Duration::ZERO);
        assert!(refiner.finish(&mut evaluator).is_err());
        outcomes.push(evaluator.finish().unwrap());
    }
    let best = by_search(&fleet, &jobs, &SegmentTree::new(&jobs.all), 0.0);
    assert!(outcomes[0].optimal && outcomes[0].distance >= best * (1.0 - TOLERANCE));
    assert!(outcomes.iter().all(|outcome| outcome.improvements == outcomes[0].improvements));
}

#[test]
fn a_bound_below_the_incumbent_is_an_error_and_never_a_proof() {
    let (fleet, options) = (hard_fleet("concurrent 0.2", 50, 1), Options::default());
    let jobs = Jobs::new(&fleet);
    let mut evaluator = Evaluator::new(&fleet, Options::UNLIMITED, &options);
    evaluator.tighten_bound(0.99 * by_search(&fleet, &jobs, &SegmentTree::new(&jobs.all), 0.0));
    assert!(
        Refiner::new(&jobs, Vec::from_iter(0..50), Duration::ZERO).finish(&mut evaluator).is_err()
    );
    assert!(evaluator.finish().unwrap_err().to_string().contains("is below the distance"));
}

#[test]
fn long_jobs_late_in_the_schedule_leave_no_gap() {
    // The second fleet's order also needs the whole-job recursion.
    for fleet in [hard_fleet("3 huge vehicles", 1_000, 1), random_hard_fleet(1_000, 95)] {
        let (jobs, options) = (Jobs::new(&fleet), Options::default().gap(1e-4));
        let mut evaluator = Evaluator::new(&fleet, Options::UNLIMITED, &options);
        let _ =
            Refiner::new(&jobs, Vec::from_iter(0..1_000), Duration::ZERO).finish(&mut evaluator);
        assert!(evaluator.gap() <= 1e-4, "{}", evaluator.gap());
    }
}
