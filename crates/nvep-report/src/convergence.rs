//! Best-so-far gaps over evaluations, for any study.

use nvep_core::Result;
use nvep_harness::analysis::{Curves, Reference};

use crate::figure::{Axis, Lines, Series};

/// What gaps to these references are gaps to.
pub(crate) fn reference_name(references: &[Reference]) -> &'static str {
    if references.iter().all(|reference| reference.proved) { "optimum" } else { "best known value" }
}

/// The mean gap of each of `solvers` (its position, and its name), with a 95% band if asked for.
/// `references` are those of `instance`, or of all instances.
pub(crate) fn gap_curves(
    title: String,
    curves: &Curves,
    solvers: &[(usize, &str)],
    instance: Option<usize>,
    references: &[Reference],
    with_bands: bool,
) -> Result<String> {
    let series = solvers.iter().enumerate().filter_map(|(style, &(solver, label))| {
        let points = curves.checkpoints.iter().zip(curves.gaps(solver, instance)?);
        let points = points
            .map(|(&x, (gap, reach))| (x as f64, gap, if with_bands { reach } else { 0.0 }))
            .collect();
        Some(Series { label: label.to_owned(), style, points })
    });
    let series: Vec<Series> = series.collect();
    let reference =
        reference_name(instance.map_or(references, |instance| &references[instance..=instance]));
    let y = Axis::gaps(
        &format!("mean gap to the {reference} (%)"),
        series.iter().map(|series| series.points[0].1).fold(0.0, f64::max),
    );
    Lines { title, x: evaluations_axis(curves), y, series, rule: Some((reference, 0.0)) }.render()
}

pub(crate) fn evaluations_axis(curves: &Curves) -> Axis {
    Axis::evaluations(curves.checkpoints.last().copied().unwrap_or(1))
}
