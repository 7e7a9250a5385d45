//! When the jobs of lower index overtake a pivot, which decides their side of it.

use hashbrown::HashMap;

use super::chunks::Chunk;
use super::jobs::Job;

/// The pivot's completion time at which a job of lower index overtakes it. It rises with `slope`
/// and `length`, also when rounded.
#[inline(always)]
pub(super) fn time(slope: f64, length: f64, pivot: &Job) -> f64 {
    let crossing = slope * (length - pivot.length) / (pivot.slope - slope);
    if length <= pivot.length { 0.0 } else { crossing }
}

/// No job of the chunk overtakes the pivot before the first time, or after the second.
#[inline]
pub(super) fn span(chunk: &Chunk, pivot: &Job) -> (f64, f64) {
    (time(chunk.flattest, chunk.shortest, pivot), time(chunk.steepest, chunk.longest, pivot))
}

/// A job, or several that are on one side of the pivot in every optimal schedule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rival {
    /// By then it has overtaken the pivot, which it follows only if that completes no later.
    pub(super) time: f64,
    /// It precedes the pivot only if that completes at this time or later.
    pub(super) precedes_from: f64,
    pub(super) length: f64,
}

impl Rival {
    #[inline(always)]
    pub(super) fn new(job: &Job, pivot: &Job) -> Self {
        let time = time(job.slope, job.length, pivot);
        Self {
            time,
            precedes_from: if time > 0.0 { time + job.length } else { 0.0 },
            length: job.length,
        }
    }
}

/// All the jobs of lower index than a pivot.
#[derive(Debug)]
pub(super) struct Ranking {
    /// Each with its index, by rising time.
    pub(super) rivals: Vec<(Rival, u32)>,
    /// By index.
    pub(super) times: Vec<f64>,
}

impl Ranking {
    pub(super) fn new(jobs: &[Job], pivot: u32) -> Self {
        let own = &jobs[pivot as usize];
        let mut rivals: Vec<_> =
            jobs.iter().zip(0..pivot).map(|(job, index)| (Rival::new(job, own), index)).collect();
        let times = rivals.iter().map(|(rival, _)| rival.time).collect();
        rivals.sort_unstable_by_key(|(rival, _)| rival.time.to_bits());
        Self { rivals, times }
    }
}

/// Rankings for the pivots that many large sets share, so that each set need not sort its own.
#[derive(Debug, Default)]
pub(super) struct Rankings {
    made: HashMap<u32, Ranking>,
    /// For each pivot without one, the steps that a ranking would have saved so far.
    savings: HashMap<u32, usize>,
    entries: usize,
}

/// Sorting a job takes about as long as passing over this many in a ranking.
pub(super) const STEPS_A_SORTED_JOB: usize = 8;

impl Rankings {
    /// The ranking for a set of `size` jobs, if there is one and it is faster than sorting.
    pub(super) fn get(&self, pivot: u32, size: u32) -> Option<&Ranking> {
        let is_faster = size as usize * STEPS_A_SORTED_JOB > pivot as usize;
        is_faster.then(|| self.made.get(&pivot)).flatten()
    }

    /// Takes note that a set `sorted` so many jobs, and makes a ranking once it would have paid.
    pub(super) fn note(&mut self, jobs: &[Job], pivot: u32, sorted: usize) {
        const FEWEST_SORTED: usize = 24;
        let saving = (sorted * STEPS_A_SORTED_JOB).saturating_sub(pivot as usize);
        if sorted < FEWEST_SORTED || saving == 0 || self.made.contains_key(&pivot) {
            return;
        }
        let saved = self.savings.entry(pivot).or_default();
        *saved += saving;
        if *saved <= 2 * STEPS_A_SORTED_JOB * pivot as usize {
            return;
        }
        // Pivots go out of use as the sets shrink, so starting afresh loses little.
        if self.entries > 256 * jobs.len().min(1 << 13) {
            *self = Self::default();
        }
        self.entries += pivot as usize;
        self.made.insert(pivot, Ranking::new(jobs, pivot));
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries * size_of::<(Rival, u32, f64)>()
            + self.made.allocation_size()
            + self.savings.allocation_size()
    }
}
