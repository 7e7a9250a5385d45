//! Each candidate's summed Euclidean distance to all the others: the numerator of eq. 8.
//!
//! The sums only weight a roulette wheel, so single precision serves, at twice the lanes.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

use super::VectorPath;

const LANES: usize = 16;
/// Candidates compared with a block at once, so that their sums stay in registers.
const TILE: usize = 8;

#[derive(Debug)]
pub(crate) struct Spread {
    path: VectorPath,
    /// Blocks of `LANES` candidates; within a block, one vector for each key.
    blocks: Vec<[f32; LANES]>,
    sums: Vec<[f32; LANES]>,
    /// One block's rows, with room for the last vector to overhang.
    narrow: Vec<f32>,
}

impl Spread {
    pub(crate) fn new(path: VectorPath, candidates: usize, vehicles: usize) -> Self {
        let blocks = candidates.div_ceil(LANES);
        Self {
            path,
            blocks: Vec::with_capacity(blocks * vehicles),
            sums: Vec::with_capacity(blocks),
            narrow: Vec::new(),
        }
    }

    /// One sum for each row of `keys`.
    pub(crate) fn sums(&mut self, keys: &[f64], vehicles: usize) -> &[f32] {
        let candidates = keys.len() / vehicles;
        self.blocks.resize(candidates.div_ceil(LANES) * vehicles, [0.0; LANES]);
        self.sums.clear();
        self.sums.resize(candidates.div_ceil(LANES), [0.0; LANES]);
        self.narrow.resize(LANES * vehicles + LANES, 0.0);
        dispatch!(self.path.level, simd => {
            self.transpose(simd, keys, vehicles);
            self.add_up(simd, candidates, vehicles);
        });
        &self.sums.as_flattened()[..candidates]
    }

    /// Turns rows into blocks, a square of `LANES` by `LANES` keys at a time.
    #[inline(always)]
    fn transpose<S: Simd>(&mut self, simd: S, keys: &[f64], vehicles: usize) {
        for (rows, block) in
            keys.chunks(LANES * vehicles).zip(self.blocks.chunks_exact_mut(vehicles))
        {
            for (narrow, &key) in self.narrow.iter_mut().zip(rows) {
                *narrow = key as f32;
            }
            for (index, vectors) in block.chunks_mut(LANES).enumerate() {
                let mut square = [f32x16::splat(simd, 0.0); LANES];
                for (row, vector) in square.iter_mut().enumerate() {
                    *vector = f32x16::from_slice(
                        simd,
                        &self.narrow[row * vehicles + index * LANES..][..LANES],
                    );
                }
                let square = shuffle(shuffle(shuffle(shuffle(square))));
                for (column, vector) in square.into_iter().enumerate() {
                    if let Some(slot) = vectors.get_mut(column) {
                        vector.store_array(slot);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn add_up<S: Simd>(&mut self, simd: S, candidates: usize, vehicles: usize) {
        let zero = f32x16::splat(simd, 0.0);
        for first in (0..candidates).step_by(TILE) {
            let (home, tile) = (first / LANES, first % LANES / TILE);
            let own_block = &self.blocks[home * vehicles..][..vehicles];
            let present = TILE.min(candidates - first);
            // Distances are symmetric: those to earlier blocks are credited to both sides.
            let mut to_earlier = [zero; TILE];
            for block in 0..=home {
                let mut squares = [zero; TILE];
                for (others, own) in
                    self.blocks[block * vehicles..][..vehicles].iter().zip(own_block)
                {
                    let others = f32x16::load_array_ref(simd, others);
                    for (square, &own) in squares.iter_mut().zip(&own.as_chunks::<TILE>().0[tile]) {
                        let difference = others - own;
                        *square = difference.mul_add_precise(difference, *square);
                    }
                }
                let mut sums = f32x16::load_array_ref(simd, &self.sums[block]);
                for member in 0..TILE {
                    let distances = if member < present { squares[member].sqrt() } else { zero };
                    sums += distances;
                    to_earlier[member] += if block < home { distances } else { zero };
                }
                sums.store_array(&mut self.sums[block]);
            }
            for (sum, distances) in self.sums[home][tile * TILE..].iter_mut().zip(to_earlier) {
                *sum += distances.reduce_sum();
            }
        }
    }
}

/// A perfect shuffle of all 256 keys. Four of them swap a key's row and column.
#[inline(always)]
fn shuffle<S: Simd>(rows: [f32x16<S>; LANES]) -> [f32x16<S>; LANES] {
    let mut mixed = rows;
    for row in 0..LANES / 2 {
        (mixed[2 * row], mixed[2 * row + 1]) = rows[row].interleave(rows[row + LANES / 2]);
    }
    mixed
}

#[cfg(test)]
mod tests {
    use nvep_core::Random;

    use super::*;

    #[test]
    fn every_path_gives_the_same_bits_and_matches_double_precision() {
        let random = &mut Random::new(2);
        for (candidates, vehicles) in [(1, 1), (5, 3), (16, 10), (51, 19), (70, 100)] {
            let keys: Vec<f64> =
                (0..candidates * vehicles).map(|_| random.between(0.0, 4.0)).collect();
            let on = |path| Spread::new(path, candidates, vehicles).sums(&keys, vehicles).to_vec();
            let sums = on(VectorPath::best());
            assert!(VectorPath::available().into_iter().all(|path| on(path) == sums));
            for (own, &sum) in keys.chunks(vehicles).zip(&sums) {
                let apart = |other: &[f64]| {
                    own.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
                };
                let expected: f64 = keys.chunks(vehicles).map(apart).sum();
                assert!((f64::from(sum) - expected).abs() <= 1e-5 * expected);
            }
        }
    }
}
