//! Figure 3, and the convergence of every iterative solver on every instance.

use nvep_core::Result;
use nvep_harness::analysis::Curves;

use super::context::Reproduction;
use crate::paper::printed::{Quantity, display_name};
use crate::render::figure::{Axis, Figure, Lines, Series};
use crate::study::convergence::{Convergence, reference_name};
use crate::study::position_of;

/// The instance of the paper's Figure 3.
const INSTANCE: &str = "10-10";
/// The curves are shown whole from this share of the budget on; the steep start would flatten them.
const SHOWN_FROM: f64 = 0.03;

impl Reproduction<'_> {
    pub(super) fn figure_3(&self, curves: &Curves) -> Result<Figure> {
        let instance = self.printed.row_of(INSTANCE)?;
        let reference = self.summary.references[instance];
        let mut series = Vec::new();
        // The four variants are those whose deviations Table 5 prints.
        for (style, column) in self
            .printed
            .measured()
            .filter(|column| column.quantity == Quantity::Deviation)
            .enumerate()
        {
            let gaps = curves
                .gaps(position_of(&self.summary.solvers, column.solver)?, Some(instance))
                .unwrap_or_default();
            let points =
                curves.checkpoints.iter().zip(gaps).map(|(&x, (gap, _))| {
                    (x as f64, reference.distance * (1.0 - gap / 100.0), 0.0)
                });
            series.push(Series {
                label: display_name(column.solver),
                style,
                points: points.collect(),
            });
        }
        let budget = curves.budget() as f64;
        let shown = series
            .iter()
            .flat_map(|series| &series.points)
            .filter(|point| point.0 >= SHOWN_FROM * budget);
        let y = Axis::around(
            "mean best distance so far",
            shown.map(|point| point.1).chain([reference.distance]),
        );
        let title = format!("Instance {INSTANCE} ({})", self.source());
        let svg = Lines {
            title,
            x: Axis::linear("evaluations", 0.0, budget),
            y,
            series,
            rule: Some((reference_name(&[reference], None), reference.distance)),
        }
        .render()?;
        let caption = format!(
            "Figure 3. The fireworks variants' best distance so far on instance {INSTANCE}, averaged over their runs. {}",
            self.source_note()
        );
        Ok(Figure { name: "figure-03".into(), caption, svg })
    }

    /// The figure over all instances, then one for each.
    pub(super) fn convergence(&self, curves: &Curves) -> Result<(Figure, Vec<Figure>)> {
        // Within the budget, TBVLS without one is the same search as with it.
        let drawn = self
            .protocol
            .solvers
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.evaluations.is_some());
        let names: Vec<(usize, String)> =
            drawn.map(|(solver, entry)| (solver, display_name(&entry.name))).collect();
        let solvers: Vec<(usize, &str)> =
            names.iter().map(|(solver, name)| (*solver, &**name)).collect();
        let x = Axis::linear("evaluations", 0.0, curves.budget() as f64);
        let convergence = Convergence {
            curves,
            references: &self.summary.references,
            solvers: &solvers,
            x,
            with_bands: false,
        };
        let figure = |instance: Option<usize>| {
            let label = instance.map(|instance| &*self.protocol.instances[instance].label);
            let subject = label
                .map_or(format!("All {} instances", self.protocol.instances.len()), |label| {
                    format!("Instance {label}")
                });
            let svg = convergence.render(format!("{subject} ({})", self.source()), instance)?;
            let caption = format!(
                "{subject}: each iterative solver's mean gap so far. The scale is logarithmic above 0.01%. {}",
                self.source_note()
            );
            Ok(Figure { name: format!("convergence-{}", label.unwrap_or("all")), caption, svg })
        };
        Ok((
            figure(None)?,
            (0..self.protocol.instances.len())
                .map(|instance| figure(Some(instance)))
                .collect::<Result<_>>()?,
        ))
    }
}
