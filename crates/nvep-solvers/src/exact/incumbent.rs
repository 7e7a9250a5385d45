//! A strong schedule, found quickly: the priority rule, then local search.

use super::jobs::Job;
use crate::constructive::{Line, Tournament};
use crate::{Evaluator, Stop};

/// Gains below this share of the values involved may be rounding.
const NOISE: f64 = 1e-13;

/// The priority rule's schedule.
pub(super) fn prioritise(jobs: &[Job], evaluator: &mut Evaluator<'_>) -> Result<Vec<u32>, Stop> {
    let mut tournament = Tournament::default();
    tournament.start(
        jobs.iter().zip(0..).map(|(job, id)| Line {
            numerator: job.length,
            denominator: job.weight,
            consumption: job.length,
            id,
        }),
        0.0,
    );
    tournament.map(|job| evaluator.spend(64).map(|()| job as u32)).collect()
}

/// Moves each job to its best place within `reach`, until none gains or `steps` are used.
/// Sliding a job past a neighbour changes two terms, so each place costs constant time.
pub(super) fn improve(
    jobs: &[Job],
    schedule: &mut [u32],
    reach: usize,
    steps: usize,
    evaluator: &mut Evaluator<'_>,
) -> Result<(), Stop> {
    let count = schedule.len();
    let mut line: Vec<Job> = schedule.iter().map(|&job| jobs[job as usize]).collect();
    let mut starts = vec![0.0; count + 1];
    let retime = |starts: &mut [f64], line: &[Job], first: usize, last: usize| {
        (first..=last).for_each(|place| starts[place + 1] = starts[place] + line[place].length);
    };
    (0..count).for_each(|place| retime(&mut starts, &line, place, place));
    let (mut quiet, mut from) = (0, 0);
    for _ in 0..steps / (2 * reach).max(1) {
        if quiet == count {
            break;
        }
        let to = best_place(&line, &starts, from, reach);
        let (first, last) = (from.min(to), from.max(to));
        let turn = if from < to { 1 } else { last - first };
        line[first..=last].rotate_left(turn);
        schedule[first..=last].rotate_left(turn);
        retime(&mut starts, &line, first, last);
        quiet = if to == from { quiet + 1 } else { 0 };
        from = (from + 1) % count;
        evaluator.spend(4 * reach)?;
    }
    Ok(())
}

fn best_place(line: &[Job], starts: &[f64], from: usize, reach: usize) -> usize {
    let job = &line[from];
    // What `job` gains by going before `other` rather than after it, the two starting at `start`.
    let gain_ahead = |other: &Job, start: f64| {
        (job.weight * (other.length / (start + job.length))
            - other.weight * (job.length / (start + other.length)))
            / (start + job.length + other.length)
    };
    let (mut best, mut best_gain) = (from, NOISE * job.weight / starts[from + 1]);
    let mut gain = 0.0;
    for place in (from.saturating_sub(reach)..from).rev() {
        gain += gain_ahead(&line[place], starts[place]);
        if gain > best_gain {
            (best, best_gain) = (place, gain);
        }
    }
    let (mut gain, mut start) = (0.0, starts[from]);
    for (place, other) in line.iter().enumerate().skip(from + 1).take(reach) {
        gain -= gain_ahead(other, start);
        start += other.length;
        if gain > best_gain {
            (best, best_gain) = (place, gain);
        }
    }
    best
}
