//! What makes a comparison of a study's solvers unfair.
//!
//! Each check looks at one solver, and describes how it was treated differently from the others.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use nvep_harness::Study;
use nvep_harness::protocol::{Implementation, SolverEntry};
use nvep_harness::stats::mean;
use nvep_harness::summary::{RunSet, Selection, SolverRuns, Summary};
use nvep_problem::message::count_of;

use super::determinism::Determinism;
use crate::render::figure::Name;
use crate::render::name_list;
use crate::render::table::number::significant;

/// Budgets that differ by at most this factor count as equal.
const BUDGET_TOLERANCE: f64 = 1.05;
/// A measured time may exceed its limit by this factor, since a run ends a little after the limit.
const TIME_TOLERANCE: f64 = 1.1;
/// A solver that uses less than this share of its budget is at a disadvantage.
const MIN_SHARE_USED: f64 = 0.5;
/// A solver of unknown language that evaluates this many times more slowly may be interpreted.
const INTERPRETED_SLOWDOWN: f64 = 5.0;
const MAX_IN_CAPTION: usize = 5;
const MAX_WARNINGS: usize = 40;

/// One way in which one solver is not treated like the others. Both texts follow its name.
struct Imbalance {
    /// What differed, for captions. It is in the past tense, so that it suits several solvers too.
    fact: String,
    /// What differed and what to do about it, for a warning.
    description: String,
}

impl Imbalance {
    fn new(fact: impl Into<String>, more: &str) -> Self {
        let fact = fact.into();
        Self { description: format!("{fact}{more}"), fact }
    }
}

pub(super) struct Fairness {
    /// The budget that most solvers had, in words.
    pub(super) usual_budget: Option<String>,
    pub(super) budgets_differ: bool,
    /// Each imbalance, with its solver's index.
    imbalances: Vec<(usize, Imbalance)>,
    /// Warnings that captions do not repeat.
    study_warnings: Vec<String>,
}

impl Fairness {
    pub(super) fn of(
        study: &Study,
        summary: &Summary,
        shared: &Selection,
        determinism: &[Determinism],
    ) -> Self {
        let (usual, mut imbalances, mut budgets_differ) = (usual_entry(summary), Vec::new(), false);
        let compiled = typical_compiled_solver(summary, determinism);
        for (index, (solver, &determinism)) in summary.solvers.iter().zip(determinism).enumerate() {
            let is_shared = shared.solvers.binary_search(&index).is_ok();
            let is_stochastic = !determinism.is_deterministic();
            let budget = usual.and_then(|usual| other_budget(solver, usual, determinism));
            budgets_differ |= budget.is_some();
            let checks = [
                budget,
                unused_time(solver).filter(|_| is_stochastic),
                unused_evaluations(solver).filter(|_| is_stochastic),
                compiled.filter(|_| is_stochastic).and_then(|rival| interpreted(solver, rival)),
                fewer_instances(solver, summary.references.len(), is_shared),
                usual.and_then(|usual| fewer_runs(solver, usual)),
                cut_short(solver),
            ];
            imbalances.extend(checks.into_iter().flatten().map(|imbalance| (index, imbalance)));
        }
        let identical = (summary.solvers.iter().zip(determinism))
            .filter(|&(_, &determinism)| determinism == Determinism::IdenticalRuns)
            .map(|(solver, _)| &*solver.label);
        let mut study_warnings = Vec::from_iter(identical.map(identical_runs));
        study_warnings.extend_from_slice(study.warnings());
        study_warnings.extend(study.protocol().dependence());
        if study.origins().count() > 1 {
            study_warnings.push(
                "the runs come from several machines or versions of nvep, so their times may not \
                 be comparable"
                    .into(),
            );
        }
        Self {
            usual_budget: usual.map(SolverEntry::budget),
            budgets_differ,
            imbalances,
            study_warnings,
        }
    }

