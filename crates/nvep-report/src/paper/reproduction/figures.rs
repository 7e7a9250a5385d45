//! Figure 3, and the convergence of every iterative solver on every instance.

use nvep_harness::protocol::Instance;
use nvep_harness::summary::{Curves, Effort, Selection};
use nvep_problem::Result;

use super::comparison::{BY_QUALITY, Ranked, compare_rankings};
use super::data::Reproduction;
use super::output::Output;
use crate::paper::claims::VARIANT_SEPARATOR;
use crate::paper::printed::{FIREWORKS, display_name};
use crate::render::figure::{Axis, Figure, LineChart, Point, ReferenceLine, Series};
use crate::render::name_in_sentence;
use crate::render::page::Block;
use crate::study::convergence::{Convergence, reference_name};
use crate::study::position_of;

pub(super) const FIGURE_3: &str = "figure-03";
/// The instance of the paper's Figure 3.
const INSTANCE: &str = "10-10";
/// How section 3.2.1 ranks the curves of that figure.
const PRINTED_RANKING: [&str; 4] = ["mfwa", "edfwa", "dynfwa", "fwa"];
/// Only so many instances get a figure of their own.
const MAX_FIGURES: usize = 20;
/// The axis fits the curves from this share of the budget on. Their steep start would flatten the rest.
const SHOWN_FROM: f64 = 0.03;

impl Reproduction<'_> {
    /// Figure 3, and the convergence on all instances and then on single ones.
    pub(super) fn figures(&self) -> Result<(Output, Vec<Figure>)> {
        let instances = &self.protocol.instances;
        let shown = self.position(INSTANCE).or(Instance::largest(instances)).unwrap_or(0);
        let single = instances.len().min(MAX_FIGURES);
        let all = Selection::new(
            (0..self.protocol.solvers.len()).collect(),
            (0..instances.len()).collect(),
        );
        let curves =
            self.study.curves(&self.summary, &all, single.max(shown + 1), Effort::Evaluations)?;
        let convergence = [None].into_iter().chain((0..single).map(Some));
        let convergence = convergence.map(|instance| self.convergence(&curves, instance));
        Ok((self.figure_3(&curves, shown)?, convergence.collect::<Result<_>>()?))
    }

    pub(super) fn convergence_blocks(&self, mut figures: Vec<Figure>) -> [Block; 6] {
        let single = figures.split_off(1);
        let title = match self.protocol.instances.len() {
            ..=MAX_FIGURES => "Each instance".to_owned(),
            _ => format!("The first {MAX_FIGURES} instances"),
        };
        [
            Block::Subsection("Convergence".into()),
            Block::Paragraph(
                "Each figure shows the mean gap of the best order found so far, for the solvers that have a budget. The \
                 horizontal axis is logarithmic, and so is the vertical axis if the gaps differ widely."
                    .into(),
            ),
            Block::Figures(figures),
            Block::Collapsed(title),
            Block::Figures(single),
            Block::EndCollapsed,
        ]
    }

    fn figure_3(&self, curves: &Curves, instance: usize) -> Result<Output> {
        let (reference, mut series) = (self.summary.references[instance], Vec::new());
        let label = &self.protocol.instances[instance].label;
        for (style, solver) in FIREWORKS.into_iter().enumerate() {
            let curve = curves.get(position_of(&self.summary.solvers, solver)?, Some(instance));
            let points = curve.iter().flat_map(|curve| curve.gaps()).map(|(point, gap, _)| {
                Point::new(curves.checkpoints[point], reference.distance * (1.0 - gap / 100.0))
            });
            series.push(Series {
                name: display_name(solver).into(),
                style,
                points: points.collect(),
            });
        }
        let shown = series
            .iter()
            .flat_map(|line| &line.points)
            .filter(|point| point.x >= SHOWN_FROM * curves.limit());
        let lines = LineChart {
            title: format!("Instance {label}"),
            x: Axis::linear("evaluations", 0.0, curves.limit()),
            y: Axis::around(
                "mean best distance so far",
                shown.map(|point| point.y).chain([reference.distance]),
            ),
            x_column: "evaluations",
            y_column: "mean_distance",
            series,
            reference: Some(ReferenceLine {
                label: reference_name(&[reference], None),
                y: reference.distance,
            }),
        };
        let ranked = PRINTED_RANKING.into_iter().zip(1..).filter_map(|(solver, rank)| {
            let ours = self.our_evidence.result(solver, instance)?.gap;
            Some(Ranked { name: display_name(solver), printed: f64::from(rank), ours })
        });
        let figure = Figure::new(
            FIGURE_3,
            format!("Figure 3, ours ({}).", self.source()),
            lines.render()?.under_title(&lines.title)?,
        );
        let formats = [("PDF", "pdf"), ("SVG", "svg"), ("CSV", "csv")];
        Ok(Output {
            kind: "Figure",
            number: 3,
            title: "convergence of the fireworks algorithms",
            description: format!(
                "The best distance found so far on instance {}, averaged over the runs. We have no data for the paper's \
                 figure, which shows its instance {INSTANCE}, so we compare with the ranking in its text.",
                name_in_sentence(label)
            ),
            content: Block::Figures(vec![self.figure_with_source(figure)]),
            files: formats
                .map(|(text, extension)| (text, format!("{FIGURE_3}.{extension}")))
                .into(),
            comparison: compare_rankings(&Vec::from_iter(ranked), BY_QUALITY),
        })
    }

    fn convergence(&self, curves: &Curves, instance: Option<usize>) -> Result<Figure> {
        let limited = self.protocol.solvers.iter().enumerate();
        let limited = limited
            .filter(|(_, entry)| entry.evaluations.is_some() || entry.time_limit.is_some())
            .filter(|(_, entry)| !entry.label.contains(VARIANT_SEPARATOR));
        let solvers = Vec::from_iter(
            limited.map(|(solver, entry)| (solver, display_name(&entry.label).into())),
        );
        let (effort, references) = (Effort::Evaluations, &self.summary.references);
        let convergence =
            Convergence { curves, effort, references, solvers: &solvers, with_bands: false };
        let label = instance.map(|instance| &*self.protocol.instances[instance].label);
        let title = label.map_or("All instances".to_owned(), |label| format!("Instance {label}"));
        // A user's label may not be safe as the name of a file or in a link.
        let name = match instance.zip(label) {
            None => "convergence-all".to_owned(),
            Some((_, label)) if self.printed.row_of(label).is_ok() => {
                format!("convergence-{label}")
            }
            Some((index, _)) => format!("convergence-{:02}", index + 1),
        };
        let figure = Figure::new(name, format!("{title}."), convergence.render(title, instance)?);
        Ok(self.figure_with_source(figure))
    }
}
