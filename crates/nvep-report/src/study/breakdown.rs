//! A study's results by size and by family.

use std::collections::BTreeMap;

use nvep_harness::protocol::Instance;
use nvep_harness::summary::GroupResult;
use nvep_problem::Result;

use super::context::StudyReport;
use super::precision::SECONDS;
use super::tables::quality_headings;
use crate::render::figure::{Axis, Figure, LineChart, Point, Series};
use crate::render::page::{Block, Page};
use crate::render::table::{Better, Cell, Table, mark_best};

/// What CSV files call the family of fleets that nvep did not generate.
const NO_FAMILY: &str = "files";

/// The shared instances in groups, and each solver's results on them.
struct Breakdown<Key> {
    keys: Vec<Key>,
    groups: Vec<Vec<usize>>,
    /// Each shared solver, with a result for each group.
    results: Vec<(usize, Vec<Option<GroupResult>>)>,
}

/// A result that is drawn against the number of vehicles.
struct Quantity {
    name: &'static str,
    axis_title: &'static str,
    csv_column: &'static str,
    value: fn(&GroupResult) -> Option<f64>,
}

const GAP: Quantity = Quantity {
    name: "gap",
    axis_title: "mean gap (%)",
    csv_column: "mean_gap",
    value: |result| Some(result.gap),
};
const TIME: Quantity = Quantity {
    name: "time",
    axis_title: "mean seconds per run",
    csv_column: "seconds",
    value: |result| result.seconds,
};

impl StudyReport<'_> {
    pub(super) fn add_breakdowns(&self, page: &mut Page) -> Result<()> {
        let sizes = self.breakdown(|instance| instance.vehicles)?;
        let families =
            self.breakdown(|instance| instance.family.clone().unwrap_or(NO_FAMILY.to_owned()))?;
        page.add(Block::Section("By size and family".into()))?;
        if sizes.keys.len() > 1 {
            page.add(Block::Figures(vec![
                self.against_size(&sizes, &GAP)?,
                self.against_size(&sizes, &TIME)?,
            ]))?;
        }
        self.add_comparison(
            page,
            self.grouped("size", "vehicles", &sizes, |&size| Cell::count(size)),
        )?;
        self.add_comparison(
            page,
            self.grouped("family", "family", &families, |name| match &**name {
                NO_FAMILY => Cell::named(name, "fleets from files"),
                _ => Cell::text(name),
            }),
        )
    }

    fn breakdown<Key: Ord>(&self, key: impl Fn(&Instance) -> Key) -> Result<Breakdown<Key>> {
        let mut groups = BTreeMap::<Key, Vec<usize>>::new();
        for &instance in &self.shared.instances {
            groups.entry(key(&self.protocol.instances[instance])).or_default().push(instance);
        }
        let (keys, groups): (Vec<_>, Vec<_>) = groups.into_iter().unzip();
        let result = |&solver: &usize| {
            Ok((solver, self.summary.by_group(solver, self.family.baseline, &groups)?))
        };
        let results = self.shared.solvers.iter().map(result).collect::<Result<_>>()?;
        Ok(Breakdown { keys, groups, results })
    }

    fn grouped<Key>(
        &self,
        criterion: &str,
        title: &str,
        breakdown: &Breakdown<Key>,
        cell: impl Fn(&Key) -> Cell,
    ) -> Table {
        const GAP_COLUMN: usize = 3;
        let rows = breakdown.keys.iter().enumerate().flat_map(|(group, key)| {
            let row = |(solver, results): &(usize, Vec<Option<GroupResult>>)| {
                let result = results[group]?;
                let instances = &breakdown.groups[group];
                let mut row =
                    vec![cell(key), self.solver_cell(*solver), Cell::count(instances.len())];
                row.extend(self.quality_cells(*solver, instances, &result));
                row.push(Cell::optional(result.seconds, SECONDS));
                Some(row)
            };
            let mut rows: Vec<Vec<Cell>> = breakdown.results.iter().filter_map(row).collect();
            mark_best(rows.iter_mut().map(|row| &mut row[GAP_COLUMN]), Better::Smaller);
            rows
        });
        let titles =
            [title, "solver", "instances", "mean gap %", "worst gap %", "success %", "seconds"];
        let caption = format!(
            "Results on {}, grouped by {criterion}. In each group, the best mean gap is in bold, \
             and the second best is underlined.",
            self.shared_instances()
        );
        Table::new(&format!("by-{criterion}"), caption, quality_headings(&titles), rows)
    }

    fn against_size(
        &self,
        sizes: &Breakdown<usize>,
        &Quantity { name, axis_title, csv_column, value }: &Quantity,
    ) -> Result<Figure> {
        let series = self.drawn().into_iter().enumerate().filter_map(|(style, solver)| {
            let (_, results) = sizes.results.iter().find(|(other, _)| *other == solver)?;
            let point = |(&size, result): (&usize, &Option<GroupResult>)| {
                Some(Point::new(size as f64, value(result.as_ref()?)?))
            };
            let points = sizes.keys.iter().zip(results).map(point).collect::<Option<_>>()?;
            Some(Series { name: self.names[solver].clone(), style, points })
        });
        let series: Vec<Series> = series.collect();
        let lines = LineChart {
            title: format!("Mean {name} against size"),
            x: Axis::fitting("vehicles", sizes.keys.iter().map(|&size| size as f64)),
            y: Axis::fitting(
                axis_title,
                series.iter().flat_map(|series| &series.points).map(|point| point.y),
            ),
            x_column: "vehicles",
            y_column: csv_column,
            series,
            reference: None,
        };
        let caption = format!(
            "Each solver's mean {name} against the number of vehicles, on {}.{}",
            self.shared_instances(),
            if name == TIME.name { self.language_note() } else { String::new() }
        );
        Ok(self.figure(format!("{name}-by-size"), caption, lines.render()?))
    }
}