    /// Every warning, as a sentence without its full stop.
    pub(super) fn warnings(&self, names: &[Name]) -> Vec<String> {
        let (listed, omitted) = self.imbalances.split_at(self.imbalances.len().min(MAX_WARNINGS));
        let listed = listed
            .iter()
            .map(|(solver, found)| format!("{} {}", names[*solver].key, found.description));
        let omitted = (!omitted.is_empty()).then(|| {
            format!("{} more warnings about unequal conditions are not shown", omitted.len())
        });
        listed.chain(omitted).chain(self.study_warnings.iter().cloned()).collect()
    }

    /// A clause for captions, which says what differed for which solvers.
    pub(super) fn caution(&self, names: &[Name]) -> Option<String> {
        let mut facts: Vec<(&str, Vec<&str>)> = Vec::new();
        for (solver, Imbalance { fact, .. }) in self.imbalances.iter().take(MAX_WARNINGS) {
            let name = &*names[*solver].shown;
            match facts.iter_mut().find(|(known, _)| known == fact) {
                Some((_, solvers)) => solvers.push(name),
                None => facts.push((fact, vec![name])),
            }
        }
        facts.truncate(MAX_IN_CAPTION);
        let omitted =
            self.imbalances.len() - facts.iter().map(|(_, solvers)| solvers.len()).sum::<usize>();
        let clauses = (facts.into_iter())
            .filter_map(|(fact, solvers)| Some(format!("{} {fact}", name_list(solvers)?)))
            .chain((omitted > 0).then(|| format!("and {}", count_of(omitted, "other difference"))));
        let clauses = clauses.reduce(|text, clause| format!("{text}; {clause}"))?;
        Some(format!("the conditions were not equal: {clauses}"))
    }
}

fn has_limit(entry: &SolverEntry) -> bool {
    entry.evaluations.is_some() || entry.time_limit.is_some()
}

/// The first solver of the experiment that has the most common limits.
fn usual_entry(summary: &Summary) -> Option<&SolverEntry> {
    let mut counts = BTreeMap::new();
    for entry in summary.solvers.iter().filter_map(|solver| solver.entry.as_ref()) {
        *counts.entry(entry.budget()).or_insert(0) += 1;
    }
    let entries =
        summary.solvers.iter().chain(&summary.trials).filter_map(|solver| solver.entry.as_ref());
    entries
        .filter(|entry| has_limit(entry))
        .min_by_key(|entry| Reverse((counts.get(&entry.budget()).copied(), entry.runs)))
}

/// The greatest `value` over the instances, unless an instance lacks it.
fn greatest(solver: &SolverRuns, value: fn(&RunSet) -> Option<f64>) -> Option<f64> {
    solver.sets().try_fold(0.0, |max: f64, (_, runs)| Some(max.max(value(runs)?)))
}

fn are_equal_limits(a: Option<f64>, b: Option<f64>) -> bool {
    a.zip(b).map_or(a == b, |(a, b)| a.max(b) <= BUDGET_TOLERANCE * a.min(b))
}

fn other_budget(
    solver: &SolverRuns,
    usual: &SolverEntry,
    determinism: Determinism,
) -> Option<Imbalance> {
    let difference = match solver.entry.as_ref().filter(|entry| has_limit(entry)) {
        Some(entry) => {
            let evaluations = |entry: &SolverEntry| entry.evaluations.map(|budget| budget as f64);
            // A deterministic solver gets the study's time limit, but not its evaluations.
            let is_exempt = determinism.is_deterministic() && entry.evaluations.is_none();
            let is_equal = are_equal_limits(entry.time_limit, usual.time_limit)
                && (is_exempt || are_equal_limits(evaluations(entry), evaluations(usual)));
            (!is_equal).then(|| format!("had a budget of {}", entry.budget()))?
        }
        None => other_use(solver, usual)?,
    };
    let fact = format!("{difference} (the usual budget is {})", usual.budget());
    Some(Imbalance::new(fact, ""))
}

