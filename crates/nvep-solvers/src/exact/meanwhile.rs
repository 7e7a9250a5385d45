//! What is done while a proof takes long. Most proofs end before any of it is due.

use std::time::Duration;

use super::bound::{self, Resolution};
use super::crew::Crew;
use super::incumbent;
use super::jobs::Jobs;
use crate::{Evaluator, Stop};

#[derive(Clone, Copy, Debug)]
enum Chore {
    /// A local search with this reach and so many steps.
    Order { reach: usize, steps: usize },
    /// It is also due at this share of the time limit, so that a short run gets it too.
    Bound { resolution: Resolution, time_share: f64 },
}

/// Each chore, after so many million steps of the proof, of which a second has about 400.
/// Whatever can change the order is due by steps alone, so that a proof is repeatable.
const CHORES: [(usize, Chore); 7] = [
    (
        200,
        Chore::Bound {
            resolution: Resolution { priced_times: 96, groups: 200, times: 512 },
            time_share: 0.1,
        },
    ),
    (900, Chore::Order { reach: 5_000, steps: 200_000_000 }),
    (
        1_000,
        Chore::Bound {
            resolution: Resolution { priced_times: 384, groups: 1_000, times: 8_192 },
            time_share: 0.35,
        },
    ),
    (6_000, Chore::Order { reach: 20_000, steps: 400_000_000 }),
    (
        12_000,
        Chore::Bound {
            resolution: Resolution { priced_times: 640, groups: 2_000, times: 16_384 },
            time_share: 1.0,
        },
    ),
    (20_000, Chore::Order { reach: 5_000, steps: 2_000_000_000 }),
    (100_000, Chore::Order { reach: 50_000, steps: 8_000_000_000 }),
];

pub(super) struct Meanwhile<'a> {
    jobs: &'a Jobs,
    crew: &'a Crew,
    schedule: Vec<u32>,
    time_limit: Duration,
    steps: usize,
    chores: Vec<(usize, Chore)>,
}

impl<'a> Meanwhile<'a> {
    pub(super) fn new(
        jobs: &'a Jobs,
        crew: &'a Crew,
        schedule: Vec<u32>,
        time_limit: Duration,
    ) -> Self {
        Self { jobs, crew, schedule, time_limit, steps: 0, chores: CHORES.to_vec() }
    }

    /// Takes note of `steps` of the proof, and does what is due.
    pub(super) fn advance(
        &mut self,
        steps: usize,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        /// The bound by fees often reaches such a gap, and then waiting for a proof is in vain.
        const WIDE_GAP: f64 = 1e-6;
        const STEPS_BETWEEN_LOOKS: usize = 1 << 18;
        let before = self.steps;
        self.steps += if evaluator.gap_wanted() >= WIDE_GAP { 8 * steps } else { steps };
        if self.steps / STEPS_BETWEEN_LOOKS == before / STEPS_BETWEEN_LOOKS {
            return Ok(());
        }
        let time_used = evaluator.elapsed().div_duration_f64(self.time_limit);
        self.do_chores(self.steps / 1_000_000, time_used, evaluator)
    }

    /// Evaluates a schedule, and goes on from it if it is the best so far.
    pub(super) fn offer(
        &mut self,
        schedule: Vec<u32>,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        let best = evaluator.best_distance();
        self.jobs.offer(&schedule, evaluator)?;
        if evaluator.best_distance() > best {
            self.schedule = schedule;
        }
        Ok(())
    }

    /// Does the first few chores now, since the proof cannot go on.
    pub(super) fn wind_up(&mut self, evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        self.do_chores(CHORES[2].0, 0.0, evaluator)
    }

    fn do_chores(
        &mut self,
        millions: usize,
        time_used: f64,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        let is_due = |&(due, chore): &(usize, Chore)| {
            millions >= due
                || matches!(chore, Chore::Bound { time_share, .. } if time_used >= time_share)
        };
        while let Some(place) = self.chores.iter().position(is_due) {
            let jobs = &self.jobs.all;
            match self.chores.remove(place).1 {
                Chore::Order { reach, steps } => {
                    incumbent::improve(
                        jobs,
                        &mut self.schedule,
                        reach.min(jobs.len()),
                        steps,
                        evaluator,
                    )?;
                    self.jobs.offer(&self.schedule, evaluator)?;
                }
                Chore::Bound { resolution, .. } => {
                    let spend = &mut |steps| evaluator.spend(steps);
                    let bound = bound::by_fees(
                        jobs,
                        &self.schedule,
                        affordable(resolution, jobs.len()),
                        self.crew,
                        spend,
                    )?;
                    evaluator.tighten_bound(bound / 2.0);
                }
            }
        }
        Ok(())
    }
}

/// Every job is weighed at every time, so a huge fleet gets fewer times.
fn affordable(resolution: Resolution, jobs: usize) -> Resolution {
    const MOST_JOBS: usize = 200_000;
    let times = (resolution.times * MOST_JOBS / jobs.max(MOST_JOBS)).max(resolution.priced_times);
    Resolution { times, ..resolution }
}
