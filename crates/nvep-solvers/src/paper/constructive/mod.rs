//! Constructive heuristics: H1 to H4 and the priority rule.
//!
//! The paper only names H1 to H4, so the code is a reconstruction. Every heuristic builds an order
//! from its far end: it first places the vehicle that goes farthest.
//!
//! - A [`SinglePass`] (H3, H4, `priority`) always places the vehicle that its [`Rule`] prefers.
//! - A [`Rollout`] (H1, H2) tries each unplaced vehicle next, completes the order by its rule, and
//!   places the vehicle whose completed order goes farthest.
//!
//! A [`Construction`] holds the placed and the unplaced vehicles. It finds the vehicle that a rule
//! prefers with a [`Tournament`], which is faster than scanning all unplaced vehicles.
//!
//! **Proof that a rollout is never worse than its base.** At each step, one of the vehicles tried
//! is the one that the base rule would place. Completing that choice gives the best order of the
//! previous step again. So the best distance never decreases, and it starts at the base rule's
//! distance.

mod rule;
mod tournament;

use nvep_problem::{Fleet, Random};
use rule::Rule;
pub(crate) use tournament::{Line, Tournament};

use crate::orders::objective::SuffixSum;
use crate::{Cost, Evaluator, Solver, SolverKind, SolverSpec, Stop};

pub(crate) fn h1() -> SolverSpec {
    spec(
        "h1",
        "rollout: tries each vehicle next, and completes the order with h3 (reconstruction)",
        Rollout(Rule::Greedy),
    )
}

pub(crate) fn h2() -> SolverSpec {
    spec(
        "h2",
        "rollout: tries each vehicle next, and completes the order with h4 (reconstruction)",
        Rollout(Rule::Index),
    )
}

pub(crate) fn h3() -> SolverSpec {
    let about =
        "greedy: builds the order from last to first, by the largest a/(C + b) (reconstruction)";
    spec("h3", about, SinglePass(Rule::Greedy))
}

pub(crate) fn h4() -> SolverSpec {
    spec(
        "h4",
        "index rule: sorts by fuel/consumption; the largest goes farthest (reconstruction)",
        SinglePass(Rule::Index),
    )
}

pub(crate) fn priority() -> SolverSpec {
    let about = "control: builds the order from last to first, by the largest a/(b(C + b))";
    spec("priority", about, SinglePass(Rule::Priority))
}

fn spec(
    name: &'static str,
    about: &'static str,
    solver: impl Solver + Copy + 'static,
) -> SolverSpec {
    SolverSpec::new(name, about, SolverKind::Deterministic, &[], move |_| Ok(solver))
}

/// Evaluates the order that the solver `priority` builds.
pub(crate) fn evaluate_priority_rule(evaluator: &mut Evaluator<'_>) -> Result<f64, Stop> {
    Construction::new(Rule::Priority, evaluator.fleet()).evaluate_completion(None, evaluator)
}

/// Builds one order by a rule.
#[derive(Clone, Copy)]
struct SinglePass(Rule);

impl Solver for SinglePass {
    fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
        Construction::new(self.0, evaluator.fleet()).evaluate_completion(None, evaluator)?;
        Ok(())
    }

    fn cost(&self, vehicles: f64, _: f64) -> Cost {
        Cost::new(vehicles * self.0.steps_per_vehicle(), 0.0)
    }
}

/// Looks one step ahead, with a rule as its base heuristic.
#[derive(Clone, Copy)]
struct Rollout(Rule);

impl Solver for Rollout {
    fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
        let mut construction = Construction::new(self.0, evaluator.fleet());
        // The base heuristic comes first, so that a rollout that is stopped early is no worse.
        construction.evaluate_completion(None, evaluator)?;
        while construction.unplaced.len() > 1 {
            let next = construction.best_next(evaluator)?;
            construction.place(next, evaluator.fleet());
        }
        Ok(())
    }

    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        let completions = evaluations.min(vehicles * vehicles / 2.0);
        Cost::new(completions * vehicles * self.0.steps_per_vehicle(), 0.0)
    }
}

/// An order under construction. Its lists of vehicles run from the farthest to the nearest.
struct Construction {
    rule: Rule,
    placed: Vec<usize>,
    /// Eq. 2 for `placed`, which all completions share.
    placed_sum: SuffixSum,
    /// The lines of the other vehicles, in the order of [`Rule::sorted_lines`].
    unplaced: Vec<Line>,
    /// Scratch space for the vehicles that complete the order.
    completion: Vec<usize>,
    tournament: Tournament,
}

impl Construction {
    fn new(rule: Rule, fleet: &Fleet) -> Self {
        Self {
            rule,
            placed: Vec::new(),
            placed_sum: SuffixSum::default(),
            unplaced: rule.sorted_lines(fleet),
            completion: Vec::new(),
            tournament: Tournament::default(),
        }
    }

    /// Places the vehicle `unplaced[next]`.
    fn place(&mut self, next: usize, fleet: &Fleet) {
        let vehicle = self.unplaced.remove(next).id as usize;
        self.placed.push(vehicle);
        self.placed_sum = self.placed_sum.prepend_all(fleet, [vehicle]);
    }

    /// The index in `unplaced` of the vehicle whose completion goes farthest. The lower vehicle
    /// index wins a tie.
    fn best_next(&mut self, evaluator: &mut Evaluator<'_>) -> Result<usize, Stop> {
        let (mut best, mut best_distance) = (0, f64::NEG_INFINITY);
        for next in 0..self.unplaced.len() {
            let distance = self.evaluate_completion(Some(next), evaluator)?;
            if distance > best_distance
                || (distance == best_distance && self.unplaced[next].id < self.unplaced[best].id)
            {
                (best, best_distance) = (next, distance);
            }
        }
        Ok(best)
    }

    /// Evaluates the order that continues with `unplaced[next]`, if given, and then follows the rule.
    fn evaluate_completion(
        &mut self,
        next: Option<usize>,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<f64, Stop> {
        self.complete(next);
        let sum = self.placed_sum.prepend_all(evaluator.fleet(), self.completion.iter().copied());
        evaluator.evaluate_scored(sum.distance(), |order| {
            order.extend(self.placed.iter().chain(&self.completion).rev());
        })
    }

    /// Fills `completion` with `unplaced[next]`, if given, and then with the rule's choices.
    fn complete(&mut self, next: Option<usize>) {
        self.completion.clear();
        let mut load = self.placed_sum.load;
        let remaining = match next {
            Some(next) => {
                self.completion.push(self.unplaced[next].id as usize);
                load += self.unplaced[next].consumption;
                self.unplaced[..next].iter().chain(&self.unplaced[next + 1..])
            }
            None => self.unplaced.iter().chain(&[]),
        };
        if self.rule == Rule::Index {
            self.completion.extend(remaining.map(|line| line.id as usize));
        } else {
            self.tournament.start(remaining.copied(), load);
            self.completion.extend(&mut self.tournament);
        }
    }
}
