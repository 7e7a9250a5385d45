//! Closed intervals of real numbers.

/// The numbers from `min` to `max`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) min: f64,
    pub(crate) max: f64,
}

impl Interval {
    /// The interval from the least of `values` to the greatest.
    pub(crate) fn spanning(values: &[f64]) -> Self {
        let empty = Self { min: f64::INFINITY, max: f64::NEG_INFINITY };
        // Plain comparisons are faster than `f64::min` and `f64::max`, which must handle NaN.
        values.iter().fold(empty, |Self { min, max }, &value| Self {
            min: if value < min { value } else { min },
            max: if value > max { value } else { max },
        })
    }

    #[inline]
    pub(crate) fn width(self) -> f64 {
        self.max - self.min
    }

    /// Uses `&` rather than `&&`, so that a loop over many values has no branch.
    #[inline]
    pub(crate) fn contains(self, value: f64) -> bool {
        (value >= self.min) & (value <= self.max)
    }
}
