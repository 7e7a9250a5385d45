//! The explosion amplitude and the number of sparks of each firework.

use crate::orders::interval::Interval;

/// One firework's `A_i` and `S_i`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Share {
    pub(super) amplitude: f64,
    pub(super) sparks: usize,
}

/// Eqs. 5 and 6: good fireworks get many sparks close by, poor ones few and far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allotment {
    /// `A_max`.
    pub(super) max_amplitude: f64,
    /// `N_s`.
    pub(super) sparks: f64,
    /// `a` and `b`.
    pub(super) spark_shares: Interval,
    pub(super) epsilon: f64,
}

impl Allotment {
    /// Eq. 5: fills `shares` with one entry for each of the fireworks' `distances`.
    pub(super) fn share_out(&self, distances: &[f64], shares: &mut Vec<Share>) {
        let Interval { min: worst, max: best } = Interval::spanning(distances);
        let below_best =
            distances.iter().map(|distance| best - distance).sum::<f64>() + self.epsilon;
        let above_worst =
            distances.iter().map(|distance| distance - worst).sum::<f64>() + self.epsilon;
        shares.clear();
        shares.extend(distances.iter().map(|distance| Share {
            amplitude: self.max_amplitude * (best - distance + self.epsilon) / below_best,
            sparks: self.limit(self.sparks * (distance - worst + self.epsilon) / above_worst),
        }));
    }

    /// Eq. 6: clamps a number of sparks between `a·N_s` and `b·N_s`, and rounds it.
    fn limit(&self, sparks: f64) -> usize {
        let Interval { min, max } = self.spark_shares;
        (sparks.clamp(min * self.sparks, max * self.sparks) + 0.5) as u32 as usize
    }

    /// The greatest number of sparks that one firework can get.
    pub(super) fn max_sparks(&self) -> usize {
        self.limit(f64::INFINITY)
    }
}

/// The rule for the best firework's amplitude, which eq. 5 makes almost zero.
#[derive(Clone, Copy, Debug)]
pub(super) enum Amplitude {
    /// FWA: eq. 5 applies to the best firework too.
    Shared,
    /// edFWA and MFWA: eq. 10.
    Decaying { max: f64, min: f64 },
    /// dynFWA: the amplitude grows after a generation with a new best, and shrinks otherwise.
    Adaptive { current: f64, growth: f64, shrinkage: f64, cap: f64 },
}

impl Amplitude {
    /// The best firework's amplitude, or `None` if eq. 5 gives it.
    pub(super) fn at(self, budget_used: f64) -> Option<f64> {
        match self {
            Self::Shared => None,
            Self::Decaying { max, min } => Some(max * libm::pow(min / max, budget_used)),
            Self::Adaptive { current, .. } => Some(current),
        }
    }

    /// Updates dynFWA's amplitude after a generation, which `improved` the best distance or not.
    pub(super) fn adapt(&mut self, improved: bool) {
        if let Self::Adaptive { current, growth, shrinkage, cap } = self {
            *current = cap.min(*current * if improved { *growth } else { *shrinkage });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAPER: Allotment = Allotment {
        max_amplitude: 2.0,
        sparks: 10.0,
        spark_shares: Interval { min: 0.1, max: 0.9 },
        epsilon: 1e-12,
    };

    #[track_caller]
    fn assert_close(found: [f64; 3], expected: [f64; 3], tolerance: f64) {
        let is_close = |index: usize| (found[index] - expected[index]).abs() < tolerance;
        assert!((0..3).all(is_close), "found {found:?}, expected {expected:?}");
    }

    #[test]
    fn equation_5_on_worked_numbers() {
        let mut shares = Vec::new();
        // Below the best: 3, 2, 0 of 5. Above the worst: 0, 1, 3 of 4.
        PAPER.share_out(&[1.0, 2.0, 4.0], &mut shares);
        assert_close(
            std::array::from_fn(|firework| shares[firework].amplitude),
            [1.2, 0.8, 0.0],
            1e-11,
        );
        // Above the worst: 0, 1, 2, 5 of 8, so 0, 1.25, 2.5 and 6.25 sparks.
        PAPER.share_out(&[1.0, 2.0, 3.0, 6.0], &mut shares);
        assert_eq!(shares.iter().map(|share| share.sparks).collect::<Vec<_>>(), [1, 1, 3, 6]);
    }

    #[test]
    fn equation_6_clamps_and_rounds() {
        assert_eq!([0.2, 1.4, 4.5, 8.6, 9.9].map(|sparks| PAPER.limit(sparks)), [1, 1, 5, 9, 9]);
    }

    #[test]
    fn equation_10_decays_from_max_to_min() {
        let rule = Amplitude::Decaying { max: 9.0, min: 0.009 };
        let amplitudes = [0.0, 1.0 / 3.0, 1.0].map(|budget_used| rule.at(budget_used).unwrap());
        assert_close(amplitudes, [9.0, 0.9, 0.009], 1e-12);
    }

    #[test]
    fn the_adaptive_amplitude_is_capped() {
        let mut rule = Amplitude::Adaptive { current: 4.0, growth: 1.5, shrinkage: 0.5, cap: 4.0 };
        let seen = [true, false, true].map(|improved| {
            rule.adapt(improved);
            rule.at(0.0).unwrap()
        });
        assert_eq!(seen, [4.0, 2.0, 3.0]);
    }
}
