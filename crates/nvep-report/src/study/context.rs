//! What every part of a study's report reads.

use nvep_core::support::count_of;
use nvep_harness::analysis::{Protocol, RunSet, SolverRuns, Summary, mean};

pub(super) struct StudyReport<'a> {
    pub(super) protocol: &'a Protocol,
    pub(super) summary: &'a Summary,
    pub(super) baseline: usize,
    /// What the caller wants said of the instances wherever their numbers appear.
    pub(super) remark: Option<&'a str>,
}

impl StudyReport<'_> {
    /// What a reader must know of the instances, for captions.
    pub(super) fn reference_note(&self) -> String {
        let note = match self.summary.unproved() {
            0 => "Every reference is a proved optimum.".to_owned(),
            open => format!(
                "On {}, marked †, the reference is only the best known value, so true gaps may be \
                 larger.",
                count_of(open, "instance")
            ),
        };
        self.remark.map_or(note.clone(), |remark| format!("{note} {remark}"))
    }

    /// The solvers that figures show: all, or else the baseline and those with the least mean gap.
    pub(super) fn drawn(&self) -> Vec<usize> {
        /// So many curves can be told apart.
        const MOST_DRAWN: usize = 45;
        let gap = |(index, solver): (usize, &SolverRuns)| {
            let gap = mean(self.cells(solver).map(|(_, runs)| runs.gap()));
            (index, if index == self.baseline { f64::NEG_INFINITY } else { gap })
        };
        let mut gaps: Vec<(usize, f64)> =
            self.summary.solvers.iter().enumerate().map(gap).collect();
        gaps.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut drawn: Vec<usize> = gaps.iter().take(MOST_DRAWN).map(|own| own.0).collect();
        drawn.sort_unstable();
        drawn
    }

    /// The instances that `solver` ran on, with its runs.
    pub(super) fn cells<'c>(
        &self,
        solver: &'c SolverRuns,
    ) -> impl Iterator<Item = (usize, &'c RunSet)> + use<'c> {
        (0..self.protocol.instances.len())
            .filter_map(|instance| Some((instance, solver.get(instance)?)))
    }
}
