//! Random keys: the encoding that lets continuous algorithms search for an order.
//!
//! The keys (0.7, 0.2, 0.5) stand for the order (2, 0, 1). This is the paper's ranked order value
//! (ROV) rule of section 2.2.1: position `i` of the order holds the rank of key `i`. The kernels
//! decode keys; this module draws, repairs and encodes them.

use nvep_problem::distributions::Draw;
use nvep_problem::{Error, Result};

use crate::orders::interval::Interval;
use crate::{Parameter, Settings};

pub(crate) const KEY_MIN: Parameter =
    Parameter::real("key_min", 0.0, [-1e6, 1e6], "lower bound of a key, X_min");
pub(crate) const KEY_MAX: Parameter =
    Parameter::real("key_max", 4.0, [-1e6, 1e6], "upper bound of a key, X_max");
pub(crate) const EPSILON: Parameter = Parameter::real(
    "epsilon",
    1e-12,
    [1e-300, 1.0],
    "small constant that prevents division by zero",
);

/// The bounds of every key: `X_min` and `X_max`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyRange {
    pub(crate) bounds: Interval,
}

impl KeyRange {
    pub(crate) fn new(settings: &Settings) -> Result<Self> {
        let bounds = settings.interval(&KEY_MIN, &KEY_MAX)?;
        if bounds.width() < 1e-3 {
            return Err(Error::input("`key_max` must exceed `key_min` by at least 0.001"));
        }
        Ok(Self { bounds })
    }

    #[inline]
    pub(crate) fn width(self) -> f64 {
        self.bounds.width()
    }

    /// A uniformly random key.
    #[inline]
    pub(crate) fn draw(self, random: &mut impl Draw) -> f64 {
        random.between(self.bounds.min, self.bounds.max)
    }

    /// FWA's mapping rule: a key outside the range becomes `X_min + |key| mod (X_max - X_min)`.
    #[inline(always)]
    pub(crate) fn wrap_if_outside(self, key: f64) -> f64 {
        let remainder = key.abs() - self.width() * (key.abs() / self.width()).floor();
        if self.bounds.contains(key) { key } else { self.bounds.min + remainder }
    }

    /// Replaces a key outside the range with a uniformly random key.
    #[inline]
    pub(crate) fn redraw_if_outside(self, key: f64, random: &mut impl Draw) -> f64 {
        if self.bounds.contains(key) { key } else { self.draw(random) }
    }

    /// Replaces a key outside the range with the key at `fraction`, from 0 to 1, of the range.
    /// The caller draws `fraction` in advance, so that a loop over many keys has no branch.
    #[inline(always)]
    pub(crate) fn reset_if_outside(self, key: f64, fraction: f64) -> f64 {
        if self.bounds.contains(key) { key } else { self.bounds.min + self.width() * fraction }
    }

    /// Eq. 9: writes keys that decode to `order`.
    pub(crate) fn encode(self, order: &[usize], keys: &mut [f64]) {
        for (key, &vehicle) in keys.iter_mut().zip(order) {
            *key = self.bounds.min + self.width() * vehicle as f64 / order.len() as f64;
        }
    }
}

#[cfg(test)]
mod tests {
    use nvep_problem::Random;

    use super::*;
    use crate::VectorPath;
    use crate::kernels::Scorer;

    fn range(min: f64, max: f64) -> KeyRange {
        KeyRange { bounds: Interval { min, max } }
    }

    fn decode(keys: &[f64]) -> Vec<usize> {
        let mut order = Vec::new();
        Scorer::new(VectorPath::best()).decode(keys, &mut order);
        order
    }

    #[test]
    fn rov_gives_the_ranks_of_table_1() {
        assert_eq!(decode(&[0.7, 0.2, 0.5]), [2, 0, 1]);
        assert_eq!(decode(&[0.5, 0.1, 0.5]), [1, 0, 2], "equal keys rank by index");
    }

    #[test]
    fn equation_9_round_trips() {
        let mut keys = [0.0; 4];
        range(0.0, 4.0).encode(&[2, 0, 3, 1], &mut keys);
        assert_eq!(keys, [2.0, 0.0, 3.0, 1.0]);
        let round_trips = |vehicles| {
            let mut order: Vec<usize> = (0..vehicles).collect();
            Random::new(1).shuffle(&mut order);
            let mut keys = vec![0.0; vehicles];
            range(-3.0, 0.5).encode(&order, &mut keys);
            decode(&keys) == order
        };
        assert_eq!([1, 2, 19, 1000].map(round_trips), [true; 4]);
    }

    #[test]
    fn keys_out_of_range_wrap_by_their_absolute_value() {
        assert_eq!(
            [4.0, -1.5, 5.0, -7.0, 13.25].map(|key| range(0.0, 4.0).wrap_if_outside(key)),
            [4.0, 1.5, 1.0, 3.0, 1.25]
        );
        assert_eq!(range(1.0, 3.0).wrap_if_outside(3.5), 2.5);
    }
}
