//! Iterated local search (ILS) with insertion moves.
//!
//! The design follows T. Stützle, "Applying iterated local search to the permutation flow shop
//! problem", report AIDA-98-04, TU Darmstadt, 1998. The first order comes from the priority rule,
//! so this solver reads the fleet's numbers.

use nvep_problem::Random;

use crate::orders::moves::{Move, MoveKind};
use crate::orders::scored_order::ScoredOrder;
use crate::paper::constructive::evaluate_priority_rule;
use crate::{Evaluator, Parameter, Solver, SolverKind, SolverSpec, Stop};

const PERTURBATION_SWAPS: Parameter = Parameter::whole(
    "perturbation_swaps",
    4,
    [1, 10_000],
    "random swaps that perturb the best order",
);
const PATIENCE: Parameter = Parameter::whole(
    "patience",
    2,
    [1, 1_000_000],
    "a local search ends after this many times n failures in a row",
);

pub(crate) fn spec() -> SolverSpec {
    let about =
        "standard: iterated local search with insertions, starting from the order of `priority`";
    SolverSpec::new(
        "ils",
        about,
        SolverKind::Iterative,
        &[PERTURBATION_SWAPS, PATIENCE],
        |settings| {
            Ok(IteratedLocalSearch {
                perturbation_swaps: settings.count(&PERTURBATION_SWAPS),
                patience: settings.count(&PATIENCE),
            })
        },
    )
    .taking_start()
    .reading_fleet()
}

struct IteratedLocalSearch {
    perturbation_swaps: usize,
    patience: usize,
}

impl Solver for IteratedLocalSearch {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        match evaluator.start_order() {
            Some(start) => evaluator.evaluate(start)?,
            None => evaluate_priority_rule(evaluator)?,
        };
        let mut order = evaluator.best_order().to_vec();
        let mut current = ScoredOrder::default();
        loop {
            current.set(evaluator.fleet(), &order);
            self.local_search(&mut current, evaluator, random)?;

            // Acceptance: the search always continues from the best order so far.
            order.copy_from_slice(evaluator.best_order());
            self.perturb(&mut order, random);
            evaluator.evaluate_permutation(&order)?;
        }
    }
}

impl IteratedLocalSearch {
    /// First improvement over random insertions. It samples the neighbourhood, because one scan of
    /// all (n − 1)² insertions would exceed a budget of 10,000 evaluations beyond 100 vehicles.
    fn local_search(
        &self,
        current: &mut ScoredOrder,
        evaluator: &mut Evaluator<'_>,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let vehicles = current.order().len();
        let mut failures = 0;
        while failures < self.patience.saturating_mul(vehicles) {
            let insertion = Move::random(&[MoveKind::Insert], vehicles, random);
            failures =
                if current.apply_if_better(insertion, evaluator)? { 0 } else { failures + 1 };
        }
        Ok(())
    }

    /// Uses swaps, because one insertion cannot undo a swap of distant vehicles.
    fn perturb(&self, order: &mut [usize], random: &mut Random) {
        for _ in 0..self.perturbation_swaps {
            Move::random(&[MoveKind::Swap], order.len(), random).apply(order);
        }
    }
}
