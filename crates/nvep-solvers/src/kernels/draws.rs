//! Three uniform numbers from one draw, for loops that need them for every key.

/// Each is in [0, 1).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Units {
    /// Weights of a step, with 16 bits each.
    pub(crate) weights: (f64, f64),
    /// A key's new place should it leave the range, with 32 bits.
    pub(crate) place: f64,
}

impl Units {
    #[inline(always)]
    pub(crate) fn of(bits: u64) -> Self {
        // Bits at the top of the fraction of 1.0 give a number in [1, 2), with no conversion.
        let unit = |fraction: u64| f64::from_bits(1f64.to_bits() | fraction) - 1.0;
        const SHORT: u64 = 0xffff << 36;
        Self {
            weights: (unit(bits << 36 & SHORT), unit(bits << 20 & SHORT)),
            place: unit(bits >> 32 << 20),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_numbers_share_no_bit() {
        let units = Units::of(0x2000_0000_4000_8000);
        assert_eq!((units.weights, units.place), ((0.5, 0.25), 0.125));
        assert_eq!(Units::of(u64::MAX).weights.1, 65_535.0 / 65_536.0);
    }
}
