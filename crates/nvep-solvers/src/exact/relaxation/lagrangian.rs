//! The two bounds. The linear-time one is a simple case of integrating densities.

use std::ops::Range;

use super::density::Density;
use super::envelope::{self, BLOCK, Curves};
use super::time_grid::{Chord, TimeGrid};
use super::whole_jobs::WholeJobs;
use crate::VectorPath;
use crate::exact::jobs::{CompensatedSum, Job, greater};
use crate::run::evaluator::{Spend, Stop};

/// The linear-time bound is raised by this share, which covers its two sums of 10^7 terms.
const LINEAR_TIME_ROUNDING: f64 = 3e-9;
/// The Lagrangian bound is raised by this share of its terms. Its sums are compensated, so their
/// rounding does not grow with the number of terms.
const ROUNDING: f64 = 1e-11;

/// A loose bound in linear time. A job's value is at most its weight per length times
/// ∫ dt / (t + shortest/2) over the time that it runs, and that sum is greatest in index order.
pub(crate) fn linear_time_bound(jobs: &[Job]) -> f64 {
    let mut time = jobs.iter().map(|job| job.length).fold(f64::INFINITY, f64::min) / 2.0;
    let values = jobs.iter().map(|job| {
        let value = libm::log1p(job.length / time) / job.slope;
        time += job.length;
        value
    });
    values.sum::<f64>().abs() * (1.0 + LINEAR_TIME_ROUNDING)
}

/// Σ λ·length + F(0), where F(t) bounds the profit of any sequence of jobs that starts at t.
///
/// Any multipliers give a valid bound. F is bounded at about `times` times. Up to `whole_until`, the
/// profit of whole jobs is bounded too, and the most profitable jobs are moved to the front of `schedule`.
pub(crate) fn lagrangian_bound(
    jobs: &[Job],
    mut multipliers: Vec<f64>,
    times: usize,
    whole_until: f64,
    schedule: &mut [u32],
    path: VectorPath,
    spend: &mut Spend<'_>,
) -> Result<f64, Stop> {
    let grid = &TimeGrid::new(jobs, times);
    // Shift the multipliers, so that each is at least its job's density at the end of the grid.
    // Densities fall, so F is 0 from there on, which the bound needs.
    let at_end = || jobs.iter().map(|job| Density::of(job).at(grid.end));
    let profits = at_end().zip(&multipliers).map(|(density, multiplier)| density - multiplier);
    let shift = profits.fold(f64::NEG_INFINITY, f64::max);
    let mut charges = CompensatedSum::default();
    for ((multiplier, density), job) in multipliers.iter_mut().zip(at_end()).zip(jobs) {
        *multiplier = density.max(*multiplier + shift);
        charges.add(job.length * *multiplier);
    }

    let (multipliers, profit_from) = (&multipliers, &mut vec![0.0; grid.cells + 1]);
    let (sum, later_rate) = (CompensatedSum::default(), 0.0);
    let mut integral = Integral { jobs, multipliers, grid, path, profit_from, sum, later_rate };
    envelope::scan(&mut integral, jobs.len(), grid, grid.cells, spend)?;
    let magnitude = charges.value() + profit_from[0];
    // Extreme values can overflow, and then there is no bound.
    if !magnitude.is_finite() {
        return Ok(f64::INFINITY);
    }

    let rounding = 16.0 * f64::EPSILON * magnitude;
    let mut whole_jobs = WholeJobs { jobs, multipliers, grid, profit_from, rounding };
    let whole_cells = grid.cells.min(grid.cell(whole_until) + 1);
    envelope::scan(&mut whole_jobs, jobs.len(), grid, whole_cells, spend)?;
    whole_jobs.choose_first_jobs(schedule, whole_until, spend)?;
    Ok(charges.value() + profit_from[0] + ROUNDING * magnitude)
}

/// Integrates the greatest *rate* of profit, from the last time back. A job's rate is its density
/// less its multiplier. The greatest rate is convex, so trapezoids err upward.
struct Integral<'a> {
    jobs: &'a [Job],
    multipliers: &'a [f64],
    grid: &'a TimeGrid,
    path: VectorPath,
    /// The integral from each time of the grid on.
    profit_from: &'a mut [f64],
    sum: CompensatedSum,
    /// The greatest rate at the earliest time so far.
    later_rate: f64,
}

impl Curves for Integral<'_> {
    #[inline(always)]
    fn bounds(&self, job: usize, times: [f64; 3]) -> Option<[f64; 3]> {
        let density = Density::of(&self.jobs[job]);
        let rate = |index: usize| density.at(times[index]) - self.multipliers[job];
        Some([rate(0), rate(1), rate(2)])
    }

    fn visit_block(&mut self, cells: Range<usize>, jobs: &[u32], dropped: Chord) -> usize {
        let times: [f64; BLOCK] = std::array::from_fn(|index| self.grid.time(cells.start + index));
        let mut rates = times.map(|time| greater(dropped.at(time), 0.0));
        self.path.run(
            #[inline(always)]
            || {
                for job in jobs.iter().map(|&job| job as usize) {
                    let (density, multiplier) =
                        (Density::of(&self.jobs[job]), self.multipliers[job]);
                    for (rate, time) in rates.iter_mut().zip(times) {
                        *rate = greater(density.at(time) - multiplier, *rate);
                    }
                }
            },
        );
        for (cell, rate) in cells.zip(rates).rev() {
            let width = self.grid.time(cell + 1) - self.grid.time(cell);
            self.sum.add(width * (rate + self.later_rate) / 2.0);
            (self.profit_from[cell], self.later_rate) = (self.sum.value(), rate);
        }
        BLOCK * (jobs.len() / 4 + 2)
    }
}
