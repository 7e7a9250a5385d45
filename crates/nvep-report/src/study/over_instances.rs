//! A study's tests over instances. Each instance counts once, by its mean gap.

use nvep_harness::stats::{Friedman, SignedRank, friedman, holm, signed_rank};
use nvep_problem::Result;

use super::context::StudyReport;
use super::describe::signed_rank_cells;
use super::pairs::{Outcome, Pair};
use super::sample_size::too_few_instances;
use crate::render::figure::{Figure, rank_diagram};
use crate::render::page::{Block, Page};
use crate::render::table::{Cell, Format, Heading, Table};

/// One pair of solvers on the instances that both ran on.
pub(super) struct InstanceTest {
    pub(super) pair: Pair,
    result: SignedRank,
    p_holm: Option<f64>,
}

impl InstanceTest {
    pub(super) fn instances(&self) -> usize {
        self.result.wins + self.result.ties + self.result.losses
    }

    pub(super) fn outcome(&self) -> Outcome {
        Outcome::of_scores(self.result.r_plus, self.result.r_minus).if_significant(self.p_holm)
    }
}

pub(super) struct InstanceTests {
    pub(super) tests: Vec<InstanceTest>,
    /// A warning if there are too few instances for any of the tests.
    pub(super) too_few_instances: Option<String>,
}

