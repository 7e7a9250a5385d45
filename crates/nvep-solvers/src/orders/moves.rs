//! The moves of local search. MFWA, TBVLS and hill climbing all take their moves from here.
//!
//! A move rearranges the *segment* of an order between two positions, and leaves the rest as it is.
//! With `from` = 1 and `to` = 4, the three moves of the paper's Figure 2 change `A B C D E F` to:
//!
//! | move | result |
//! | --- | --- |
//! | swap | `A E C D B F` |
//! | insert | `A C D E B F` |
//! | reverse | `A E D C B F` |
//!
//! # Adding a move
//!
//! 1. Add a variant to [`MoveKind`]. The compiler then points to the three `match` expressions that
//!    need an arm, all in this file: [`MoveKind::is_symmetric`], [`Move::apply`] and
//!    [`Move::sum_segment`].
//! 2. Add the variant to `KINDS` in the tests below. They check that its incremental distance
//!    agrees with a full evaluation, and that its neighbourhood has no duplicates.
//! 3. Use the variant in a new solver, or behind a new parameter, with [`Move::random`] or
//!    [`Move::neighbourhood`]. `HillClimbing` in `controls.rs` is a short example.
//!
//! Do not add the variant to [`PAPER_MOVES`]. That would change the result of every seed of the
//! existing solvers.

use nvep_problem::Random;

use crate::orders::objective::{SuffixSum, Vehicle};

/// A way to rearrange a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MoveKind {
    /// The vehicles at `from` and `to` exchange positions.
    Swap,
    /// The vehicle at `from` goes to `to`, and the rest of the segment shifts by one position.
    Insert,
    /// The segment is reversed.
    Reverse,
}

/// The moves of the paper's section 2.2.3.
pub(crate) const PAPER_MOVES: [MoveKind; 3] = [MoveKind::Swap, MoveKind::Insert, MoveKind::Reverse];

impl MoveKind {
    /// Whether exchanging `from` and `to` always gives the same move.
    fn is_symmetric(self) -> bool {
        match self {
            Self::Swap | Self::Reverse => true,
            Self::Insert => false,
        }
    }
}

/// A move between two positions of an order. `from` may be before or after `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) kind: MoveKind,
    pub(crate) from: usize,
    pub(crate) to: usize,
}

impl Move {
    /// A uniformly random move of one of `kinds`. Its two positions differ, unless the order has
    /// only one vehicle.
    #[inline]
    pub(crate) fn random(kinds: &[MoveKind], vehicles: usize, random: &mut Random) -> Self {
        let kind = kinds[random.below(kinds.len())];
        let from = random.below(vehicles);
        let other = random.below(vehicles - 1);
        Self { kind, from, to: (other + usize::from(other >= from)).min(vehicles - 1) }
    }

    /// Every distinct move of one kind.
    pub(crate) fn neighbourhood(kind: MoveKind, vehicles: usize) -> impl Iterator<Item = Self> {
        (0..vehicles).flat_map(move |from| {
            // Two adjacent vehicles can only be exchanged, so `to = from - 1` would be a duplicate.
            let backward = if kind.is_symmetric() { 0 } else { from.saturating_sub(1) };
            (0..backward).chain(from + 1..vehicles).map(move |to| Self { kind, from, to })
        })
    }

    /// The first position of the segment.
    #[inline]
    pub(crate) fn first(self) -> usize {
        self.from.min(self.to)
    }

    /// The last position of the segment.
    #[inline]
    pub(crate) fn last(self) -> usize {
        self.from.max(self.to)
    }

    /// Makes the move in `order`.
    pub(crate) fn apply(self, order: &mut [usize]) {
        let segment = &mut order[self.first()..=self.last()];
        match self.kind {
            MoveKind::Swap => segment.swap(0, segment.len() - 1),
            MoveKind::Insert if self.from < self.to => segment.rotate_left(1),
            MoveKind::Insert => segment.rotate_right(1),
            MoveKind::Reverse => segment.reverse(),
        }
    }

