//! The operators that turn a copy of a firework into a spark.

use nvep_problem::Random;

use crate::VectorPath;
use crate::orders::keys::KeyRange;

/// Keys are picked in groups, with one bit of a `u64` for each key.
const KEYS_PER_MASK: usize = u64::BITS as usize;

/// How a key that left the range is brought back.
#[derive(Clone, Copy, Debug)]
pub(super) enum BoundHandling {
    /// FWA, edFWA and MFWA: the key is mapped into the range by a modulo rule.
    Wrap,
    /// dynFWA: the key is replaced with a uniformly random key.
    Redraw,
}

/// The settings of the explosion and mutation operators.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sparks {
    /// The probability that a key is changed, that is, of a 1 in the paper's matrix `U`.
    pub(super) pick_probability: f64,
    /// Whether each picked key gets a separate random number. Otherwise they all share one.
    pub(super) draw_per_key: bool,
    pub(super) bound_handling: BoundHandling,
}

impl Sparks {
    /// Eq. 3: adds `A_i·U(−1, 1)` to the picked keys.
    #[inline]
    pub(super) fn explode(&self, keys: &mut [f64], amplitude: f64, random: &mut Random) {
        let draw_shift = |random: &mut Random| amplitude * random.between(-1.0, 1.0);
        self.change_picked_keys(keys, random, draw_shift, |key, shift| key + shift);
    }

    /// Eq. 7: multiplies the picked keys by `N(1, 1)`.
    #[inline]
    pub(super) fn mutate(&self, keys: &mut [f64], random: &mut Random) {
        let draw_factor = |random: &mut Random| 1.0 + random.normal();
        self.change_picked_keys(keys, random, draw_factor, |key, factor| key * factor);
    }

    /// Brings every key that is outside `range` back into it.
    pub(super) fn confine(
        &self,
        keys: &mut [f64],
        range: KeyRange,
        path: VectorPath,
        random: &mut Random,
    ) {
        match self.bound_handling {
            BoundHandling::Redraw => {
                keys.iter_mut().for_each(|key| *key = range.redraw_if_outside(*key, random));
            }
            BoundHandling::Wrap => path.run(
                #[inline(always)]
                || {
                    for key in keys {
                        *key = range.wrap_if_outside(*key);
                    }
                },
            ),
        }
    }

    /// Picks keys at random, and replaces each picked key with `apply(key, draw(random))`.
    #[inline]
    fn change_picked_keys(
        &self,
        keys: &mut [f64],
        random: &mut Random,
        draw: impl Fn(&mut Random) -> f64,
        apply: impl Fn(f64, f64) -> f64,
    ) {
        let shared_draw = (!self.draw_per_key).then(|| draw(random));
        for group in keys.chunks_mut(KEYS_PER_MASK) {
            let mut mask = self.pick_mask(group.len(), random);
            while mask != 0 {
                let key = &mut group[mask.trailing_zeros() as usize];
                *key = apply(*key, shared_draw.unwrap_or_else(|| draw(random)));
                // This clears the lowest set bit.
                mask &= mask - 1;
            }
        }
    }

    /// A mask of `count` bits, each of which is set with the pick probability.
    #[inline]
    fn pick_mask(&self, count: usize, random: &mut Random) -> u64 {
        // At the default probability, one draw gives all the bits.
        if self.pick_probability == 0.5 {
            random.bits() >> (KEYS_PER_MASK - count)
        } else {
            (0..count)
                .fold(0, |mask, _| mask << 1 | u64::from(random.unit() < self.pick_probability))
        }
    }
}
