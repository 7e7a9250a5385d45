//! Tables 5 to 11, with the printed tables' own rows and columns.

use nvep_core::Result;
use nvep_harness::analysis::signed_rank;

use super::Reproduction;
use crate::page::Block;
use crate::printed::{PROPOSED, Quantity, Results, STRONGEST, Sheet, display_name};
use crate::table::{Cell, Heading, Table, mark_leaders, number};

const MARKS: &str = "Best in bold, second underlined.";

impl Reproduction<'_> {
    /// Our table beside the printed one, which gets our headings as far as it has columns.
    pub(super) fn beside(
        &self,
        sheet: &Sheet,
        caption: &str,
        headings: Vec<Heading>,
        rows: Vec<Vec<Cell>>,
    ) -> (Table, Table) {
        let row = |(label, numbers): (&String, &Vec<crate::printed::Number>)| {
            let cells =
                numbers.iter().map(|printed| Cell::number(printed.value, |_| printed.to_string()));
            [Cell::text(display_name(label))].into_iter().chain(cells).collect()
        };
        let printed = Table::new(
            &sheet.name(),
            format!("Table {} as printed.", sheet.number),
            headings[..sheet.keys.len()].to_vec(),
            sheet.labels.iter().zip(&sheet.rows).map(row),
        );
        (
            self.sourced(Table::new(
                &sheet.name(),
                format!("Table {}. {caption}", sheet.number),
                headings,
                rows,
            )),
            printed,
        )
    }

    pub(super) fn result_tables(&self) -> Result<Vec<Block>> {
        let budget = self.protocol.evaluations;
        let captions = [
            format!(
                "Mean and standard deviation of the fireworks variants' distance, over {} runs of {budget} evaluations. {MARKS}",
                self.runs(PROPOSED)?[0].gaps.len()
            ),
            "Mean CPU seconds of the fireworks variants.".to_owned(),
            format!(
                "MFWA's mean distance beside the heuristics H1 to H4, which are reconstructions. {MARKS}"
            ),
            "Mean CPU seconds of MFWA and H1 to H4.".to_owned(),
            format!(
                "Mean distance, and its ratio to MFWA's, of PSO, WWO and TBVLS, which are reconstructions. TBVLS runs to its own stop. {MARKS}"
            ),
            "Mean CPU seconds of MFWA, PSO, WWO and TBVLS, and their ratios to MFWA's.".to_owned(),
        ];
        (5..)
            .zip(captions)
            .map(|(number, caption)| self.results(number, &caption))
            .chain([self.significance()])
            .collect()
    }

    fn results(&self, number: usize, caption: &str) -> Result<Block> {
        let columns: Vec<Results<'_>> =
            self.printed.results().filter(|column| column.sheet.number == number).collect();
        let has_ratios = columns.iter().any(|column| column.is_ratio);
        let has_deviations = columns.iter().any(|column| column.quantity == Quantity::Deviation);
        let mut headings = vec![Heading::new("instance", "instance")];
        let mut rows: Vec<Vec<Cell>> =
            self.printed.instances().iter().map(|label| vec![Cell::text(label)]).collect();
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
                .for_each(|(row, runs)| row.push(Cell::optional(runs.evaluations, number::whole)));
        }
        let (mut ours, mut printed) =
            self.beside(self.printed.table(number), caption, headings, rows);
        for row in ours.rows.iter_mut().chain(&mut printed.rows) {
            for (quantity, greater_is_better) in
                [(Quantity::Mean, true), (Quantity::Deviation, false)]
            {
                let rivals = row[1..]
                    .iter_mut()
                    .zip(&columns)
                    .filter(|(_, column)| column.quantity == quantity && !column.is_ratio);
                mark_leaders(rivals.map(|(cell, _)| cell), greater_is_better);
            }
        }
        Ok(Block::Beside(ours, printed))
    }

    /// Our values for a printed column.
    fn cells(&self, column: &Results<'_>) -> Result<Vec<Cell>> {
        let measure = |runs: &super::Runs| match column.quantity {
            Quantity::Mean => Cell::number(runs.mean, number::distance),
            Quantity::Deviation => Cell::number(runs.deviation, number::deviation),
            Quantity::Seconds => Cell::optional(runs.seconds, number::seconds),
        };
        let ratio = |own, base| Some(measure(own).value? / measure(base).value?);
        let cell = |(own, base)| {
            if column.is_ratio {
                Cell::optional(ratio(own, base), number::ratio)
            } else {
                measure(own)
            }
        };
        Ok(self.runs(column.solver)?.into_iter().zip(self.runs(PROPOSED)?).map(cell).collect())
    }

    fn significance(&self) -> Result<Block> {
        let sheet = self.printed.table(11);
        let row = |rival: &String| {
            let pairs: Vec<(f64, f64)> = self
                .runs(PROPOSED)?
                .iter()
                .zip(self.runs(rival)?)
                .map(|(own, other)| (own.mean, other.mean))
                .collect();
            let test = signed_rank(&pairs);
            let mut row = vec![Cell::named(rival, display_name(rival))];
            row.extend(Cell::signed_rank(&test));
            row.extend([test.p_normal, test.p_exact].map(Cell::p_value));
            Ok(row)
        };
        let titles = ["MFWA against", "wins", "ties", "losses", "R+", "R-", "p", "exact p"];
        let headings = sheet
            .keys
            .iter()
            .map(String::as_str)
            .chain(["p_exact"])
            .zip(titles)
            .map(|(key, title)| Heading::new(key, title));
        let caption = "Wilcoxon signed-rank tests on the instances' means, two-sided. Tied means are dropped; p is by the normal approximation.";
        let (ours, printed) = self.beside(
            sheet,
            caption,
            headings.collect(),
            sheet.labels.iter().map(row).collect::<Result<_>>()?,
        );
        Ok(Block::Beside(ours, printed))
    }
}
