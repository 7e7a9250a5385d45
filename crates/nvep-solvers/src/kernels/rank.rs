//! The ranks of a row of keys; equal keys rank by index.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

const LANES: usize = 16;
/// Up to here, comparing all pairs on vectors beats sorting.
const MOST_COUNTED: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Ranker {
    narrow: Vec<f32>,
    sorted: Vec<(f64, u32)>,
    bucket_ends: Vec<u32>,
}

/// The room that a row's ranks need.
pub(super) fn padded(keys: usize) -> usize {
    keys.next_multiple_of(LANES)
}

impl Ranker {
    /// Writes the ranks to the start of `ranks`, which must be [`padded`].
    #[inline(always)]
    pub(super) fn rank<S: Simd>(&mut self, simd: S, keys: &[f64], ranks: &mut [u32]) {
        if keys.len() > MOST_COUNTED || !self.count_smaller(simd, keys, ranks) {
            self.sort(keys, ranks);
        }
    }

    /// Counts the smaller keys in single precision. Rounding keeps their order but may tie them,
    /// which shows in the sum of the counts; then the answer is false.
    #[inline(always)]
    fn count_smaller<S: Simd>(&mut self, simd: S, keys: &[f64], ranks: &mut [u32]) -> bool {
        let count = keys.len();
        // NaN is neither smaller nor greater than anything, so the padding counts nothing.
        self.narrow.resize(padded(count), f32::NAN);
        for (narrow, &key) in self.narrow.iter_mut().zip(keys) {
            *narrow = key as f32;
        }
        let others = self.narrow[..count.next_multiple_of(4)].as_chunks::<4>().0;
        let zero = u32x16::splat(simd, 0);
        let mut total = zero;
        for (own, ranks) in self.narrow.chunks_exact(LANES).zip(ranks.chunks_exact_mut(LANES)) {
            let own = f32x16::from_slice(simd, own);
            // Four counters keep the additions from waiting on each other.
            let mut counters = [zero; 4];
            for others in others {
                for (counter, &other) in counters.iter_mut().zip(others) {
                    *counter = own.simd_gt(other).select(*counter + 1, *counter);
                }
            }
            let smaller = (counters[0] + counters[1]) + (counters[2] + counters[3]);
            smaller.store_slice(ranks);
            total += smaller;
        }
        total.reduce_sum() as usize == count * (count - 1) / 2
    }

    /// A bucket sort: linear for spread keys, n log n for clustered ones.
    #[inline(never)]
    fn sort(&mut self, keys: &[f64], ranks: &mut [u32]) {
        const CROWDED: u32 = 16;
        let (least, greatest) = crate::keys::extremes(keys);
        let buckets = 2 * keys.len();
        let scale = buckets as f64 / (greatest - least);
        self.bucket_ends.clear();
        self.bucket_ends.resize(buckets + 1, 0);
        for (bucket, key) in ranks.iter_mut().zip(keys) {
            *bucket = (((key - least) * scale) as u32).min(buckets as u32);
            self.bucket_ends[*bucket as usize] += 1;
        }
        let (mut start, mut largest) = (0, 0);
        for size in &mut self.bucket_ends {
            largest = largest.max(*size);
            start += std::mem::replace(size, start);
        }
        self.sorted.resize(keys.len(), (0.0, 0));
        for ((&key, &bucket), index) in keys.iter().zip(&*ranks).zip(0..) {
            let end = &mut self.bucket_ends[bucket as usize];
            self.sorted[*end as usize] = (key, index);
            *end += 1;
        }
        if largest > CROWDED {
            let mut start = 0;
            for &end in &self.bucket_ends {
                if end - start > CROWDED {
                    self.sorted[start as usize..end as usize].sort_unstable_by(|a, b| {
                        (a.0 + 0.0).total_cmp(&(b.0 + 0.0)).then(a.1.cmp(&b.1))
                    });
                }
                start = end;
            }
        }
        insertion_sort(&mut self.sorted);
        for (&(_, index), rank) in self.sorted.iter().zip(0..) {
            ranks[index as usize] = rank;
        }
    }
}

/// Stable, and linear where each key is near its place.
fn insertion_sort(items: &mut [(f64, u32)]) {
    for next in 1..items.len() {
        let (item, mut place) = (items[next], next);
        while place > 0 && items[place - 1].0 > item.0 {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}
