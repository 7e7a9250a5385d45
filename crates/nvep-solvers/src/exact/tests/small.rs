//! The bounds, the search and the sweep against the subset program.

use std::ops::Range;

use super::*;
use crate::TOLERANCE;
use crate::exact::bound::{self, Resolution};
use crate::exact::subset;
use crate::exact::sweep::{Round, Survey, Sweep};

fn check_the_bound_by_fees(jobs: &Jobs, optimum: f64, random: &mut Random, seed: u64) {
    let mut schedule = Vec::from_iter(0..jobs.all.len() as u32);
    random.shuffle(&mut schedule);
    // Coarse, for a wrong sign to show, or fine, for a small error not to hide in the slack.
    let most = if random.below(10) == 0 { 2_000 } else { 40 };
    let resolution = Resolution {
        priced_times: 2 + random.below(60),
        groups: 2 + random.below(12),
        times: 2 + random.below(most),
    };
    let bound =
        bound::by_fees(&jobs.all, &schedule, resolution, &alone(), &mut |_| Ok(())).unwrap();
    assert!(bound >= optimum, "seed {seed}");
}

/// Layers of any level, laid for any budget, must give a bound.
fn check_coarse_sweeps(chunks: &Chunks<'_>, optimum: f64, random: &mut Random, seed: u64) {
    let (crew, spend) = (alone(), &mut |_| Ok(()));
    let mut survey = Survey::new(chunks, &crew);
    while survey.advance(&crew, spend).unwrap().is_some() {}
    let mut sweep = Sweep::new(chunks.jobs, survey.finish(), usize::MAX, crew.path);
    assert!(sweep.cover(random.below(3) as u32, &crew, spend).unwrap());
    for _ in 0..3 {
        assert!(sweep.bound() >= optimum, "seed {seed}");
        let budget = optimum * libm::exp10(random.between(-9.0, 0.0));
        let round =
            Round { level: random.below(5) as u32, budget, samples: 1 + random.below(4) as u64 };
        assert_eq!(sweep.refine(round, 0, &crew, spend), Ok(Some(round.level)));
    }
    assert!(sweep.bound() >= optimum, "seed {seed}");
}

fn check_against_the_subset_program(seeds: Range<u64>) {
    let subset = subset::spec().configure([]).unwrap();
    for seed in seeds {
        let random = &mut Random::new(seed);
        let mut extreme = || libm::exp10(random.between(-99.0, 99.0));
        let is_extreme = seed % 15 == 0;
        let fleet = match is_extreme {
            true => Fleet::new((0..=seed % 7).map(|_| (extreme(), extreme()))).unwrap(),
            false => fleets::awkward_fleet(seed, 12),
        };
        let distance = subset.run(&fleet, &Options::default()).unwrap().distance;
        let jobs = Jobs::new(&fleet);
        assert!(bound::by_ratio(&jobs.all) >= 2.0 * distance, "seed {seed}");
        if jobs.all.len() < 2 {
            continue;
        }
        let chunks = tiny_chunks(&jobs, random);
        check_the_bound_by_fees(&jobs, 2.0 * distance, random, seed);
        check_coarse_sweeps(&chunks, 2.0 * distance, random, seed);

        let incumbent = distance * [0.0, 0.99, 1.0 - 1e-10][random.below(3)];
        assert!(
            (by_search(&fleet, &jobs, &chunks, incumbent) / distance - 1.0).abs() < 1e-11,
            "seed {seed}"
        );

        let (swept, is_proved) = by_sweep(&fleet, &jobs, &chunks, &alone());
        assert!(is_proved || is_extreme, "seed {seed}");
        if let Some(swept) = swept {
            assert!(swept.upper_bound.unwrap() >= distance, "seed {seed}");
            assert!(!is_proved || swept.distance >= distance * (1.0 - TOLERANCE), "seed {seed}");
        }
    }
}

#[test]
fn no_bound_is_below_the_optimum_and_both_proofs_find_it_unaided() {
    check_against_the_subset_program(0..7_000);
}

#[test]
#[ignore = "takes minutes; `make test-long` runs it"]
fn the_same_on_200_000_fleets() {
    check_against_the_subset_program(7_000..207_000);
}
