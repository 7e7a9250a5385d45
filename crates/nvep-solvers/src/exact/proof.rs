//! The course of a proof: the search, and the sweep where the search would repeat itself.

use std::time::Duration;

use super::chunks::Chunks;
use super::crew::Crew;
use super::jobs::Jobs;
use super::meanwhile::Meanwhile;
use super::search::Search;
use super::{incumbent, refinement};
use crate::{Ending, Evaluator, Stop};

/// Work that can change the order is measured in steps, not time, so that a proof is repeatable.
const FIRST_LOCAL_SEARCH_STEPS: usize = 10_000_000;
const STEPS_BETWEEN_CHECKS: usize = 1 << 12;
/// A larger fleet that is easy is proved in less time than a good first schedule takes.
const MOST_JOBS_WITHOUT_HEAD_START: usize = 50_000;
const HEAD_START_STEPS_A_JOB: usize = 200;

pub(super) struct Proof<'a> {
    pub(super) jobs: &'a Jobs,
    pub(super) chunks: &'a Chunks<'a>,
    /// What the search or the sweep may take. They are never there together.
    pub(super) bytes: usize,
}

impl<'a> Proof<'a> {
    /// Returns once the evaluator's best order is optimal.
    pub(super) fn find(
        &self,
        time_limit: Duration,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        let head_start = self.head_start(evaluator)?;
        if let Some(search) = head_start.as_ref().filter(|search| search.is_complete()) {
            return self.conclude(search, evaluator);
        }
        let crew = Crew::new(evaluator.threads(), evaluator.vector_path());
        let mut meanwhile =
            Meanwhile::new(self.jobs, &crew, first_schedule(self.jobs, evaluator)?, time_limit);
        let mut search = head_start.unwrap_or_else(|| self.new_search(evaluator));
        let mut may_sweep = true;
        while !search.is_complete() {
            if search.bytes() > self.bytes {
                drop(search);
                meanwhile.wind_up(evaluator)?;
                return Err(evaluator.stop(Ending::MemoryLimit));
            }
            if may_sweep && search.is_repeating_itself() {
                drop(search);
                if refinement::prove(self.chunks, self.bytes, &crew, &mut meanwhile, evaluator)? {
                    return Ok(());
                }
                (search, may_sweep) = (self.new_search(evaluator), false);
            }
            let steps = search.advance(STEPS_BETWEEN_CHECKS);
            if !search.is_complete() {
                evaluator.spend(4 * steps)?;
                meanwhile.advance(steps, evaluator)?;
            }
        }
        self.conclude(&search, evaluator)
    }

    fn new_search(&self, evaluator: &Evaluator<'_>) -> Search<'a> {
        Search::new(self.chunks, 2.0 * evaluator.best_distance())
    }

    fn head_start(&self, evaluator: &mut Evaluator<'_>) -> Result<Option<Search<'a>>, Stop> {
        let count = self.jobs.all.len();
        if count <= MOST_JOBS_WITHOUT_HEAD_START {
            return Ok(None);
        }
        let (mut search, mut steps_left) =
            (self.new_search(evaluator), HEAD_START_STEPS_A_JOB * count);
        while steps_left > 0
            && !search.is_complete()
            && !search.is_repeating_itself()
            && search.bytes() <= self.bytes
        {
            let steps = search.advance(STEPS_BETWEEN_CHECKS);
            steps_left = steps_left.saturating_sub(steps);
            evaluator.spend(4 * steps)?;
        }
        Ok(Some(search))
    }

    fn conclude(&self, search: &Search<'_>, evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        search.best_schedule().map_or(Ok(()), |best| self.jobs.offer(&best, evaluator))
    }
}

fn first_schedule(jobs: &Jobs, evaluator: &mut Evaluator<'_>) -> Result<Vec<u32>, Stop> {
    let count = jobs.all.len();
    let mut schedule = incumbent::prioritise(&jobs.all, evaluator)?;
    let reach = if count <= 2_000 { count } else { 64 };
    incumbent::improve(&jobs.all, &mut schedule, reach, FIRST_LOCAL_SEARCH_STEPS, evaluator)?;
    jobs.offer(&schedule, evaluator)?;
    Ok(schedule)
}
