//! What is done while a proof takes long. Most proofs end before any of it is due.

use std::time::Duration;

use super::bound::{self, Resolution};
use super::incumbent;
use super::jobs::Jobs;
use crate::{Evaluator, Stop};

const LOCAL_SEARCH_STEPS: usize = 200_000_000;

pub(super) struct Meanwhile<'a> {
    jobs: &'a Jobs,
    schedule: Vec<u32>,
    steps_to_local_search: Option<usize>,
    /// The next one last.
    bounds_due: Vec<(Duration, Resolution)>,
}

impl<'a> Meanwhile<'a> {
    pub(super) fn new(jobs: &'a Jobs, schedule: Vec<u32>, time_limit: Duration) -> Self {
        let count = jobs.all.len();
        let fine = (time_limit / 3).min(Duration::from_micros(3_000_000 + 20 * count as u64));
        let coarse = (time_limit / 10).min(Duration::from_micros(500_000 + 5 * count as u64));
        Self {
            jobs,
            schedule,
            steps_to_local_search: Some(LOCAL_SEARCH_STEPS + 100 * count),
            bounds_due: vec![(fine, Resolution::FINE), (coarse, Resolution::COARSE)],
        }
    }

    /// Runs a longer local search, once the search has taken enough `steps` or is about to end.
    pub(super) fn improve_order(
        &mut self,
        steps: usize,
        is_last_chance: bool,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        let Some(left) = self.steps_to_local_search else { return Ok(()) };
        self.steps_to_local_search = left.checked_sub(steps).filter(|_| !is_last_chance);
        if self.steps_to_local_search.is_none() {
            let (jobs, reach) = (&self.jobs.all, self.jobs.all.len().min(5_000));
            incumbent::improve(jobs, &mut self.schedule, reach, LOCAL_SEARCH_STEPS, evaluator)?;
            evaluator.evaluate(&self.jobs.order(&self.schedule))?;
        }
        Ok(())
    }

    /// Computes the bounds that are due.
    pub(super) fn tighten_bound(
        &mut self,
        is_last_chance: bool,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        while let Some((_, resolution)) =
            self.bounds_due.pop_if(|(due, _)| is_last_chance || evaluator.elapsed() >= *due)
        {
            let spend = &mut |steps| evaluator.spend(steps);
            let bound = bound::by_fees(&self.jobs.all, &self.schedule, resolution, spend)?;
            evaluator.tighten_bound(bound / 2.0);
        }
        Ok(())
    }
}
