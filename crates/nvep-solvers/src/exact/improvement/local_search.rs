//! Local search by insertions.

use crate::exact::jobs::Job;
use crate::run::evaluator::{Spend, Stop};

/// A gain below this share of the job's value may be rounding.
const MIN_GAIN: f64 = 1e-13;

/// Moves each job to its best position within `radius`, until no move gains or `steps` are used.
/// Moving a job past a neighbour changes two terms, so each position costs constant time.
pub(super) fn improve(
    jobs: &[Job],
    schedule: &mut [u32],
    radius: usize,
    steps: usize,
    spend: &mut Spend<'_>,
) -> Result<(), Stop> {
    let count = schedule.len();
    let mut ordered: Vec<Job> = schedule.iter().map(|&job| jobs[job as usize]).collect();
    let mut starts = vec![0.0; count + 1];
    let update_starts = |starts: &mut [f64], ordered: &[Job], first: usize, last: usize| {
        (first..=last).for_each(|position| {
            starts[position + 1] = starts[position] + ordered[position].length
        });
    };
    (0..count).for_each(|position| update_starts(&mut starts, &ordered, position, position));
    let (mut unmoved, mut from) = (0, 0);
    for _ in 0..steps / (2 * radius).max(1) {
        if unmoved == count {
            break;
        }
        let to = best_position(&ordered, &starts, from, radius);
        let (first, last) = (from.min(to), from.max(to));
        let shift = if from < to { 1 } else { last - first };
        ordered[first..=last].rotate_left(shift);
        schedule[first..=last].rotate_left(shift);
        update_starts(&mut starts, &ordered, first, last);
        unmoved = if to == from { unmoved + 1 } else { 0 };
        from = (from + 1) % count;
        spend(radius)?;
    }
    Ok(())
}

fn best_position(ordered: &[Job], starts: &[f64], from: usize, radius: usize) -> usize {
    let job = &ordered[from];
    // What `job` gains by going before `other` rather than after it, if the pair starts at `start`.
    let gain_before = |other: &Job, start: f64| {
        (job.weight * (other.length / (start + job.length))
            - other.weight * (job.length / (start + other.length)))
            / (start + job.length + other.length)
    };
    let (mut best, mut best_gain) = (from, MIN_GAIN * job.weight / starts[from + 1]);
    let mut gain = 0.0;
    for position in (from.saturating_sub(radius)..from).rev() {
        gain += gain_before(&ordered[position], starts[position]);
        if gain > best_gain {
            (best, best_gain) = (position, gain);
        }
    }
    let (mut gain, mut start) = (0.0, starts[from]);
    for (position, other) in ordered.iter().enumerate().skip(from + 1).take(radius) {
        gain -= gain_before(other, start);
        start += other.length;
        if gain > best_gain {
            (best, best_gain) = (position, gain);
        }
    }
    best
}
