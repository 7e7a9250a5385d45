//! Upper bounds on Σ weight / completion time, valid for every schedule.

use super::jobs::Job;
use super::transport;
use crate::evaluator::{Spend, Stop};

/// Each bound is raised by this share of its terms, which is more than rounding can take from it.
const ROUNDING: f64 = 2e-9;

/// A loose bound in linear time. A job's value is at most its weight per length times
/// ∫ dt / (t + shortest/2) over its stay, and that sum is greatest in index order.
pub(super) fn by_ratio(jobs: &[Job]) -> f64 {
    let mut time = jobs.iter().map(|job| job.length).fold(f64::INFINITY, f64::min) / 2.0;
    let stays = jobs.iter().map(|job| {
        let stay = libm::log1p(job.length / time) / job.slope;
        time += job.length;
        stay
    });
    stays.sum::<f64>().abs() * (1.0 + ROUNDING)
}

/// The size of the transportation problem that sets the fees.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    pub(super) times: usize,
    pub(super) groups: usize,
}

impl Resolution {
    pub(super) const COARSE: Self = Self { times: 96, groups: 200 };
    pub(super) const FINE: Self = Self { times: 256, groups: 1000 };
}

/// A tight bound. Each job pays a fee for every unit of its length, and in return each moment goes
/// to the job whose density exceeds its fee by most. Any fees give a valid bound.
pub(super) fn by_fees(
    jobs: &[Job],
    schedule: &[u32],
    resolution: Resolution,
    spend: &mut Spend<'_>,
) -> Result<f64, Stop> {
    const MOST_WHOLE_JOBS: usize = 16;
    const MOST_STEPS: usize = 300_000_000;
    let times = grid(jobs, resolution.times);
    let (fees, envelope) = set_fees(jobs, schedule, &times, resolution.groups, spend)?;
    // What the time from each grid point on can earn. The envelope is convex, so trapezoids err upward.
    let mut onward = vec![0.0; times.len()];
    let mut size = 0.0;
    for at in (1..times.len()).rev() {
        let half_width = (times[at] - times[at - 1]) / 2.0;
        onward[at - 1] = onward[at] + half_width * (envelope[at - 1] + envelope[at]);
        size += half_width * (envelope[at - 1].abs() + envelope[at].abs());
    }
    let mut earnings = onward[0];
    for _ in 0..MOST_WHOLE_JOBS.min(jobs.len()).min(MOST_STEPS / (jobs.len() * times.len())) {
        onward = after_one_whole_job(jobs, &fees, &times, &onward, spend)?;
        if !onward.iter().all(|value| value.is_finite()) {
            break;
        }
        earnings = earnings.min(onward[0]);
    }
    let paid = || jobs.iter().zip(&fees).map(|(job, fee)| job.length * fee);
    let bound =
        paid().sum::<f64>() + earnings + ROUNDING * (size + paid().map(f64::abs).sum::<f64>());
    // Extreme values can overflow on the way, and then nothing is claimed.
    Ok(if bound.is_finite() { bound } else { f64::INFINITY })
}

/// Good fees, from a transportation problem, and the greatest density less fee at each grid time.
fn set_fees(
    jobs: &[Job],
    schedule: &[u32],
    times: &[f64],
    most_groups: usize,
    spend: &mut Spend<'_>,
) -> Result<(Vec<f64>, Vec<f64>), Stop> {
    let last = times.len() - 1;
    let widths: Vec<f64> = (0..=last)
        .map(|at| (times[(at + 1).min(last)] - times[at.saturating_sub(1)]) / 2.0)
        .collect();
    let (mut supplies, mut gains) = (Vec::new(), Vec::new());
    for group in groups(schedule, most_groups) {
        let typical = &jobs[group[group.len() / 2] as usize];
        supplies.push(group.iter().map(|&job| jobs[job as usize].length).sum());
        gains.extend(times.iter().map(|&time| density(typical, time)));
    }
    let prices = transport::prices(&supplies, &widths, &gains, spend)?;
    let (mut fees, mut envelope) = (vec![0.0; jobs.len()], vec![f64::NEG_INFINITY; times.len()]);
    let (mut densities, mut start) = (times.to_vec(), 0.0);
    for (group, supply) in groups(schedule, most_groups).zip(supplies) {
        // The prices know only a group's typical job. Were its others to bid for early times,
        // their many small fees would cost more than the little that those times can earn.
        let first = if group.len() == 1 {
            0
        } else {
            times.partition_point(|&time| time < start / 2.0).min(last)
        };
        for &job in group {
            densities
                .iter_mut()
                .zip(times)
                .for_each(|(value, &time)| *value = density(&jobs[job as usize], time));
            let fee = densities
                .iter()
                .zip(&prices)
                .skip(first)
                .map(|(density, price)| density - price)
                .fold(f64::NEG_INFINITY, f64::max);
            envelope
                .iter_mut()
                .zip(&densities)
                .for_each(|(top, density)| *top = top.max(density - fee));
            fees[job as usize] = fee;
            spend(2 * times.len())?;
        }
        start += supply;
    }
    // It must fall, for its integral from t on to be convex in t.
    (0..last).rev().for_each(|at| envelope[at] = envelope[at].max(envelope[at + 1]));
    Ok((fees, envelope))
}

