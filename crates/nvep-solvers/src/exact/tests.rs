//! The bounds and the search on their own. A whole solve of a small fleet ends before a bound is
//! due, and often starts from the optimum, which would hide a fault in either.

#[path = "../../tests/common/fleets.rs"]
mod fleets;

use std::ops::Range;

use super::bound::Resolution;
use super::*;

fn check_against_the_subset_program(seeds: Range<u64>) {
    let subset = subset::spec().configure([]).unwrap();
    for seed in seeds {
        let random = &mut Random::new(seed);
        let mut extreme = || libm::exp10(random.between(-99.0, 99.0));
        let fleet = match seed % 15 {
            0 => Fleet::new((0..=seed % 7).map(|_| (extreme(), extreme()))).unwrap(),
            _ => fleets::awkward_fleet(seed, 12),
        };
        let optimum = 2.0 * subset.run(&fleet, &Options::default()).unwrap().distance;
        let jobs = Jobs::new(&fleet);
        assert!(bound::by_ratio(&jobs.all) >= optimum, "seed {seed}");
        if jobs.all.len() < 2 {
            continue;
        }

        let mut schedule: Vec<u32> = (0..jobs.all.len() as u32).collect();
        random.shuffle(&mut schedule);
        let any = Resolution { times: 2 + random.below(60), groups: 2 + random.below(10) };
        let resolution =
            [Resolution::COARSE, Resolution::FINE].get(random.below(400)).copied().unwrap_or(any);
        assert!(
            bound::by_fees(&jobs.all, &schedule, resolution, &mut |_| Ok(())).unwrap() >= optimum,
            "seed {seed}"
        );

        let mut search =
            Search::new(&jobs.all, optimum * [0.0, 0.99, 1.0 - 1e-10][random.below(3)]);
        search.advance(usize::MAX);
        let distance = fleet.distance(&jobs.order(&search.best_schedule().unwrap())).unwrap();
        assert!((2.0 * distance / optimum - 1.0).abs() < 1e-11, "seed {seed}");
    }
}

#[test]
fn no_bound_is_below_the_optimum_and_the_search_finds_it_unaided() {
    check_against_the_subset_program(0..7_000);
}

#[test]
#[ignore = "takes minutes; `make test-long` runs it"]
fn the_same_on_200_000_fleets() {
    check_against_the_subset_program(7_000..207_000);
}
