//! A study's tests over runs, on each instance by itself.

use nvep_harness::stats::{holm, rank_sum, signed_rank};
use nvep_problem::Result;

use super::context::StudyReport;
use super::determinism::Determinism;
use super::pairs::{Outcome, OutcomeCounts, Pair, TestFamily};
use super::sample_size::{SampleSize, too_few_runs};
use crate::render::name_list;
use crate::render::page::{Block, Page};
use crate::render::table::{Cell, Format, Heading, Table};

/// One pair of solvers on one instance.
pub(super) struct RunTest {
    pub(super) instance: usize,
    pub(super) pair: Pair,
    pub(super) outcome: Outcome,
    a12: f64,
    /// `None` if all the results are tied, or if both solvers are deterministic.
    p: Option<f64>,
    p_holm: Option<f64>,
}

pub(super) struct RunTests {
    pub(super) family: TestFamily,
    pub(super) tests: Vec<RunTest>,
    /// The outcomes of each of the family's pairs, over the instances.
    counts: Vec<OutcomeCounts>,
    /// A warning if there are too few runs for some of the tests.
    pub(super) too_few_runs: Option<String>,
}

impl RunTests {
    /// A warning for the caption of a table with these tests' outcomes.
    pub(super) fn caption_warning(&self) -> String {
        self.too_few_runs.as_ref().map_or(String::new(), |warning| format!(" Warning: {warning}."))
    }
}

/// One solver's results on one instance, in percent of the reference, so that greater is better.
struct Scores {
    values: Vec<f64>,
    is_constant: bool,
}

/// The result of a test before Holm's correction.
struct Uncorrected {
    direction: Outcome,
    a12: f64,
    p: Option<f64>,
    /// Two constants have no sampling error, so any difference between them counts.
    is_certain: bool,
}

fn compare(solver: &Scores, rival: &Scores) -> Uncorrected {
    if !solver.is_constant && !rival.is_constant {
        let test = rank_sum(&solver.values, &rival.values);
        let direction = Outcome::of_scores(test.a12, 0.5);
        return Uncorrected { direction, a12: test.a12, p: test.p, is_certain: false };
    }
    // A constant has one value, so this pairs it with each run of the other solver.
    let with_rival = |&value: &f64| rival.values.iter().map(move |&other| (value, other));
    let pairs: Vec<(f64, f64)> = solver.values.iter().flat_map(with_rival).collect();
    let (test, is_certain) = (signed_rank(&pairs), solver.is_constant && rival.is_constant);
    Uncorrected {
        direction: Outcome::of_scores(test.r_plus, test.r_minus),
        a12: (test.wins as f64 + test.ties as f64 / 2.0) / pairs.len() as f64,
        p: test.p().filter(|_| !is_certain),
        is_certain,
    }
}

