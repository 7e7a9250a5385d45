//! The exact solver against brute force, the subset program and known optima.

mod common;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use common::{awkward_fleet, family, optimum, run};
use nvep_files::FleetReader;
use nvep_problem::{Family, Fleet, Random};
use nvep_solvers::{Ending, Options, Outcome, TOLERANCE, solve};

fn proved(fleet: &Fleet) -> Outcome {
    let outcome = solve(fleet, &Options::default().time_limit(Duration::from_secs(600))).unwrap();
    assert!(outcome.optimal && outcome.upper_bound == Some(outcome.distance));
    outcome
}

fn brute_force(fleet: &Fleet, order: &mut [usize], fixed: usize) -> f64 {
    if fixed == order.len() {
        return fleet.distance(order).unwrap();
    }
    (fixed..order.len()).fold(0.0, |best: f64, next| {
        order.swap(fixed, next);
        let distance = brute_force(fleet, order, fixed + 1);
        order.swap(fixed, next);
        best.max(distance)
    })
}

#[test]
fn the_subset_program_agrees_with_brute_force() {
    for seed in 0..420 {
        let fleet = awkward_fleet(seed, 7);
        let best = brute_force(&fleet, &mut Vec::from_iter(0..fleet.vehicles()), 0);
        assert!((optimum(&fleet) - best).abs() <= 1e-14 * best, "seed {seed}");
    }
}

fn agree_with_the_subset_program(seeds: std::ops::Range<u64>, most_vehicles: usize) {
    for seed in seeds {
        let fleet = awkward_fleet(seed, most_vehicles);
        let best = optimum(&fleet);
        assert!((proved(&fleet).distance - best).abs() <= 1e-11 * best, "seed {seed}");
        let cut_off = solve(&fleet, &Options::default().evaluations(1 + seed / 14 % 2)).unwrap();
        assert!(cut_off.upper_bound.unwrap() >= best * (1.0 - 1e-11), "seed {seed}");
    }
}

#[test]
fn it_agrees_with_the_subset_program() {
    agree_with_the_subset_program(0..14_000, 11);
}

#[test]
#[ignore = "takes minutes; `make test-long` runs it"]
fn it_agrees_with_the_subset_program_on_half_a_million_fleets() {
    agree_with_the_subset_program(14_000..510_000, 13);
    agree_with_the_subset_program(510_000..514_000, 20);
}

#[test]
fn it_finds_the_known_optima() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fleets");
    let optima = std::fs::read_to_string(folder.join("optima.csv")).unwrap();
    assert_eq!(optima.lines().count(), 11);
    for line in optima.lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let fleet = FleetReader::default().open(folder.join(cells[0])).unwrap().fleet;
        assert!(
            (proved(&fleet).distance / cells[2].parse::<f64>().unwrap() - 1.0).abs() <= TOLERANCE,
            "{line}"
        );
    }
}

/// The classical result for the jeep problem.
#[test]
fn identical_vehicles_reach_the_harmonic_sum() {
    for vehicles in [1, 2, 7, 1_000, 100_000] {
        let harmonic: f64 = (1..=vehicles).rev().map(|k| 1.0 / k as f64).sum();
        let distance = proved(&Fleet::new(vec![(7.0, 2.5); vehicles]).unwrap()).distance;
        assert!((distance / (7.0 / 5.0 * harmonic) - 1.0).abs() <= 1e-12, "{vehicles}");
    }
}

#[test]
fn shuffled_rows_and_other_units_change_only_what_they_should() {
    for (family, vehicles) in [
        (family("lognormal", "sigma", 0.1), 10_000),
        (Family::named("uniform").unwrap(), 10_000),
        (family("power", "gamma", 1.5), 80),
    ] {
        let fleet = family.generate(vehicles, 4).unwrap();
        let distance = proved(&fleet).distance;
        let mut rows = Vec::from_iter(0..vehicles);
        Random::new(1).shuffle(&mut rows);
        for (fuel_unit, consumption_unit) in [(1.0, 1.0), (3.785, 0.62), (1e-40, 7e30)] {
            let other = Fleet::new(rows.iter().map(|&row| {
                (fleet.fuel()[row] * fuel_unit, fleet.consumption()[row] * consumption_unit)
            }))
            .unwrap();
            let outcome = proved(&other);
            assert!(
                (outcome.distance * consumption_unit / fuel_unit / distance - 1.0).abs()
                    <= TOLERANCE
            );
            let order: Vec<usize> = outcome.order.iter().map(|&vehicle| rows[vehicle]).collect();
            assert!((fleet.distance(&order).unwrap() / distance - 1.0).abs() <= TOLERANCE);
        }
    }
}