impl StudyReport<'_> {
    pub(super) fn test_over_instances(&self) -> InstanceTests {
        let test = |&pair: &Pair| self.compare_on(pair, 0..self.protocol.instances.len());
        let pairs = self.family.pairs();
        let results: Vec<SignedRank> = pairs.iter().map(test).collect();
        let corrected = holm(&results.iter().map(SignedRank::p).collect::<Vec<_>>());
        let family_size = corrected.iter().flatten().count().max(1);
        let tests: Vec<InstanceTest> = (pairs.into_iter().zip(results).zip(corrected))
            .map(|((pair, result), p_holm)| InstanceTest { pair, result, p_holm })
            .collect();
        let instances = tests.iter().map(InstanceTest::instances).max();
        let too_few_instances = instances.and_then(|count| too_few_instances(count, family_size));
        InstanceTests { tests, too_few_instances }
    }

    /// The signed-rank test of `pair` on those of `instances` that both solvers ran on.
    pub(super) fn compare_on(
        &self,
        pair: Pair,
        instances: impl Iterator<Item = usize>,
    ) -> SignedRank {
        let both =
            |instance| self.score(pair.solver, instance).zip(self.score(pair.rival, instance));
        signed_rank(&instances.filter_map(both).collect::<Vec<_>>())
    }

    /// The mean distance in percent of the reference: greater is better, and ties are relative to 100.
    fn score(&self, solver: usize, instance: usize) -> Option<f64> {
        self.summary.solvers[solver].get(instance).map(|runs| 100.0 - runs.gap())
    }

    pub(super) fn add_tests_over_instances(
        &self,
        page: &mut Page,
        tests: &InstanceTests,
    ) -> Result<()> {
        let InstanceTests { tests, too_few_instances } = tests;
        let dependence = self.protocol.dependence();
        let mut note = too_few_instances
            .as_ref()
            .map_or(String::new(), |warning| format!("Warning: {warning}. "));
        if dependence.is_some() {
            note += "Warning: some fleets are identical or share their random numbers, so they are not independent.";
        }
        page.add(Block::Section("Tests over instances".into()))?;
        page.add(Block::Warnings(
            dependence.into_iter().chain(too_few_instances.clone()).collect(),
        ))?;
        if !tests.is_empty() {
            self.add_comparison(page, Table { note: note.clone(), ..self.wilcoxon(tests) })?;
        }
        let scores = |&instance: &usize| {
            self.shared.solvers.iter().filter_map(|&solver| self.score(solver, instance)).collect()
        };
        let Some(result) = friedman(&self.shared.instances.iter().map(scores).collect::<Vec<_>>())
        else {
            return page.add(Block::Paragraph(
                "Friedman's test is left out, because it needs at least two solvers that ran on \
                 the same two or more instances."
                    .into(),
            ));
        };
        self.add_comparison(page, Table { note, ..self.friedman(&result) })?;
        self.add_comparison(page, self.ranks(&result))?;
        page.add(Block::Figures(vec![self.diagram(&result, tests)?]))
    }

    fn wilcoxon(&self, tests: &[InstanceTest]) -> Table {
        let row = |test: &InstanceTest| {
            let mut row: Vec<Cell> = self.pair_cells(test.pair).into();
            row.extend(signed_rank_cells(&test.result));
            row.extend([
                match test.instances() {
                    0 => Cell::named("", "no shared instance"),
                    _ => Cell::p_value(test.result.p()),
                },
                Cell::optional(test.p_holm, Format::Probability),
                match test.outcome() {
                    Outcome::Better => self.solver_cell(test.pair.solver),
                    Outcome::Same => Cell::named("", "not significant"),
                    Outcome::Worse => self.solver_cell(test.pair.rival),
                },
            ]);
            row
        };
        let mut headings = Heading::all(&["first", "second", "wins", "ties", "losses"]);
        let others = [
            ("r_plus", "R+"),
            ("r_minus", "R-"),
            ("p_value", "p"),
            ("p_holm", "Holm p"),
            ("better", "better"),
        ];
        headings.extend(others.map(|(key, title)| Heading::new(key, title)));
        let caption = format!(
            "Two-sided Wilcoxon signed-rank tests on the mean gaps of the instances. Wins and \
             losses are counted for the first solver. R+ and R- are the rank sums of its wins and \
             of its losses. The last column says which solver is significantly better {}.",
            self.correction(self.family)
        );
        Table::new("wilcoxon", caption, headings, tests.iter().map(row))
    }

    fn friedman(&self, result: &Friedman) -> Table {
        let caption = format!(
            "Friedman's test on the mean gaps of {}, corrected for ties. The critical difference \
             is the smallest difference of mean ranks that is significant in Nemenyi's test at \
             the 5% level.",
            self.shared_instances()
        );
        let row = vec![
            Cell::optional(result.statistic, Format::Decimals(2)),
            Cell::count(self.shared.solvers.len() - 1),
            Cell::p_value(result.p),
            Cell::number(result.critical_difference, Format::Decimals(2)),
        ];
        let titles = ["chi squared", "degrees of freedom", "p value", "critical difference"];
        Table::new("friedman", caption, Heading::all(&titles), [row])
    }

    fn ranks(&self, result: &Friedman) -> Table {
        let row = |(&solver, &rank): (&usize, &f64)| {
            vec![self.solver_cell(solver), Cell::number(rank, Format::Decimals(2))]
        };
        let caption = format!("Mean ranks over {}. Rank 1 is the best.", self.shared_instances());
        let rows = self.shared.solvers.iter().zip(&result.mean_ranks).map(row);
        Table::new("ranks", caption, Heading::all(&["solver", "mean rank"]), rows)
    }

    fn diagram(&self, result: &Friedman, tests: &[InstanceTest]) -> Result<Figure> {
        let drawn = self.drawn();
        let ranked = self.shared.solvers.iter().zip(&result.mean_ranks);
        let (solvers, ranks): (Vec<usize>, Vec<_>) = ranked
            .filter(|(solver, _)| drawn.contains(solver))
            .map(|(&solver, &rank)| (solver, (&self.names[solver], rank)))
            .unzip();
        let are_alike = |a: usize, b: usize| {
            let alike = Some((solvers[b], Outcome::Same));
            tests.iter().any(|test| test.pair.seen_by(solvers[a], test.outcome()) == alike)
        };
        let baseline = solvers.iter().position(|&solver| solver == self.family.baseline);
        let baseline = baseline.filter(|_| self.family.against_baseline);
        let drawing =
            rank_diagram("Mean ranks", &ranks, self.shared.solvers.len(), baseline, are_alike)?;
        let joins = if self.family.against_baseline {
            format!(
                "A bar or a line joins the baseline, {}, to each solver that does not differ \
                 significantly from it in the Wilcoxon tests. The other solvers were not tested \
                 against each other.",
                self.baseline_name()
            )
        } else {
            "A thick bar joins a group of solvers that do not differ significantly in the Wilcoxon \
             tests. A thin line joins two solvers that do not differ significantly from each \
             other; it says nothing about the solvers between them."
                .to_owned()
        };
        let caption =
            format!("Mean ranks over {}; rank 1 is the best. {joins}", self.shared_instances());
        Ok(self.figure("critical-difference", caption, drawing))
    }
}
