//! A study's descriptive tables.

use nvep_harness::protocol::SolverEntry;
use nvep_harness::summary::{GroupResult, RunSet, SolverRuns};
use nvep_problem::Result;

use super::context::StudyReport;
use super::convergence::reference_name;
use super::precision::{
    SECONDS, distance_formats, exact_gap_format, mean_gap_format, ratio_format, success_cell,
};
use crate::render::table::{Better, Cell, Format, Heading, Table, mark_best};

const MARKS: &str = "The best value is in bold, and the second best is underlined.";

impl StudyReport<'_> {
    pub(super) fn overview(&self) -> Result<Table> {
        let (mut rows, instances) = (Vec::new(), &self.shared.instances);
        for (index, solver) in self.summary.solvers.iter().enumerate() {
            let is_shared = self.shared.solvers.binary_search(&index).is_ok();
            let results = self.summary.by_group(
                index,
                self.family.baseline,
                std::slice::from_ref(instances),
            )?;
            let result = results[0].filter(|_| is_shared);
            let mut row = vec![
                self.solver_cell(index),
                Cell::count(if is_shared { instances.len() } else { 0 }),
            ];
            row.extend(
                result
                    .map(|result| self.quality_cells(index, instances, &result))
                    .unwrap_or_default(),
            );
            row.extend([
                Cell::optional(
                    result.and_then(|result| result.ratio),
                    ratio_format(self.summary, index, self.family.baseline, instances),
                ),
                Cell::optional(result.and_then(|result| result.evaluations), Format::WHOLE),
                Cell::optional(result.and_then(|result| result.seconds), SECONDS),
                solver.entry.as_ref().map_or(Cell::text("included"), budget_cell),
                result.map_or(Cell::default(), |result| runs_cell(&result)),
            ]);
            rows.push(row);
        }
        let caption = format!(
            "Means over {}. Success is the share of runs that reached the {}. For the ratio, the \
             solver's mean distance on each instance is divided by that of {}, and the results \
             are averaged. The last columns give the budget of one run, and the number of \
             runs on each instance.",
            self.shared_instances(),
            reference_name(&self.summary.references, None),
            self.baseline_name()
        );
        let titles = [
            "solver",
            "instances",
            "mean gap %",
            "worst gap %",
            "success %",
            "ratio",
            "evaluations",
            "seconds",
            "budget",
            "runs",
        ];
        Ok(Table::new("overview", caption, quality_headings(&titles), rows))
    }

    /// A solver's mean gap, worst gap and success rate over `instances`.
    pub(super) fn quality_cells(
        &self,
        solver: usize,
        instances: &[usize],
        result: &GroupResult,
    ) -> [Cell; 3] {
        // One format serves all solvers, so that the column has one number of decimals.
        let most_runs =
            self.protocol.solvers.iter().map(|entry| entry.runs).fold(result.most_runs, usize::max);
        [
            Cell::number(result.gap, mean_gap_format(self.summary, solver, instances, result.gap)),
            Cell::number(result.worst_gap, exact_gap_format(result.worst_gap)),
            success_cell(result.success, most_runs * self.shared.instances.len()),
        ]
    }

    /// A table with a row for each instance and a column for each solver. `cell` is given the
    /// solver, the instance and the runs.
    fn matrix(
        &self,
        name: &str,
        caption: &str,
        better: Better,
        cell: impl Fn(usize, usize, &RunSet) -> Cell,
    ) -> Table {
        let row = |instance: usize| {
            let cells = self.summary.solvers.iter().enumerate().map(|(index, solver)| {
                solver.get(instance).map_or(Cell::default(), |runs| cell(index, instance, runs))
            });
            let mut row: Vec<Cell> =
                [self.instance_cell(instance)].into_iter().chain(cells).collect();
            mark_best(&mut row, better);
            row
        };
        let caption = format!("{caption} {MARKS}");
        let rows = (0..self.protocol.instances.len()).map(row);
        let baseline_column = Some(1 + self.family.baseline);
        Table { baseline_column, ..Table::new(name, caption, self.solver_headings(), rows) }
    }

    pub(super) fn gaps(&self) -> Table {
        let caption = format!(
            "Mean gap to the {}, in percent.",
            reference_name(&self.summary.references, None)
        );
        self.matrix("gaps", &caption, Better::Smaller, |solver, instance, runs| {
            Cell::number(runs.gap(), mean_gap_format(self.summary, solver, &[instance], runs.gap()))
        })
    }

    pub(super) fn success_rates(&self) -> Table {
        let caption = format!(
            "Percentage of runs that reached the {}.",
            reference_name(&self.summary.references, None)
        );
        self.matrix("success", &caption, Better::Greater, |_, _, runs| {
            success_cell(runs.success(), runs.gaps.len())
        })
    }

    pub(super) fn ratios(&self) -> Table {
        let baseline = self.family.baseline;
        let caption = format!(
            "Ratio to {0}: each solver's mean distance divided by that of {0}. Above 1 is better.",
            self.baseline_name()
        );
        self.matrix("ratios", &caption, Better::Greater, |solver, instance, runs| {
            let ratio =
                self.summary.solvers[baseline].get(instance).map(|base| runs.mean / base.mean);
            Cell::optional(ratio, ratio_format(self.summary, solver, baseline, &[instance]))
        })
    }

    pub(super) fn details(&self) -> Table {
        let pairs = (0..self.protocol.instances.len()).flat_map(|instance| {
            let formats = distance_formats(self.summary, instance);
            (0..self.summary.solvers.len()).map(move |solver| (instance, solver, formats))
        });
        let rows = pairs.filter_map(|(instance, solver, formats)| {
            let runs = self.summary.solvers[solver].get(instance)?;
            Some(vec![
                self.instance_cell(instance),
                self.solver_cell(solver),
                Cell::count(runs.gaps.len()),
                Cell::number(runs.mean, formats.mean),
                Cell::number(runs.deviation, formats.deviation),
                Cell::optional(runs.evaluations, Format::WHOLE),
                Cell::optional(runs.seconds, SECONDS),
            ])
        });
        let headings =
            Heading::all(&["instance", "solver", "runs", "mean", "std", "evaluations", "seconds"]);
        Table::new(
            "distances",
            "Mean and sample standard deviation (std) of the distance. Evaluations and seconds are means per run.",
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
            "The instances. Gaps are measured from the reference distance, and no order can \
             exceed the upper bound.",
            Heading::all(&["instance", "vehicles", "origin", "reference", "kind", "upper bound"]),
            rows,
        )
    }

    pub(super) fn settings(&self) -> Table {
        let row = |(index, solver): (usize, &SolverRuns)| {
            let described =
                solver.entry.as_ref().map_or(["(included)", "", ""].map(Cell::text), |entry| {
                    let parameters: Vec<String> = entry
                        .parameters
                        .iter()
                        .map(|(name, value)| {
                            format!("{name} {value:?}").trim_end_matches(".0").to_owned()
                        })
                        .chain(
                            entry.arguments.iter().map(|(name, value)| format!("{name} {value}")),
                        )
                        .collect();
                    [Cell::text(&entry.name), budget_cell(entry), Cell::text(parameters.join(", "))]
                });
            [self.solver_cell(index)].into_iter().chain(described).collect()
        };
        Table::new(
            "solvers",
            "The solvers' settings.",
            Heading::all(&["label", "solver", "budget", "parameters"]),
            self.summary.solvers.iter().enumerate().map(row),
        )
    }
}

/// The headings of a table with [`StudyReport::quality_cells`]. The worst gap keeps its CSV name.
pub(super) fn quality_headings(titles: &[&str]) -> Vec<Heading> {
    let mut headings = Heading::all(titles);
    for heading in headings.iter_mut().filter(|heading| heading.key == "worst_gap") {
        heading.title = "worst run's gap %".to_owned();
    }
    headings
}

fn runs_cell(result: &GroupResult) -> Cell {
    if result.fewest_runs < result.most_runs {
        Cell::text(format!("{} to {}", result.fewest_runs, result.most_runs))
    } else {
        Cell::count(result.most_runs)
    }
}

/// Evaluations as a bare number, and seconds with their unit.
fn budget_cell(entry: &SolverEntry) -> Cell {
    match (entry.evaluations, entry.time_limit) {
        (None, None) => Cell::named("none", "no limit"),
        (Some(budget), None) => Cell::text(budget.to_string()),
        (None, Some(seconds)) => Cell::text(format!("{seconds} s")),
        (Some(budget), Some(seconds)) => Cell::text(format!("{budget} or {seconds} s")),
    }
}