impl StudyReport<'_> {
    pub(super) fn test_over_runs(&self) -> RunTests {
        let family = self.family.over_runs(self.protocol.instances.len());
        let pairs = family.pairs();
        let (mut tests, mut counts) = (Vec::new(), vec![OutcomeCounts::default(); pairs.len()]);
        for instance in 0..self.protocol.instances.len() {
            let scores: Vec<Option<Scores>> =
                (0..family.solvers).map(|solver| self.scores(solver, instance)).collect();
            let test = |pair: &Pair| {
                Some(compare(scores[pair.solver].as_ref()?, scores[pair.rival].as_ref()?))
            };
            let results: Vec<Option<Uncorrected>> = pairs.iter().map(test).collect();
            let corrected =
                holm(&results.iter().map(|result| result.as_ref()?.p).collect::<Vec<_>>());
            for (index, (result, p_holm)) in results.into_iter().zip(corrected).enumerate() {
                let Some(Uncorrected { direction, a12, p, is_certain }) = result else { continue };
                let outcome = if is_certain { direction } else { direction.if_significant(p_holm) };
                counts[index].add(outcome);
                tests.push(RunTest { instance, pair: pairs[index], outcome, a12, p, p_holm });
            }
        }
        let too_few_runs = too_few_runs(&self.sample_sizes(), family, &counts);
        RunTests { family, tests, counts, too_few_runs }
    }

    fn scores(&self, solver: usize, instance: usize) -> Option<Scores> {
        let runs = self.summary.solvers[solver].get(instance)?;
        // Where the clock ended a run, even a deterministic solver may give another result next time.
        let is_constant = self.determinism[solver].is_deterministic()
            && runs.deviation == 0.0
            && runs.cut_short == 0;
        let gaps = if is_constant { &runs.gaps[..1] } else { &runs.gaps };
        Some(Scores { values: gaps.iter().map(|gap| 100.0 - gap).collect(), is_constant })
    }

    fn sample_sizes(&self) -> Vec<SampleSize> {
        let solvers = self.summary.solvers.iter().zip(&self.determinism);
        solvers
            .map(|(solver, &determinism)| {
                let runs = solver.sets().map(|(_, runs)| runs.gaps.len()).min();
                SampleSize::new(determinism, runs.unwrap_or(1))
            })
            .collect()
    }

    /// Sentences that say which tests over runs were used.
    pub(super) fn method_over_runs(&self, family: TestFamily) -> String {
        let mut text = format!(
            "Wilcoxon rank-sum tests compare the runs on each instance {}.",
            self.correction(family)
        );
        let labels = |keep: fn(Determinism) -> bool| {
            let solvers = (0..family.solvers).filter(|&solver| keep(self.determinism[solver]));
            name_list(solvers.map(|solver| self.name(solver)))
        };
        if let Some(labels) = labels(Determinism::is_deterministic) {
            text += &format!(
                " Comparisons with a deterministic solver ({labels}) use the signed-rank test."
            );
        }
        if self.determinism.iter().filter(|solver| solver.is_deterministic()).count() > 1 {
            text += " Two deterministic solvers are compared without a test.";
        }
        if let Some(labels) = labels(|determinism| determinism == Determinism::SingleRun) {
            text += &format!(
                " A solver with one run per instance ({labels}) is assumed to be deterministic."
            );
        }
        text
    }

    pub(super) fn add_tests_over_runs(&self, page: &mut Page, tests: &RunTests) -> Result<()> {
        if tests.counts.is_empty() {
            return Ok(());
        }
        page.add(Block::Section("Tests over runs".into()))?;
        self.add_comparison(page, self.counts_table(tests))?;
        page.add(Block::Collapsed("Each test".into()))?;
        self.add_comparison(page, self.tests_table(tests))?;
        page.add(Block::EndCollapsed)
    }

    fn counts_table(&self, tests: &RunTests) -> Table {
        let row = |(pair, counts): (Pair, &OutcomeCounts)| {
            let counts = Outcome::ALL.map(|outcome| Cell::count(counts.of(outcome)));
            self.pair_cells(pair).into_iter().chain(counts).collect()
        };
        let caption = format!(
            "For each pair, the number of instances on which the solver is significantly better, \
             on which the difference is not significant, and on which the rival is significantly \
             better. {}{}",
            self.method_over_runs(tests.family),
            tests.caption_warning()
        );
        let mut headings = Heading::all(&["solver", "rival"]);
        headings.extend(Outcome::ALL.map(|outcome| Heading::new(outcome.key(), outcome.words())));
        let rows = tests.family.pairs().into_iter().zip(&tests.counts).map(row);
        Table::new("rank-sum-counts", caption, headings, rows)
    }

    fn tests_table(&self, tests: &RunTests) -> Table {
        let row = |test: &RunTest| {
            let mut row = vec![self.instance_cell(test.instance)];
            row.extend(self.pair_cells(test.pair));
            row.extend([
                match test.p {
                    None if test.outcome != Outcome::Same => {
                        Cell::named("", "none: both deterministic")
                    }
                    p => Cell::p_value(p),
                },
                Cell::optional(test.p_holm, Format::Probability),
                Cell::number(test.a12, Format::Decimals(2)),
                Cell::named(test.outcome.key(), test.outcome.words()),
            ]);
            row
        };
        let caption = format!(
            "{} A12 is the probability that a run of the solver beats a run of its rival; a tie \
             counts as half a win.{}",
            self.method_over_runs(tests.family),
            tests.caption_warning()
        );
        let mut headings = Heading::all(&["instance", "solver", "rival"]);
        let others =
            [("p_value", "p"), ("p_holm", "Holm p"), ("a12", "A12"), ("outcome", "outcome")];
        headings.extend(others.map(|(key, title)| Heading::new(key, title)));
        Table::new("rank-sum", caption, headings, tests.tests.iter().map(row))
    }
}
