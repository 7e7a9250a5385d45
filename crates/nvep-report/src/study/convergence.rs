//! Best-so-far gaps over evaluations or seconds, for any study.

use nvep_harness::stats::SamplingError;
use nvep_harness::summary::{Curves, Effort, Reference};
use nvep_problem::Result;

use crate::render::figure::{Axis, Drawing, LineChart, Name, Point, ReferenceLine, Series};

/// The name of the reference that the gaps on one instance, or on all, are measured against.
pub(crate) fn reference_name(references: &[Reference], instance: Option<usize>) -> &'static str {
    let references = instance.map_or(references, |instance| &references[instance..=instance]);
    if references.iter().all(|reference| reference.proved) { "optimum" } else { "best known value" }
}

pub(super) fn effort_name(effort: Effort) -> &'static str {
    if effort == Effort::Seconds { "seconds" } else { "evaluations" }
}

/// An axis that starts at a hundredth of the effort at which the last curve stops changing. The
/// effort before that goes to the first population, and would take half the width.
pub(super) fn effort_axis(effort: Effort, curves: &Curves, series: &[Series]) -> Axis {
    let last_change = |series: &Series| {
        series
            .points
            .array_windows()
            .rfind(|[before, after]| before.y != after.y)
            .map(|pair| pair[1].x)
    };
    let converged =
        series.iter().filter_map(last_change).reduce(f64::max).unwrap_or(curves.limit());
    let first = curves.checkpoints.partition_point(|&point| point <= converged / 100.0);
    Axis::logarithmic(
        effort_name(effort),
        curves.checkpoints[first.saturating_sub(1)],
        curves.limit(),
    )
}

/// Mean gaps over effort, to be drawn for all instances or for one.
pub(crate) struct Convergence<'a> {
    pub(crate) curves: &'a Curves,
    pub(crate) effort: Effort,
    pub(crate) references: &'a [Reference],
    /// Each solver's position in the study, and its name.
    pub(crate) solvers: &'a [(usize, Name)],
    /// Whether each curve gets its 95% confidence band.
    pub(crate) with_bands: bool,
}

impl Convergence<'_> {
    pub(crate) fn render(&self, title: String, instance: Option<usize>) -> Result<Drawing> {
        let series = self.solvers.iter().enumerate().filter_map(|(style, (solver, name))| {
            let points =
                self.curves.get(*solver, instance)?.gaps().map(|(point, gap, error)| Point {
                    x: self.curves.checkpoints[point],
                    y: gap,
                    half_width: error.filter(|_| self.with_bands).map(SamplingError::half_width),
                });
            Some(Series { name: name.clone(), style, points: points.collect() })
        });
        let series: Vec<Series> = series.collect();
        let (x, reference) = (
            effort_axis(self.effort, self.curves, &series),
            reference_name(self.references, instance),
        );
        let shown =
            series.iter().flat_map(|series| &series.points).filter(|point| point.x >= x.start());
        let y =
            Axis::fitting(&format!("mean gap to the {reference} (%)"), shown.map(|point| point.y));
        let reference = Some(ReferenceLine { label: reference, y: 0.0 });
        let x_column = effort_name(self.effort);
        let chart = LineChart { title, x, y, x_column, y_column: "mean_gap", series, reference };
        if instance.is_some() { chart.render()?.under_title(&chart.title) } else { chart.render() }
    }
}
