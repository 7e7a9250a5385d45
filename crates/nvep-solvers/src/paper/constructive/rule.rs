//! The rules that choose which vehicle to place next.

use nvep_problem::Fleet;

use super::tournament::Line;

/// A score for an unplaced vehicle with fuel `a` and consumption `b`, when the vehicles already
/// placed have the total consumption `C`. The largest score wins, and the lower index wins a tie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// `a/(C + b)`, which is the vehicle's term of eq. 2.
    Greedy,
    /// `a/b`, which does not depend on `C`.
    Index,
    /// `a/(b·(C + b))`.
    Priority,
}

impl Rule {
    /// The reciprocal of each vehicle's score as a line in `C`, in ascending order of slope.
    ///
    /// The index rule uses only the slopes `b/a`, so its lines are already in the order of placing.
    pub(super) fn sorted_lines(self, fleet: &Fleet) -> Vec<Line> {
        let line = |((&fuel, &consumption), id)| {
            let numerator = match self {
                Self::Greedy => 1.0,
                Self::Index | Self::Priority => consumption,
            };
            Line { numerator, denominator: fuel, consumption, id }
        };
        let mut lines =
            Vec::from_iter(fleet.fuel().iter().zip(fleet.consumption()).zip(0..).map(line));
        // Slopes are not negative, so their bits sort as their values do.
        lines.sort_by_cached_key(|line| line.slope().to_bits());
        lines
    }

    /// The rough work to place one vehicle, in the steps of [`Cost`](crate::Cost).
    pub(super) fn steps_per_vehicle(self) -> f64 {
        match self {
            Self::Index => 0.6,
            Self::Greedy | Self::Priority => 30.0,
        }
    }
}
