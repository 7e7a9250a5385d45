//! Draws candidates without replacement: uniformly, or by eq. 8.
//!
//! Eq. 8 weights a candidate by its summed Euclidean distance to all the others. Rejection sampling
//! gives exactly those weights without computing all distances: draw a random pair, and accept its
//! first member with a probability proportional to the pair's distance.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};
use nvep_problem::Random;

use super::VectorPath;
use crate::run::evaluator::{Spend, Stop};

const LANES: usize = 8;
/// If nearly all candidates coincide, one selection can take a billion trials. So the trials count
/// as work, in rounds of this size.
const TRIALS_PER_ROUND: usize = 512;

#[derive(Debug)]
pub(crate) struct Roulette {
    path: VectorPath,
    taken: Vec<bool>,
    drawn: Vec<usize>,
}

impl Roulette {
    pub(crate) fn new(path: VectorPath, candidates: usize) -> Self {
        Self { path, taken: Vec::with_capacity(candidates), drawn: Vec::new() }
    }

    /// `count` of the `candidates` other than `kept`, all equally likely.
    pub(crate) fn uniformly(
        &mut self,
        candidates: usize,
        kept: usize,
        count: usize,
        random: &mut Random,
        spend: &mut Spend<'_>,
    ) -> Result<&[usize], Stop> {
        self.draw(candidates, kept, count, random, spend, |_, _| true)?;
        Ok(&self.drawn)
    }

    /// `count` of the rows of `keys` other than `kept`, weighted by eq. 8.
    pub(crate) fn by_distance(
        &mut self,
        keys: &[f64],
        width: usize,
        kept: usize,
        count: usize,
        random: &mut Random,
        spend: &mut Spend<'_>,
    ) -> Result<&[usize], Stop> {
        let spend = &mut |trials| spend(trials * width);
        dispatch!(self.path.level, simd => self.by_distance_with(simd, (keys, width), kept, count, random, spend))?;
        Ok(&self.drawn)
    }

    #[inline(always)]
    fn by_distance_with<S: Simd>(
        &mut self,
        simd: S,
        (keys, width): (&[f64], usize),
        kept: usize,
        count: usize,
        random: &mut Random,
        spend: &mut Spend<'_>,
    ) -> Result<(), Stop> {
        let (candidates, row) =
            (keys.len() / width, |index: usize| &keys[index * width..][..width]);
        // By the triangle inequality, no distance exceeds twice the greatest distance from `kept`.
        let mut squared_bound = 0.0;
        for other in keys.chunks_exact(width) {
            let doubled = 4.0 * squared_distance(simd, row(kept), other);
            squared_bound = if doubled > squared_bound { doubled } else { squared_bound };
        }
        // If all rows are equal, or their squared distances underflow, every trial is accepted.
        let squared_bound = if squared_bound > 1e-280 { squared_bound } else { 0.0 };
        self.draw(
            candidates,
            kept,
            count,
            random,
            spend,
            #[inline(always)]
            |candidate, bits| {
                let other = (((bits >> 32) * candidates as u64) >> 32) as usize;
                let share = (f64::from(bits as u32) + 0.5) / (1u64 << 32) as f64;
                squared_distance(simd, row(candidate), row(other)) >= share * share * squared_bound
            },
        )
    }

