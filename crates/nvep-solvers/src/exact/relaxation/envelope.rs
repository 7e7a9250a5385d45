//! Bounds the maximum of many convex curves, one for each job, at every time of a fine grid.
//!
//! At any time, only a few jobs are near the maximum. So the grid is divided recursively, and each
//! part drops the jobs that are clearly lower at both its ends. One chord then bounds all dropped
//! jobs, so the choice of jobs to drop affects only the speed and the tightness, never the validity.

use std::ops::Range;

use super::time_grid::{Chord, TimeGrid};
use crate::exact::jobs::greater;
use crate::run::evaluator::{Spend, Stop};

/// A part of the grid with at most this many cells is not divided further.
pub(super) const BLOCK: usize = 64;
const PARTS: usize = 4;
/// The bound on no jobs. Minus infinity would give NaN in a chord.
const NO_JOBS: f64 = -1e300;

pub(super) trait Curves {
    /// Upper bounds on the job's curve at three ascending times. With `None`, the job is kept.
    fn bounds(&self, job: usize, times: [f64; 3]) -> Option<[f64; 3]>;

    /// Uses the maximum over `jobs` and `dropped`, at the first time of each of the `cells`.
    /// Returns the steps that it took.
    fn visit_block(&mut self, cells: Range<usize>, jobs: &[u32], dropped: Chord) -> usize;
}

/// Visits the first `cells` of the grid in blocks, from the last to the first.
pub(super) fn scan(
    curves: &mut impl Curves,
    job_count: usize,
    grid: &TimeGrid,
    cells: usize,
    spend: &mut Spend<'_>,
) -> Result<(), Stop> {
    let dropped = Chord { times: [0.0, grid.end], values: [NO_JOBS; 2] };
    scan_part(curves, &mut Vec::from_iter(0..job_count as u32), dropped, grid, 0..cells, spend)
}

fn scan_part(
    curves: &mut impl Curves,
    mut jobs: &mut [u32],
    dropped: Chord,
    grid: &TimeGrid,
    cells: Range<usize>,
    spend: &mut Spend<'_>,
) -> Result<(), Stop> {
    let (first, last) = (grid.time(cells.start), grid.time(cells.end));
    let mut dropped = Chord { times: [first, last], values: [dropped.at(first), dropped.at(last)] };
    // Over a wider part, the chords are too far above the curves to drop anything.
    if cells.len() <= grid.cells_per_doubling().max(BLOCK) {
        spend(8 * jobs.len())?;
        jobs = drop_low_jobs(curves, jobs, &mut dropped);
    }
    if cells.len() <= BLOCK {
        return spend(curves.visit_block(cells, jobs, dropped));
    }
    let part_size = cells.len().div_ceil(PARTS).next_power_of_two().max(BLOCK);
    cells.clone().step_by(part_size).rev().try_for_each(|start| {
        scan_part(curves, jobs, dropped, grid, start..cells.end.min(start + part_size), spend)
    })
}

/// Returns the jobs that may be highest between the times of `dropped`, and adds the others to it.
fn drop_low_jobs<'a>(
    curves: &impl Curves,
    jobs: &'a mut [u32],
    dropped: &mut Chord,
) -> &'a mut [u32] {
    let [first, last] = dropped.times;
    let times = [first, f64::midpoint(first, last), last];
    let all_bounds = jobs.iter().filter_map(|&job| curves.bounds(job as usize, times));
    let [at_first, at_middle, at_last] = all_bounds
        .fold([NO_JOBS; 3], |a, b| [greater(a[0], b[0]), greater(a[1], b[1]), greater(a[2], b[2])]);
    // A convex curve is below its chord by at most twice as much as in the middle.
    let margin = greater(at_first + at_last - 2.0 * at_middle, 0.0);

    let mut kept = 0;
    for index in 0..jobs.len() {
        match curves.bounds(jobs[index] as usize, times) {
            Some([earlier, _, later])
                if earlier < at_first - margin && later < at_last - margin =>
            {
                dropped.values =
                    [greater(dropped.values[0], earlier), greater(dropped.values[1], later)];
            }
            _ => {
                jobs.swap(kept, index);
                kept += 1;
            }
        }
    }
    &mut jobs[..kept]
}
