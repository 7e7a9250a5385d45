//! The tables that papers print: instances by solvers, with "mean ± deviation" and a +/=/− mark.

use nvep_harness::stats::is_tie;
use nvep_harness::summary::RunSet;

use super::context::StudyReport;
use super::convergence::reference_name;
use super::design::{Measure, percent_of};
use super::over_runs::RunTests;
use super::pairs::{Outcome, OutcomeCounts};
use super::precision::{MeanFormats, distance_formats, gap_formats};
use crate::render::table::{Cell, Format, Heading, Mark, Table};

const MEANS_DISAGREE: &str = " ‡: the means suggest the opposite of the test. The test compares the ranks of the \
    runs, while a few poor runs can decide a mean.";

/// One solver on one instance.
struct Entry<'a> {
    runs: &'a RunSet,
    /// The mean and the standard deviation of the table's measure.
    mean: f64,
    deviation: f64,
    formats: MeanFormats,
    is_best: bool,
    /// The solver's outcome against the baseline, which has none itself.
    outcome: Option<Outcome>,
    /// Whether the test favours one of the solver and the baseline, and the means favour the other.
    means_disagree: bool,
}

impl Entry<'_> {
    /// A mean that looks like the best one after rounding is bold too, unless their marks differ.
    fn cell(&self, best: &[&Self]) -> Cell {
        let mean = |entry: &Self| entry.formats.mean.show(entry.mean);
        let outcome = |entry: &Self| entry.outcome.unwrap_or(Outcome::Same);
        let mut text = mean(self);
        let is_bold = self.is_best
            || best.iter().any(|best| mean(best) == text && outcome(best) == outcome(self));
        if self.runs.gaps.len() > 1 {
            // After "±", a rounded 0.00 reads better than the bound <0.01.
            let format = match self.formats.deviation {
                Format::Nonzero(decimals) => Format::Decimals(decimals),
                other => other,
            };
            text += &format!(" ± {}", format.show(self.deviation));
        }
        if let Some(outcome) = self.outcome {
            text += &format!(" ({}){}", outcome.sign(), if self.means_disagree { "‡" } else { "" });
        }
        Cell::numeric_text(text).marked(if is_bold { Mark::Best } else { Mark::Plain })
    }
}

