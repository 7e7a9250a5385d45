//! How many evaluations the solvers need to reach target gaps.

use nvep_harness::summary::{Curves, Effort, TARGET_GAPS};
use nvep_problem::Result;

use super::context::StudyReport;
use super::convergence::effort_axis;
use crate::render::figure::{Axis, Figure, LineChart, Point, Series};
use crate::render::page::{Block, Page};
use crate::render::table::{Cell, Format, Heading, Table};

const DEFINITION: &str = "Expected number of evaluations to reach each target gap (known as the \
    expected running time, ERT). The \
    evaluations of all runs are added up, each until the run reached the target or ended. The sum \
    is divided by the number of runs that reached the target.";

impl StudyReport<'_> {
    pub(super) fn add_targets(
        &self,
        page: &mut Page,
        curves: &Curves,
        drawn: &[usize],
    ) -> Result<()> {
        page.extend([
            Block::Section("Targets".into()),
            Block::Figures(vec![self.ecdf(curves, drawn)?]),
        ])?;
        let row = |solver: usize, instance: Option<usize>| {
            let names = instance
                .map(|instance| self.instance_cell(instance))
                .into_iter()
                .chain([self.solver_cell(solver)]);
            Some(
                names
                    .chain(
                        curves
                            .expected_effort(self.selected.indices[solver], instance)?
                            .map(effort_cell),
                    )
                    .collect(),
            )
        };
        let caption = format!("{DEFINITION} The runs on {} are pooled.", self.shared_instances());
        let rows = drawn.iter().filter_map(|&solver| row(solver, None));
        self.add_comparison(page, Table::new("ert", caption, headings(&["solver"]), rows))?;
        let pairs = (0..self.protocol.instances.len())
            .flat_map(|instance| drawn.iter().map(move |&solver| (solver, instance)));
        let rows = pairs.filter_map(|(solver, instance)| row(solver, Some(instance)));
        page.add(Block::Collapsed("Expected evaluations on each instance".into()))?;
        self.add_comparison(
            page,
            Table::new("ert-instances", DEFINITION, headings(&["instance", "solver"]), rows),
        )?;
        page.add(Block::EndCollapsed)
    }

    fn ecdf(&self, curves: &Curves, drawn: &[usize]) -> Result<Figure> {
        let series = drawn.iter().enumerate().filter_map(|(style, &solver)| {
            let shares = curves
                .checkpoints
                .iter()
                .zip(curves.get(self.selected.indices[solver], None)?.targets_met());
            let points = shares.map(|(&x, share)| Point::new(x, share)).collect();
            Some(Series { name: self.names[solver].clone(), style, points })
        });
        let series: Vec<Series> = series.collect();
        let greatest = series
            .iter()
            .flat_map(|series| series.points.last())
            .map(|last| last.y)
            .fold(0.1, f64::max);
        let lines = LineChart {
            title: "Evaluations to target".into(),
            x: effort_axis(Effort::Evaluations, curves, &series),
            y: Axis::linear("share of targets reached", 0.0, 1.04 * greatest),
            x_column: "evaluations",
            y_column: "share_met",
            series,
            reference: None,
        };
        let caption = format!(
            "Mean share of the target gaps that a run has reached, against evaluations, on {}. \
             The targets are {}%. Runs of another program have a curve only if they have a \
             trace.",
            self.shared_instances(),
            TARGET_GAPS.map(|gap| gap.to_string()).join(", ")
        );
        Ok(self.figure("ecdf", caption, lines.render()?))
    }
}

fn headings(names: &[&str]) -> Vec<Heading> {
    let targets = TARGET_GAPS.map(|gap| Heading::new(format!("gap_{gap}"), format!("{gap}%")));
    [Heading::all(names), targets.into()].concat()
}

fn effort_cell(effort: f64) -> Cell {
    if effort.is_finite() {
        Cell::number(effort, Format::RoundedWhole(3))
    } else {
        Cell::named("inf", "∞")
    }
}
