//! Chooses the next generation from the fireworks and their sparks.

use nvep_problem::Random;

use crate::kernels::Roulette;
use crate::orders::population::Population;
use crate::{Evaluator, Stop};

/// How the fireworks other than the best are chosen, always without replacement.
#[derive(Clone, Copy, Debug)]
pub(super) enum Selection {
    /// Eq. 8: roulette-wheel selection, weighted by the summed Euclidean distance to all candidates.
    ByDistance,
    /// dynFWA: every candidate is equally likely.
    Uniform,
}

/// A [`Selection`] with its buffers, which are reused in every generation.
pub(super) struct Selector {
    selection: Selection,
    roulette: Roulette,
    survivors: Population,
}

impl Selector {
    pub(super) fn new(selection: Selection, capacity: usize, evaluator: &Evaluator<'_>) -> Self {
        let survivors = Population::with_capacity(capacity, evaluator.fleet().vehicles());
        Self { selection, roulette: Roulette::new(evaluator.vector_path(), capacity), survivors }
    }

    /// Reduces `candidates` to `count` survivors. The best candidate always survives, as member 0.
    pub(super) fn select(
        &mut self,
        candidates: &mut Population,
        count: usize,
        evaluator: &mut Evaluator<'_>,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let (best, spend) = (candidates.best(), &mut |steps| evaluator.spend(steps));
        let others = match self.selection {
            Selection::ByDistance => self.roulette.by_distance(
                candidates.all_keys(),
                candidates.vehicles(),
                best,
                count - 1,
                random,
                spend,
            )?,
            Selection::Uniform => {
                self.roulette.uniformly(candidates.len(), best, count - 1, random, spend)?
            }
        };
        self.survivors.clear();
        for &member in [best].iter().chain(others) {
            self.survivors.push_from(candidates, member);
        }
        std::mem::swap(candidates, &mut self.survivors);
        // A generation may evaluate a single spark, and yet copy thousands of fireworks.
        spend(candidates.all_keys().len())
    }
}
