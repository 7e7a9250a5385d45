//! The fireworks algorithms FWA, dynFWA, edFWA and MFWA (Liu et al. 2018, section 2).
//!
//! A firework is a vector of random keys, and a spark is a changed copy of a firework. One
//! [`Population`] holds the candidates of a generation: first the `N` fireworks, then their sparks.
//! [`Fireworks::search`] is the main loop of all four algorithms, and each step has a module:
//!
//! | module | step | paper |
//! | --- | --- | --- |
//! | [`amplitude`] | give each firework an amplitude and a number of sparks | eqs. 5, 6 and 10 |
//! | [`sparks`] | make explosion sparks and Gaussian sparks | eqs. 3 and 7 |
//! | [`selection`] | choose the next fireworks among the candidates | eq. 8 |
//! | [`local_search`] | try moves on the best order (MFWA only) | section 2.2.4, eq. 9 |
//!
//! [`variants`] has the parameters, and says how the four algorithms differ.

mod amplitude;
mod local_search;
mod selection;
mod sparks;
mod variants;

use amplitude::{Allotment, Amplitude};
use local_search::{LocalSearch, Start};
use nvep_problem::Random;
use selection::{Selection, Selector};
use sparks::Sparks;
pub(crate) use variants::{dynfwa, edfwa, fwa, mfwa};

use crate::orders::keys::KeyRange;
use crate::orders::population::Population;
use crate::orders::scored_order::ScoredOrder;
use crate::{Cost, Evaluator, Solver, Stop};

struct Fireworks {
    /// `N`.
    population: usize,
    /// `N_g`.
    gaussian_sparks: usize,
    local_search: LocalSearch,
    range: KeyRange,
    allotment: Allotment,
    best_amplitude: Amplitude,
    sparks: Sparks,
    selection: Selection,
}

impl Solver for Fireworks {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let Self { population, range, local_search, sparks, .. } = *self;
        let capacity = self.max_candidates(evaluator.evaluations_left());
        let mut candidates = Population::with_capacity(capacity, evaluator.fleet().vehicles());
        let mut selector = Selector::new(self.selection, capacity, evaluator);
        let mut best_amplitude = self.best_amplitude;
        let mut current = ScoredOrder::default();
        let mut shares = Vec::with_capacity(population);
        candidates.add_random(population, range, evaluator, random)?;
        loop {
            // Amplitudes and numbers of sparks: eqs. 5 and 6, and eq. 10 for the best firework.
            let (best, previous_best_distance) = (candidates.best(), evaluator.best_distance());
            self.allotment.share_out(&candidates.distances, &mut shares);
            if let Some(amplitude) = best_amplitude.at(evaluator.budget_used()) {
                shares[best].amplitude = amplitude;
            }
            // A generation without sparks would use no budget, and the run would never end.
            if self.gaussian_sparks == 0 && shares.iter().all(|share| share.sparks == 0) {
                shares[best].sparks = 1;
            }

            // Explosion sparks (eq. 3) and Gaussian sparks (eq. 7).
            for (firework, share) in shares.iter().enumerate() {
                for _ in 0..share.sparks.min(capacity - candidates.len()) {
                    sparks.explode(candidates.duplicate(firework), share.amplitude, random);
                }
                evaluator.spend(share.sparks * candidates.vehicles())?;
            }
            for _ in 0..self.gaussian_sparks.min(capacity - candidates.len()) {
                sparks.mutate(candidates.duplicate(random.below(population)), random);
            }
            sparks.confine(
                candidates.keys_from_mut(population),
                range,
                evaluator.vector_path(),
                random,
            );
            candidates.evaluate_from(population, evaluator)?;
            best_amplitude.adapt(evaluator.best_distance() > previous_best_distance);

            // Selection (eq. 8) and local search (section 2.2.4).
            if local_search.start == Start::BestSpark {
                let spark = candidates.best_from(population);
                local_search.improve(
                    &mut candidates,
                    spark,
                    range,
                    &mut current,
                    evaluator,
                    random,
                )?;
                selector.select(&mut candidates, population, evaluator, random)?;
            } else {
                // Selection makes the best firework member 0.
                selector.select(&mut candidates, population, evaluator, random)?;
                local_search.improve(&mut candidates, 0, range, &mut current, evaluator, random)?;
            }
        }
    }

    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        // The selector has a second buffer as large as that of the candidates.
        Cost::of_random_keys(vehicles, evaluations, 2 * self.max_candidates(evaluations as usize))
    }
}

impl Fireworks {
    /// An upper bound on the fireworks and sparks of one generation. Sparks beyond the budget would
    /// never be evaluated, so they are not counted.
    fn max_candidates(&self, budget: usize) -> usize {
        let sparks = self.population * self.allotment.max_sparks().max(1) + self.gaussian_sparks;
        self.population + sparks.min(budget)
    }
}
