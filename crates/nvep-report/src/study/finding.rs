//! The sentences with which a report opens: which solver is best, which solvers the tests cannot
//! tell apart from it, and on what terms.

use nvep_harness::stats::{SignedRank, is_tie};
use nvep_problem::message::count_of;

use super::context::StudyReport;
use super::convergence::reference_name;
use super::over_instances::InstanceTests;
use super::over_runs::RunTests;
use super::pairs::{Outcome, OutcomeCounts, Pair, TestFamily};
use super::precision::mean_gap_format;
use crate::render::{name_in_sentence, name_list};

/// From this many rivals on, the last clause counts them instead of naming them.
const MIN_COUNTED: usize = 4;

/// How the subject of the finding compares with a rival. The rival's name goes between the parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Relation {
    /// The clause's position in the sentence. The rivals that are beaten come last.
    order: u8,
    before: &'static str,
    after: &'static str,
    /// Whether the clause denies a difference, so that its names are joined by "or".
    is_negative: bool,
}

impl Relation {
    fn over_instances(outcome: Outcome) -> Self {
        let (order, before) = match outcome {
            Outcome::Worse => (0, "is significantly worse than"),
            Outcome::Same => (1, "is not significantly different from"),
            Outcome::Better => (2, "is significantly better than"),
        };
        Self { order, before, after: "", is_negative: outcome == Outcome::Same }
    }

    /// `None` if the two solvers share no instance.
    fn over_runs(counts: OutcomeCounts, has_too_few_runs: bool) -> Option<Self> {
        let counts = Outcome::ALL.map(|outcome| counts.of(outcome));
        let (order, before, after) = match counts {
            [0, 0, 0] => return None,
            [1, 0, 0] => (5, "is better than", ""),
            [_, 0, 0] => (5, "is better than", " on every instance"),
            [(1..), _, 0] => (4, "is better than", " on some instances"),
            [(1..), _, _] => (3, "is better than", " on some instances but worse on others"),
            [0, _, 0] if has_too_few_runs => {
                (2, "cannot be distinguished from", " with so few runs")
            }
            [0, _, 0] => (2, "is not significantly different from", ""),
            [0, 0, 1] => (0, "is worse than", ""),
            [0, 0, _] => (0, "is worse than", " on every instance"),
            [0, _, _] => (1, "is worse than", " on some instances"),
        };
        Some(Self { order, before, after, is_negative: matches!(counts, [0, _, 0]) })
    }
}

