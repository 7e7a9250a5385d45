//! The objective, eq. 2, summed one vehicle at a time.
//!
//! A vehicle's term is its fuel divided by the *load*: the total consumption of that vehicle and of
//! all that go farther. The sum therefore runs from the last vehicle of an order to the first.

use nvep_problem::Fleet;

/// One vehicle's `a` and `b`, side by side so that one memory access fetches both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vehicle {
    pub(crate) fuel: f64,
    pub(crate) consumption: f64,
}

impl Vehicle {
    /// The vehicles of `fleet` that have the given indices.
    #[inline]
    pub(crate) fn gather(
        fleet: &Fleet,
        indices: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = Self> {
        let (fuel, consumption) = (fleet.fuel(), fleet.consumption());
        indices.into_iter().map(|index| Self { fuel: fuel[index], consumption: consumption[index] })
    }
}

/// Eq. 2 for a suffix of an order, that is, for the vehicles that go farthest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SuffixSum {
    /// The total consumption of the suffix.
    pub(crate) load: f64,
    /// The sum of the suffix's terms.
    pub(crate) terms: f64,
}

impl SuffixSum {
    /// Adds the vehicle that stops just before the suffix.
    #[inline]
    pub(crate) fn prepend(self, vehicle: &Vehicle) -> Self {
        let load = self.load + vehicle.consumption;
        Self { load, terms: self.terms + vehicle.fuel / load }
    }

    /// Adds several vehicles of `fleet`, which are listed from the farthest to the nearest.
    #[inline]
    pub(crate) fn prepend_all(
        self,
        fleet: &Fleet,
        indices: impl IntoIterator<Item = usize>,
    ) -> Self {
        Vehicle::gather(fleet, indices).fold(self, |suffix, vehicle| suffix.prepend(&vehicle))
    }

    /// The round-trip distance. For a whole order it equals [`Fleet::distance`] bit for bit.
    #[inline]
    pub(crate) fn distance(self) -> f64 {
        self.terms / 2.0
    }
}
