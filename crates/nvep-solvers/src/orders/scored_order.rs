//! The current solution of a local search, with incremental evaluation of its moves.
//!
//! A move changes only the terms of eq. 2 inside its segment. The terms before and after the
//! segment are cached, so evaluating a move takes time in proportion to the segment's length.

use nvep_problem::{Fleet, Random};

use crate::orders::moves::Move;
use crate::orders::objective::{SuffixSum, Vehicle};
use crate::{Evaluator, Stop};

/// An order with the prefix and suffix sums of its distance.
#[derive(Debug, Default)]
pub(crate) struct ScoredOrder {
    order: Vec<usize>,
    /// The vehicle at each position.
    vehicles: Vec<Vehicle>,
    /// Entry `i` is eq. 2 for the positions from `i` on.
    suffix_sums: Vec<SuffixSum>,
    /// Entry `i` is the sum of the terms of eq. 2 at the positions before `i`.
    prefix_terms: Vec<f64>,
}

impl ScoredOrder {
    /// The run's start order, or else a uniformly random order. It costs one evaluation.
    pub(crate) fn initial(
        evaluator: &mut Evaluator<'_>,
        random: &mut Random,
    ) -> Result<Self, Stop> {
        let order = evaluator.start_order().map(<[usize]>::to_vec).unwrap_or_else(|| {
            let mut order = Vec::from_iter(0..evaluator.fleet().vehicles());
            random.shuffle(&mut order);
            order
        });
        evaluator.evaluate(&order)?;
        let mut scored = Self { order, ..Self::default() };
        scored.recompute_sums(evaluator.fleet());
        Ok(scored)
    }

    pub(crate) fn order(&self) -> &[usize] {
        &self.order
    }

    pub(crate) fn distance(&self) -> f64 {
        self.suffix_sums[0].distance()
    }

    /// Replaces the order. It costs no evaluation.
    pub(crate) fn set(&mut self, fleet: &Fleet, order: &[usize]) {
        order.clone_into(&mut self.order);
        self.recompute_sums(fleet);
    }

    /// Makes a move. It costs no evaluation.
    pub(crate) fn apply(&mut self, fleet: &Fleet, step: Move) {
        step.apply(&mut self.order);
        self.recompute_sums(fleet);
    }

    /// The distance that the order would have after `step`. It costs one evaluation.
    #[inline]
    pub(crate) fn evaluate(&self, step: Move, evaluator: &mut Evaluator<'_>) -> Result<f64, Stop> {
        evaluator.evaluate_scored(self.distance_after(step), |order| {
            order.extend_from_slice(&self.order);
            step.apply(order);
        })
    }

    /// Evaluates `step`, and makes the move if it increases the distance. Returns whether it did.
    #[inline]
    pub(crate) fn apply_if_better(
        &mut self,
        step: Move,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<bool, Stop> {
        let is_better = self.evaluate(step, evaluator)? > self.distance();
        if is_better {
            self.apply(evaluator.fleet(), step);
        }
        Ok(is_better)
    }

    /// The distance after `step`, outside the budget. Solvers must use [`Self::evaluate`].
    ///
    /// Nothing is subtracted, so the result stays accurate when the terms differ greatly in size.
    #[inline]
    pub(crate) fn distance_after(&self, step: Move) -> f64 {
        let [first, middle @ .., last] = &self.vehicles[step.first()..=step.last()] else {
            return self.distance();
        };
        let suffix = step.sum_segment(self.suffix_sums[step.last() + 1], first, middle, last);
        (suffix.terms + self.prefix_terms[step.first()]) / 2.0
    }

    fn recompute_sums(&mut self, fleet: &Fleet) {
        let count = self.order.len();
        self.vehicles.clear();
        self.vehicles.extend(Vehicle::gather(fleet, self.order.iter().copied()));
        self.suffix_sums.resize(count + 1, SuffixSum::default());
        self.prefix_terms.resize(count + 1, 0.0);
        for position in (0..count).rev() {
            self.suffix_sums[position] =
                self.suffix_sums[position + 1].prepend(&self.vehicles[position]);
        }
        for position in 0..count {
            let term = self.vehicles[position].fuel / self.suffix_sums[position].load;
            self.prefix_terms[position + 1] = self.prefix_terms[position] + term;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orders::moves::PAPER_MOVES;

    #[test]
    fn incremental_distances_match_full_ones_over_twelve_orders_of_magnitude() {
        let random = &mut Random::new(3);
        let mut value = || libm::exp10(random.between(-6.0, 6.0));
        let fleet = Fleet::new((0..9).map(|_| (value(), value()))).unwrap();
        let mut current = ScoredOrder::default();
        current.set(&fleet, &Vec::from_iter(0..9));
        let mut failures = Vec::new();
        for _ in 0..2000 {
            let step = Move::random(&PAPER_MOVES, 9, random);
            let incremental = current.distance_after(step);
            current.apply(&fleet, step);
            let full = fleet.distance(current.order()).unwrap();
            let is_accurate = (incremental / full - 1.0).abs() < 1e-14;
            if step.from == step.to || current.distance() != full || !is_accurate {
                failures.push(format!("{step:?} gives {incremental}, not {full}"));
            }
        }
        assert!(failures.is_empty(), "{failures:#?}");
    }
}