impl StudyReport<'_> {
    /// The finding rests on the tests over instances. If there are too few instances for those, it
    /// rests on the tests over runs.
    pub(super) fn finding(&self, over_instances: &InstanceTests, over_runs: &RunTests) -> String {
        let mut ranking: Vec<(usize, f64)> =
            self.shared.solvers.iter().map(|&solver| (solver, self.mean_gap(solver))).collect();
        ranking.sort_by(|(_, a), (_, b)| a.total_cmp(b));
        let (best, _) = ranking[0];
        let subject =
            |family: TestFamily| if family.against_baseline { family.baseline } else { best };
        let opening = |family: TestFamily, usual: &str, first: &str| match family.against_baseline {
            true => format!("{first} {}", self.shared_instances()),
            false => usual.to_owned(),
        };
        let (comparison, tests) = if over_instances.too_few_instances.is_none() {
            let family = self.family;
            let rivals = rivals_over_instances(over_instances, subject(family));
            let tests = format!(
                "Wilcoxon signed-rank tests over the instances {}",
                self.correction(family)
            );
            let opening = opening(family, "In the tests", "In the tests over");
            (self.comparison_sentence(&opening, family, subject(family), rivals), tests)
        } else {
            let family = over_runs.family;
            let rivals = rivals_over_runs(over_runs, subject(family));
            let usual = "There are too few instances to test these averages, so the runs were \
                compared on each instance separately. In those tests";
            let opening = opening(family, usual, "In separate tests of the runs on");
            let tests = format!("Wilcoxon tests on each instance {}", self.correction(family));
            (self.comparison_sentence(&opening, family, subject(family), rivals), tests)
        };
        let terms = match comparison {
            Some(_) => format!("{}. The tests are {tests}.", self.terms()),
            None => format!("{}.", self.terms()),
        };
        let (shown, all) = (self.summary.solvers.len(), self.selected.whole.solvers.len());
        let selection = (shown < all)
            .then(|| format!("This report shows {shown} of the study's {all} solvers."));
        let mut results = [Some(self.best_sentences(&ranking)), comparison];
        if self.family.against_baseline {
            results.reverse();
        }
        let conditions = [self.instance_selection(), selection, Some(terms), self.knowledge_note()];
        let sentences = results.into_iter().chain(conditions);
        sentences.flatten().collect::<Vec<_>>().join(" ")
    }

    /// `ranking` has each solver with its mean gap, the best first.
    fn best_sentences(&self, ranking: &[(usize, f64)]) -> String {
        let percent = |&(solver, gap): &(usize, f64)| match gap {
            0.0 => "0%".to_owned(),
            _ => mean_gap_format(self.summary, solver, &self.shared.instances, gap).show(gap) + "%",
        };
        let (_, smallest) = ranking[0];
        let tied = ranking.partition_point(|(_, gap)| is_tie(100.0 - gap, 100.0 - smallest));
        let names = name_list(ranking[..tied].iter().map(|&(solver, _)| self.name(solver)))
            .unwrap_or_default();
        let is_average = self.shared.instances.len() > 1;
        let scope = if is_average { "Averaged over" } else { "On" };
        let (gap, reference) =
            (percent(&ranking[0]), reference_name(&self.summary.references, None));
        let best = match tied {
            _ if ranking.len() == 1 => format!("{names} has a mean gap of {gap}"),
            1 => format!("the best solver is {names}, with a mean gap of {gap}"),
            _ => format!("the best solvers are {names}, each with a mean gap of {gap}"),
        };
        let mut text = format!("{scope} {}, {best} from the {reference}.", self.shared_instances());
        if let Some(next @ &(rival, _)) = ranking.get(tied) {
            let name = name_in_sentence(self.name(rival));
            text += &format!(" The next best is {name}, with {}.", percent(next));
            if tied == 1 && is_average {
                let pair = Pair { solver: ranking[0].0, rival };
                let SignedRank { wins, ties, losses, .. } =
                    self.compare_on(pair, self.shared.instances.iter().copied());
                text += &format!(
                    " By mean gap, {names} is better than {name} on {}, equal on {ties} and worse \
                     on {losses}.",
                    count_of(wins, "instance")
                );
            }
        }
        text
    }

    /// `None` if `subject` has no rivals.
    fn comparison_sentence(
        &self,
        opening: &str,
        family: TestFamily,
        subject: usize,
        mut rivals: Vec<(Relation, usize)>,
    ) -> Option<String> {
        rivals.sort();
        let (last, _) = *rivals.last()?;
        let covers_all = rivals.len() + 1 == family.solvers;
        let clause = |group: &[(Relation, usize)]| {
            let (relation @ Relation { before, after, .. }, _) = group[0];
            let names = || group.iter().map(|&(_, rival)| self.name(rival));
            let names = match (group.len(), relation.is_negative) {
                (count @ MIN_COUNTED.., is_negative) if covers_all && relation == last => {
                    let which = match is_negative {
                        true => "any of the",
                        false if count == rivals.len() => "all",
                        false => "the",
                    };
                    format!("{which} {count} other solvers")
                }
                (2, true) => {
                    format!("either {}", Vec::from_iter(names().map(name_in_sentence)).join(" or "))
                }
                (3.., true) => format!("any of {}", name_list(names())?),
                _ => name_list(names())?,
            };
            Some(format!("{before} {names}{after}"))
        };
        let clauses: Vec<String> =
            rivals.chunk_by(|(a, _), (b, _)| a == b).filter_map(clause).collect();
        let clauses = match &clauses[..] {
            [] => return None,
            [only] => only.clone(),
            [others @ .., last] => format!("{}, and {last}", others.join(", ")),
        };
        let name = name_in_sentence(self.name(subject));
        Some(match family.against_baseline {
            true => format!("{opening}, the baseline ({name}) {clauses}."),
            false => format!("{opening}, {name} {clauses}."),
        })
    }

    /// The runs and the budget, without the last full stop.
    fn terms(&self) -> String {
        let stochastic = (self.summary.solvers.iter().zip(&self.determinism))
            .filter(|(_, determinism)| !determinism.is_deterministic());
        let runs =
            stochastic.flat_map(|(solver, _)| solver.sets()).map(|(_, runs)| runs.gaps.len());
        let runs = match (runs.clone().min(), runs.max()) {
            (Some(fewest), Some(most)) if fewest < most => format!("{fewest} to {most} runs"),
            (_, Some(runs)) => count_of(runs, "run"),
            _ => return "Every solver is deterministic".to_owned(),
        };
        let budget = self.fairness.usual_budget.as_ref().map_or(String::new(), |budget| {
            let usually = if self.fairness.budgets_differ { "usually " } else { "" };
            format!(", {usually}with a budget of {budget} per run")
        });
        let caution = self
            .fairness
            .caution(&self.names)
            .map_or(String::new(), |text| format!(". However, {text}"));
        format!("The stochastic solvers had {runs} per instance{budget}{caution}")
    }
}

fn rivals_over_instances(tests: &InstanceTests, subject: usize) -> Vec<(Relation, usize)> {
    let tests = tests.tests.iter().filter(|test| test.instances() > 0);
    let outcomes = tests.filter_map(|test| test.pair.seen_by(subject, test.outcome()));
    outcomes.map(|(rival, outcome)| (Relation::over_instances(outcome), rival)).collect()
}

fn rivals_over_runs(tests: &RunTests, subject: usize) -> Vec<(Relation, usize)> {
    let mut counts = vec![OutcomeCounts::default(); tests.family.solvers];
    let outcomes = tests.tests.iter().filter_map(|test| test.pair.seen_by(subject, test.outcome));
    outcomes.for_each(|(rival, outcome)| counts[rival].add(outcome));
    let relation = |counts| Relation::over_runs(counts, tests.too_few_runs.is_some());
    counts
        .into_iter()
        .zip(0..)
        .filter_map(|(counts, rival)| Some((relation(counts)?, rival)))
        .collect()
}
