//! A random stream that is generated in advance, so that WWO's propagation can be vectorised.
//!
//! Propagation takes one random number for each key, and a second one if the key leaves its range.
//! So each key's position in the stream depends on all keys before it. A scalar loop would
//! mispredict a branch for about every fourth key.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, f64x8};
use nvep_problem::Random;
use nvep_problem::distributions::Draw;

use super::path::VectorPath;
use crate::orders::interval::Interval;

const LANES: usize = 8;
const CAPACITY: usize = 512;
/// The most numbers that one vector of keys can take.
const WINDOW: usize = 2 * LANES;

/// Gives the same numbers as the wrapped stream. Numbers left in the buffer at the end are lost.
pub(crate) struct BufferedRandom<'a> {
    random: &'a mut Random,
    path: VectorPath,
    bits: [u64; CAPACITY],
    /// `bits` as numbers in [0, 1).
    units: [f64; CAPACITY],
    /// `bits` as numbers in [−1, 1], in single precision.
    steps: [f32; CAPACITY],
    /// The index of the first unused number.
    next: usize,
}

impl Draw for BufferedRandom<'_> {
    #[inline]
    fn bits(&mut self) -> u64 {
        let index = self.take_one();
        self.bits[index]
    }

    #[inline]
    fn unit(&mut self) -> f64 {
        let index = self.take_one();
        self.units[index]
    }
}

impl<'a> BufferedRandom<'a> {
    pub(crate) fn new(random: &'a mut Random, path: VectorPath) -> Self {
        Self {
            random,
            path,
            bits: [0; CAPACITY],
            units: [0.0; CAPACITY],
            steps: [0.0; CAPACITY],
            next: CAPACITY,
        }
    }

    #[inline(always)]
    fn take_one(&mut self) -> usize {
        if self.next >= CAPACITY {
            self.refill();
        }
        self.next += 1;
        self.next - 1
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.bits.copy_within(self.next.., 0);
        // A local copy of the generator stays in registers.
        let mut random = self.random.clone();
        self.bits[CAPACITY - self.next..].fill_with(|| random.bits());
        (*self.random, self.next) = (random, 0);
        self.path.run(
            #[inline(always)]
            || {
                for ((unit, step), &bits) in
                    self.units.iter_mut().zip(&mut self.steps).zip(&self.bits)
                {
                    *unit = unit_without_conversion(bits);
                    *step = (2.0 * *unit - 1.0) as f32;
                }
            },
        );
    }

    /// Adds `U(−1, 1)·max_step` to each key. A key that leaves `bounds` is drawn again.
    pub(crate) fn perturb(&mut self, keys: &mut [f64], max_steps: &[f64], bounds: Interval) {
        let (vectors, remainder) = keys.as_chunks_mut();
        let (max_steps, remaining_max_steps) = max_steps.as_chunks();
        dispatch!(self.path.level, simd => self.perturb_vectors(simd, vectors, max_steps, bounds));
        self.perturb_scalars(remainder, remaining_max_steps, bounds);
    }

    fn perturb_scalars(&mut self, keys: &mut [f64], max_steps: &[f64], bounds: Interval) {
        for (key, max_step) in keys.iter_mut().zip(max_steps) {
            let moved = *key + self.between(-1.0, 1.0) * max_step;
            *key =
                if bounds.contains(moved) { moved } else { self.between(bounds.min, bounds.max) };
        }
    }

    /// Predicts in single precision which keys leave the bounds, and verifies the prediction in
    /// double precision. A vector with a wrong prediction is done by the scalar loop.
    #[inline(always)]
    fn perturb_vectors<S: Simd>(
        &mut self,
        simd: S,
        vectors: &mut [[f64; LANES]],
        max_steps: &[[f64; LANES]],
        bounds: Interval,
    ) {
        let Interval { min, max } = bounds;
        let (middle, radius) = (f64::midpoint(min, max), ((max - min) / 2.0) as f32);
        for (keys, max_steps) in vectors.iter_mut().zip(max_steps) {
            if self.next > CAPACITY - WINDOW {
                self.refill();
            }
            let (units, steps) =
                (&self.units[self.next..][..WINDOW], &self.steps[self.next..][..WINDOW]);
            let offset =
                f32x8::load_array(simd, std::array::from_fn(|lane| (keys[lane] - middle) as f32));
            let max_step =
                f32x8::load_array(simd, std::array::from_fn(|lane| max_steps[lane] as f32));
            // Byte `k` of `leaving` has a bit for each key that leaves if `k` earlier keys did.
            let mut leaving = 0;
            for redraws in 0..LANES {
                let moved = offset + f32x8::from_slice(simd, &steps[redraws..][..LANES]) * max_step;
                leaving |= moved.abs().simd_gt(radius).to_bitmask() << (LANES * redraws);
            }
            let (mut step_draws, mut reset_draws, mut redraws, mut predicted) =
                ([0.0; LANES], [0.0; LANES], 0, 0);
            for lane in 0..LANES {
                (step_draws[lane], reset_draws[lane]) =
                    (units[(lane + redraws) % WINDOW], units[(lane + redraws + 1) % WINDOW]);
                let leaves = (leaving >> lane >> (LANES * redraws)) & 1;
                (redraws, predicted) = (redraws + leaves as usize, predicted | leaves << lane);
            }
            let shift = (f64x8::load_array(simd, step_draws) * 2.0 - 1.0)
                * f64x8::load_array_ref(simd, max_steps);
            let moved = f64x8::load_array_ref(simd, keys) + shift;
            let inside = moved.simd_ge(min) & moved.simd_le(max);
            if inside.to_bitmask() ^ predicted == (1 << LANES) - 1 {
                inside
                    .select(moved, f64x8::load_array(simd, reset_draws) * (max - min) + min)
                    .store_array(keys);
                self.next += LANES + redraws;
            } else {
                self.perturb_scalars(keys, max_steps, bounds);
            }
        }
    }
}

/// The number that [`Draw::unit`] makes of `bits`. Most vector units cannot convert 64-bit integers.
#[inline(always)]
fn unit_without_conversion(bits: u64) -> f64 {
    const LAST_DIGIT: f64 = f64::EPSILON / 2.0;
    let leading = f64::from_bits(1f64.to_bits() | bits >> 12) - 1.0;
    leading + f64::from_bits(LAST_DIGIT.to_bits() & (bits >> 11 & 1).wrapping_neg())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_gives_the_keys_and_the_later_draws_of_a_plain_loop() {
        for path in VectorPath::available() {
            let (plain, source) = (&mut Random::new(3), &mut Random::new(3));
            let mut buffered = BufferedRandom::new(source, path);
            for (count, max_step) in
                [(3, 1.0), (8, 1e9), (190, 2.0), (1001, 0.01), (2000, 9.0), (99, 1e-9)]
            {
                let mut keys: Vec<f64> = (0..count).map(|key| f64::from(key % 5) - 1.0).collect();
                let shift = |key: &f64| match key + plain.between(-1.0, 1.0) * max_step {
                    moved @ -1.0..=3.0 => moved,
                    _ => plain.between(-1.0, 3.0),
                };
                let expected: Vec<f64> = keys.iter().map(shift).collect();
                let bounds = Interval { min: -1.0, max: 3.0 };
                buffered.perturb(&mut keys, &vec![max_step; expected.len()], bounds);
                assert_eq!(
                    (keys, buffered.normal(), buffered.below(99)),
                    (expected, plain.normal(), plain.below(99))
                );
            }
        }
    }
}