/// A solver that has no limit, or that ran elsewhere, is judged by what its runs used.
fn other_use(solver: &SolverRuns, usual: &SolverEntry) -> Option<String> {
    let is_included = solver.entry.is_none();
    if let Some(budget) = usual.evaluations.map(|budget| budget as f64) {
        // A trace alone shows the last improvement of a run, and not its end.
        let states_end = greatest(solver, |runs| runs.evaluations).is_some();
        return match greatest(solver, |runs| runs.most_evaluations) {
            None => Some("reported no `evaluations`, so the budget cannot be checked".into()),
            Some(used) if used > BUDGET_TOLERANCE * budget => {
                Some(format!("used up to {used} evaluations"))
            }
            Some(used) if is_included && states_end && used < MIN_SHARE_USED * budget => {
                Some(format!("used at most {used} evaluations"))
            }
            Some(_) => None,
        };
    }
    let limit = usual.time_limit?;
    match greatest(solver, |runs| runs.seconds) {
        None => Some("reported no `seconds`, so the budget cannot be checked".into()),
        Some(used) if used > TIME_TOLERANCE * limit => {
            Some(format!("used up to {} seconds", significant(used, 3)))
        }
        Some(used) if is_included && used < MIN_SHARE_USED * limit => {
            Some(format!("used at most {} seconds", significant(used, 3)))
        }
        Some(_) => None,
    }
}

/// The time limit of a solver that has no limit on evaluations.
fn time_budget(solver: &SolverRuns) -> Option<f64> {
    solver.entry.as_ref().filter(|entry| entry.evaluations.is_none())?.time_limit
}

fn unused_time(solver: &SolverRuns) -> Option<Imbalance> {
    let limit = time_budget(solver)?;
    let seconds = solver.sets().filter_map(|(_, runs)| runs.seconds);
    let short: Vec<f64> = seconds.filter(|&seconds| seconds < MIN_SHARE_USED * limit).collect();
    (!short.is_empty()).then(|| {
        let more = format!(
            " on {} of {}: on average it stopped after {} s of \
             {limit} s; relax its stopping criterion, so that it uses all its time",
            short.len(),
            count_of(solver.sets().len(), "instance"),
            significant(mean(short.iter().copied()), 2)
        );
        Imbalance::new("left most of the time unused", &more)
    })
}

fn unused_evaluations(solver: &SolverRuns) -> Option<Imbalance> {
    let budget = solver.entry.as_ref()?.evaluations?;
    // Runs that reached the optimum lost nothing, and `cut_short` warns of those that timed out.
    let sets = solver.sets().filter(|(_, runs)| runs.gap() > 0.0 && runs.cut_short == 0);
    let used = sets.filter_map(|(_, runs)| runs.evaluations);
    let few: Vec<f64> = used.filter(|&used| used < MIN_SHARE_USED * budget as f64).collect();
    (!few.is_empty()).then(|| {
        let more = format!(
            " on {} of {}: on average it stopped after {:.0} of \
             {budget} evaluations; relax its stopping criterion or restart it, so that it uses \
             its whole budget",
            few.len(),
            count_of(solver.sets().len(), "instance"),
            mean(few.iter().copied())
        );
        Imbalance::new("left most of the budget unused", &more)
    })
}

/// The implementation of included runs is unknown.
pub(super) fn implementation(solver: &SolverRuns) -> Implementation {
    solver.entry.as_ref().map_or(Implementation::Unknown, |entry| entry.implementation)
}

pub(super) fn is_compiled(solver: &SolverRuns) -> bool {
    matches!(implementation(solver), Implementation::BuiltIn | Implementation::Rust)
}

fn mean_evaluations(solver: &SolverRuns) -> Option<f64> {
    solver.sets().map(|(_, runs)| runs.evaluations).collect::<Option<Vec<_>>>().map(mean)
}

