//! MFWA's local search (sections 2.2.3 and 2.2.4). The moves are in [`crate::orders::moves`].
//!
//! The paper does not say which solution the search starts from, or where a better one is kept.
//! [`Start`] and [`WriteBack`] select among the interpretations that docs/algorithms.md lists.

use nvep_problem::Random;

use crate::orders::keys::KeyRange;
use crate::orders::moves::{Move, PAPER_MOVES};
use crate::orders::population::Population;
use crate::orders::scored_order::ScoredOrder;
use crate::{Evaluator, Stop};

/// The solution that step 1 of section 2.2.4 calls `X_best`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Start {
    /// The best firework.
    #[default]
    BestFirework,
    /// The best order of the run, whether or not a firework encodes it.
    Incumbent,
    /// The best of this generation's sparks.
    BestSpark,
}

/// What step 3 does with a better order, besides recording it in the evaluator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum WriteBack {
    /// The population does not change.
    Never,
    /// Eq. 9 encodes the order into the keys of the member that is being improved.
    #[default]
    Order,
    /// Eq. 9 encodes the inverse permutation. This imitates a program that confuses ranks and indices.
    Inverse,
}

/// The default makes no moves, as in the algorithms other than MFWA.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LocalSearch {
    pub(super) moves_per_generation: usize,
    pub(super) start: Start,
    pub(super) write_back: WriteBack,
}

impl LocalSearch {
    /// Steps 2 and 3 of section 2.2.4: tries random moves, and writes better orders to `member`.
    ///
    /// `current` is kept between generations, so that an unchanged incumbent is not summed again.
    pub(super) fn improve(
        self,
        candidates: &mut Population,
        member: usize,
        range: KeyRange,
        current: &mut ScoredOrder,
        evaluator: &mut Evaluator<'_>,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let (fleet, from_incumbent) = (evaluator.fleet(), self.starts_from_incumbent());
        if !from_incumbent && self.moves_per_generation > 0 {
            current.set(fleet, &evaluator.decode(candidates.keys(member)));
        }
        for _ in 0..self.moves_per_generation {
            if from_incumbent && current.order() != evaluator.best_order() {
                current.set(fleet, evaluator.best_order());
            }
            let step = Move::random(&PAPER_MOVES, fleet.vehicles(), random);
            if current.apply_if_better(step, evaluator)?
                && (from_incumbent || current.distance() > candidates.distances[member])
            {
                self.write_back.store(current, candidates, member, range);
            }
        }
        Ok(())
    }

    /// Whether the moves start from the best order of the run, which needs no decoding. When better
    /// orders are written back, the best firework always encodes that order.
    fn starts_from_incumbent(self) -> bool {
        match self.start {
            Start::Incumbent => true,
            Start::BestFirework => self.write_back == WriteBack::Order,
            Start::BestSpark => false,
        }
    }
}

impl WriteBack {
    fn store(
        self,
        better: &ScoredOrder,
        candidates: &mut Population,
        member: usize,
        range: KeyRange,
    ) {
        match self {
            Self::Never => return,
            Self::Order => range.encode(better.order(), candidates.keys_mut(member)),
            Self::Inverse => range.encode(&inverse(better.order()), candidates.keys_mut(member)),
        }
        candidates.distances[member] = better.distance();
    }
}

/// The inverse permutation: the position of each vehicle.
fn inverse(order: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&vehicle, position)| positions[vehicle] = position);
    positions
}

#[cfg(test)]
mod tests {
    use nvep_problem::Family;

    use super::*;
    use crate::{Options, Registry};

    /// The orders after a local search from one random firework.
    struct Orders {
        initial: Vec<usize>,
        best: Vec<usize>,
        firework: Vec<usize>,
    }

    fn search_with(write_back: WriteBack) -> Orders {
        let fleet = Family::named("uniform").unwrap().generate(9, 1).unwrap();
        let mfwa = Registry::default().get("mfwa").unwrap().configure([]).unwrap();
        let (range, options) = (KeyRange::new(mfwa.settings()).unwrap(), Options::default());
        let (evaluator, random) = (&mut Evaluator::new(&fleet, 100, &options), &mut Random::new(1));
        let mut fireworks = Population::with_capacity(1, 9);
        fireworks.add_random(1, range, evaluator, random).unwrap();
        let initial = evaluator.best_order().to_vec();
        LocalSearch { moves_per_generation: 50, start: Start::BestFirework, write_back }
            .improve(&mut fireworks, 0, range, &mut ScoredOrder::default(), evaluator, random)
            .unwrap();
        let best = evaluator.best_order().to_vec();
        assert!(best != initial && best != inverse(&best), "the three cases must differ");
        Orders { initial, best, firework: evaluator.decode(fireworks.keys(0)) }
    }

    #[test]
    fn write_back_decides_which_order_the_firework_encodes() {
        let [never, order, inverted] =
            [WriteBack::Never, WriteBack::Order, WriteBack::Inverse].map(search_with);
        assert_eq!(
            [never.firework, order.firework, inverted.firework],
            [never.initial, order.best, inverse(&inverted.best)]
        );
    }
}
