//! The rules that choose which vehicle to place next.
//!
//! **Proof that H4 ≥ H3.** Write r = a/b. Call two vehicles i and j an *inversion* if H3 places i
//! before j, but H4 places j before i. Then r_j ≥ r_i. The proof turns H3's order into H4's by
//! swaps that never reduce the distance.
//!
//! 1. Both rules place the same vehicle first, because a/(C + b) = r when C = 0. So H3 placed i at
//!    some C > 0.
//! 2. H3 preferred i to j, so r_i · b_i/(C + b_i) ≥ r_j · b_j/(C + b_j). The fraction b/(C + b)
//!    increases with b, and r_j ≥ r_i. Therefore b_j ≤ b_i, or neither vehicle has any fuel.
//! 3. Suppose that j directly follows i in some order, after vehicles with the total consumption D.
//!    Swapping the two changes only their own terms of eq. 2. The distance grows by 1/2 · b_i ·
//!    b_j/(D + b_i + b_j) · (r_j/(D + b_j) − r_i/(D + b_i)). By step 2, this is not negative.
//! 4. Bubble sort turns H3's order into H4's, and swaps only neighbours that are an inversion. So
//!    H4 ≥ H3.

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