#[test]
fn every_limit_gives_an_order_and_a_valid_bound() {
    let fleet = family("power", "gamma", 1.05).generate(70, 1).unwrap();
    let best = proved(&fleet).distance;
    for (options, ending) in [
        (Options::default().time_limit(Duration::ZERO), Ending::TimeLimit),
        (Options::default().interrupt(Arc::new(AtomicBool::new(true))), Ending::Interrupted),
        (Options::default().memory_limit(100_000), Ending::MemoryLimit),
    ] {
        let outcome = solve(&fleet, &options).unwrap();
        assert_eq!((outcome.ending, outcome.optimal), (ending, false));
        assert_eq!(fleet.distance(&outcome.order).unwrap(), outcome.distance);
        assert!(
            outcome.distance <= best * (1.0 + TOLERANCE) && best <= outcome.upper_bound.unwrap()
        );
    }
}

#[test]
fn the_gap_is_certified_under_half_a_percent_at_1000_vehicles() {
    for family in [family("power", "gamma", 1.5), family("concurrent", "noise", 0.2)] {
        let outcome =
            solve(&family.generate(1000, 2).unwrap(), &Options::default().memory_limit(1 << 20))
                .unwrap();
        assert!(outcome.gap().unwrap() < 0.005, "{family}: {:?}", outcome.gap());
    }
}

#[test]
fn a_run_stops_at_the_gap_that_is_asked_for() {
    for (family, vehicles) in
        [(family("power", "gamma", 1.05), 1000), (family("concurrent", "noise", 0.2), 400)]
    {
        let fleet = family.generate(vehicles, 2).unwrap();
        let best = proved(&fleet).distance;
        for gap in [0.5, 1e-3, 1e-6] {
            let outcome = solve(&fleet, &Options::default().gap(gap).threads(2)).unwrap();
            assert_eq!((outcome.ending, outcome.optimal), (Ending::Gap, false), "{family} {gap}");
            assert!(outcome.gap().unwrap() <= gap && best <= outcome.upper_bound.unwrap());
            assert_eq!(outcome.order, solve(&fleet, &Options::default().gap(gap)).unwrap().order);
        }
        assert!(solve(&fleet, &Options::default().gap(1e-12)).unwrap().optimal);
    }
    let fleet = Fleet::new([(1.0, 1.0)]).unwrap();
    for gap in [-0.1, 1.0, f64::NAN] {
        assert!(
            solve(&fleet, &Options::default().gap(gap))
                .unwrap_err()
                .to_string()
                .contains("fraction")
        );
    }
}

#[test]
fn ratios_that_differ_by_rounding_alone_are_proved_at_once() {
    let random = &mut Random::new(5);
    let fleet =
        Fleet::new((0..60_000).map(|_| random.between(1.0, 100.0)).map(|b| (3.7 * b, b))).unwrap();
    // Next to no memory is left for a search.
    let outcome = solve(&fleet, &Options::default().memory_limit(10 << 20)).unwrap();
    assert!(
        outcome.optimal && outcome.order.is_sorted_by_key(|&vehicle| -fleet.consumption()[vehicle])
    );
}

#[test]
fn depth_needs_no_call_stack() {
    // Each job is longer and flatter than the last, so every pivot peels off one job.
    let chain = Fleet::new((1..=3000).map(f64::from).map(|b| (b * b * b, b))).unwrap();
    let identical = Fleet::new(vec![(3.0, 2.0); 100_000]).unwrap();
    for fleet in [chain, identical] {
        let by_index = run("h4", &fleet, &Options::default()).distance;
        let small_stack = std::thread::Builder::new().stack_size(96 << 10);
        let distance = small_stack.spawn(move || proved(&fleet).distance).unwrap().join().unwrap();
        assert!((distance / by_index - 1.0).abs() <= TOLERANCE);
    }
}
