//! A population of random-key vectors, for the fireworks algorithms, PSO and WWO.

use nvep_problem::Random;

use crate::orders::interval::Interval;
use crate::orders::keys::KeyRange;
use crate::{Evaluator, Stop};

/// The upper limit of every parameter that counts members.
pub(crate) const MAX_POPULATION: u32 = 10_000;

/// Key vectors and their distances. Each vector is a *member*, and has one key per vehicle.
///
/// The keys are the rows of one flat buffer, so that the kernels can process many members at once.
#[derive(Clone, Debug)]
pub(crate) struct Population {
    vehicles: usize,
    keys: Vec<f64>,
    /// The distance of each member. After a change to its keys, a member must be evaluated again.
    pub(crate) distances: Vec<f64>,
}

impl Population {
    /// An empty population with room for `members`.
    pub(crate) fn with_capacity(members: usize, vehicles: usize) -> Self {
        Self {
            vehicles,
            keys: Vec::with_capacity(members * vehicles),
            distances: Vec::with_capacity(members),
        }
    }

    /// Appends `members` vectors of uniformly random keys, and evaluates them.
    pub(crate) fn add_random(
        &mut self,
        members: usize,
        range: KeyRange,
        evaluator: &mut Evaluator<'_>,
        random: &mut Random,
    ) -> Result<(), Stop> {
        let first = self.len();
        self.keys.extend((0..members * self.vehicles).map(|_| range.draw(random)));
        self.distances.resize(first + members, f64::NAN);
        self.evaluate_from(first, evaluator)
    }

    pub(crate) fn len(&self) -> usize {
        self.distances.len()
    }

    pub(crate) fn vehicles(&self) -> usize {
        self.vehicles
    }

    pub(crate) fn clear(&mut self) {
        self.keys.clear();
        self.distances.clear();
    }

    pub(crate) fn all_keys(&self) -> &[f64] {
        &self.keys
    }

    pub(crate) fn all_keys_mut(&mut self) -> &mut [f64] {
        &mut self.keys
    }

    /// The keys of the members from `first` on.
    pub(crate) fn keys_from_mut(&mut self, first: usize) -> &mut [f64] {
        &mut self.keys[first * self.vehicles..]
    }

    #[inline]
    pub(crate) fn keys(&self, member: usize) -> &[f64] {
        &self.keys[member * self.vehicles..][..self.vehicles]
    }

    #[inline]
    pub(crate) fn keys_mut(&mut self, member: usize) -> &mut [f64] {
        &mut self.keys[member * self.vehicles..][..self.vehicles]
    }

    /// Appends a copy of `member`, and returns the copy's keys for the caller to change.
    #[inline]
    pub(crate) fn duplicate(&mut self, member: usize) -> &mut [f64] {
        self.keys.extend_from_within(member * self.vehicles..(member + 1) * self.vehicles);
        self.distances.push(f64::NAN);
        self.keys_mut(self.len() - 1)
    }

    /// Appends a copy of a member of `source`, and returns the copy's keys.
    #[inline]
    pub(crate) fn push_from(&mut self, source: &Self, member: usize) -> &mut [f64] {
        self.keys.extend_from_slice(source.keys(member));
        self.distances.push(source.distances[member]);
        self.keys_mut(self.len() - 1)
    }

    /// Overwrites `member` with a member of `source`.
    pub(crate) fn replace(&mut self, member: usize, source: &Self, source_member: usize) {
        self.keys_mut(member).copy_from_slice(source.keys(source_member));
        self.distances[member] = source.distances[source_member];
    }

    /// Overwrites `member` with a member of `source` that has a greater distance, and returns
    /// whether it did.
    #[inline]
    pub(crate) fn replace_if_better(
        &mut self,
        member: usize,
        source: &Self,
        source_member: usize,
    ) -> bool {
        let is_better = source.distances[source_member] > self.distances[member];
        if is_better {
            self.replace(member, source, source_member);
        }
        is_better
    }

    /// Evaluates all members, as one batch.
    pub(crate) fn evaluate(&mut self, evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        self.evaluate_from(0, evaluator)
    }

    /// Evaluates the members from `first` on, as one batch.
    pub(crate) fn evaluate_from(
        &mut self,
        first: usize,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        evaluator.evaluate_keys(&self.keys[first * self.vehicles..], &mut self.distances[first..])
    }

    /// The member with the greatest distance. The lowest index wins a tie.
    pub(crate) fn best(&self) -> usize {
        self.best_from(0)
    }

    /// The best of the members from `first` on, or member 0 if there are none.
    pub(crate) fn best_from(&self, first: usize) -> usize {
        let greatest = Interval::spanning(&self.distances[first..]).max;
        (first..self.len()).find(|&member| self.distances[member] == greatest).unwrap_or(0)
    }
}
