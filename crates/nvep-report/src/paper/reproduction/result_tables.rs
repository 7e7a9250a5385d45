//! Tables 5 to 10, with the printed tables' own columns.

use nvep_harness::summary::RunSet;
use nvep_problem::Result;

use super::comparison::{BY_QUALITY, BY_TIME, Comparison, Ranked, compare_rankings};
use super::data::{Reproduction, percent};
use super::output::{OurTable, Output};
use crate::paper::claims::Evidence;
use crate::paper::printed::{PROPOSED, PrintedColumn, Quantity, STRONGEST, display_name};
use crate::render::and_list;
use crate::render::page::Block;
use crate::render::table::{Better, Cell, Format, Heading, mark_best};
use crate::study::kind_of_time;

pub(super) const MARKS: &str = "Each row's best distance is bold, and its second best underlined.";

impl Reproduction<'_> {
    pub(super) fn result_tables(&self) -> Result<Vec<Output>> {
        let times = format!("Mean {} seconds per run.", kind_of_time(self.study));
        let tables = [
            (
                "distances of the fireworks algorithms",
                "The distance's mean and standard deviation; the smallest deviation is marked too. FWA is the \
                     standard fireworks algorithm. dynFWA adapts its explosion amplitude, edFWA decreases it \
                     exponentially, and MFWA adds local search to edFWA.".to_owned(),
            ),
            ("times of the fireworks algorithms", times.clone()),
            (
                "distances of MFWA and H1 to H4",
                "MFWA's mean distance, and the distances of our reconstructions of four heuristics. H3 and H4 build one \
                 order by a simple rule. H1 and H2 are their rollouts, which look ahead before each choice."
                    .to_owned(),
            ),
            ("times of MFWA and H1 to H4", times.clone()),
            (
                "distances and competitive ratios of PSO, WWO and TBVLS",
                "The mean distances of MFWA, and of our reconstructions of particle swarm optimisation (PSO), water \
                     wave optimisation (WWO) and tabu-based variable neighbourhood local search (TBVLS). A ratio is the \
                     mean divided by MFWA's mean.".to_owned(),
            ),
            ("times of PSO, WWO and TBVLS", format!("{times} A ratio is the time divided by MFWA's time.")),
        ];
        (5..)
            .zip(tables)
            .map(|(number, (title, description))| self.results(number, title, description))
            .collect()
    }

    /// The runs and the limits of a table's solvers, grouping solvers with equal limits.
    fn limits_in(&self, number: usize) -> Result<String> {
        let mut groups: Vec<(String, Vec<String>)> = Vec::new();
        let columns = self.printed.measured().filter(|column| column.table.number == number);
        for column in columns.filter(|column| column.quantity == Quantity::Mean) {
            let (limits, name) = (self.limits_of(column.solver)?, display_name(column.solver));
            match groups.iter_mut().find(|group| group.0 == limits) {
                Some((_, names)) => names.push(name),
                None => groups.push((limits, vec![name])),
            }
        }
        let describe = |(limits, names): &(String, Vec<String>)| match groups.len() {
            1 => format!("{limits} for each algorithm"),
            _ => format!("{limits} for {}", and_list(names)),
        };
        Ok(groups.iter().map(describe).collect::<Vec<_>>().join("; "))
    }

    fn results(&self, number: usize, title: &'static str, description: String) -> Result<Output> {
        let columns: Vec<PrintedColumn<'_>> =
            self.printed.results().filter(|column| column.table.number == number).collect();
        let has_ratios = columns.iter().any(|column| column.is_ratio);
        let has_deviations = columns.iter().any(|column| column.quantity == Quantity::Deviation);
        let mut headings = vec![Heading::new("instance", "instance")];
        let mut rows: Vec<Vec<Cell>> = self
            .protocol
            .instances
            .iter()
            .map(|instance| vec![Cell::text(&instance.label)])
            .collect();
        for column in &columns {
            let (name, noun) = (display_name(column.solver), column.quantity.noun());
            headings.push(match () {
                () if has_ratios => {
                    Heading::new(column.key, if column.is_ratio { "ratio" } else { noun })
                        .under(&name)
                }
                () if has_deviations => Heading::new(column.key, name).under(noun),
                () => Heading::new(column.key, name),
            });
            rows.iter_mut().zip(self.cells(column)?).for_each(|(row, cell)| row.push(cell));
        }
        if columns
            .iter()
            .any(|column| (column.solver, column.quantity) == (STRONGEST, Quantity::Mean))
        {
            headings.push(
                Heading::new(format!("{STRONGEST}_evaluations"), "evaluations")
                    .under(&display_name(STRONGEST)),
            );
            rows.iter_mut()
                .zip(self.runs(STRONGEST)?)
                .for_each(|(row, runs)| row.push(Cell::optional(runs.evaluations, Format::WHOLE)));
        }
        let is_of_times = columns[0].quantity == Quantity::Seconds;
        let details = match is_of_times {
            true => String::new(),
            false => format!("Each instance had {}. {MARKS}", self.limits_in(number)?),
        };
        let ours = OurTable { title, description, details, headings, rows };
        let is_ours = |label: &str| self.position(label).is_some();
        let mut output =
            self.beside(ours, self.printed.table(number), is_ours, self.compare(&columns));
        if let Block::SideBySide { left, right } = &mut output.content {
            let rows = [left].into_iter().chain(right).flat_map(|table| &mut table.rows);
            rows.for_each(|row| mark_best_results(&mut row[1..], &columns));
        }
        Ok(output)
    }

    /// Compares the ranking of a table's solvers, and for distances also the sizes of their gaps.
    fn compare(&self, columns: &[PrintedColumn<'_>]) -> Comparison {
        let quantity = columns[0].quantity;
        let (value, criterion): (fn(&Evidence, &str) -> Option<f64>, _) = match quantity {
            Quantity::Seconds => (Evidence::mean_seconds, BY_TIME),
            _ => (Evidence::mean_gap, BY_QUALITY),
        };
        let solvers =
            columns.iter().filter(|column| column.quantity == quantity && !column.is_ratio);
        let items = Vec::from_iter(solvers.filter_map(|PrintedColumn { solver, .. }| {
            let (printed, ours) =
                (value(&self.printed_evidence, solver)?, value(&self.our_evidence, solver)?);
            Some(Ranked { name: display_name(solver), printed, ours })
        }));
        let mut comparison = compare_rankings(&items, criterion);
        // TBVLS has no printed gap, because the others are measured from it.
        let is_far = |item: &&Ranked| {
            item.printed > 0.0 && !(0.5..=2.0).contains(&(item.ours / item.printed))
        };
        let far =
            Vec::from_iter(items.iter().filter(is_far).map(|Ranked { name, printed, ours }| {
                format!("{name} ({} here, {} in the paper)", percent(*ours), percent(*printed))
            }));
        if quantity == Quantity::Mean && !far.is_empty() {
            comparison.sentence +=
                &format!("; the gaps differ more than twofold for {}", and_list(&far));
        }
        comparison
    }

    /// Our values for a printed column.
    fn cells(&self, column: &PrintedColumn<'_>) -> Result<Vec<Cell>> {
        let measure = |runs: &RunSet| match column.quantity {
            Quantity::Mean => Cell::number(runs.mean, Format::Distance),
            Quantity::Deviation => Cell::number(runs.deviation, Format::Deviation),
            Quantity::Seconds => Cell::optional(runs.seconds, Format::SECONDS),
        };
        let ratio = |runs, base| Some(measure(runs).value()? / measure(base).value()?);
        let cell = |(runs, base)| {
            if column.is_ratio {
                Cell::optional(ratio(runs, base), Format::Decimals(3))
            } else {
                measure(runs)
            }
        };
        Ok(self.runs(column.solver)?.into_iter().zip(self.runs(PROPOSED)?).map(cell).collect())
    }
}

/// Marks the best means and the best deviations among the `cells` of one row.
fn mark_best_results(cells: &mut [Cell], columns: &[PrintedColumn<'_>]) {
    for (quantity, better) in
        [(Quantity::Mean, Better::Greater), (Quantity::Deviation, Better::Smaller)]
    {
        let rivals = cells
            .iter_mut()
            .zip(columns)
            .filter(|(_, column)| column.quantity == quantity && !column.is_ratio);
        mark_best(rivals.map(|(cell, _)| cell), better);
    }
}
