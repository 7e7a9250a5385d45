//! What the best of some random orders reaches on average, on any fleet.
//!
//! 1. Number the vehicles of an optimal order from 1, which goes farthest, to n. Let t_k be vehicle
//!    k's term of the optimum.
//! 2. In a random order, call vehicle k a *record* if it goes farther than all the vehicles k + 1
//!    to n. Only vehicles with lower numbers can then go farther, so its term is at least t_k.
//! 3. Vehicle k is a record with probability 1/(n − k + 1), independently of the other vehicles.
//! 4. Draw m random orders, and select one by a rule that looks only at which vehicles are records.
//!    If each vehicle is a record of the selected order with probability at least q, that order
//!    reaches at least q of the optimum on average, and so does the best of the m orders.
//!
//! Our rule selects the order whose records have the largest total weight. This module searches for
//! good weights, and computes q exactly. A test builds fleets that come within 0.02 of the bounds.
//!
//! The bound is on the expected value, so a mean of 20 runs can be below it by chance.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The whole-numbered weights of a rule sum to about this much for each vehicle.
const WEIGHT_PER_VEHICLE: f64 = 16.0;
const ROUNDS: usize = 150;

/// A share of the optimum that the best of `orders` random orders is certain to reach on average.
pub(super) fn guaranteed_share(vehicles: usize, orders: usize) -> f64 {
    static CACHE: Mutex<BTreeMap<(usize, usize), f64>> = Mutex::new(BTreeMap::new());
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    *cache.entry((vehicles, orders)).or_insert_with(|| hardest_case(vehicles, orders).0)
}

/// The bound, and the shares of the optimum with which a fleet comes nearest to it, from the
/// vehicle whose record has the probability 1/2 on.
fn hardest_case(vehicles: usize, orders: usize) -> (f64, Vec<f64>) {
    let probabilities: Vec<f64> = (2..=vehicles).map(|among| 1.0 / among as f64).collect();
    let mut shares = vec![1.0 / probabilities.len() as f64; probabilities.len()];
    let mut summed = vec![0.0; probabilities.len()];
    // The rule picks the order whose records weigh most, and weight moves to the records that it
    // neglects. Drawing one of the later rounds' rules at random is a rule too, and the one used.
    for round in 0..2 * ROUNDS {
        let scale = WEIGHT_PER_VEHICLE * probabilities.len() as f64;
        let weights: Vec<usize> =
            shares.iter().map(|share| (share * scale).round() as usize).collect();
        let picked = probabilities_in_picked_order(&probabilities, &weights, orders);
        if round >= ROUNDS {
            summed.iter_mut().zip(&picked).for_each(|(sum, probability)| *sum += probability);
        }
        shares
            .iter_mut()
            .zip(&picked)
            .for_each(|(share, probability)| *share *= 1.0 - 0.2 * probability);
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
    }
    (summed.iter().map(|sum| sum / ROUNDS as f64).fold(1.0, f64::min), shares)
}

/// Each record's probability in the first of `orders` orders whose records weigh most. It is exact.
fn probabilities_in_picked_order(
    probabilities: &[f64],
    weights: &[usize],
    orders: usize,
) -> Vec<f64> {
    let total = distribution(probabilities.iter().copied().zip(weights.iter().copied()));
    // For each score, the probability that it is the greatest, over the probability that one order has it.
    let mut below = 0.0f64;
    let lift: Vec<f64> = (total.iter())
        .map(|&of_score| {
            let (before, after) = (below, below + of_score);
            below = after;
            // (after^m − before^m) / of_score, without the subtraction.
            (1..orders)
                .fold((1.0, 1.0), |(sum, power), _| (sum * after + power * before, power * before))
                .0
        })
        .collect();
    let probability_of = |(&probability, &weight): (&f64, &usize)| {
        // The other records' scores, by undoing this one's part in the total.
        let mut others = total[..total.len() - weight].to_vec();
        for score in (0..others.len()).filter(|_| weight > 0) {
            let with_record =
                score.checked_sub(weight).map_or(0.0, |less| probability * others[less]);
            others[score] = (others[score] - with_record) / (1.0 - probability);
        }
        probability
            * others.iter().zip(&lift[weight..]).map(|(other, lift)| other * lift).sum::<f64>()
    };
    probabilities.iter().zip(weights).map(probability_of).collect()
}

/// The probability of each score, when each weight counts with its probability.
fn distribution(records: impl Iterator<Item = (f64, usize)>) -> Vec<f64> {
    let mut scores = vec![1.0];
    for (probability, weight) in records {
        scores.resize(scores.len() + weight, 0.0);
        for score in (0..scores.len()).rev() {
            let with_record = score.checked_sub(weight).map_or(0.0, |less| scores[less]);
            scores[score] = (1.0 - probability) * scores[score] + probability * with_record;
        }
    }
    scores
}

#[cfg(test)]
mod tests {
    use nvep_problem::{Family, Fleet};
    use nvep_solvers::{Options, Registry, solve};

    use super::*;

    /// The mean share of the optimum that the best of `orders` random orders reaches.
    fn simulated(fleet: &Fleet, orders: usize) -> f64 {
        const STARTS: u64 = 4000;
        let random = Registry::default().get("random").unwrap().configure([]).unwrap();
        let start =
            |seed| random.run(fleet, &Options::default().seed(seed).evaluations(orders as u64));
        let sum: f64 = (0..STARTS).map(|seed| start(seed).unwrap().distance).sum();
        sum / STARTS as f64 / solve(fleet, &Options::default()).unwrap().distance
    }

    #[test]
    fn one_order_of_two_vehicles_is_right_half_the_time_and_three_mostly_are() {
        assert!(
            (guaranteed_share(2, 1) - 0.5).abs() < 1e-12
                && (guaranteed_share(2, 3) - 0.875).abs() < 1e-12
        );
        assert!((guaranteed_share(7, 1) - 1.0 / 7.0).abs() < 1e-12);
    }

    #[test]
    fn no_fleet_is_below_the_floor_and_one_built_to_be_bad_is_on_it() {
        let cases = [
            (10, 5, 0.31),
            (10, 10, 0.37),
            (10, 20, 0.43),
            (19, 5, 0.17),
            (19, 10, 0.21),
            (19, 20, 0.24),
        ];
        for (vehicles, orders, known) in cases {
            let (bound, shares) = hardest_case(vehicles, orders);
            assert!((bound - known).abs() < 0.015, "{bound} for {known}");
            // Each vehicle consumes far more than those before it, so that it earns its share only with a record.
            let shares = shares.into_iter().rev().chain([0.0]);
            let consumptions = (0..).map(|k| libm::pow(1e4, f64::from(k)));
            let bad = shares
                .zip(consumptions)
                .map(|(share, consumption)| (share * consumption, consumption));
            let reached = simulated(&Fleet::new(bad).unwrap(), orders);
            assert!((bound - 0.005..bound + 0.02).contains(&reached), "{reached} for {bound}");
            for name in ["uniform", "lognormal", "power", "concurrent"] {
                let fleet = Family::named(name).unwrap().generate(vehicles, 1).unwrap();
                assert!(simulated(&fleet, orders) > bound);
            }
        }
    }
}
