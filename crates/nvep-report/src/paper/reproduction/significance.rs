//! Table 11: MFWA against each rival, by Wilcoxon's signed-rank test.

use nvep_harness::stats::signed_rank;
use nvep_problem::Result;
use nvep_problem::message::count_of;

use super::comparison::Comparison;
use super::data::Reproduction;
use super::output::{OurTable, Output};
use crate::paper::claims::rule::{LEVEL, MIN_FLEETS};
use crate::paper::printed::{PROPOSED, PrintedTable, Quantity, display_name};
use crate::render::and_list;
use crate::render::table::{Cell, Heading};
use crate::study::signed_rank_cells;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Better,
    Worse,
    NotSignificant,
}

impl Outcome {
    fn of(r_plus: f64, r_minus: f64, p: Option<f64>) -> Self {
        match p {
            Some(p) if p < LEVEL && r_plus > r_minus => Self::Better,
            Some(p) if p < LEVEL => Self::Worse,
            _ => Self::NotSignificant,
        }
    }

    fn printed(table: &PrintedTable, row: usize) -> Self {
        let [r_plus, r_minus, p] = [3, 4, 5].map(|column| table.rows[row][column].value);
        // Where MFWA loses, the printed p is one-sided.
        Self::of(r_plus, r_minus, Some(if r_plus < r_minus { 2.0 * (1.0 - p) } else { p }))
    }
}

/// Such as "better than FWA and H1, and worse than TBVLS".
fn in_words(outcomes: &[(String, Outcome)]) -> String {
    let parts = [
        (Outcome::Better, "significantly better than"),
        (Outcome::Worse, "significantly worse than"),
        (Outcome::NotSignificant, "not significantly different from"),
    ];
    let parts = parts.into_iter().filter_map(|(outcome, words)| {
        let rivals = outcomes.iter().filter(|found| found.1 == outcome);
        let rivals = Vec::from_iter(rivals.map(|found| found.0.clone()));
        (!rivals.is_empty()).then(|| format!("{words} {}", and_list(&rivals)))
    });
    Vec::from_iter(parts).join(", and ")
}

impl Reproduction<'_> {
    pub(super) fn table_11(&self) -> Result<Output> {
        let (printed, fleets) = (self.printed.table(11), self.protocol.instances.len());
        let (mut rows, mut same, mut different) = (Vec::new(), Vec::new(), Vec::new());
        let mut misprinted = Vec::new();
        for (index, rival) in printed.labels.iter().enumerate() {
            let pairs = self.runs(PROPOSED)?.into_iter().zip(self.runs(rival)?);
            let test =
                signed_rank(&Vec::from_iter(pairs.map(|(one, other)| (one.mean, other.mean))));
            let mut row = vec![Cell::named(rival, display_name(rival))];
            row.extend(signed_rank_cells(&test));
            row.extend([test.p_normal, test.p_exact].map(|p| match fleets {
                ..MIN_FLEETS => Cell::named("", "too few fleets"),
                _ => Cell::p_value(p),
            }));
            rows.push(row);
            let outcome = Outcome::of(test.r_plus, test.r_minus, test.p());
            let means =
                |solver| self.printed.first(solver, Quantity::Mean).map(|column| column.values());
            let corrected =
                signed_rank(&Vec::from_iter(means(PROPOSED)?.into_iter().zip(means(rival)?)));
            let corrected = Outcome::of(corrected.r_plus, corrected.r_minus, corrected.p());
            if corrected != Outcome::printed(printed, index) {
                misprinted.push((display_name(rival), corrected));
            }
            let is_same = outcome == Outcome::printed(printed, index);
            if is_same { &mut same } else { &mut different }.push((display_name(rival), outcome));
        }
        let too_few = format!(
            "{} cannot give a significant result, because the test needs at least {MIN_FLEETS}",
            count_of(fleets, "fleet")
        );
        let mut sentence = match (in_words(&same), in_words(&different)) {
            (same, _) if different.is_empty() => format!("Same outcomes: MFWA is {same}"),
            (_, different) if same.is_empty() => {
                format!("Different outcomes: our MFWA is {different}")
            }
            (same, different) => format!(
                "Different outcomes: as in the paper, our MFWA is {same}; unlike in the paper, it is {different}"
            ),
        };
        if !misprinted.is_empty() {
            sentence += &format!(
                "; with corrected p-values, however, the paper's MFWA is {}",
                in_words(&misprinted)
            );
        }
        let (comparison, details) = match fleets {
            ..MIN_FLEETS => (Comparison::remark(format!("No test: {too_few}")), too_few + "."),
            _ => (Comparison { agrees: Some(different.is_empty()), sentence }, String::new()),
        };
        let titles = ["MFWA against", "wins", "ties", "losses", "R+", "R-", "p", "exact p"];
        let keys = printed.keys.iter().map(String::as_str).chain(["p_exact"]);
        let ours = OurTable {
            title: "significance tests",
            description: format!(
                "Two-sided Wilcoxon signed-rank tests on the mean distances. R+ and R- are the rank sums of MFWA's wins and losses. The column p uses the \
                 normal approximation, as the paper does. Significant means that the exact p is below {LEVEL}, \
                 which needs at least {MIN_FLEETS} instances that are not ties."
            ),
            details,
            headings: keys.zip(titles).map(|(key, title)| Heading::new(key, title)).collect(),
            rows,
        };
        // The printed tests are over all of the paper's instances.
        let has_all = self.printed.instances().iter().all(|label| self.position(label).is_some());
        Ok(self.beside(ours, printed, |_| has_all, comparison))
    }
}