/// The earnings from each grid time on if one more job is taken whole before `onward` applies.
/// This recovers what sharing out single moments overstates among the first few jobs.
/// `onward` is convex, so interpolation errs upward, and the result is convex again.
fn after_one_whole_job(
    jobs: &[Job],
    fees: &[f64],
    times: &[f64],
    onward: &[f64],
    spend: &mut Spend<'_>,
) -> Result<Vec<f64>, Stop> {
    let slopes: Vec<f64> = (1..times.len())
        .map(|at| (onward[at] - onward[at - 1]) / (times[at] - times[at - 1]))
        .collect();
    let mut best = vec![f64::NEG_INFINITY; times.len()];
    for (job, fee) in jobs.iter().zip(fees) {
        let mut cell = 0;
        for (best, start) in best.iter_mut().zip(times) {
            let end = start + job.length;
            while cell + 1 < slopes.len() && times[cell + 1] <= end {
                cell += 1;
            }
            let earned = job.weight / end - fee * job.length
                + onward[cell]
                + slopes[cell] * (end - times[cell]);
            *best = if earned.is_nan() { f64::INFINITY } else { best.max(earned) };
        }
        spend(2 * times.len())?;
    }
    Ok(best)
}

/// Times from 0 to the total length, in geometric steps since densities fall like 1/t.
fn grid(jobs: &[Job], count: usize) -> Vec<f64> {
    let shortest = jobs.iter().map(|job| job.length).fold(f64::INFINITY, f64::min);
    let total: f64 = jobs.iter().map(|job| job.length).sum();
    let step = libm::log1p(total / shortest) / (count - 1) as f64;
    (0..count - 1).map(|at| shortest * libm::expm1(step * at as f64)).chain([total]).collect()
}

/// About `most` stretches of the schedule. The early jobs carry most of the value and stay single.
fn groups(schedule: &[u32], most: usize) -> impl Iterator<Item = &[u32]> {
    let singles = if schedule.len() <= most { most } else { most / 2 };
    let growth = libm::expm1(libm::log(schedule.len() as f64 / singles as f64) / singles as f64);
    let mut done = 0;
    std::iter::from_fn(move || {
        let size = if done < singles { 1 } else { (done as f64 * growth) as usize + 1 };
        let group = &schedule[done..(done + size).min(schedule.len())];
        done += group.len();
        (!group.is_empty()).then_some(group)
    })
}

/// Just above w · Σ (t + k·p)^-2 over k ≥ 1, whose integral over a job's stay is exactly w / C.
#[inline]
fn density(job: &Job, time: f64) -> f64 {
    let (mut x, mut trigamma) = (time / job.length + 1.0, 0.0);
    while x < 6.0 {
        trigamma += 1.0 / (x * x);
        x += 1.0;
    }
    // The asymptotic series alternates around its limit; ending on a positive term errs upward.
    let y = 1.0 / x;
    trigamma += y * (1.0 + y * (0.5 + y / 6.0));
    trigamma / job.slope / job.length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn density_is_just_above_the_trigamma_function() {
        let job = Job { length: 2.0, weight: 4.0, slope: 0.5 };
        let at_one = std::f64::consts::PI * std::f64::consts::PI / 6.0;
        for (time, exact) in [(0.0, at_one), (2.0, at_one - 1.0), (4.0, at_one - 1.25)] {
            assert!((0.0..1e-5).contains(&(density(&job, time) - exact)));
        }
    }
}
