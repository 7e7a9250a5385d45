//! Upper bounds on Σ weight / completion time, valid for every schedule.

mod density;
mod fees;
mod transport;
mod whole;

use density::Density;

use super::crew::Crew;
use super::jobs::{Job, greater};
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

/// How closely the bound by fees is worked out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    /// The size of the transportation problem that sets the fees.
    pub(super) priced_times: usize,
    pub(super) groups: usize,
    /// At how many times the earnings are then bounded.
    pub(super) times: usize,
}

/// A tight bound. Each job pays a fee for every unit of its length, and in return jobs may be left
/// out or repeated. Any fees give a valid bound; a good `schedule` helps to find good ones.
pub(super) fn by_fees(
    jobs: &[Job],
    schedule: &[u32],
    resolution: Resolution,
    crew: &Crew,
    spend: &mut Spend<'_>,
) -> Result<f64, Stop> {
    let priced_times = grid(jobs, resolution.priced_times);
    let mut fees =
        fees::by_transport(jobs, schedule, &priced_times, resolution.groups, crew, spend)?;
    let times = grid(jobs, resolution.times);
    let mut envelope = envelope(jobs, &fees, &times, crew, spend)?;
    // Densities fall, so with these fees no job earns anything after the last time.
    let at_end = envelope[times.len() - 1];
    fees.iter_mut().for_each(|fee| *fee += at_end);
    envelope.iter_mut().for_each(|top| *top = greater(0.0, *top - at_end));
    // What can be earned from each time on. The envelope is convex, so trapezoids err upward.
    let mut onward = vec![0.0; times.len()];
    for at in (1..times.len()).rev() {
        onward[at - 1] =
            onward[at] + (times[at] - times[at - 1]) * (envelope[at - 1] + envelope[at]) / 2.0;
    }
    let paid = || jobs.iter().zip(&fees).map(|(job, fee)| job.length * fee);
    let size =
        onward[0] + at_end.abs() * times[times.len() - 1] + paid().map(f64::abs).sum::<f64>();
    // Extreme values can overflow on the way, and then nothing is claimed.
    if !size.is_finite() {
        return Ok(f64::INFINITY);
    }
    whole::lower(jobs, &fees, &times, &mut onward, crew.path, spend)?;
    Ok(paid().sum::<f64>() + onward[0] + ROUNDING * size)
}

/// The most by which any job's density exceeds its fee, at each of the `times`.
fn envelope(
    jobs: &[Job],
    fees: &[f64],
    times: &[f64],
    crew: &Crew,
    spend: &mut Spend<'_>,
) -> Result<Vec<f64>, Stop> {
    let turns: Vec<_> = jobs.chunks(256).zip(fees.chunks(256)).collect();
    let (mut envelopes, path) = (crew.spaces(|| vec![f64::NEG_INFINITY; times.len()]), crew.path);
    crew.share(
        &turns,
        jobs.len() * times.len(),
        &mut envelopes,
        spend,
        |&(jobs, fees), envelope| {
            path.run(
                #[inline(always)]
                || {
                    for (density, fee) in jobs.iter().map(Density::of).zip(fees) {
                        envelope
                            .iter_mut()
                            .zip(times)
                            .for_each(|(top, &time)| *top = top.max(density.at(time) - fee));
                    }
                },
            );
        },
    )?;
    Ok((0..times.len())
        .map(|at| envelopes.iter().map(|own| own[at]).fold(f64::NEG_INFINITY, f64::max))
        .collect())
}

/// Times from 0 to the total length, in geometric steps since densities fall like 1/t.
fn grid(jobs: &[Job], count: usize) -> Vec<f64> {
    let shortest = jobs.iter().map(|job| job.length).fold(f64::INFINITY, f64::min);
    let total: f64 = jobs.iter().map(|job| job.length).sum();
    let step = libm::log1p(total / shortest) / (count - 1) as f64;
    (0..count - 1).map(|at| shortest * libm::expm1(step * at as f64)).chain([total]).collect()
}