impl StudyReport<'_> {
    pub(super) fn comparison(&self, tests: &RunTests, measure: Measure) -> Table {
        let entries = self.entries(tests, measure);
        let row = |(instance, entries): (usize, &Vec<Option<Entry<'_>>>)| {
            // Tied entries look alike, so one for each mark is enough.
            let with_mark = |outcome| {
                entries.iter().flatten().find(|entry| entry.is_best && entry.outcome == outcome)
            };
            let marks = [None].into_iter().chain(Outcome::ALL.map(Some));
            let best = Vec::from_iter(marks.filter_map(with_mark));
            let cells = entries
                .iter()
                .map(|entry| entry.as_ref().map_or(Cell::default(), |entry| entry.cell(&best)));
            [self.instance_cell(instance)].into_iter().chain(cells).collect()
        };
        let (name, quantity, mean_key) = match measure {
            Measure::Distance => ("comparison", "distance".to_owned(), "mean"),
            Measure::Gap => {
                let reference = reference_name(&self.summary.references, None);
                ("comparison-gaps", format!("gap to the {reference}, in percent"), "mean_gap")
            }
        };
        let mut caption =
            format!("Mean ± standard deviation of the {quantity}; the best mean is in bold.");
        let has_rivals = self.summary.solvers.len() > 1;
        if has_rivals {
            let has_disagreement =
                entries.iter().flatten().flatten().any(|entry| entry.means_disagree);
            caption += &format!(
                " The mark + means that this column's solver is significantly better than {}, − that it is \
                 worse, and = neither; the last row counts these marks.{} {}{}",
                self.baseline_name(),
                if has_disagreement { MEANS_DISAGREE } else { "" },
                self.method_over_runs(tests.family),
                tests.caption_warning()
            );
        }
        let rows = entries
            .iter()
            .enumerate()
            .map(row)
            .chain(has_rivals.then(|| self.counts_row(&entries)));
        Table {
            has_totals_row: has_rivals,
            baseline_column: Some(1 + self.family.baseline),
            csv: Some(Box::new(self.tidy(&entries, mean_key))),
            ..Table::new(name, caption, self.solver_headings(), rows)
        }
    }

    /// The entries by instance, and then by solver.
    fn entries(&self, tests: &RunTests, measure: Measure) -> Vec<Vec<Option<Entry<'_>>>> {
        let on_instance = |instance: usize| {
            let sets = || self.summary.solvers.iter().map(|solver| solver.get(instance));
            let best = sets().flatten().map(|runs| runs.mean).fold(0.0, f64::max);
            let (reference, formats) = (
                self.summary.references[instance].distance,
                distance_formats(self.summary, instance),
            );
            let entry = |runs| {
                let &RunSet { mean, deviation, .. } = runs;
                let is_best = is_tie(mean, best);
                let (mean, deviation, formats) = match (measure, percent_of(deviation, reference)) {
                    (Measure::Distance, _) => (mean, deviation, formats),
                    (Measure::Gap, deviation) => {
                        (runs.gap(), deviation, gap_formats(runs, deviation))
                    }
                };
                Entry {
                    runs,
                    mean,
                    deviation,
                    formats,
                    is_best,
                    outcome: None,
                    means_disagree: false,
                }
            };
            sets().map(|runs| runs.map(entry)).collect()
        };
        let mut entries: Vec<Vec<Option<Entry<'_>>>> =
            (0..self.protocol.instances.len()).map(on_instance).collect();
        for test in &tests.tests {
            if let Some((rival, outcome)) = test.pair.seen_by(self.family.baseline, test.outcome)
                && let Some(entry) = &mut entries[test.instance][rival]
                && let Some(baseline) =
                    self.summary.solvers[self.family.baseline].get(test.instance)
            {
                entry.outcome = Some(outcome.reversed());
                let by_means = Outcome::of_scores(baseline.mean, entry.runs.mean);
                let is_contradicted = is_tie(baseline.mean, entry.runs.mean) || by_means != outcome;
                entry.means_disagree = outcome != Outcome::Same && is_contradicted;
            }
        }
        entries
    }

    fn counts_row(&self, entries: &[Vec<Option<Entry<'_>>>]) -> Vec<Cell> {
        let cell = |solver: usize| {
            if solver == self.family.baseline {
                return Cell::numeric_text("baseline");
            }
            let mut counts = OutcomeCounts::default();
            let outcomes = entries.iter().filter_map(|row| row[solver].as_ref()?.outcome);
            outcomes.for_each(|outcome| counts.add(outcome));
            Cell::numeric_text(Outcome::ALL.map(|outcome| counts.of(outcome).to_string()).join("/"))
        };
        let title = Cell::text(Outcome::ALL.map(Outcome::sign).join("/"));
        [title].into_iter().chain((0..self.summary.solvers.len()).map(cell)).collect()
    }

    /// The same results for programs: a row for each entry, and one value in each cell.
    fn tidy(&self, entries: &[Vec<Option<Entry<'_>>>], mean_key: &str) -> Table {
        let rows = entries.iter().enumerate().flat_map(|(instance, entries)| {
            entries.iter().enumerate().filter_map(move |(solver, entry)| {
                let Entry { mean, deviation, is_best, outcome, .. } = entry.as_ref()?;
                Some(vec![
                    self.instance_cell(instance),
                    self.solver_cell(solver),
                    Cell::number(*mean, Format::Plain),
                    Cell::number(*deviation, Format::Plain),
                    Cell::count(usize::from(*is_best)),
                    outcome.map_or(Cell::default(), |outcome| Cell::text(outcome.key())),
                ])
            })
        });
        Table::new(
            "",
            "",
            Heading::all(&["instance", "solver", mean_key, "std", "best", "outcome"]),
            rows,
        )
    }
}