    /// Prepends the segment to `suffix` as the move would arrange it, without making the move.
    ///
    /// Before the move, the segment is `first`, `middle`, `last`. Each arm prepends the vehicles in
    /// their new order, from the farthest to the nearest.
    #[inline]
    pub(crate) fn sum_segment(
        self,
        suffix: SuffixSum,
        first: &Vehicle,
        middle: &[Vehicle],
        last: &Vehicle,
    ) -> SuffixSum {
        let prepend_middle = |suffix| middle.iter().rev().fold(suffix, SuffixSum::prepend);
        let prepend_reversed_middle = |suffix| middle.iter().fold(suffix, SuffixSum::prepend);
        match self.kind {
            // The new segment is: last, middle, first.
            MoveKind::Swap => prepend_middle(suffix.prepend(first)).prepend(last),
            // The new segment is: middle, last, first.
            MoveKind::Insert if self.from < self.to => {
                prepend_middle(suffix.prepend(first).prepend(last))
            }
            // The new segment is: last, first, middle.
            MoveKind::Insert => prepend_middle(suffix).prepend(first).prepend(last),
            // The new segment is: last, reversed middle, first.
            MoveKind::Reverse => prepend_reversed_middle(suffix.prepend(first)).prepend(last),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use nvep_problem::Fleet;

    use super::*;

    /// Every variant of `MoveKind`.
    const KINDS: [MoveKind; 3] = [MoveKind::Swap, MoveKind::Insert, MoveKind::Reverse];
    const VEHICLES: usize = 6;

    fn order_after(step: Move) -> [usize; VEHICLES] {
        let mut order = std::array::from_fn(|position| position);
        step.apply(&mut order);
        order
    }

    fn moves_between_all_positions(kind: MoveKind) -> impl Iterator<Item = Move> {
        (0..VEHICLES)
            .flat_map(move |from| (0..VEHICLES).map(move |to| Move { kind, from, to }))
            .filter(|step| step.from != step.to)
    }

    #[test]
    fn the_moves_of_figure_2() {
        let after = |kind, from, to| order_after(Move { kind, from, to });
        assert_eq!(after(MoveKind::Swap, 1, 4), [0, 4, 2, 3, 1, 5]);
        assert_eq!(after(MoveKind::Insert, 1, 4), [0, 2, 3, 4, 1, 5]);
        assert_eq!(after(MoveKind::Insert, 4, 1), [0, 4, 1, 2, 3, 5]);
        assert_eq!(after(MoveKind::Reverse, 4, 1), [0, 4, 3, 2, 1, 5]);
    }

    #[test]
    fn a_neighbourhood_has_every_neighbour_once() {
        let is_wrong = |&kind: &MoveKind| {
            let mut found = Vec::from_iter(Move::neighbourhood(kind, VEHICLES).map(order_after));
            found.sort_unstable();
            let expected = BTreeSet::from_iter(moves_between_all_positions(kind).map(order_after));
            !found.iter().eq(&expected)
        };
        assert_eq!(Vec::from_iter(KINDS.into_iter().filter(is_wrong)), []);
    }

    #[test]
    fn the_sum_of_a_segment_matches_a_full_evaluation() {
        let random = &mut Random::new(1);
        let mut value = || random.between(1.0, 9.0);
        let fleet = Fleet::new((0..VEHICLES).map(|_| (value(), value()))).unwrap();
        let vehicles = Vec::from_iter(Vehicle::gather(&fleet, 0..VEHICLES));
        let is_wrong = |&step: &Move| {
            let (first, last) = (step.first(), step.last());
            let suffix = SuffixSum::default().prepend_all(&fleet, (last + 1..VEHICLES).rev());
            let whole = step
                .sum_segment(suffix, &vehicles[first], &vehicles[first + 1..last], &vehicles[last])
                .prepend_all(&fleet, (0..first).rev());
            whole.distance() != fleet.distance(&order_after(step)).unwrap()
        };
        let moves = KINDS.into_iter().flat_map(moves_between_all_positions);
        let failures = Vec::from_iter(moves.filter(is_wrong));
        assert!(failures.is_empty(), "{failures:#?}");
    }
}
