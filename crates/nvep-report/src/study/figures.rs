//! A study's curves and boxes: over the shared instances, then on each of the first ones.

use nvep_harness::summary::{Curves, Effort, Selection};
use nvep_problem::Result;

use super::context::StudyReport;
use super::convergence::{Convergence, effort_name, reference_name};
use crate::render::figure::{Figure, Sample, box_plot};
use crate::render::page::{Block, Page};

/// So many instances get figures of their own, unless the user selected the instances.
const MAX_INSTANCE_FIGURES: usize = 20;
const MAX_SELECTED_INSTANCE_FIGURES: usize = 100;

impl StudyReport<'_> {
    pub(super) fn add_figures(&self, page: &mut Page, is_selection: bool) -> Result<()> {
        let instances = self.protocol.instances.len();
        let individual = match self.study.all_instances() {
            1 => 0,
            _ if is_selection => instances.min(MAX_SELECTED_INSTANCE_FIGURES),
            _ => instances.min(MAX_INSTANCE_FIGURES),
        };
        let drawn = self.drawn();
        let mut study_indices: Vec<usize> =
            drawn.iter().map(|&solver| self.selected.indices[solver]).collect();
        study_indices.sort_unstable();
        let selection = Selection::new(study_indices, self.shared.instances.clone());
        let mut entries = self.summary.solvers.iter().filter_map(|solver| solver.entry.as_ref());
        let is_timed = entries.any(|entry| entry.time_limit.is_some());
        let efforts = [Effort::Evaluations].into_iter().chain(is_timed.then_some(Effort::Seconds));
        let curves = |effort| {
            Ok((effort, self.study.curves(&self.selected.whole, &selection, individual, effort)?))
        };
        let curves: Vec<(Effort, Curves)> = efforts.map(curves).collect::<Result<_>>()?;
        let figures = |instance: Option<usize>| -> Result<Block> {
            let lines = curves
                .iter()
                .map(|(effort, curves)| self.convergence(*effort, curves, &drawn, instance));
            Ok(Block::Figures(lines.chain([self.boxes(&drawn, instance)]).collect::<Result<_>>()?))
        };
        page.add(Block::Section("Figures".into()))?;
        if drawn.len() < self.summary.solvers.len() {
            let count = drawn.len();
            page.add(Block::Paragraph(format!(
                "The figures show {count} solvers: the baseline, and the other solvers with the \
                 smallest mean gaps."
            )))?;
        }
        page.add(Block::Warnings(Vec::from_iter(self.fairness.caution(&self.names))))?;
        page.add(figures(None)?)?;
        if individual > 0 {
            let title = if individual < instances {
                format!("The first {individual} instances; select instances to see others")
            } else {
                "Each instance".into()
            };
            page.add(Block::Collapsed(title))?;
            (0..individual).try_for_each(|instance| page.add(figures(Some(instance))?))?;
            page.add(Block::EndCollapsed)?;
        }
        self.add_targets(page, &curves[0].1, &drawn)
    }

    /// A figure's title, and how its name ends.
    fn scope(&self, instance: Option<usize>) -> (String, String) {
        match instance {
            Some(index) => (
                format!("Instance {}", self.protocol.instances[index].label),
                // A file's name means the same instance in every selection.
                format!("-{:02}", self.study.whole_index(index) + 1),
            ),
            None if self.shared.instances.len() == self.protocol.instances.len() => {
                (format!("On {}", self.shared_instances()), String::new())
            }
            None => (
                format!(
                    "Shared instances ({} of {})",
                    self.shared.instances.len(),
                    self.protocol.instances.len()
                ),
                String::new(),
            ),
        }
    }

    fn convergence(
        &self,
        effort: Effort,
        curves: &Curves,
        drawn: &[usize],
        instance: Option<usize>,
    ) -> Result<Figure> {
        let solvers =
            drawn.iter().map(|&solver| (self.selected.indices[solver], self.names[solver].clone()));
        let solvers = Vec::from_iter(solvers);
        let references = &self.summary.references;
        let convergence =
            Convergence { curves, effort, references, solvers: &solvers, with_bands: true };
        let ((title, suffix), stem) = (
            self.scope(instance),
            if effort == Effort::Seconds { "convergence-seconds" } else { "convergence" },
        );
        let caption = format!(
            "{title}: mean gap of the best order found so far, against {}. A shaded band is the \
             95% confidence interval of that mean, from the variance between runs. A solver with \
             one run has no band.{}",
            effort_name(effort),
            if effort == Effort::Seconds { self.language_note() } else { String::new() }
        );
        Ok(self.figure(format!("{stem}{suffix}"), caption, convergence.render(title, instance)?))
    }

    fn boxes(&self, drawn: &[usize], instance: Option<usize>) -> Result<Figure> {
        let instances =
            if instance.is_some() { instance.as_slice() } else { &self.shared.instances };
        let sample = |&solver: &usize| {
            let sets = instances
                .iter()
                .map(|&instance| Some(&*self.summary.solvers[solver].get(instance)?.gaps));
            let mut gaps = sets.collect::<Option<Vec<_>>>()?.concat();
            gaps.sort_by(f64::total_cmp);
            Some(Sample { name: &self.names[solver], gaps })
        };
        let (title, suffix) = self.scope(instance);
        let axis = format!("gap to the {} (%)", reference_name(&self.summary.references, instance));
        let drawing =
            box_plot(&title, &axis, &drawn.iter().filter_map(sample).collect::<Vec<_>>())?;
        let drawing = if instance.is_some() { drawing.under_title(&title)? } else { drawing };
        let caption = format!(
            "{title}: final gaps of the runs. A box spans the lower to the upper quartile, the \
             thick line is the median, and the whiskers reach the best and the worst run."
        );
        Ok(self.figure(format!("boxes{suffix}"), caption, drawing))
    }
}