/// Whether the clock, and not a number of evaluations, limited the solver.
fn is_timed(solver: &SolverRuns) -> bool {
    time_budget(solver).is_some() || solver.sets().any(|(_, runs)| runs.cut_short > 0)
}

/// Of the compiled stochastic solvers that the clock limited, the one with the median evaluations.
fn typical_compiled_solver<'a>(
    summary: &'a Summary,
    determinism: &[Determinism],
) -> Option<&'a SolverRuns> {
    let mut timed: Vec<(f64, &SolverRuns)> = (summary.solvers.iter().zip(determinism))
        .filter(|(solver, determinism)| {
            !determinism.is_deterministic() && is_compiled(solver) && is_timed(solver)
        })
        .filter_map(|(solver, _)| Some((mean_evaluations(solver)?, solver)))
        .collect();
    timed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    timed.get(timed.len() / 2).map(|&(_, solver)| solver)
}

fn interpreted(solver: &SolverRuns, compiled: &SolverRuns) -> Option<Imbalance> {
    if solver.entry.is_some() && !is_timed(solver) {
        return None;
    }
    let (evaluations, compiled_evaluations) =
        (mean_evaluations(solver)?, mean_evaluations(compiled)?);
    let (fact, cause) = match implementation(solver) {
        Implementation::Python => (
            "ran in Python, with the same time limit as compiled solvers",
            format!("{} is written in Python, so", solver.label),
        ),
        Implementation::Unknown if INTERPRETED_SLOWDOWN * evaluations < compiled_evaluations => (
            "made far fewer evaluations than the compiled solvers",
            format!("if {} is written in Python or MATLAB,", solver.label),
        ),
        _ => return None,
    };
    let description = format!(
        "made {evaluations:.0} evaluations per run, and the compiled solver {} made \
         {compiled_evaluations:.0}; {cause} equal time limits compare the languages as well as \
         the algorithms; also compare the solvers with equal numbers of evaluations",
        compiled.label
    );
    Some(Imbalance { fact: fact.into(), description })
}

fn fewer_instances(solver: &SolverRuns, instances: usize, is_shared: bool) -> Option<Imbalance> {
    let covered = solver.sets().len();
    let consequence = if is_shared {
        ", so results over several instances use only the instances on which all solvers ran"
    } else {
        ", but on none that all other solvers ran on, so it is left out of results over several \
         instances"
    };
    (covered < instances).then(|| {
        Imbalance::new(format!("ran on {covered} of the {instances} instances"), consequence)
    })
}

fn fewer_runs(solver: &SolverRuns, usual: &SolverEntry) -> Option<Imbalance> {
    let fewest = solver.sets().map(|(_, runs)| runs.gaps.len()).min()?;
    (solver.entry.is_none() && fewest < usual.runs).then(|| {
        Imbalance::new(
            format!("had only {} on some instance", count_of(fewest, "run")),
            &format!(
                ", while other solvers had {}; if these are the best of more runs, the solver \
                 looks better than it is",
                usual.runs
            ),
        )
    })
}

fn identical_runs(solver: &str) -> String {
    format!(
        "{solver} has identical runs on each instance, so the tests treat it as deterministic; a \
         deterministic solver needs only `runs = 1`, and a stochastic solver needs a different \
         seed for each run"
    )
}

fn cut_short(solver: &SolverRuns) -> Option<Imbalance> {
    let entry = solver.entry.as_ref()?;
    let cut: usize = solver.sets().map(|(_, runs)| runs.cut_short as usize).sum();
    // For a solver that has no other end, the time limit is simply its budget.
    let is_budget = time_budget(solver).is_some() && entry.name != "exact";
    (cut > 0 && !is_budget).then(|| {
        Imbalance::new(
            "stopped early at a time or memory limit",
            &format!(" in {}", count_of(cut, "run")),
        )
    })
}
