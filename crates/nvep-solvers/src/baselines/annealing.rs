//! Simulated annealing (SA) with geometric cooling.
//!
//! The method is from S. Kirkpatrick, C. D. Gelatt and M. P. Vecchi, "Optimization by simulated
//! annealing", Science 220(4598), 1983. This solver only calls the objective.

use nvep_problem::Random;

use crate::orders::interval::Interval;
use crate::orders::moves::{Move, MoveKind};
use crate::orders::scored_order::ScoredOrder;
use crate::{Evaluator, Parameter, Solver, SolverKind, SolverSpec, Stop};

const START_TEMPERATURE: Parameter = Parameter::real(
    "start_temperature",
    0.1,
    [1e-12, 1e6],
    "temperature at the start, in units of distance/n²",
);
const END_TEMPERATURE: Parameter = Parameter::real(
    "end_temperature",
    1e-3,
    [1e-12, 1e6],
    "temperature at the end of the budget, in the same units",
);
const MOVES: [MoveKind; 2] = [MoveKind::Swap, MoveKind::Insert];
const MOVES_PER_TEMPERATURE: usize = 20;
/// A loss of more than this many temperatures is accepted less than once in 10^13 moves.
const NEGLIGIBLE_EXPONENT: f64 = 30.0;

pub(crate) fn spec() -> SolverSpec {
    let about = "standard: simulated annealing with swaps and insertions";
    let parameters = [START_TEMPERATURE, END_TEMPERATURE];
    SolverSpec::new("sa", about, SolverKind::Iterative, &parameters, |settings| {
        Ok(Annealing { temperatures: settings.interval(&END_TEMPERATURE, &START_TEMPERATURE)? })
    })
    .taking_start()
}

struct Annealing {
    temperatures: Interval,
}

impl Solver for Annealing {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let fleet = evaluator.fleet();
        let mut current = ScoredOrder::initial(evaluator, random)?;
        loop {
            let temperature = self.temperature(evaluator);
            for _ in 0..MOVES_PER_TEMPERATURE {
                let step = Move::random(&MOVES, fleet.vehicles(), random);
                let loss = current.distance() - current.evaluate(step, evaluator)?;
                if is_accepted(loss, temperature, random) {
                    current.apply(fleet, step);
                }
            }
        }
    }
}

impl Annealing {
    /// The temperature falls geometrically as the budget is used. Its unit, distance/n², is about
    /// the effect of exchanging two neighbours, so one setting suits every size and scale of fleet.
    fn temperature(&self, evaluator: &Evaluator<'_>) -> f64 {
        let Interval { min: end, max: start } = self.temperatures;
        let vehicles = evaluator.fleet().vehicles() as f64;
        let unit = evaluator.best_distance() / (vehicles * vehicles);
        unit * start * libm::pow(end / start, evaluator.budget_used())
    }
}

/// The Metropolis criterion: accept a gain always, and a loss with probability exp(−loss/T).
#[inline]
fn is_accepted(loss: f64, temperature: f64, random: &mut Random) -> bool {
    loss <= 0.0
        || (loss < NEGLIGIBLE_EXPONENT * temperature
            && random.unit() < libm::exp(-loss / temperature))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loss_is_accepted_with_the_metropolis_probability() {
        let random = &mut Random::new(1);
        let share =
            |loss| (0..100_000).filter(|_| is_accepted(loss, 2.0, random)).count() as f64 / 1e5;
        let (found, expected) = ([-1.0, 1.0, 4.0, 100.0].map(share), [1.0, 0.607, 0.135, 0.0]);
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.005), "{found:?}");
    }
}
