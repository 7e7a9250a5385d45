//! Random sampling and hill climbing: two controls that any search should beat.

use nvep_problem::Random;

use crate::orders::moves::{Move, PAPER_MOVES};
use crate::orders::scored_order::ScoredOrder;
use crate::{Evaluator, Solver, SolverKind, SolverSpec, Stop};

pub(crate) fn random() -> SolverSpec {
    let about = "control: random search, which keeps the best of many random orders";
    SolverSpec::new("random", about, SolverKind::Iterative, &[], |_| Ok(RandomSampling))
}

pub(crate) fn hill() -> SolverSpec {
    let about = "control: hill climbing, which keeps a random move if it improves the order";
    SolverSpec::new("hill", about, SolverKind::Iterative, &[], |_| Ok(HillClimbing)).taking_start()
}

/// Evaluates independent, uniformly random orders.
struct RandomSampling;

impl Solver for RandomSampling {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let mut order = Vec::from_iter(0..evaluator.fleet().vehicles());
        loop {
            random.shuffle(&mut order);
            evaluator.evaluate_permutation(&order)?;
        }
    }
}

/// Stochastic hill climbing: MFWA's local search alone, from a random order.
struct HillClimbing;

impl Solver for HillClimbing {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let vehicles = evaluator.fleet().vehicles();
        let mut current = ScoredOrder::initial(evaluator, random)?;
        loop {
            current.apply_if_better(Move::random(&PAPER_MOVES, vehicles, random), evaluator)?;
        }
    }
}
