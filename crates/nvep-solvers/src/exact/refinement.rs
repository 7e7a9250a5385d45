//! Proves an optimum by ever finer sweeps.

use std::ops::RangeInclusive;

use super::chunks::Chunks;
use super::crew::Crew;
use super::meanwhile::Meanwhile;
use super::sweep::{Round, Survey, Sweep};
use crate::{Ending, Evaluator, Stop};

/// A bound this close proves the best order. The rest of the tolerance covers the rounding of that
/// order's own distance.
const CLOSED_GAP: f64 = 9e-10;
/// Where windows are narrow, fine layers cost no more than coarse ones, and save whole rounds.
const FIRST_KNOTS_A_SET: usize = 8;
const FIRST_LEVELS: RangeInclusive<u32> = 3..=12;
const SAMPLES: RangeInclusive<u64> = 16..=1024;
/// Regrets are sampled, and so a little uncertain.
const SPARE_BUDGET: f64 = 1.1;
/// The bound by fees is seldom closer than this.
const REACH_OF_FEES: f64 = 1e-6;
/// The error of a chord there is below that of rounding.
const FINEST_LEVEL: u32 = 30;

/// Returns whether the best order is now proved. If not, the search may yet do it: it meets fewer
/// sets than the network has, and copes with values so extreme that bounds overflow.
pub(super) fn prove(
    chunks: &Chunks<'_>,
    bytes: usize,
    crew: &Crew,
    meanwhile: &mut Meanwhile<'_>,
    evaluator: &mut Evaluator<'_>,
) -> Result<bool, Stop> {
    let mut survey = Survey::new(chunks, crew);
    while let Some(steps) = survey.advance(crew, &mut |steps| evaluator.spend(steps))? {
        if survey.bytes() > bytes {
            return Ok(false);
        }
        meanwhile.advance(steps, evaluator)?;
    }
    let mut sweep = Sweep::new(chunks.jobs, survey.finish(), bytes, crew.path);
    let level = sweep.level_with(FIRST_KNOTS_A_SET, *FIRST_LEVELS.end()).max(*FIRST_LEVELS.start());
    let (mut round, mut earlier_excess) =
        (Round { level, budget: 0.0, samples: *SAMPLES.start() }, f64::INFINITY);
    if !sweep.cover(level, crew, &mut |steps| evaluator.spend(steps))? {
        return Ok(false);
    }
    while round.level <= FINEST_LEVEL && sweep.bound().is_finite() {
        meanwhile.offer(sweep.schedule(), evaluator)?;
        evaluator.tighten_bound(sweep.bound() / 2.0);
        let best = 2.0 * evaluator.best_distance();
        let gap = sweep.bound() / best - 1.0;
        if gap <= CLOSED_GAP {
            return Ok(true);
        }
        let goal = CLOSED_GAP.max(evaluator.gap_wanted());
        let excess = sweep.bound() - best * (1.0 + goal / 2.0);
        // A level divides the error of the chords by four.
        let coarsest = round.level + 1;
        round.level += if gap < 2.5 * goal { 1 } else { 2 };
        // If little was gained, a promising start was probably missed between the samples.
        if excess > earlier_excess / 2.0 {
            round.samples = (2 * round.samples).min(*SAMPLES.end());
        }
        (round.budget, earlier_excess) = (SPARE_BUDGET * excess, excess);
        let Some(level) =
            sweep.refine(round, coarsest, crew, &mut |steps| evaluator.spend(steps))?
        else {
            drop(sweep);
            if gap > REACH_OF_FEES {
                meanwhile.wind_up(evaluator)?;
            }
            // The search would store far more starts than these.
            return Err(evaluator.stop(Ending::MemoryLimit));
        };
        round.level = level;
    }
    Ok(false)
}
