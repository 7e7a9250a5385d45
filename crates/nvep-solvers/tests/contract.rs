//! What every solver promises.

mod common;

use common::{awkward_fleet, family, optimum, run};
use nvep_problem::{Fleet, Random};
use nvep_solvers::{
    Evaluator, Options, Outcome, Registry, Solver, SolverKind, SolverSpec, Stop, TOLERANCE,
    VectorPath,
};

#[test]
fn every_solver_returns_a_true_distance_within_the_optimum_and_its_budget() {
    let special = [
        vec![(5.0, 2.0)],
        vec![(5.0, 2.0), (1.0, 3.0)],
        vec![(4.0, 4.0); 6],
        vec![(0.0, 1.0); 3],
        vec![(1e100, 1e-100), (1e-100, 1e100), (1.0, 1.0)],
    ];
    let fleets = special
        .into_iter()
        .map(|vehicles| Fleet::new(vehicles).unwrap())
        .chain((0..42).map(|seed| awkward_fleet(seed, 12)));
    let mut failures = Vec::new();
    for (fleet, seed) in fleets.zip(0..) {
        let best = optimum(&fleet);
        for spec in Registry::default().iter() {
            for budget in [1, 7, 33, 700] {
                let Outcome { order, distance, evaluations, improvements: trace, .. } =
                    run(spec.name(), &fleet, &Options::default().seed(seed).evaluations(budget));
                let may_stop_early = spec.kind() != SolverKind::Iterative;
                let checks = [
                    ("true distance", fleet.distance(&order).unwrap() == distance),
                    ("at most the optimum", distance <= best * (1.0 + TOLERANCE)),
                    ("budget", evaluations == budget || (may_stop_early && evaluations < budget)),
                    (
                        "increasing trace",
                        trace.is_sorted_by(|a, b| {
                            a.evaluation < b.evaluation && a.distance < b.distance
                        }),
                    ),
                    (
                        "ends of the trace",
                        trace[0].evaluation == 1 && trace[trace.len() - 1].distance == distance,
                    ),
                ];
                for (check, _) in checks.iter().filter(|(_, passed)| !passed) {
                    failures
                        .push(format!("{check}: {} on fleet {seed} with {budget}", spec.name()));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn every_vector_path_gives_the_same_run() {
    let mut failures = Vec::new();
    for vehicles in [10, 19, 40, 100, 300] {
        let fleet = family("lognormal", "sigma", 0.5).generate(vehicles, 1).unwrap();
        for solver in ["fwa", "dynfwa", "edfwa", "mfwa", "pso", "wwo"] {
            let on =
                |path| run(solver, &fleet, &Options::default().evaluations(1500).vector_path(path));
            let paths = VectorPath::available();
            let portable = on(paths[paths.len() - 1]);
            assert_eq!(paths[paths.len() - 1].name(), "portable");
            for path in paths.into_iter().filter(|&path| on(path) != portable) {
                failures.push(format!("{solver} on {} at {vehicles}", path.name()));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

/// The rule as the manual states it, with a scan for each place.
fn by_rule(
    fleet: &Fleet,
    mut far_first: Vec<usize>,
    score: fn(f64, f64, f64) -> f64,
) -> Vec<usize> {
    while far_first.len() < fleet.vehicles() {
        let load: f64 = far_first.iter().map(|&vehicle| fleet.consumption()[vehicle]).sum();
        let score =
            |vehicle: usize| score(fleet.fuel()[vehicle], fleet.consumption()[vehicle], load);
        let unplaced = (0..fleet.vehicles()).rev().filter(|vehicle| !far_first.contains(vehicle));
        far_first.push(unplaced.max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap());
    }
    far_first.into_iter().rev().collect()
}

#[test]
fn the_heuristics_follow_their_rules() {
    let greedy: fn(f64, f64, f64) -> f64 = |a, b, load| a / (load + b);
    let index: fn(f64, f64, f64) -> f64 = |a, b, _| a / b;
    for seed in 0..40 {
        let fleet =
            family("lognormal", "sigma", 0.5).generate(2 + seed as usize % 20, seed).unwrap();
        let order = |solver| run(solver, &fleet, &Options::default()).order;
        assert_eq!(order("priority"), by_rule(&fleet, vec![], |a, b, load| a / (b * (load + b))));
        for (base, rollout, rule) in [("h3", "h1", greedy), ("h4", "h2", index)] {
            assert_eq!(order(base), by_rule(&fleet, vec![], rule));
            let mut placed = Vec::new();
            while placed.len() < fleet.vehicles() {
                let value = |next: usize| {
                    fleet.distance(&by_rule(&fleet, [&placed[..], &[next]].concat(), rule)).unwrap()
                };
                let unplaced =
                    (0..fleet.vehicles()).rev().filter(|vehicle| !placed.contains(vehicle));
                placed.push(unplaced.max_by(|&a, &b| value(a).total_cmp(&value(b))).unwrap());
            }
            assert_eq!(order(rollout), by_rule(&fleet, placed, rule));
        }
    }
}

#[test]
fn a_rollout_is_never_worse_than_its_base() {
    let is_worse = |&seed: &u64| {
        let fleet = awkward_fleet(seed, 20);
        let distance = |solver| run(solver, &fleet, &Options::default()).distance;
        distance("h1") < distance("h3") || distance("h2") < distance("h4")
    };
    assert_eq!(Vec::from_iter((0..700).filter(is_worse)), []);
}

/// docs/algorithms.md proves this, and the audit of the paper's Table 7 relies on it.
#[test]
fn the_greedy_rule_never_beats_the_index_rule() {
    let is_better = |&seed: &u64| {
        let fleet = awkward_fleet(seed, 20);
        let distance = |solver| run(solver, &fleet, &Options::default()).distance;
        distance("h3") > distance("h4") * (1.0 + TOLERANCE)
    };
    assert_eq!(Vec::from_iter((0..7000).filter(is_better)), []);
}

#[test]
fn a_parameter_at_either_end_of_its_range_gives_a_run_or_an_error() {
    let fleet = family("lognormal", "sigma", 0.5).generate(5, 1).unwrap();
    for spec in Registry::default().iter() {
        for parameter in spec.parameters() {
            for value in [parameter.min, parameter.max] {
                match spec.configure([(parameter.name, value)]) {
                    Ok(solver) => assert!(
                        solver.run(&fleet, &Options::default().evaluations(300)).unwrap().distance
                            > 0.0
                    ),
                    Err(error) => assert!(error.to_string().contains(parameter.name)),
                }
            }
            for value in [parameter.min - 1.0, parameter.max + 1.0, f64::NAN] {
                assert!(spec.configure([(parameter.name, value)]).is_err());
            }
        }
    }
}

#[test]
fn a_solver_cannot_return_an_invalid_order_or_exceed_its_budget() {
    struct IgnoresStop(Vec<usize>);
    impl Solver for IgnoresStop {
        fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
            for _ in 0..100 {
                let _ = evaluator.evaluate(&self.0);
            }
            Ok(())
        }
    }
    let fleet = Fleet::new([(1.0, 1.0), (2.0, 1.0)]).unwrap();
    let run = |order: [usize; 2]| {
        let spec = SolverSpec::new("ignores-stop", "", SolverKind::Iterative, &[], move |_| {
            Ok(IgnoresStop(order.to_vec()))
        });
        spec.configure([]).unwrap().run(&fleet, &Options::default().evaluations(10))
    };
    assert_eq!(run([0, 1]).unwrap().evaluations, 10);
    assert!(run([1, 1]).unwrap_err().to_string().contains("twice"));
}

#[test]
fn very_costly_runs_get_a_warning_or_are_refused() {
    let forecast = |solver, vehicles| {
        Registry::default().get(solver)?.configure([])?.forecast(vehicles, &Options::default())
    };
    assert!(forecast("tbvls", 19).unwrap().is_none());
    assert!(
        forecast("tbvls", 1000).unwrap().is_some() && forecast("h1", 10_000).unwrap().is_some()
    );
    assert!(forecast("subset", 40).is_err());
}

#[test]
fn without_a_budget_schedules_follow_the_time() {
    use std::sync::{Arc, Mutex};

    struct Sleeper(Arc<Mutex<Vec<f64>>>);
    impl Solver for Sleeper {
        fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
            loop {
                evaluator.evaluate(&[0])?;
                self.0.lock().unwrap().push(evaluator.budget_used());
                std::thread::sleep(std::time::Duration::from_millis(3));
            }
        }
    }
    let shares = Arc::new(Mutex::new(Vec::new()));
    let seen = shares.clone();
    let spec = SolverSpec::new("sleeper", "", SolverKind::Iterative, &[], move |_| {
        Ok(Sleeper(seen.clone()))
    });
    let options = Options::default()
        .evaluations(Options::UNLIMITED)
        .time_limit(std::time::Duration::from_millis(300));
    spec.configure([]).unwrap().run(&Fleet::new([(1.0, 1.0)]).unwrap(), &options).unwrap();
    // Each sleep takes at least a hundredth of the limit.
    let shares = shares.lock().unwrap();
    assert!(
        shares
            .iter()
            .zip(0..)
            .all(|(&share, sleeps)| f64::from(sleeps) / 100.0 <= share && share < 1.0)
    );
}

#[test]
fn fireworks_that_hardly_evaluate_still_check_their_limits_in_every_generation() {
    let fleet = Fleet::new([(2.0, 1.0); 3]).unwrap();
    let settings = [("population", 1e4), ("min_spark_share", 0.0), ("max_spark_share", 0.0)];
    let options =
        Options::default().evaluations(10_200).interrupt(std::sync::Arc::new(true.into()));
    for name in ["fwa", "dynfwa", "edfwa", "mfwa"] {
        let spec = Registry::default().get(name).unwrap().clone();
        let no_mutation = spec.parameter("gaussian_sparks").map(|_| ("gaussian_sparks", 0.0));
        let solver = spec.configure(settings.into_iter().chain(no_mutation)).unwrap();
        assert_eq!(solver.run(&fleet, &options).unwrap().evaluations, 10_001, "{name}");
    }
}
