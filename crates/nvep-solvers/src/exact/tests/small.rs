//! The bounds, the search and the sweep against the subset program.

use std::ops::Range;

use super::*;
use crate::TOLERANCE;
use crate::exact::relaxation::{self, Resolution, lagrangian_bound, linear_time_bound};
use crate::exact::subset;
use crate::exact::sweep::{Enumeration, Sweep};

fn check_the_lagrangian_bound(jobs: &Jobs, optimum: f64, random: &mut Random, seed: u64) {
    let mut schedule = Vec::from_iter(0..jobs.all.len() as u32);
    random.shuffle(&mut schedule);
    // A coarse grid shows a wrong sign, and a fine grid shows a small error.
    let max_times = if random.below(20) == 0 { 20_000 } else { 40 };
    let resolution = Resolution { sinks: 2 + random.below(60), times: 1 + random.below(max_times) };
    let (jobs, path, spend) = (&jobs.all, VectorPath::best(), &mut |_| Ok(()));
    let bound = relaxation::solve(jobs, &mut schedule, resolution, path, spend).unwrap();
    assert!(bound >= optimum, "seed {seed}");
    schedule.sort_unstable();
    assert!(schedule.iter().copied().eq(0..jobs.len() as u32), "seed {seed}");

    // Any multipliers must give a bound, with whole jobs up to any time.
    let total: f64 = jobs.iter().map(|job| job.length).sum();
    let multipliers =
        jobs.iter().map(|job| random.between(-1.0, 3.0) / job.slope / total).collect();
    let early_end = random.between(0.0, 2.0 * total);
    let times = resolution.times;
    let bound = lagrangian_bound(jobs, multipliers, times, early_end, &mut schedule, path, spend);
    assert!(bound.unwrap() >= optimum, "seed {seed}");
}

/// Layers of any level, added for any limit on the regret, must give a bound.
fn check_coarse_sweeps(tree: &SegmentTree<'_>, optimum: f64, random: &mut Random, seed: u64) {
    let (workers, spend) = (one_thread(), &mut |_| Ok(()));
    let mut enumeration = Enumeration::new(tree, &workers);
    while enumeration.split_next_wave(&workers, spend).unwrap().is_some() {}
    let mut sweep = Sweep::new(tree.jobs, enumeration.finish(), usize::MAX, workers.path);
    let (mut regions, mut level) = (sweep.all_regions(), random.below(3) as u32);
    for _ in 0..4 {
        assert!(sweep.add_layers(regions, level, &workers, spend).unwrap());
        assert!(sweep.bound() >= optimum, "seed {seed}");
        let max_regret = optimum * libm::exp10(random.between(-9.0, 0.0));
        level = random.below(5) as u32;
        regions =
            sweep.promising_regions(max_regret, 1 + random.below(4) as u64, level, spend).unwrap();
    }
}

fn check_against_the_subset_program(seeds: Range<u64>) {
    let subset = subset::spec().configure([]).unwrap();
    for_each_seed(seeds, |seed| {
        let random = &mut Random::new(seed);
        let mut extreme = || libm::exp10(random.between(-99.0, 99.0));
        let is_extreme = seed % 15 == 0;
        let fleet = match is_extreme {
            true => Fleet::new((0..=seed % 7).map(|_| (extreme(), extreme()))).unwrap(),
            false => fleets::awkward_fleet(seed, 12),
        };
        let distance = subset.run(&fleet, &Options::default()).unwrap().distance;
        let jobs = Jobs::new(&fleet);
        assert!(linear_time_bound(&jobs.all) >= 2.0 * distance, "seed {seed}");
        if jobs.all.len() < 2 {
            return;
        }
        let tree = tiny_tree(&jobs, random);
        check_the_lagrangian_bound(&jobs, 2.0 * distance, random, seed);
        check_coarse_sweeps(&tree, 2.0 * distance, random, seed);

        let incumbent = distance * [0.0, 0.99, 1.0 - 1e-10][random.below(3)];
        assert!(
            (by_search(&fleet, &jobs, &tree, incumbent) / distance - 1.0).abs() < 1e-11,
            "seed {seed}"
        );

        let (swept, is_proved) = by_sweep(&fleet, &jobs, &tree, &one_thread());
        assert!(is_proved || is_extreme, "seed {seed}");
        if let Some(swept) = swept {
            assert!(swept.upper_bound.unwrap() >= distance, "seed {seed}");
            assert!(!is_proved || swept.distance >= distance * (1.0 - TOLERANCE), "seed {seed}");
        }
    });
}

#[test]
fn no_bound_is_below_the_optimum_and_both_proofs_find_it_without_an_incumbent() {
    check_against_the_subset_program(0..7_000);
}

#[test]
#[ignore = "takes minutes; `make test-long` runs it"]
fn bounds_and_proofs_are_right_on_200_000_fleets() {
    check_against_the_subset_program(7_000..207_000);
}