    /// No branch depends on whether a trial is accepted, so the processor can overlap trials.
    #[inline(always)]
    fn draw(
        &mut self,
        candidates: usize,
        kept: usize,
        count: usize,
        random: &mut Random,
        spend: &mut Spend<'_>,
        accepts: impl Fn(usize, u64) -> bool,
    ) -> Result<(), Stop> {
        self.taken.clear();
        self.taken.resize(candidates, false);
        self.taken[kept] = true;
        self.drawn.resize(count, 0);
        let (taken, drawn, mut done) = (&mut self.taken[..], &mut self.drawn[..], 0);
        let mut trials = 0;
        while done < drawn.len() {
            let candidate = random.below(candidates);
            let is_drawn = accepts(candidate, random.bits()) & !taken[candidate];
            taken[candidate] |= is_drawn;
            drawn[done] = candidate;
            done += usize::from(is_drawn);
            trials += 1;
            if trials == TRIALS_PER_ROUND {
                spend(std::mem::take(&mut trials))?;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn squared_distance<S: Simd>(simd: S, one: &[f64], other: &[f64]) -> f64 {
    let ((one, one_rest), (other, other_rest)) =
        (one.as_chunks::<LANES>(), other.as_chunks::<LANES>());
    let mut squares = f64x8::splat(simd, 0.0);
    for (one, other) in one.iter().zip(other) {
        let difference = f64x8::load_array_ref(simd, one) - f64x8::load_array_ref(simd, other);
        squares += difference * difference;
    }
    let mut rest = 0.0;
    for (one, other) in one_rest.iter().zip(other_rest) {
        rest += (one - other) * (one - other);
    }
    squares.reduce_sum() + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How often each candidate comes first and second, as shares.
    fn frequencies(keys: &[f64], width: usize, kept: usize) -> [Vec<f64>; 2] {
        const TRIALS: usize = 100_000;
        let (mut roulette, random) = (Roulette::new(VectorPath::best(), 0), &mut Random::new(1));
        let mut shares = [(); 2].map(|()| vec![0.0; keys.len() / width]);
        for _ in 0..TRIALS {
            for (shares, &candidate) in shares
                .iter_mut()
                .zip(roulette.by_distance(keys, width, kept, 2, random, &mut |_| Ok(())).unwrap())
            {
                shares[candidate] += 1.0 / TRIALS as f64;
            }
        }
        shares
    }

    #[track_caller]
    fn assert_near(found: &[f64], expected: &[f64]) {
        assert!(
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.005),
            "{found:?} for {expected:?}"
        );
    }

    #[test]
    fn equation_8_on_worked_numbers() {
        // A 3-4-5 triangle whose right angle is there twice: the sums are 7, 11, 13 and 7.
        let [first, second] = frequencies(&[0.0, 0.0, 3.0, 0.0, 0.0, 4.0, 0.0, 0.0], 2, 3);
        let [a, b, c] = [7.0 / 31.0, 11.0 / 31.0, 13.0 / 31.0];
        assert_near(&first, &[a, b, c, 0.0]);
        let after = |weight: f64, others: [f64; 2]| {
            others.iter().map(|other| other * weight / (1.0 - other)).sum()
        };
        assert_near(&second, &[after(a, [b, c]), after(b, [a, c]), after(c, [a, b]), 0.0]);
    }

    #[test]
    fn equation_8_on_long_rows() {
        let random = &mut Random::new(2);
        let keys: Vec<f64> =
            (0..6 * 19).map(|index| random.unit() * f64::from(1 + index / 19).powi(2)).collect();
        let apart = |one: &[f64], other: &[f64]| {
            one.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
        };
        let mut sums: Vec<f64> = keys
            .chunks(19)
            .map(|row| keys.chunks(19).map(|other| apart(row, other)).sum())
            .collect();
        sums[1] = 0.0;
        assert_near(
            &frequencies(&keys, 19, 1)[0],
            &sums.iter().map(|sum| sum / sums.iter().sum::<f64>()).collect::<Vec<_>>(),
        );
    }

    #[test]
    fn each_candidate_is_drawn_once_even_where_they_coincide() {
        for keys in [[2.0; 5], [0.0, 0.0, 9.0, 0.0, 0.0], [0.0, 5e-324, 0.0, 1e-162, 2e-162]] {
            let mut drawn = Roulette::new(VectorPath::best(), 5)
                .by_distance(&keys, 1, 2, 4, &mut Random::new(1), &mut |_| Ok(()))
                .unwrap()
                .to_vec();
            drawn.sort_unstable();
            assert_eq!(drawn, [0, 1, 3, 4]);
        }
    }
}
