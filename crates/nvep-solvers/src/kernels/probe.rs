//! Gives the benchmarks access to the private kernels.

use nvep_problem::{Fleet, Random};

use super::path::VectorPath;
use super::roulette::Roulette;
use super::score::Scorer;
use crate::orders::moves::{Move, PAPER_MOVES};
use crate::orders::scored_order::ScoredOrder;

/// One generation's worth of random keys, and the kernels to run on them. Not part of the public API.
#[derive(Debug)]
pub struct KernelProbe {
    fleet: Fleet,
    keys: Vec<f64>,
    distances: Vec<f64>,
    order: Vec<usize>,
    scorer: Scorer,
    roulette: Roulette,
    scored: ScoredOrder,
    random: Random,
}

impl KernelProbe {
    /// Prepares `rows` rows of keys.
    pub fn new(fleet: Fleet, rows: usize, path: VectorPath) -> Self {
        let (vehicles, mut random, mut scored) =
            (fleet.vehicles(), Random::new(1), ScoredOrder::default());
        let keys = (0..rows * vehicles).map(|_| random.between(0.0, 4.0)).collect();
        let order: Vec<usize> = (0..vehicles).collect();
        scored.set(&fleet, &order);
        let (scorer, roulette) = (Scorer::new(path), Roulette::new(path, rows));
        Self { fleet, keys, distances: vec![0.0; rows], order, scorer, roulette, scored, random }
    }

    /// Decodes every row.
    pub fn rank(&mut self) -> usize {
        for row in self.keys.chunks(self.fleet.vehicles()) {
            self.scorer.decode(row, &mut self.order);
        }
        self.order[0]
    }

    /// Decodes and evaluates every row: the objective.
    pub fn score(&mut self) -> f64 {
        self.scorer.score(&self.fleet, &self.keys, &mut self.distances);
        self.distances[0]
    }

    /// Selects two fifths of the rows by eq. 8.
    pub fn select(&mut self) -> usize {
        let count = self.distances.len() * 2 / 5;
        self.roulette
            .by_distance(&self.keys, self.fleet.vehicles(), 0, count, &mut self.random, &mut |_| {
                Ok(())
            })
            .map_or(0, |drawn| drawn.iter().sum())
    }

    /// Scores one random move for each row.
    pub fn moves(&mut self) -> f64 {
        (0..self.distances.len())
            .map(|_| {
                self.scored.distance_after(Move::random(
                    &PAPER_MOVES,
                    self.fleet.vehicles(),
                    &mut self.random,
                ))
            })
            .sum()
    }
}
