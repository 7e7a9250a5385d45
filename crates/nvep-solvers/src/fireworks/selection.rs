//! Chooses the next generation from the fireworks and their sparks.

use nvep_core::Random;

use crate::Evaluator;
use crate::kernels::Spread;
use crate::keys::Population;

/// How the fireworks other than the best are chosen, always without replacement.
#[derive(Clone, Copy, Debug)]
pub(super) enum Selection {
    /// Eq. 8: by roulette on the summed distance to all candidates.
    BySpread,
    Uniform,
}

pub(super) struct Selector {
    selection: Selection,
    spread: Spread,
    wheel: Roulette,
    survivors: Population,
}

impl Selector {
    pub(super) fn new(selection: Selection, capacity: usize, evaluator: &Evaluator<'_>) -> Self {
        let vehicles = evaluator.fleet().vehicles();
        Self {
            selection,
            spread: Spread::new(evaluator.vector_path(), capacity, vehicles),
            wheel: Roulette::with_capacity(capacity),
            survivors: Population::with_capacity(capacity, vehicles),
        }
    }

    /// Leaves `count` members in `sky`, the best first.
    pub(super) fn select(&mut self, sky: &mut Population, count: usize, random: &mut Random) {
        let best = sky.best();
        match self.selection {
            Selection::BySpread => self
                .wheel
                .load(self.spread.sums(sky.all_keys(), sky.vehicles()).iter().copied(), best),
            Selection::Uniform => self.wheel.load(std::iter::repeat_n(1.0, sky.len()), best),
        }
        self.survivors.clear();
        self.survivors.adopt(sky, best);
        for &member in self.wheel.draw(count - 1, random) {
            self.survivors.adopt(sky, member);
        }
        std::mem::swap(sky, &mut self.survivors);
    }
}

/// Draws without replacement by spinning again on a slot that is taken.
struct Roulette {
    /// Zero once taken.
    weights: Vec<f32>,
    cumulative: Vec<f32>,
    drawn: Vec<usize>,
}

impl Roulette {
    fn with_capacity(slots: usize) -> Self {
        Self {
            weights: Vec::with_capacity(slots),
            cumulative: Vec::with_capacity(slots),
            drawn: Vec::with_capacity(slots),
        }
    }

    fn load(&mut self, weights: impl Iterator<Item = f32>, taken: usize) {
        self.weights.clear();
        // The floor makes the draw uniform where all candidates coincide.
        self.weights.extend(weights.map(|weight| weight + 1e-30));
        self.weights[taken] = 0.0;
        self.accumulate();
    }

    fn accumulate(&mut self) {
        let mut sum = 0.0;
        self.cumulative.clear();
        self.cumulative.extend(self.weights.iter().map(|weight| {
            sum += weight;
            sum
        }));
    }

    /// Spins in rounds, so that no spin waits for the outcome of the one before.
    fn draw(&mut self, count: usize, random: &mut Random) -> &[usize] {
        let (last, mut done) = (self.weights.len() - 1, 0);
        self.drawn.resize(count, 0);
        while done < count {
            let (first, total) = (done, self.cumulative[last]);
            for slot in &mut self.drawn[first..] {
                let mark = random.unit() as f32 * total;
                *slot = self.cumulative[..last].partition_point(|&sum| sum <= mark);
            }
            for spin in first..count {
                let slot = self.drawn[spin];
                self.drawn[done] = slot;
                done += usize::from(std::mem::take(&mut self.weights[slot]) > 0.0);
            }
            if 4 * (done - first) < count - first {
                self.accumulate();
            }
        }
        &self.drawn
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::VectorPath;

    #[test]
    fn equation_8_on_worked_numbers() {
        // A 3-4-5 triangle: the sums are 7, 8 and 9 of 24.
        let mut spread = Spread::new(VectorPath::best(), 3, 2);
        let sums = spread.sums(&[0.0, 0.0, 3.0, 0.0, 0.0, 4.0], 2);
        assert_eq!(sums, [7.0, 8.0, 9.0]);
        let (mut wheel, random, mut hits) =
            (Roulette::with_capacity(4), &mut Random::new(1), [0.0f64; 4]);
        for _ in 0..48_000 {
            wheel.load(sums.iter().copied().chain([50.0]), 3);
            hits[wheel.draw(1, random)[0]] += 1.0;
        }
        for (hits, expected) in hits.into_iter().zip([14_000.0, 16_000.0, 18_000.0, 0.0]) {
            assert!((hits - expected).abs() <= 0.025 * expected, "{hits} for {expected}");
        }
    }

    #[test]
    fn the_wheel_gives_each_slot_once_whatever_the_weights() {
        let (mut wheel, random) = (Roulette::with_capacity(5), &mut Random::new(1));
        wheel.load([1e9, 0.0, 5.0, 0.0, 1.0].into_iter(), 2);
        let mut slots = wheel.draw(4, random).to_vec();
        slots.sort_unstable();
        assert_eq!(slots, [0, 1, 3, 4]);
    }
}
