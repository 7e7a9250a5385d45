//! What one cut can earn at many starts: the inner loop of a sweep.

use super::layer::BATCH;
use super::network::{Cut, Node};
use super::state::Sweep;
use crate::exact::graph::Part;

/// Work space for one batch of starts.
pub(super) struct Terms {
    pub(super) starts: Vec<f64>,
    completions: [f64; BATCH],
    before: [f64; BATCH],
    after: [f64; BATCH],
    spare: [f64; 2 * BATCH],
}

impl Terms {
    pub(super) fn new() -> Self {
        let zeros = [0.0; BATCH];
        Self {
            starts: zeros.to_vec(),
            completions: zeros,
            before: zeros,
            after: zeros,
            spare: [0.0; 2 * BATCH],
        }
    }
}

impl Sweep<'_> {
    /// Bounds on what `cut` earns at up to a batch of rising `starts`.
    pub(super) fn cut_bounds<'t>(
        &self,
        node: &Node,
        cut: &Cut,
        starts: &[f64],
        terms: &'t mut Terms,
    ) -> &'t [f64] {
        let count = starts.len();
        let (completions, spare) = (&mut terms.completions[..count], &mut terms.spare);
        let (before, after) = (&mut terms.before[..count], &mut terms.after[..count]);
        let weight = self.jobs[node.pivot as usize].weight;
        self.path.run(
            #[inline(always)]
            || {
                completions
                    .iter_mut()
                    .zip(starts)
                    .for_each(|(completion, start)| *completion = start + cut.lead);
                self.side_bounds(cut.sides[0], starts, before, spare);
                self.side_bounds(cut.sides[1], completions, after, spare);
                for ((bound, completion), after) in
                    before.iter_mut().zip(&*completions).zip(&*after)
                {
                    let sum = *bound + weight / completion + after;
                    // Extreme values can overflow on the way, and then nothing is claimed.
                    *bound = if sum.abs() < f64::INFINITY { sum } else { f64::INFINITY };
                }
            },
        );
        before
    }

    #[inline(always)]
    fn side_bounds(&self, side: Part, starts: &[f64], bounds: &mut [f64], spare: &mut [f64]) {
        match side {
            Part::Empty => bounds.fill(0.0),
            Part::Single(job) => {
                let job = self.jobs[job as usize];
                bounds
                    .iter_mut()
                    .zip(starts)
                    .for_each(|(bound, start)| *bound = job.weight / (start + job.length));
            }
            Part::Set(side) => self.grids[side as usize].bounds(
                &self.network.nodes[side as usize].shape,
                self.path,
                starts,
                bounds,
                spare,
            ),
        }
    }
}
