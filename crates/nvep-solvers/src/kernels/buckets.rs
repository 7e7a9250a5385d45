//! The ranks of a long row of keys: linear for spread keys, n log n for clustered ones.

use std::ops::Range;

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

const LANES: usize = 8;
/// A bucket with more keys than this is sorted; in the others, neighbours are counted.
const CROWDED: usize = 64;
const USUAL: usize = 5;

#[derive(Debug, Default)]
pub(super) struct Buckets {
    ends: Vec<u32>,
    /// The keys bucket by bucket, between `CROWDED` infinities on either side.
    keys: Vec<f64>,
    indices: Vec<u32>,
    /// For each vector of `keys`, a size that none of its unsorted buckets exceeds.
    reaches: Vec<usize>,
    /// The places of the buckets that have more than `USUAL` keys.
    large: Vec<Range<usize>>,
}

impl Buckets {
    #[inline(always)]
    pub(super) fn rank<S: Simd>(&mut self, simd: S, keys: &[f64], ranks: &mut [u32]) {
        assign_buckets(simd, keys, ranks);
        self.distribute(keys, ranks);
        // A key's rank is its place, corrected by the neighbours that are on its wrong side.
        for (chunk, (indices, &reach)) in self.indices.chunks(LANES).zip(&self.reaches).enumerate()
        {
            let around = &self.keys[chunk * LANES + CROWDED - reach..][..2 * reach + LANES];
            let own = f64x8::from_slice(simd, &around[reach..][..LANES]);
            let (mut up, mut down) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
            for (earlier, later) in
                around[1..].windows(LANES).zip(around[reach + 1..].windows(LANES)).take(reach - 1)
            {
                down = own.simd_lt(f64x8::from_slice(simd, earlier)).select(down + 1.0, down);
                up = own.simd_gt(f64x8::from_slice(simd, later)).select(up + 1.0, up);
            }
            let shifted = up - down + (WHOLE + (chunk * LANES) as f64);
            for ((&index, rank), lane) in indices.iter().zip(shifted.as_slice()).zip(0..) {
                ranks[index as usize] = (rank.to_bits() as u32).wrapping_add(lane);
            }
        }
    }

    /// A stable counting sort by bucket.
    #[inline(never)]
    fn distribute(&mut self, keys: &[f64], buckets: &[u32]) {
        self.ends.clear();
        self.ends.resize(keys.len() + 1, 0);
        buckets.iter().for_each(|&bucket| self.ends[bucket as usize] += 1);
        self.large.clear();
        let mut start = 0;
        for size in &mut self.ends {
            if *size as usize > USUAL {
                self.large.push(start as usize..(start + *size) as usize);
            }
            start += std::mem::replace(size, start);
        }
        self.indices.resize(keys.len(), 0);
        for (&bucket, index) in buckets.iter().zip(0..) {
            let end = &mut self.ends[bucket as usize];
            self.indices[*end as usize] = index;
            *end += 1;
        }
        self.reaches.clear();
        self.reaches.resize(keys.len().div_ceil(LANES), USUAL);
        for places in &self.large {
            if places.len() > CROWDED {
                let key = |index: u32| keys[index as usize] + 0.0;
                self.indices[places.clone()]
                    .sort_unstable_by(|&a, &b| key(a).total_cmp(&key(b)).then(a.cmp(&b)));
            } else {
                for reach in &mut self.reaches[places.start / LANES..places.end.div_ceil(LANES)] {
                    *reach = places.len().max(*reach);
                }
            }
        }
        self.keys.clear();
        self.keys.extend([f64::NEG_INFINITY; CROWDED]);
        self.keys.extend(self.indices.iter().map(|&index| keys[index as usize]));
        self.keys.extend([f64::INFINITY; CROWDED + LANES]);
    }
}

/// Adding this rounds a number to a whole one, which then stands in the low bits.
const WHOLE: f64 = (3u64 << 51) as f64;

/// Buckets from 0 to the number of keys, evenly spaced from the least key to the greatest.
#[inline(always)]
fn assign_buckets<S: Simd>(simd: S, keys: &[f64], buckets: &mut [u32]) {
    let (vectors, rest) = keys.as_chunks::<LANES>();
    let (mut low, mut high) = (f64x8::splat(simd, keys[0]), f64x8::splat(simd, keys[0]));
    for vector in vectors {
        let vector = f64x8::load_array_ref(simd, vector);
        (low, high) = (low.min(vector), high.max(vector));
    }
    let least = rest.iter().chain(low.as_slice()).copied().fold(keys[0], f64::min);
    let greatest = rest.iter().chain(high.as_slice()).copied().fold(keys[0], f64::max);
    let scale = (keys.len() as f64 / (greatest - least)).min(1e290);
    for (bucket, key) in buckets.iter_mut().zip(keys) {
        *bucket = ((key - least) * scale + WHOLE).to_bits() as u32;
    }
}
