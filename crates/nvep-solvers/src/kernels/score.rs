//! The distances of many rows of keys, one row in each vector lane.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};
use nvep_problem::Fleet;

use super::VectorPath;
use super::rank::{Ranker, padded};
use crate::orders::objective::SuffixSum;

const LANES: usize = 8;

#[derive(Debug)]
pub(crate) struct Scorer {
    path: VectorPath,
    ranker: Ranker,
    /// The orders of one batch.
    orders: Vec<u32>,
}

impl Scorer {
    pub(crate) fn new(path: VectorPath) -> Self {
        Self { path, ranker: Ranker::default(), orders: Vec::new() }
    }

    /// The order that `keys` stand for.
    pub(crate) fn decode(&mut self, keys: &[f64], order: &mut Vec<usize>) {
        self.reserve(1, keys.len());
        dispatch!(self.path.level, simd => self.ranker.rank(simd, keys, keys.len(), &mut self.orders));
        order.clear();
        order.extend(self.orders[..keys.len()].iter().map(|&vehicle| vehicle as usize));
    }

    /// Fills `distances` with one row of `keys` each. They equal [`Fleet::distance`] bit for bit.
    pub(crate) fn score(&mut self, fleet: &Fleet, keys: &[f64], distances: &mut [f64]) {
        self.reserve(distances.len().min(LANES), fleet.vehicles());
        dispatch!(self.path.level, simd => self.score_with(simd, fleet, keys, distances));
    }

    fn reserve(&mut self, rows: usize, vehicles: usize) {
        self.orders.resize(self.orders.len().max(padded(rows * vehicles)), 0);
    }

    #[inline(always)]
    fn score_with<S: Simd>(&mut self, simd: S, fleet: &Fleet, keys: &[f64], distances: &mut [f64]) {
        let vehicles = fleet.vehicles();
        let (fuel, consumption) = (fleet.fuel(), &fleet.consumption()[..vehicles]);
        for (batch, distances) in distances.chunks_mut(LANES).enumerate() {
            let rows = &keys[batch * LANES * vehicles..][..distances.len() * vehicles];
            self.ranker.rank(simd, rows, vehicles, &mut self.orders);
            // Spare lanes repeat the last row.
            let orders: [&[u32]; LANES] = std::array::from_fn(|lane| {
                &self.orders[lane.min(distances.len() - 1) * vehicles..][..vehicles]
            });
            // For one or two rows, the scalar sum is faster.
            if distances.len() <= 2 {
                for (distance, order) in distances.iter_mut().zip(orders) {
                    let farthest_first = order.iter().rev().map(|&vehicle| vehicle as usize);
                    *distance = SuffixSum::default().prepend_all(fleet, farthest_first).distance();
                }
                continue;
            }
            let (mut load, mut sum) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
            for position in (0..vehicles).rev() {
                let (mut a, mut b) = ([0.0; LANES], [0.0; LANES]);
                for lane in 0..LANES {
                    let vehicle = orders[lane][position] as usize;
                    (a[lane], b[lane]) = (fuel[vehicle], consumption[vehicle]);
                }
                load += f64x8::load_array(simd, b);
                sum += f64x8::load_array(simd, a) / load;
            }
            distances.copy_from_slice(&(sum / 2.0).as_slice()[..distances.len()]);
        }
    }
}

#[cfg(test)]
mod tests {
    use nvep_problem::{Family, Random};

    use super::*;

    #[test]
    fn every_path_matches_a_stable_sort_and_the_plain_distance() {
        let random = &mut Random::new(5);
        let shapes: [fn(f64) -> f64; 5] =
            [|u| u, |u| (u * 5.0).floor(), |u| 1.0 + u * 1e-9, |u| libm::pow(u, 40.0), |_| 2.0];
        for vehicles in [1, 2, 3, 15, 16, 17, 100, 256, 257, 700] {
            let fleet = Family::named("power").unwrap().generate(vehicles, 1).unwrap();
            for (shape, rows) in shapes.into_iter().zip([19, 10, 8, 3, 1]) {
                let keys: Vec<f64> = (0..rows * vehicles).map(|_| shape(random.unit())).collect();
                let expected: Vec<f64> =
                    keys.chunks(vehicles).map(|row| fleet.distance(&ranks(row)).unwrap()).collect();
                for path in VectorPath::available() {
                    let mut distances = vec![0.0; rows];
                    Scorer::new(path).score(&fleet, &keys, &mut distances);
                    assert_eq!(distances, expected, "{} at {vehicles}", path.name());
                }
            }
        }
    }

    fn ranks(keys: &[f64]) -> Vec<usize> {
        let rank = |key: usize| {
            (0..keys.len()).filter(|&other| (keys[other], other) < (keys[key], key)).count()
        };
        (0..keys.len()).map(rank).collect()
    }
}
