//! The suite `standard-1`, the baselines, and start orders.

mod common;

use common::{awkward_fleet, family, optimum, run};
use nvep_problem::{Random, Suite, SuiteInstance};
use nvep_solvers::{Evaluator, Options, Registry, Solver, SolverKind, SolverSpec, Stop, TOLERANCE};

fn suite() -> Vec<SuiteInstance> {
    Suite::named("standard-1").unwrap().instances
}

/// How far a solver ends below the optimum, as a fraction.
fn gap(solver: &str, instance: &SuiteInstance) -> f64 {
    1.0 - run(solver, &instance.fleet, &Options::default()).distance / instance.optimum
}

#[test]
fn the_optima_of_the_suite_are_proved() {
    let is_wrong = |instance: &&SuiteInstance| {
        let proof = run("exact", &instance.fleet, &Options::default());
        let by_subsets = (instance.fleet.vehicles() <= 20).then(|| optimum(&instance.fleet));
        let differs = |distance: f64| (distance / instance.optimum - 1.0).abs() > TOLERANCE;
        !proof.optimal || differs(proof.distance) || by_subsets.is_some_and(differs)
    };
    let wrong =
        Vec::from_iter(suite().iter().filter(is_wrong).map(|instance| instance.label.clone()));
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn the_priority_rule_misses_most_optima_of_the_suite() {
    assert_eq!(suite().iter().filter(|instance| gap("priority", instance) > 1e-4).count(), 46);
}

#[test]
fn each_baseline_halves_the_mean_gap_of_its_rivals() {
    let suite = suite();
    let total_gap =
        |solver| suite.iter().step_by(2).map(|instance| gap(solver, instance)).sum::<f64>();
    let pairs = [("ils", "hill"), ("ils", "priority"), ("sa", "mfwa"), ("ga", "mfwa")];
    let is_close = |&(baseline, rival): &(_, _)| total_gap(baseline) > total_gap(rival) / 2.0;
    assert_eq!(Vec::from_iter(pairs.into_iter().filter(is_close)), []);
}

#[test]
fn iterated_local_search_starts_from_the_priority_rule() {
    let differs = |&seed: &u64| {
        let first_order = |solver| {
            run(solver, &awkward_fleet(seed, 20), &Options::default().evaluations(1)).order
        };
        first_order("ils") != first_order("priority")
    };
    assert_eq!(Vec::from_iter((0..50).filter(differs)), []);
}

#[test]
fn a_start_order_is_evaluated_first_or_refused() {
    let fleet = family("power", "gamma", 1.5).generate(5, 1).unwrap();
    let first_order = |spec: &SolverSpec, start: &[usize]| {
        let outcome =
            spec.configure([])?.run(&fleet, &Options::default().start(start).evaluations(1));
        outcome.map(|outcome| outcome.order)
    };
    let (registry, start) = (Registry::default(), [3, 1, 4, 0, 2]);
    let accepted =
        registry.iter().filter_map(|spec| Some((spec.name(), first_order(spec, &start).ok()?)));
    assert_eq!(
        Vec::from_iter(accepted),
        ["tbvls", "hill", "ils", "sa"].map(|name| (name, start.to_vec()))
    );
    let error = first_order(registry.get("ga").unwrap(), &start).unwrap_err();
    assert_eq!(error.to_string(), "ga takes no start order; tbvls, hill, ils and sa do");
    let error = first_order(registry.get("sa").unwrap(), &[0, 1]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the start is invalid: the order has 2 vehicles, but the fleet has 5"
    );
}

#[test]
fn a_users_solver_may_take_the_name_of_a_baseline_once() {
    struct Idle;
    impl Solver for Idle {
        fn search(&self, _: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
            Ok(())
        }
    }
    let mut registry = Registry::default();
    let register = |name| {
        registry
            .register(SolverSpec::new(name, "mine", SolverKind::Iterative, &[], |_| Ok(Idle)))
            .is_ok()
    };
    assert_eq!(["sa", "sa", "hill"].map(register), [true, false, false]);
    assert_eq!(registry.get("sa").unwrap().about(), "mine");
}
