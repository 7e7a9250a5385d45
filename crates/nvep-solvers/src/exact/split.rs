//! The ways in which a set of jobs can fall on the two sides of a pivot.
//!
//! No job that is shorter than the pivot may have a steeper line. Then the pivot's completion
//! time alone settles every other job's side; docs/exact.md has the proof.

use super::jobs::{Job, Sum};

/// Times this close count as equal when a cut is tested, so that doubt keeps the branch.
const DOUBT: f64 = 1e-12;

/// A set of jobs as half-open ranges of their indices, ascending and apart.
pub(super) type Runs = [(u32, u32)];

pub(super) fn members(runs: &Runs) -> impl DoubleEndedIterator<Item = u32> {
    runs.iter().flat_map(|&(start, end)| start..end)
}

/// The valid pivot nearest the middle, which keeps the recursion shallow.
pub(super) fn choose_pivot(jobs: &[Job], runs: &Runs, size: usize) -> u32 {
    let (mut shortest, mut pivot, mut pivot_offset) = (f64::INFINITY, 0, usize::MAX);
    for (from_end, index) in members(runs).rev().enumerate() {
        let (length, offset) = (jobs[index as usize].length, from_end.abs_diff(size / 2));
        if from_end > size / 2 && offset >= pivot_offset {
            break;
        }
        if length <= shortest {
            (shortest, pivot, pivot_offset) = (length, index, offset);
        }
    }
    pivot
}

/// The pivot's completion time at which `job`, whose index is lower, overtakes it.
#[inline]
fn overtakes_at(job: &Job, pivot: &Job) -> f64 {
    if job.length <= pivot.length {
        0.0
    } else {
        job.slope * (job.length - pivot.length) / (pivot.slope - job.slope)
    }
}

/// A span of start times, with both its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starts {
    pub(super) earliest: f64,
    pub(super) latest: f64,
}

impl Starts {
    pub(super) const NONE: Self = Self { earliest: f64::INFINITY, latest: f64::NEG_INFINITY };

    pub(super) fn contains(self, start: f64) -> bool {
        (self.earliest..=self.latest).contains(&start)
    }
}

/// One division of a set: the jobs that overtake the pivot by `threshold` go before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Division {
    pub(super) threshold: f64,
    /// The starts of the set at which it can be optimal.
    pub(super) starts: Starts,
}

/// Work space for splitting.
#[derive(Debug, Default)]
pub(super) struct Splitter {
    /// Overtaking time and length of the jobs whose side is open.
    open: Vec<(f64, f64)>,
    pub(super) before: Vec<(u32, u32)>,
    pub(super) after: Vec<(u32, u32)>,
}

impl Splitter {
    /// Reports every division that can be optimal for a start between `earliest` and `latest`.
    pub(super) fn divisions(
        &mut self,
        jobs: &[Job],
        runs: &Runs,
        pivot: u32,
        Starts { earliest, latest }: Starts,
        mut report: impl FnMut(Division),
    ) {
        let own = &jobs[pivot as usize];
        self.open.clear();
        for &(start, end) in runs.iter().take_while(|run| run.0 < pivot) {
            self.open.extend(
                jobs[start as usize..end.min(pivot) as usize]
                    .iter()
                    .map(|job| (overtakes_at(job, own), job.length)),
            );
        }
        // How long after the set's start the pivot completes, and how late the jobs before it need that.
        let (mut lead, mut needed, mut threshold) = (Sum::default(), 0.0f64, 0.0f64);
        lead.add(own.length);
        let mut first_excluded = f64::INFINITY;
        // Settle the clear cases, so that few jobs are left to sort.
        loop {
            let undecided = self.open.len();
            let soonest = (earliest + lead.value()) * (1.0 - 2.0 * DOUBT);
            let last = (latest + lead.value() + self.open.iter().map(|job| job.1).sum::<f64>())
                * (1.0 + 1e-6);
            self.open.retain(|&(time, length)| {
                if time < soonest {
                    lead.add(length);
                    needed = needed.max(if time > 0.0 { time + length } else { 0.0 });
                    threshold = threshold.max(time);
                } else if time > last {
                    first_excluded = first_excluded.min(time);
                }
                (soonest..=last).contains(&time)
            });
            if self.open.len() < 16 || self.open.len() * 8 > undecided * 7 {
                break;
            }
        }
        self.open.sort_unstable_by_key(|job| job.0.to_bits());
        for &(time, length) in self.open.iter().chain(&[(first_excluded, 0.0)]) {
            let starts = Starts {
                earliest: needed * (1.0 - DOUBT) - lead.value(),
                latest: time * (1.0 + DOUBT) - lead.value(),
            };
            if time > threshold && starts.earliest.max(earliest) <= starts.latest.min(latest) {
                report(Division { threshold, starts });
            }
            lead.add(length);
            (needed, threshold) = (needed.max(time + length), time);
        }
    }

    /// Fills `before` and `after` with the two sides of a division.
    pub(super) fn divide(&mut self, jobs: &[Job], runs: &Runs, pivot: u32, threshold: f64) {
        let own = &jobs[pivot as usize];
        self.before.clear();
        self.after.clear();
        for &(start, end) in runs {
            for index in start..end.min(pivot) {
                let side = if overtakes_at(&jobs[index as usize], own) <= threshold {
                    &mut self.before
                } else {
                    &mut self.after
                };
                append(side, index, index + 1);
            }
            if end > pivot + 1 {
                append(&mut self.after, start.max(pivot + 1), end);
            }
        }
    }
}

#[inline]
fn append(runs: &mut Vec<(u32, u32)>, start: u32, end: u32) {
    match runs.last_mut() {
        Some(last) if last.1 == start => last.1 = end,
        _ => runs.push((start, end)),
    }
}
