//! A study's descriptive tables.

use nvep_harness::analysis::{RunSet, SolverRuns, mean};

use super::context::StudyReport;
use crate::render::table::{Cell, Format, Heading, Table, mark_leaders};

impl StudyReport<'_> {
    fn instance_cell(&self, instance: usize) -> Cell {
        let mark = if self.summary.references[instance].proved { "" } else { " †" };
        Cell::text(format!("{}{mark}", self.protocol.instances[instance].label))
    }

    fn ratio(&self, instance: usize, runs: &RunSet) -> Option<f64> {
        Some(runs.mean / self.summary.solvers[self.baseline].get(instance)?.mean)
            .filter(|ratio| ratio.is_finite())
    }

    pub(super) fn overview(&self) -> Table {
        let row = |solver: &SolverRuns| {
            let over = |value: &dyn Fn(usize, &RunSet) -> Option<f64>| {
                mean(self.cells(solver).filter_map(|(instance, runs)| value(instance, runs)))
            };
            vec![
                Cell::text(&solver.label),
                Cell::count(self.cells(solver).count()),
                Cell::number(over(&|_, runs| Some(runs.gap())), Format::Gap),
                Cell::number(
                    self.cells(solver)
                        .flat_map(|(_, runs)| runs.gaps.last().copied())
                        .fold(0.0, f64::max),
                    Format::Gap,
                ),
                Cell::number(over(&|_, runs| Some(100.0 * runs.success())), Format::Decimals(1)),
                Cell::number(
                    over(&|instance, runs| self.ratio(instance, runs)),
                    Format::Decimals(4),
                ),
                Cell::number(over(&|_, runs| runs.evaluations), Format::WHOLE),
                Cell::number(over(&|_, runs| runs.seconds), Format::SECONDS),
            ]
        };
        let caption = format!(
            "Means over the instances that each solver ran on. A success reaches the reference; the ratio is to {}. {}",
            self.summary.solvers[self.baseline].label,
            self.reference_note()
        );
        let headings = Heading::all(&[
            "solver",
            "instances",
            "mean gap %",
            "worst gap %",
            "success %",
            "ratio",
            "evaluations",
            "seconds",
        ]);
        Table::new("overview", caption, headings, self.summary.solvers.iter().map(row))
    }

    /// A row for each instance and a column for each solver.
    fn matrix(
        &self,
        name: &str,
        caption: &str,
        greater_is_better: bool,
        cell: impl Fn(usize, &RunSet) -> Cell,
    ) -> Table {
        let solvers = &self.summary.solvers;
        let headings = [Heading::new("instance", "instance")]
            .into_iter()
            .chain(solvers.iter().map(|solver| Heading::new(&solver.label, &solver.label)));
        let row = |instance: usize| {
            let cells = solvers.iter().map(|solver| {
                solver.get(instance).map_or(Cell::default(), |runs| cell(instance, runs))
            });
            let mut row: Vec<Cell> =
                [self.instance_cell(instance)].into_iter().chain(cells).collect();
            mark_leaders(&mut row, greater_is_better);
            row
        };
        let caption =
            format!("{caption} Best in bold, second underlined. {}", self.reference_note());
        Table::new(name, caption, headings.collect(), (0..self.protocol.instances.len()).map(row))
    }

    pub(super) fn gaps(&self) -> Table {
        self.matrix("gaps", "Mean gap in percent.", false, |_, runs| {
            Cell::number(runs.gap(), Format::Gap)
        })
    }

    pub(super) fn success_rates(&self) -> Table {
        self.matrix("success", "Percentage of runs that reached the reference.", true, |_, runs| {
            Cell::number(100.0 * runs.success(), Format::Decimals(1))
        })
    }

    pub(super) fn ratios(&self) -> Table {
        let caption = format!(
            "Competitive ratio: mean distance over that of {}.",
            self.summary.solvers[self.baseline].label
        );
        self.matrix("ratios", &caption, true, |instance, runs| {
            Cell::optional(self.ratio(instance, runs), Format::Decimals(4))
        })
    }

    pub(super) fn details(&self) -> Table {
        let pairs = (0..self.protocol.instances.len())
            .flat_map(|instance| self.summary.solvers.iter().map(move |solver| (instance, solver)));
        let rows = pairs.filter_map(|(instance, solver)| {
            let runs = solver.get(instance)?;
            Some(vec![
                self.instance_cell(instance),
                Cell::text(&solver.label),
                Cell::count(runs.gaps.len()),
                Cell::number(runs.mean, Format::Distance),
                Cell::number(runs.deviation, Format::Deviation),
                Cell::optional(runs.evaluations, Format::WHOLE),
                Cell::optional(runs.seconds, Format::SECONDS),
            ])
        });
        let headings =
            Heading::all(&["instance", "solver", "runs", "mean", "std", "evaluations", "seconds"]);
        Table::new(
            "distances",
            "Mean and sample standard deviation of the distance; mean evaluations and seconds.",
            headings,
            rows,
        )
    }

    pub(super) fn instances(&self) -> Table {
        let rows = self.protocol.instances.iter().zip(&self.summary.references).map(
            |(instance, reference)| {
                vec![
                    Cell::text(&instance.label),
                    Cell::count(instance.vehicles),
                    Cell::text(
                        instance
                            .family
                            .as_ref()
                            .map_or("file".to_owned(), |family| format!("generated: {family}")),
                    ),
                    Cell::number(reference.distance, Format::Distance),
                    Cell::text(if reference.proved { "optimum" } else { "best known †" }),
                    Cell::number(reference.upper_bound, Format::Distance),
                ]
            },
        );
        Table::new(
            "instances",
            "The instances and their references.",
            Heading::all(&["instance", "vehicles", "origin", "reference", "kind", "upper bound"]),
            rows,
        )
    }

    pub(super) fn settings(&self) -> Table {
        let row = |solver: &SolverRuns| {
            let described = solver.entry.as_ref().map_or(
                ["(included)".to_owned(), String::new(), String::new()],
                |entry| {
                    let parameters: Vec<String> = entry
                        .parameters
                        .iter()
                        .map(|(name, value)| {
                            format!("{name} {value:?}").trim_end_matches(".0").to_owned()
                        })
                        .collect();
                    [
                        entry.name.clone(),
                        entry.evaluations.map_or("none".to_owned(), |budget| budget.to_string()),
                        parameters.join(", "),
                    ]
                },
            );
            [solver.label.clone()].into_iter().chain(described).map(Cell::text).collect()
        };
        Table::new(
            "solvers",
            "The solvers' settings.",
            Heading::all(&["label", "solver", "budget", "parameters"]),
            self.summary.solvers.iter().map(row),
        )
    }
}
