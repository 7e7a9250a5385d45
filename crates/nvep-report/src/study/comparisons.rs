//! A study's tests. Each instance counts once, by its mean gap.

use nvep_core::Result;
use nvep_harness::analysis::{SolverRuns, friedman, holm, signed_rank};

use super::context::StudyReport;
use super::shared::signed_rank_cells;
use crate::render::figure::{Figure, rank_diagram};
use crate::render::page::Block;
use crate::render::table::{Cell, Format, Heading, Table};

/// With more solvers, each is compared with the baseline alone.
const MOST_PAIRED: usize = 20;

/// The mean distance in percent of the reference: greater is better, and ties are relative to 100.
fn score(solver: &SolverRuns, instance: usize) -> Option<f64> {
    solver.get(instance).map(|runs| 100.0 - runs.gap())
}

impl StudyReport<'_> {
    pub(super) fn comparisons(&self) -> Result<Vec<Block>> {
        let mut blocks = vec![Block::Section("Tests".into())];
        if self.summary.solvers.len() > 1 {
            blocks.push(Block::Table(self.wilcoxon()));
        }
        blocks.extend(self.friedman()?);
        Ok(blocks)
    }

    fn wilcoxon(&self) -> Table {
        let (solvers, count) = (&self.summary.solvers, self.summary.solvers.len());
        let pairs: Vec<(usize, usize)> = match count {
            ..=MOST_PAIRED => (0..count)
                .flat_map(|first| (first + 1..count).map(move |second| (first, second)))
                .collect(),
            _ => (0..count)
                .filter(|&other| other != self.baseline)
                .map(|other| (self.baseline, other))
                .collect(),
        };
        let test = |&(first, second): &(usize, usize)| {
            let shared = (0..self.protocol.instances.len()).filter_map(|instance| {
                score(&solvers[first], instance).zip(score(&solvers[second], instance))
            });
            signed_rank(&shared.collect::<Vec<_>>())
        };
        let tests: Vec<_> = pairs.iter().map(test).collect();
        let corrected = holm(&tests.iter().map(|test| test.p()).collect::<Vec<_>>());
        let rows =
            pairs.iter().zip(&tests).zip(corrected).map(|((&(first, second), test), corrected)| {
                let better = corrected.filter(|&p| p < 0.05).map(|_| {
                    &*solvers[if test.r_plus > test.r_minus { first } else { second }].label
                });
                let mut row =
                    vec![Cell::text(&solvers[first].label), Cell::text(&solvers[second].label)];
                row.extend(signed_rank_cells(test));
                row.extend([
                    Cell::p_value(test.p()),
                    Cell::optional(corrected, Format::Probability),
                    Cell::text(better.unwrap_or("")),
                ]);
                row
            });
        let mut headings = Heading::all(&["first", "second", "wins", "ties", "losses"]);
        headings.extend(
            [
                ("r_plus", "R+"),
                ("r_minus", "R-"),
                ("p_value", "p"),
                ("p_holm", "Holm p"),
                ("better", "better at 0.05"),
            ]
            .map(|(key, title)| Heading::new(key, title)),
        );
        let caption = "Wilcoxon signed-rank tests on the instances' mean gaps, two-sided; exact for up to 200 untied pairs. Wins are the first solver's. Holm's correction covers this table.";
        Table::new("wilcoxon", caption, headings, rows)
    }

    fn friedman(&self) -> Result<Vec<Block>> {
        let instances = self.protocol.instances.len();
        let (complete, partial): (Vec<&SolverRuns>, Vec<&SolverRuns>) =
            self.summary.solvers.iter().partition(|solver| self.cells(solver).count() == instances);
        let rows: Vec<Vec<f64>> = (0..instances)
            .map(|instance| complete.iter().filter_map(|solver| score(solver, instance)).collect())
            .collect();
        let Some(result) = friedman(&rows) else {
            return Ok(vec![Block::Paragraph(
                "Friedman's test needs two instances, and two solvers that ran on all of them."
                    .into(),
            )]);
        };
        let mut caption = "Friedman's test on the mean gaps, with tie correction, and Nemenyi's critical difference at 0.05. Rank 1 is the best.".to_owned();
        if !partial.is_empty() {
            let labels: Vec<&str> = partial.iter().map(|solver| &*solver.label).collect();
            caption += &format!(" Left out, for lack of some instances: {}.", labels.join(", "));
        }
        let shown = |value| Cell::optional(value, Format::Decimals(2));
        let test = vec![
            shown(result.test.map(|test| test.0)),
            Cell::count(complete.len() - 1),
            Cell::p_value(result.test.map(|test| test.1)),
            shown(Some(result.critical_difference)),
        ];
        let ranks: Vec<(&str, f64)> =
            complete.iter().map(|solver| &*solver.label).zip(result.mean_ranks).collect();
        let rank_rows =
            ranks.iter().map(|&(label, rank)| vec![Cell::text(label), shown(Some(rank))]);
        let rank_table = Table::new(
            "ranks",
            "Mean ranks over the instances.",
            Heading::all(&["solver", "mean rank"]),
            rank_rows,
        );
        let svg = rank_diagram("Mean ranks; 1 is the best", ranks, result.critical_difference)?;
        Ok(vec![
            Block::Table(Table::new(
                "friedman",
                caption,
                Heading::all(&[
                    "chi squared",
                    "degrees of freedom",
                    "p value",
                    "critical difference",
                ]),
                [test],
            )),
            Block::Table(rank_table),
            Block::Figures(vec![Figure {
                name: "critical-difference".into(),
                caption: "A bar joins solvers that Nemenyi's test does not tell apart.".into(),
                svg,
            }]),
        ])
    }
}
