//! Best-so-far gaps over evaluations, for any study.

use nvep_core::Result;
use nvep_harness::analysis::{Curves, Reference};

use crate::render::figure::{Axis, Lines, Series};

/// What the gaps on one instance, or on all, are gaps to.
pub(crate) fn reference_name(references: &[Reference], instance: Option<usize>) -> &'static str {
    let references = instance.map_or(references, |instance| &references[instance..=instance]);
    if references.iter().all(|reference| reference.proved) { "optimum" } else { "best known value" }
}

/// Mean gaps over evaluations, to be drawn for all instances or for one.
pub(crate) struct Convergence<'a> {
    pub(crate) curves: &'a Curves,
    pub(crate) references: &'a [Reference],
    /// Each solver's position in the study, and its name.
    pub(crate) solvers: &'a [(usize, &'a str)],
    pub(crate) x: Axis,
    /// Whether each curve gets its 95% confidence band.
    pub(crate) with_bands: bool,
}

impl Convergence<'_> {
    pub(crate) fn render(&self, title: String, instance: Option<usize>) -> Result<String> {
        let series = self.solvers.iter().enumerate().filter_map(|(style, &(solver, label))| {
            let points = self.curves.checkpoints.iter().zip(self.curves.gaps(solver, instance)?);
            let points = points
                .map(|(&x, (gap, reach))| {
                    (x as f64, gap, if self.with_bands { reach } else { 0.0 })
                })
                .collect();
            Some(Series { label: label.to_owned(), style, points })
        });
        let series: Vec<Series> = series.collect();
        let reference = reference_name(self.references, instance);
        let y = Axis::gaps(
            &format!("mean gap to the {reference} (%)"),
            series.iter().map(|series| series.points[0].1).fold(0.0, f64::max),
        );
        Lines { title, x: self.x.clone(), y, series, rule: Some((reference, 0.0)) }.render()
    }
}
