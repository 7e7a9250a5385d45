//! What a store knows of an instance's optimum.

use nvep_solvers::TOLERANCE;
use serde::{Deserialize, Serialize};

/// The exact solver's result on one instance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Optimum {
    /// The best distance that it found.
    pub(crate) distance: f64,
    /// Whether that is proved optimal.
    pub(crate) optimal: bool,
    /// No order goes farther.
    pub(crate) upper_bound: f64,
    /// The seconds that it was allowed.
    pub(crate) time_limit: f64,
}

impl Optimum {
    /// All that two results on one fleet show together.
    pub(crate) fn join(self, other: Self) -> Self {
        match (self.optimal, other.optimal) {
            (true, _) => self,
            (_, true) => other,
            _ => Self {
                distance: self.distance.max(other.distance),
                optimal: false,
                upper_bound: self.upper_bound.min(other.upper_bound),
                time_limit: self.time_limit.max(other.time_limit),
            },
        }
    }

    /// Whether it can be true of a fleet on which some order reaches `reached`.
    pub(crate) fn allows(self, reached: f64) -> bool {
        let ceiling = if self.optimal { self.distance } else { self.upper_bound };
        let greatest = reached.max(self.distance);
        self.distance >= 0.0 && greatest <= ceiling.min(self.upper_bound) * (1.0 + 2.0 * TOLERANCE)
    }
}
