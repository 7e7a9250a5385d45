//! A steady-state genetic algorithm (GA) on permutations.
//!
//! Its crossover is linear order crossover (LOX). Unlike Davis's order crossover, it does not wrap
//! around after the second cut. This solver only calls the objective.

use nvep_problem::Random;

use crate::orders::moves::{Move, MoveKind};
use crate::orders::population::MAX_POPULATION;
use crate::{Cost, Evaluator, Parameter, Solver, SolverKind, SolverSpec, Stop};

const POPULATION: Parameter =
    Parameter::whole("population", 20, [1, MAX_POPULATION], "number of orders in the population");
const CROSSOVER_RATE: Parameter =
    Parameter::real("crossover_rate", 0.9, [0.0, 1.0], "probability that a child has two parents");
const MUTATION_RATE: Parameter =
    Parameter::real("mutation_rate", 1.0, [0.0, 1.0], "probability of one random move in a child");
/// The moves by which a child is mutated.
const MUTATIONS: [MoveKind; 2] = [MoveKind::Swap, MoveKind::Insert];

pub(crate) fn spec() -> SolverSpec {
    let about = "standard: genetic algorithm with linear order crossover (LOX)";
    let parameters = [POPULATION, CROSSOVER_RATE, MUTATION_RATE];
    SolverSpec::new("ga", about, SolverKind::Iterative, &parameters, |settings| {
        Ok(Genetic {
            population: settings.count(&POPULATION),
            crossover_rate: settings.get(&CROSSOVER_RATE),
            mutation_rate: settings.get(&MUTATION_RATE),
        })
    })
}

struct Genetic {
    population: usize,
    crossover_rate: f64,
    mutation_rate: f64,
}

struct Individual {
    order: Vec<usize>,
    distance: f64,
}

impl Solver for Genetic {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let vehicles = evaluator.fleet().vehicles();
        let mut child = Vec::from_iter(0..vehicles);
        let mut is_inherited = vec![false; vehicles];
        // The population is sorted from the best individual to the worst.
        let mut population = Vec::with_capacity(self.population);
        for _ in 0..self.population {
            random.shuffle(&mut child);
            population.push(Individual {
                order: child.clone(),
                distance: evaluator.evaluate_permutation(&child)?,
            });
        }
        population.sort_by(|one, other| other.distance.total_cmp(&one.distance));
        loop {
            child.copy_from_slice(select(&population, random));
            if random.unit() < self.crossover_rate {
                cross(&mut child, select(&population, random), &mut is_inherited, random);
            }
            if random.unit() < self.mutation_rate {
                Move::random(&MUTATIONS, vehicles, random).apply(&mut child);
            }
            let distance = evaluator.evaluate_permutation(&child)?;
            replace_worst(&mut population, &child, distance);
        }
    }

    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        Cost::new(
            2.0 * vehicles * evaluations,
            (self.population * size_of::<usize>()) as f64 * vehicles,
        )
    }
}

/// Binary tournament selection: the better of two random individuals.
fn select<'a>(population: &'a [Individual], random: &mut Random) -> &'a [usize] {
    &population[random.below(population.len()).min(random.below(population.len()))].order
}

/// Linear order crossover: a random segment of `child` stays in place, and the other
/// vehicles fill the remaining positions in the order that they have in `parent`.
fn cross(child: &mut [usize], parent: &[usize], is_inherited: &mut [bool], random: &mut Random) {
    let (one, other) = (random.below(child.len()), random.below(child.len()));
    let (before, rest) = child.split_at_mut(one.min(other));
    let (segment, after) = rest.split_at_mut(one.abs_diff(other) + 1);
    is_inherited.fill(false);
    for &vehicle in &*segment {
        is_inherited[vehicle] = true;
    }
    let others = parent.iter().filter(|&&vehicle| !is_inherited[vehicle]);
    for (position, &vehicle) in before.iter_mut().chain(after).zip(others) {
        *position = vehicle;
    }
}

/// A child replaces the worst individual if it is better. A child whose distance is already in the
/// population is rejected as a duplicate, which preserves diversity.
fn replace_worst(population: &mut [Individual], child: &[usize], distance: f64) {
    let rank = population.partition_point(|individual| individual.distance > distance);
    if population.get(rank).is_some_and(|next| next.distance < distance) {
        population[rank..].rotate_right(1);
        population[rank].order.copy_from_slice(child);
        population[rank].distance = distance;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossover_keeps_a_segment_of_one_parent_and_the_relative_order_of_the_other() {
        let random = &mut Random::new(1);
        let (first, second) = ([0, 1, 2, 3], [3, 2, 1, 0]);
        let children = std::collections::BTreeSet::from_iter((0..200).map(|_| {
            let mut child = first;
            cross(&mut child, &second, &mut [false; 4], random);
            child
        }));
        // The ten segments of `first`, worked by hand, give these six different children.
        let expected =
            [[0, 1, 2, 3], [0, 1, 3, 2], [0, 3, 2, 1], [1, 0, 2, 3], [2, 1, 0, 3], [3, 1, 2, 0]];
        assert_eq!(Vec::from_iter(children), expected);
    }
}
