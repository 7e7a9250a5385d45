//! Tabu-based variable neighbourhood local search (TBVLS).
//!
//! The paper only names this algorithm, so the code is a reconstruction. Each iteration makes the
//! best admissible move of one neighbourhood, even if that move shortens the distance. A move is
//! *tabu* if its two vehicles were moved together in a recent iteration.

use std::collections::VecDeque;

use nvep_problem::Random;

use crate::orders::moves::{Move, MoveKind, PAPER_MOVES};
use crate::orders::scored_order::ScoredOrder;
use crate::{Cost, Evaluator, Parameter, Solver, SolverKind, SolverSpec, Stop};

const TENURE: Parameter = Parameter::whole(
    "tenure",
    7,
    [0, 10_000],
    "number of iterations for which a moved pair is tabu",
);
const ITERATIONS: Parameter = Parameter::whole(
    "iterations_per_vehicle",
    20,
    [1, 1_000_000],
    "the search stops after this number times n iterations",
);

pub(crate) fn spec() -> SolverSpec {
    let about = "tabu search with swap, insert and reverse moves (reconstruction)";
    SolverSpec::new("tbvls", about, SolverKind::SelfStopping, &[TENURE, ITERATIONS], |settings| {
        Ok(Tbvls {
            tenure: settings.count(&TENURE),
            iterations_per_vehicle: settings.count(&ITERATIONS),
        })
    })
    .taking_start()
}

struct Tbvls {
    tenure: usize,
    iterations_per_vehicle: usize,
}

impl Solver for Tbvls {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let fleet = evaluator.fleet();
        let mut current = ScoredOrder::initial(evaluator, random)?;
        let mut tabu = TabuList::new(self.tenure);
        let mut neighbourhood = 0;
        for _ in 0..self.iterations_per_vehicle.saturating_mul(fleet.vehicles()) {
            let previous_best = evaluator.best_distance();
            let step =
                best_admissible_move(&current, PAPER_MOVES[neighbourhood], &tabu, evaluator)?;
            tabu.push(step.map(|step| VehiclePair::moved_by(step, &current)));
            if let Some(step) = step {
                current.apply(fleet, step);
            }
            // A new best returns to the first neighbourhood. Otherwise the next one follows.
            let improved = evaluator.best_distance() > previous_best;
            neighbourhood = if improved { 0 } else { (neighbourhood + 1) % PAPER_MOVES.len() };
        }
        Ok(())
    }

    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        // The three neighbourhoods have about n²/2, n² and n²/2 moves.
        let mean_neighbourhood_size = vehicles * vehicles * 2.0 / 3.0;
        let max_evaluations =
            self.iterations_per_vehicle as f64 * vehicles * mean_neighbourhood_size;
        // A move's segment has n/3 vehicles on average.
        Cost::new(max_evaluations.min(evaluations) * vehicles / 3.0, 0.0)
    }
}

/// Evaluates a whole neighbourhood and returns its best admissible move, if there is one.
///
/// A move is admissible if it is not tabu, or if it gives a new best (the aspiration criterion).
fn best_admissible_move(
    current: &ScoredOrder,
    kind: MoveKind,
    tabu: &TabuList,
    evaluator: &mut Evaluator<'_>,
) -> Result<Option<Move>, Stop> {
    let aspiration_level = evaluator.best_distance();
    let (mut best_move, mut best_distance) = (None, f64::NEG_INFINITY);
    Move::neighbourhood(kind, current.order().len()).try_for_each(|step| {
        let distance = current.evaluate(step, evaluator)?;
        if distance > best_distance
            && (distance > aspiration_level || !tabu.contains(VehiclePair::moved_by(step, current)))
        {
            (best_move, best_distance) = (Some(step), distance);
        }
        Ok(())
    })?;
    Ok(best_move)
}

/// An unordered pair of vehicles, by their indices.
#[derive(Clone, Copy, PartialEq, Eq)]
struct VehiclePair {
    lower: usize,
    higher: usize,
}

impl VehiclePair {
    /// The vehicles at the two ends of a move that has not been made yet.
    fn moved_by(step: Move, current: &ScoredOrder) -> Self {
        let (one, other) = (current.order()[step.from], current.order()[step.to]);
        Self { lower: one.min(other), higher: one.max(other) }
    }
}

/// The pairs that the last `tenure` iterations moved.
struct TabuList {
    tenure: usize,
    /// One entry per iteration, the newest first. An iteration that made no move has `None`.
    recent: VecDeque<Option<VehiclePair>>,
}

impl TabuList {
    fn new(tenure: usize) -> Self {
        Self { tenure, recent: VecDeque::with_capacity(tenure + 1) }
    }

    fn contains(&self, pair: VehiclePair) -> bool {
        self.recent.contains(&Some(pair))
    }

    /// Records one iteration, and forgets the iteration whose tenure is over.
    fn push(&mut self, moved: Option<VehiclePair>) {
        self.recent.push_front(moved);
        self.recent.truncate(self.tenure);
    }
}
