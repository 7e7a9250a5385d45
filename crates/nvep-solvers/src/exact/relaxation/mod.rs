//! Upper bounds on the value of every schedule, from relaxations of the problem.
//!
//! [`linear_time_bound`] is loose but immediate. [`solve`] gives the Lagrangian bound. That bound drops
//! the constraint that each job runs exactly once, and charges each job a *multiplier* λ for every unit
//! of its length. The *profit* of a sequence of jobs is its value less those charges. There are three steps:
//!
//! 1. [`transport`] solves a linear program in which jobs may be interrupted. Its dual solution gives
//!    the multipliers, and its rounded primal solution gives a schedule.
//! 2. [`lagrangian`] bounds the profit from each time on, by integrating the jobs' [`density`].
//! 3. [`whole_jobs`] lowers that bound wherever jobs are long compared with the time.
//!
//! Steps 2 and 3 need a maximum over all jobs at each time of a [`time_grid`], which [`envelope`] finds.

mod density;
mod envelope;
mod lagrangian;
mod time_grid;
mod transport;
mod whole_jobs;

pub(crate) use lagrangian::{lagrangian_bound, linear_time_bound};
use transport::Transport;

use super::jobs::Job;
use crate::VectorPath;
use crate::run::evaluator::{Spend, Stop};

/// How finely the relaxation is solved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    /// The number of sinks in the transportation problem.
    pub(crate) sinks: usize,
    /// The approximate number of times at which the profit is then bounded.
    pub(crate) times: usize,
}

/// Returns the Lagrangian bound. `schedule` is the starting point, and is replaced with the
/// relaxation's rounded solution.
pub(crate) fn solve(
    jobs: &[Job],
    schedule: &mut Vec<u32>,
    Resolution { sinks, times }: Resolution,
    path: VectorPath,
    spend: &mut Spend<'_>,
) -> Result<f64, Stop> {
    let sink_times = sink_times(jobs, sinks);
    let mut transport = Transport::new(jobs, schedule, &sink_times);
    // The error of the time grid is a few times this, so more accuracy would not help.
    let tolerance = 6.0 * linear_time_bound(jobs) / (times as f64 * times as f64);
    // The last simplex passes gain little, so their number is limited too.
    for _ in 0..(times / sinks).clamp(12, 40) {
        if transport.improve(path, spend)? <= tolerance {
            break;
        }
    }
    *schedule = transport.schedule();
    let multipliers = transport.multipliers(path, spend)?;
    drop(transport);
    // Whole jobs tighten the bound only up to the last job that is long compared with its completion time.
    let (mut time, mut whole_until) = (0.0, 0.0);
    for length in schedule.iter().map(|&job| jobs[job as usize].length) {
        time += length;
        whole_until = if length * (4 + sinks / 32) as f64 >= time { time } else { whole_until };
    }
    lagrangian_bound(jobs, multipliers, times, whole_until, schedule, path, spend)
}

/// Times from 0 to the total length, in geometric steps since densities fall like 1/t.
fn sink_times(jobs: &[Job], count: usize) -> Vec<f64> {
    let shortest = jobs.iter().map(|job| job.length).fold(f64::INFINITY, f64::min);
    let total: f64 = jobs.iter().map(|job| job.length).sum();
    let step = libm::log1p(total / shortest) / (count - 1) as f64;
    (0..count - 1).map(|index| shortest * libm::expm1(step * index as f64)).chain([total]).collect()
}
