//! Convergence and time to target, gathered in one pass over the traces.

use std::collections::HashMap;

use nvep_core::Result;

use super::{Reference, Study};
use crate::stats::t_factor;

/// The gaps, in percent, that count as targets in the distribution of evaluations to target.
pub const TARGET_GAPS: [f64; 9] = [10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1, 0.01, 0.0];
const POINTS_A_DECADE: f64 = 40.0;

/// Sums over runs, at each checkpoint.
#[derive(Clone, Debug)]
struct Tally {
    runs: usize,
    gaps: Vec<f64>,
    squares: Vec<f64>,
    targets_met: Vec<usize>,
}

/// Every solver's best-so-far gap over its evaluations.
#[derive(Clone, Debug)]
pub struct Curves {
    /// Evaluation counts from 1 to the study's largest budget, in geometric steps.
    pub checkpoints: Vec<u64>,
    /// By solver and instance; without an instance, over all of them.
    tallies: HashMap<(usize, Option<usize>), Tally>,
}

impl Curves {
    /// The last checkpoint.
    pub fn budget(&self) -> u64 {
        self.checkpoints[self.checkpoints.len() - 1]
    }

    /// The mean gap at each checkpoint, and the reach of its 95% confidence interval.
    /// `None` if the solver has no traces there.
    pub fn gaps(&self, solver: usize, instance: Option<usize>) -> Option<Vec<(f64, f64)>> {
        let tally = self.tallies.get(&(solver, instance))?;
        let (runs, factor) = (tally.runs as f64, t_factor(tally.runs));
        let point = |(sum, squares): (&f64, &f64)| {
            let variance = (squares - sum * sum / runs).max(0.0) / (runs - 1.0).max(1.0);
            (sum / runs, factor * (variance / runs).sqrt())
        };
        Some(tally.gaps.iter().zip(&tally.squares).map(point).collect())
    }

    /// The share of all pairs of a run and a target that are met by each checkpoint.
    pub fn targets_met(&self, solver: usize) -> Option<Vec<f64>> {
        let tally = self.tallies.get(&(solver, None))?;
        Some(
            tally
                .targets_met
                .iter()
                .map(|&met| met as f64 / (tally.runs * TARGET_GAPS.len()) as f64)
                .collect(),
        )
    }
}

impl Study {
    /// The curves of `solvers` over all instances, and on each of the first `singled_out`.
    /// Not part of the public API.
    #[doc(hidden)]
    pub fn curves(
        &self,
        references: &[Reference],
        solvers: &[usize],
        singled_out: usize,
    ) -> Result<Curves> {
        let protocol = &self.manifest.experiment;
        let horizon = protocol
            .solvers
            .iter()
            .filter_map(|entry| entry.evaluations)
            .max()
            .unwrap_or(protocol.evaluations);
        let steps = (0..).map(|step| 10f64.powf(f64::from(step) / POINTS_A_DECADE).round() as u64);
        let mut checkpoints: Vec<u64> =
            steps.take_while(|&point| point < horizon).chain([horizon]).collect();
        checkpoints.dedup();
        let points = checkpoints.len();
        let empty = Tally {
            runs: 0,
            gaps: vec![0.0; points],
            squares: vec![0.0; points],
            targets_met: vec![0; points],
        };
        let mut tallies = HashMap::new();
        self.each_run(|run| {
            let Some(trace) = solvers.contains(&run.column).then(run.trace).flatten() else {
                return;
            };
            for scope in
                [None].into_iter().chain((run.instance < singled_out).then_some(Some(run.instance)))
            {
                let tally = tallies.entry((run.column, scope)).or_insert_with(|| empty.clone());
                tally.runs += 1;
                let (mut steps, mut gap, mut met) = (trace.steps().iter().peekable(), 100.0, 0);
                for (point, &evaluations) in checkpoints.iter().enumerate() {
                    while let Some(step) = steps.next_if(|step| step.0 <= evaluations) {
                        gap = references[run.instance].gap(step.1);
                        met = TARGET_GAPS.partition_point(|&target| gap <= target);
                    }
                    tally.gaps[point] += gap;
                    tally.squares[point] += gap * gap;
                    tally.targets_met[point] += met;
                }
            }
        })?;
        Ok(Curves { checkpoints, tallies })
    }
}
