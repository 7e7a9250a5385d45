//! Good fees, from the prices of a small transportation problem.

use super::density::Density;
use super::transport;
use crate::evaluator::{Spend, Stop};
use crate::exact::crew::Crew;
use crate::exact::jobs::{Job, greater};

/// Each job's fee, when stretches of the `schedule` bid for the `times`.
pub(super) fn by_transport(
    jobs: &[Job],
    schedule: &[u32],
    times: &[f64],
    most_groups: usize,
    crew: &Crew,
    spend: &mut Spend<'_>,
) -> Result<Vec<f64>, Stop> {
    let last = times.len() - 1;
    let widths: Vec<f64> = (0..=last)
        .map(|at| (times[(at + 1).min(last)] - times[at.saturating_sub(1)]) / 2.0)
        .collect();
    let (mut supplies, mut gains) = (Vec::new(), Vec::new());
    for group in groups(schedule, most_groups) {
        let typical = Density::of(&jobs[group[group.len() / 2] as usize]);
        supplies.push(group.iter().map(|&job| jobs[job as usize].length).sum());
        gains.extend(times.iter().map(|&time| typical.at(time)));
    }
    let prices = transport::prices(&supplies, &widths, &gains, spend)?;
    let (mut fees, mut start) = (vec![0.0; jobs.len()], 0.0);
    for (group, supply) in groups(schedule, most_groups).zip(supplies) {
        // The prices know only a group's typical job. Were its others to bid for early times,
        // their many small fees would cost more than the little that those times can earn.
        let first = if group.len() == 1 {
            0
        } else {
            times.partition_point(|&time| time < start / 2.0).min(last)
        };
        for &job in group {
            let density = Density::of(&jobs[job as usize]);
            let bids = times[first..]
                .iter()
                .zip(&prices[first..])
                .map(|(&time, price)| density.at(time) - price);
            fees[job as usize] = crew.path.run(
                #[inline(always)]
                || bids.fold(f64::NEG_INFINITY, greater),
            );
            spend(times.len() - first)?;
        }
        start += supply;
    }
    Ok(fees)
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
