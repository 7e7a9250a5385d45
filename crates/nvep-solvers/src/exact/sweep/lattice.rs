//! The starts at which a set is bounded.

use crate::exact::chord::Shape;
use crate::exact::jobs::{greater, lesser};
use crate::exact::starts::Starts;

const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// How far the bits of neighbouring knots are apart at `level`.
pub(super) fn cell_span(level: u32) -> u64 {
    1 << (MANTISSA_BITS - level)
}

/// Its knots are both ends of the window, and the numbers in it with few binary digits. So all sets
/// share their knots, and the leading bits of a start name its cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub(super) window: Starts,
    /// How many trailing bits of a knot are zero.
    shift: u32,
}

impl Lattice {
    /// It has two to the power `level` cells between a start and its double.
    pub(super) fn new(window: Starts, level: u32) -> Self {
        Self { window, shift: MANTISSA_BITS - level }
    }

    #[inline(always)]
    fn leading_bits(self, start: f64) -> u64 {
        start.to_bits() >> self.shift
    }

    /// The place of the last knot at or before a start in the window, or of the one before an end
    /// that has many digits.
    #[inline(always)]
    pub(super) fn cell(self, start: f64) -> usize {
        (self.leading_bits(start) - self.leading_bits(self.window.earliest)) as usize
    }

    pub(super) fn knots(self) -> usize {
        let last = self.cell(self.window.latest);
        last + 1 + usize::from(self.start(last) < self.window.latest)
    }

    #[inline(always)]
    pub(super) fn start(self, knot: usize) -> f64 {
        self.clamp(self.leading_bits(self.window.earliest) + knot as u64)
    }

    #[inline(always)]
    fn clamp(self, leading_bits: u64) -> f64 {
        lesser(
            greater(f64::from_bits(leading_bits << self.shift), self.window.earliest),
            self.window.latest,
        )
    }

    /// The last number with few digits that is not after `start`.
    pub(super) fn round_down(self, start: f64) -> f64 {
        f64::from_bits(self.leading_bits(start) << self.shift)
    }

    /// Its knots within a `band` whose ends have few digits, if it has any before the band's end.
    pub(super) fn piece(self, band: Starts) -> Option<Self> {
        let window = self.window.within(band);
        (!window.is_empty() && window.earliest < band.latest).then_some(Self { window, ..self })
    }

    /// Whether each of the `starts` lies in the cell after that of the one before.
    #[inline(always)]
    pub(super) fn are_in_successive_cells(self, starts: &[f64]) -> bool {
        let steps = starts
            .iter()
            .zip(&starts[1..])
            .map(|(&one, &next)| self.leading_bits(next).wrapping_sub(self.leading_bits(one)));
        steps.fold(0, |others, step| others | (step ^ 1)) == 0
    }

    /// Whether the `starts` are successive knots with few digits.
    #[inline(always)]
    pub(super) fn are_knots(self, starts: &[f64]) -> bool {
        let has_few_digits = |bits: u64| bits.trailing_zeros() >= self.shift;
        has_few_digits(starts[0].to_bits())
            && has_few_digits(starts.iter().fold(0, |all, start| all | start.to_bits()))
            && self.are_in_successive_cells(starts)
    }

    #[inline(always)]
    pub(super) fn cell_around(self, start: f64) -> Starts {
        let bits = self.leading_bits(start);
        Starts { earliest: self.clamp(bits), latest: self.clamp(bits + 1) }
    }

    /// The bound at `start`, from those at the knots on either side. It has no branch, so that it
    /// runs on vectors.
    #[inline(always)]
    pub(super) fn between(self, shape: &Shape, earlier: f64, start: f64, later: f64) -> f64 {
        let Starts { earliest: first, latest: last } = self.cell_around(start);
        let share = (start - first) / greater(last - first, f64::MIN_POSITIVE);
        earlier + (later - earlier) * share - shape.sag(start - first, last - start, last)
    }
}
