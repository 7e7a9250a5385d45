//! How far a fleet gets in its worst order, and on average in a random order.

use nvep_problem::Fleet;

pub(super) struct PoorOrders {
    pub(super) worst: f64,
    pub(super) random: f64,
}

impl PoorOrders {
    /// Both distances are exact. Time and memory double with each vehicle.
    ///
    /// A vehicle's term of eq. 2 depends only on the set of vehicles that still drive when it
    /// stops. So both values follow from those of the sets with one vehicle fewer.
    pub(super) fn of(fleet: &Fleet) -> Self {
        let (fuel, sets) = (fleet.fuel(), 1_usize << fleet.vehicles());
        let [mut consumption, mut worst, mut random] = [(); 3].map(|()| vec![0.0_f64; sets]);
        for set in 1..sets {
            consumption[set] =
                consumption[set & (set - 1)] + fleet.consumption()[set.trailing_zeros() as usize];
            let (mut least, mut sum, mut members) = (f64::INFINITY, 0.0, set);
            while members != 0 {
                let first_to_stop = members.trailing_zeros() as usize;
                let term = 0.5 * fuel[first_to_stop] / consumption[set];
                least = least.min(term + worst[set ^ (1 << first_to_stop)]);
                sum += term + random[set ^ (1 << first_to_stop)];
                members &= members - 1;
            }
            (worst[set], random[set]) = (least, sum / f64::from(set.count_ones()));
        }
        Self { worst: worst[sets - 1], random: random[sets - 1] }
    }
}

#[cfg(test)]
mod tests {
    use nvep_harness::stats::{is_tie, mean};
    use nvep_problem::Family;

    use super::*;

    #[test]
    fn both_distances_equal_those_of_all_orders() {
        for seed in 0..10 {
            let fleet = Family::named("uniform").unwrap().generate(5, seed).unwrap();
            // Of all lists of five vehicles, the fleet accepts the permutations.
            let lists =
                (0..5_usize.pow(5)).map(|n| [0, 1, 2, 3, 4].map(|k| n / 5_usize.pow(k) % 5));
            let distances = Vec::from_iter(lists.filter_map(|order| fleet.distance(&order).ok()));
            let PoorOrders { worst, random } = PoorOrders::of(&fleet);
            assert_eq!(distances.len(), 120);
            assert!(is_tie(worst, distances.iter().copied().fold(f64::MAX, f64::min)));
            assert!(is_tie(random, mean(distances)));
        }
    }
}
