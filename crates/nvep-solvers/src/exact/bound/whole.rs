//! Lowers the bound on the earnings where jobs are long, by taking them whole.
//!
//! Densities let jobs share out single moments, which overstates what the first few can earn. The
//! best that any sequence of whole jobs earns is convex in its start, so chords bound it from above.

use crate::VectorPath;
use crate::evaluator::{Spend, Stop};
use crate::exact::jobs::{Job, greater};

/// After this many of the longest job, densities overstate less than chords do.
const LONGEST_JOBS: f64 = 100.0;

/// The jobs by rising length, in columns for the vector units.
struct Offers {
    lengths: Vec<f64>,
    weights: Vec<f64>,
    fees: Vec<f64>,
}

/// `onward` bounds what can be earned after fees from each of the `times` on; after the last, nothing.
pub(super) fn lower(
    jobs: &[Job],
    fees: &[f64],
    times: &[f64],
    onward: &mut [f64],
    path: VectorPath,
    spend: &mut Spend<'_>,
) -> Result<(), Stop> {
    let mut rows: Vec<_> =
        jobs.iter().zip(fees).map(|(job, &fee)| (job.length, job.weight, fee)).collect();
    rows.sort_unstable_by_key(|row| row.0.to_bits());
    let (lengths, weights, fees) = rows.into_iter().collect();
    let offers = Offers { lengths, weights, fees };
    let early =
        times.partition_point(|&time| time <= LONGEST_JOBS * offers.lengths[jobs.len() - 1]);
    for at in (0..early.min(times.len() - 1)).rev() {
        let whole = path.run(
            #[inline(always)]
            || offers.best_first(&times[at..], &onward[at..]),
        );
        onward[at] = onward[at].min(whole);
        spend(jobs.len())?;
    }
    Ok(())
}

impl Offers {
    /// A bound on the earnings from the first of the `times`, given those from the later ones.
    #[inline(always)]
    fn best_first(&self, times: &[f64], onward: &[f64]) -> f64 {
        let start = times[0];
        let ending_by = |first: usize, time: f64| {
            first + self.lengths[first..].partition_point(|length| start + length <= time)
        };
        // A job that ends in the first cell leans on the very value that is sought. Solved for that
        // value, its chord says that it earns at its own rate throughout the cell.
        let mut first = ending_by(0, times[1]);
        let rate = self
            .greatest(0, first, |length, weight, fee| weight / (length * (start + length)) - fee);
        let mut best = greater(onward[1] + rate * (times[1] - start), 0.0);
        let mut cell = 1;
        while let Some(length) = self.lengths.get(first) {
            cell += times[cell + 1..].partition_point(|&time| time < start + length);
            let Some(&later) = times.get(cell + 1) else {
                return greater(
                    best,
                    self.greatest(first, self.lengths.len(), |length, weight, fee| {
                        weight / (start + length) - fee * length
                    }),
                );
            };
            let (end, slope) = (
                ending_by(first, later),
                (onward[cell + 1] - onward[cell]) / (later - times[cell]),
            );
            let (earlier, at_earlier) = (times[cell], onward[cell]);
            best = greater(
                best,
                at_earlier
                    + self.greatest(first, end, |length, weight, fee| {
                        weight / (start + length) - fee * length
                            + slope * (start + length - earlier)
                    }),
            );
            first = end;
        }
        best
    }

    /// The greatest `value` of the jobs from `first` up to `end`.
    #[inline(always)]
    fn greatest(&self, first: usize, end: usize, value: impl Fn(f64, f64, f64) -> f64) -> f64 {
        const LANES: usize = 8;
        let [(lengths, other_lengths), (weights, other_weights), (fees, other_fees)] =
            [&self.lengths, &self.weights, &self.fees]
                .map(|column| column[first..end].as_chunks::<LANES>());
        let mut tops = [f64::NEG_INFINITY; LANES];
        for ((lengths, weights), fees) in lengths.iter().zip(weights).zip(fees) {
            for lane in 0..LANES {
                tops[lane] = greater(tops[lane], value(lengths[lane], weights[lane], fees[lane]));
            }
        }
        let others = other_lengths.iter().zip(other_weights).zip(other_fees);
        others
            .map(|((&length, &weight), &fee)| value(length, weight, fee))
            .chain(tops)
            .fold(f64::NEG_INFINITY, greater)
    }
}
