//! The fleet read backwards, as a schedule that maximises Σ weight / completion time.

use nvep_core::Fleet;

/// A vehicle with fuel. Time 0 is the far end of the order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    /// Consumption.
    pub(super) length: f64,
    /// Fuel.
    pub(super) weight: f64,
    /// `length / weight`, the slope of the job's line `slope · (t + length)`.
    pub(super) slope: f64,
}

/// Jobs by rising slope, then length. Everything else in this module names them by that index.
#[derive(Debug)]
pub(super) struct Jobs {
    pub(super) all: Vec<Job>,
    /// The vehicle of each job, and after them the vehicles without fuel.
    vehicles: Vec<u32>,
}

impl Jobs {
    pub(super) fn new(fleet: &Fleet) -> Self {
        let job = |vehicle: u32| {
            let (weight, length) =
                (fleet.fuel()[vehicle as usize], fleet.consumption()[vehicle as usize]);
            Job { length, weight, slope: length / weight }
        };
        // Positive floats sort as their bits do.
        let key = |vehicle: u32| {
            (
                u128::from(job(vehicle).slope.to_bits()) << 64
                    | u128::from(job(vehicle).length.to_bits()),
                vehicle,
            )
        };
        let mut keyed: Vec<(u128, u32)> = (0..fleet.vehicles() as u32).map(key).collect();
        keyed.sort_unstable();
        let vehicles: Vec<u32> = keyed.iter().map(|&(_, vehicle)| vehicle).collect();
        Self {
            all: vehicles
                .iter()
                .map(|&vehicle| job(vehicle))
                .take_while(|job| job.weight > 0.0)
                .collect(),
            vehicles,
        }
    }

    /// The order of a schedule. Vehicles without fuel only add load, so they stop first.
    pub(super) fn order(&self, schedule: &[u32]) -> Vec<usize> {
        let with_fuel = schedule.iter().rev().map(|&job| &self.vehicles[job as usize]);
        self.vehicles[self.all.len()..]
            .iter()
            .chain(with_fuel)
            .map(|&vehicle| vehicle as usize)
            .collect()
    }
}

/// A compensated sum, so that a set's length does not depend on the order of its terms.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub(super) fn add(&mut self, term: f64) {
        let rounded = self.rounded + term;
        let taken = rounded - self.rounded;
        self.lost += (self.rounded - (rounded - taken)) + (term - taken);
        self.rounded = rounded;
    }

    pub(super) fn value(self) -> f64 {
        self.rounded + self.lost
    }
}
