//! Lowers the bound on the profit by scheduling whole jobs.
//!
//! Integrating densities allows preemption, which overstates the profit of a long job. The
//! best profit of a sequence of whole jobs is convex in its start, so chords bound it from above.
//! If a job ends before the next time of the grid, that profit is on both sides of the inequality,
//! which is then solved for it.

use std::ops::Range;

use super::envelope::Curves;
use super::time_grid::{Chord, TimeGrid};
use crate::exact::jobs::{Job, greater, lesser};
use crate::run::evaluator::{Spend, Stop};

/// A job's curve is the best profit of a sequence that begins with that job.
pub(super) struct WholeJobs<'a> {
    pub(super) jobs: &'a [Job],
    pub(super) multipliers: &'a [f64],
    pub(super) grid: &'a TimeGrid,
    /// The bound on the profit from each time of the grid on.
    pub(super) profit_from: &'a mut [f64],
    /// More than the rounding error of one step.
    pub(super) rounding: f64,
}

impl WholeJobs<'_> {
    /// Fills the positions of `schedule` in turn with the most profitable job left. Rounding the
    /// linear program puts long jobs in the wrong places, and local search cannot move several at once.
    pub(super) fn choose_first_jobs(
        &self,
        mut schedule: &mut [u32],
        until: f64,
        spend: &mut Spend<'_>,
    ) -> Result<(), Stop> {
        // Each choice reads every job, so their number is limited in proportion to the grid.
        let (mut start, mut choices) = (0.0, 0..self.grid.cells / 8);
        while start < until && choices.next().is_some() {
            let profits = schedule.iter().map(|&job| self.profit_with_first(job as usize, start));
            let Some((best, _)) = profits.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) else {
                break;
            };
            schedule[..=best].rotate_right(1);
            start += self.jobs[schedule[0] as usize].length;
            schedule = &mut schedule[1..];
            spend(2 * schedule.len())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn profit_with_first(&self, job: usize, start: f64) -> f64 {
        let Job { length, weight, .. } = self.jobs[job];
        let (completion, cell) = (start + length, self.grid.cell(start + length));
        let later = match self.profit_from.get(cell..cell + 2) {
            Some(&[earlier, later]) if completion < self.grid.end => {
                let times = [self.grid.time(cell), self.grid.time(cell + 1)];
                Chord { times, values: [earlier, later] }.at(completion)
            }
            _ => 0.0,
        };
        weight / completion - self.multipliers[job] * length + later
    }
}

impl Curves for WholeJobs<'_> {
    #[inline(always)]
    fn bounds(&self, job: usize, times: [f64; 3]) -> Option<[f64; 3]> {
        // The profit between these times is not yet lowered, so a job that ends there would look too good.
        let profit = |index: usize| self.profit_with_first(job, times[index]);
        let ends_later = times[0] + self.jobs[job].length >= times[2];
        if ends_later { Some([profit(0), profit(1), profit(2)]) } else { None }
    }

    fn visit_block(&mut self, cells: Range<usize>, jobs: &[u32], dropped: Chord) -> usize {
        for cell in cells.clone().rev() {
            let (start, next) = (self.grid.time(cell), self.grid.time(cell + 1));
            let profit = |&job: &u32| {
                let Job { length, weight, .. } = self.jobs[job as usize];
                if start + length > next {
                    return self.profit_with_first(job as usize, start);
                }
                // A job that ends in this cell has a chord through the unknown value itself. Solving
                // for that value gives the job's profit per length, over the whole cell.
                let rate = weight / (length * (start + length)) - self.multipliers[job as usize];
                self.profit_from[cell + 1] + rate * (next - start)
            };
            let best = jobs.iter().map(profit).fold(greater(dropped.at(start), 0.0), greater);
            self.profit_from[cell] = lesser(best + self.rounding, self.profit_from[cell]);
        }
        cells.len() * (2 * jobs.len() + 4)
    }
}
