//! A study's figures: over all instances, then on each of the first ones.

use nvep_core::Result;
use nvep_harness::Study;
use nvep_harness::analysis::{Curves, TARGET_GAPS};

use super::context::StudyReport;
use crate::render::figure::{Axis, Figure, Lines, Series, box_plot};
use crate::render::page::Block;
use crate::study::convergence::{Convergence, reference_name};

const MOST_SINGLED_OUT: usize = 20;

impl StudyReport<'_> {
    pub(super) fn figures(&self, study: &Study) -> Result<Vec<Block>> {
        let (references, instances) = (&self.summary.references, self.protocol.instances.len());
        let singled_out = if instances == 1 { 0 } else { instances.min(MOST_SINGLED_OUT) };
        let drawn = self.drawn();
        let curves = study.curves(references, &drawn, singled_out)?;
        let solvers: Vec<(usize, &str)> =
            drawn.iter().map(|&solver| (solver, &*self.summary.solvers[solver].label)).collect();
        let convergence = Convergence {
            curves: &curves,
            references,
            solvers: &solvers,
            x: Axis::evaluations(curves.budget()),
            with_bands: true,
        };
        let pair = |instance: Option<usize>| -> Result<[Figure; 2]> {
            let suffix = instance.map_or(String::new(), |instance| format!("-{:02}", instance + 1));
            let title = instance.map_or("All instances".to_owned(), |instance| {
                format!("Instance {}", self.protocol.instances[instance].label)
            });
            let convergence = Figure {
                name: format!("convergence{suffix}"),
                caption: format!(
                    "{title}: mean best-so-far gap, with its 95% confidence band over runs."
                ),
                svg: convergence.render(title.clone(), instance)?,
            };
            let caption = format!(
                "{title}: the runs' final gaps. Boxes span the quartiles, and whiskers all runs."
            );
            Ok([
                convergence,
                Figure {
                    name: format!("boxes{suffix}"),
                    caption,
                    svg: self.boxes(&title, instance)?,
                },
            ])
        };
        let mut blocks = vec![
            Block::Section("Figures".into()),
            Block::Figures(pair(None)?.into()),
            Block::Figures(vec![self.targets(&curves, &solvers)?]),
        ];
        if drawn.len() < self.summary.solvers.len() {
            let count = drawn.len();
            let note =
                format!("The figures show {count} solvers: the baseline and the best others.");
            blocks.insert(1, Block::Paragraph(note));
        }
        if singled_out > 0 {
            blocks.push(Block::Subsection(if singled_out < instances {
                format!("The first {singled_out} instances")
            } else {
                "Each instance".into()
            }));
        }
        for instance in 0..singled_out {
            blocks.push(Block::Figures(pair(Some(instance))?.into()));
        }
        Ok(blocks)
    }

    fn boxes(&self, title: &str, only: Option<usize>) -> Result<String> {
        let drawn = self.drawn().into_iter().map(|solver| &self.summary.solvers[solver]);
        let samples = drawn.filter_map(|solver| {
            let cells = self
                .cells(solver)
                .filter(|&(instance, _)| only.is_none_or(|only| only == instance));
            let mut gaps: Vec<f64> =
                cells.flat_map(|(_, runs)| runs.gaps.iter().copied()).collect();
            gaps.sort_by(f64::total_cmp);
            (!gaps.is_empty()).then_some((&*solver.label, gaps))
        });
        let reference = reference_name(&self.summary.references, only);
        box_plot(title, &format!("gap to the {reference} (%)"), &samples.collect::<Vec<_>>())
    }

    fn targets(&self, curves: &Curves, solvers: &[(usize, &str)]) -> Result<Figure> {
        let series = solvers.iter().filter_map(|&(solver, label)| {
            let points = curves
                .checkpoints
                .iter()
                .zip(curves.targets_met(solver)?)
                .map(|(&x, share)| (x as f64, share, 0.0));
            Some(Series { label: label.to_owned(), style: solver, points: points.collect() })
        });
        let y = Axis::linear("share of targets met", 0.0, 1.02);
        let lines = Lines {
            title: "Evaluations to target".into(),
            x: Axis::evaluations(curves.budget()),
            y,
            series: series.collect(),
            rule: None,
        };
        let targets = TARGET_GAPS.map(|gap| gap.to_string()).join(", ");
        let caption = format!(
            "Empirical distribution of the evaluations to reach a target, over all runs and the target gaps {targets}%. Included runs without a trace have no curve."
        );
        Ok(Figure { name: "ecdf".into(), caption, svg: lines.render()? })
    }
}
