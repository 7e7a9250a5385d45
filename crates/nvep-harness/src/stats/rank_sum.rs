//! Wilcoxon's rank-sum test (Mann and Whitney), with Vargha and Delaney's effect size.
//!
//! The statistic U counts the pairs in which the first sample's value is the greater, and a tied
//! pair counts half. The exact test works with 2U, which is a whole number.
//!
//! The exact p-value is the share of all divisions of the runs between the two samples whose rank
//! sum is at least as far from its mean as the observed one.

use std::ops::RangeInclusive;

use super::descriptive::is_tie;
use super::p_values::two_sided_p;
use super::ranking::Ranking;

/// The multiplications that one tail of the exact test may take. That is a few milliseconds, and is
/// always enough for two samples of 50.
const MAX_EXACT_WORK: usize = 5_000_000;

/// The result of [`rank_sum`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RankSum {
    /// A12: the probability that a value of the first sample exceeds one of the second. A tie
    /// counts half.
    pub a12: f64,
    /// The share of all the ways to divide the values between the samples that give a rank sum at
    /// least as far from its mean. `None` if all the values are tied.
    ///
    /// It is exact, with or without ties, for up to 50 values in each sample, and for more where
    /// that is cheap. Otherwise it is the normal approximation, corrected for ties and continuity.
    pub p: Option<f64>,
}

/// Wilcoxon's rank-sum test of two independent samples, neither of which may be empty.
///
/// ```
/// let test = nvep_harness::stats::rank_sum(&[7.0, 8.0, 9.0], &[1.0, 2.0, 3.0]);
/// assert_eq!((test.a12, test.p), (1.0, Some(0.1)));
/// ```
pub fn rank_sum(first: &[f64], second: &[f64]) -> RankSum {
    let all = [first, second].concat();
    let ranking = Ranking::new(&all, |a, b| is_tie(all[a], all[b]));
    let (m, n, total) = (first.len() as f64, second.len() as f64, all.len() as f64);
    let u = ranking.ranks[..first.len()].iter().sum::<f64>() - m * (m + 1.0) / 2.0;
    let smaller_u = u.min(m * n - u);
    let p = || {
        let chosen = first.len().min(second.len());
        exact_p(&ranking.group_sizes, chosen, (2.0 * smaller_u) as usize).unwrap_or_else(|| {
            let tie_correction = ranking.tie_term() / (total * (total - 1.0));
            let variance = m * n / 12.0 * (total + 1.0 - tie_correction);
            two_sided_p((m * n / 2.0 - smaller_u - 0.5).max(0.0) / variance.sqrt())
        })
    };
    RankSum { a12: u / (m * n), p: (ranking.group_sizes.len() > 1).then(p) }
}

/// The probability that 2U is at most `limit`, or as far above its mean, when `chosen` of the values
/// are drawn for one sample. `None` if that is too costly to compute.
fn exact_p(group_sizes: &[usize], chosen: usize, limit: usize) -> Option<f64> {
    let others = group_sizes.iter().sum::<usize>() - chosen;
    let all_ways = Some(binomial(chosen + others, chosen)).filter(|ways| ways.is_finite())?;
    let tail = LowerTail { chosen, others, limit };
    let lower = tail.count(group_sizes.iter().copied())?;
    // With ties the distribution is symmetric only for samples of one size. The upper tail is the
    // lower tail of the values in reverse order.
    let upper =
        if chosen == others { lower } else { tail.count(group_sizes.iter().rev().copied())? };
    Some(((lower + upper) / all_ways).min(1.0))
}

/// The ways to choose one sample from the values so that its 2U is at most `limit`.
struct LowerTail {
    chosen: usize,
    others: usize,
    limit: usize,
}

/// A step of the count: `taken` values of a group of ties join `before` values that are smaller.
struct Step {
    group_size: usize,
    before: usize,
    taken: usize,
    /// What the taken values add to 2U.
    gain: usize,
    /// How many values of 2U, from 0, are possible before the step and within the limit after it.
    length: usize,
}

impl LowerTail {
    /// Counts by dynamic programming over the groups of tied values, from the smallest value up.
    fn count(&self, group_sizes: impl Iterator<Item = usize> + Clone) -> Option<f64> {
        self.steps(group_sizes.clone()).try_fold(0, |work, step| {
            Some(work + step.length + step.taken).filter(|&work| work <= MAX_EXACT_WORK)
        })?;
        // `ways[k][x]` is the number of ways to choose k of the values so far with 2U = x.
        let mut ways = vec![Vec::new(); self.chosen + 1];
        ways[0].push(1.0);
        for Step { group_size, before, taken, gain, length } in self.steps(group_sizes) {
            let (fewer, more) = ways.split_at_mut(before + taken);
            let (source, target) = (&fewer[before], &mut more[0]);
            let length = length.min(source.len());
            target.resize(target.len().max(gain + length), 0.0);
            let choices = binomial(group_size, taken);
            for (target, source) in target[gain..].iter_mut().zip(&source[..length]) {
                *target += choices * source;
            }
        }
        Some(ways[self.chosen].iter().sum())
    }

    /// Every step that takes at least one value; taking none changes no count. Within a group,
    /// `before` descends, so that the table can be updated in place.
    fn steps(&self, group_sizes: impl Iterator<Item = usize>) -> impl Iterator<Item = Step> {
        let groups =
            group_sizes.scan(0, |seen, size| Some((std::mem::replace(seen, *seen + size), size)));
        groups.flat_map(move |(seen, group_size)| {
            self.chosen_among(seen).rev().flat_map(move |before| {
                let (skipped, after) = (seen - before, self.chosen_among(seen + group_size));
                let fewest = after.start().saturating_sub(before).max(1);
                (fewest..=group_size.min(self.chosen - before)).filter_map(move |taken| {
                    let gain = taken * (2 * skipped + group_size - taken);
                    let length = 1 + self.limit.checked_sub(gain)?.min(2 * before * skipped);
                    Some(Step { group_size, before, taken, gain, length })
                })
            })
        })
    }

    /// How many of the first `seen` values can be in the chosen sample.
    fn chosen_among(&self, seen: usize) -> RangeInclusive<usize> {
        seen.saturating_sub(self.others)..=seen.min(self.chosen)
    }
}

/// The number of ways to choose `k` of `n`. Small results are exact, so 1/20 is not below 0.05.
fn binomial(n: usize, k: usize) -> f64 {
    (0..k.min(n - k)).fold(1.0, |ways, index| ways * (n - index) as f64 / (index + 1) as f64)
}
