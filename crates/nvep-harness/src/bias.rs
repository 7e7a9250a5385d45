//! Evidence that an external solver's runs are biased, which the records themselves cannot show.
//!
//! The manifest keeps the evidence, so that every report of the store repeats the warnings.

use std::collections::{BTreeMap, BTreeSet};

use nvep_problem::message::count_of;
use nvep_problem::wording::{Interface, Term};
use serde::{Deserialize, Serialize};

use crate::protocol::{Protocol, SolverEntry};
use crate::run_list::RunKey;

/// A shorter delay could be a garbage collection, and gives no warning.
const MIN_DELAY_SECONDS: f64 = 0.05;
/// A run is far over its time limit if it exceeds the limit by this share.
const OVERRUN_SHARE: f64 = 0.5;
/// The share of the time limit from which a late first evaluation counts as start-up.
const LATE_START_SHARE: f64 = 0.5;
/// The share of the time limit from which a pause that only a first run had counts as start-up.
const FIRST_RUN_PAUSE_SHARE: f64 = 0.2;

/// What was observed during one run of an external solver.
#[derive(Clone, Debug, Default)]
pub struct Observation {
    /// The run's duration.
    pub seconds: f64,
    /// The time before the first evaluation if the time limit ended the run, and otherwise 0.
    pub seconds_to_start: f64,
    /// A pause between evaluations that the solver's first run in a process had, and that its
    /// second run did not have. It is 0 if there was none.
    pub first_run_pause: f64,
    /// The solver's attributes that a run changed, and that a later run may read.
    pub changed_attributes: Vec<String>,
    /// Whether other threads of the process were computing before the run began.
    pub process_was_busy: bool,
    /// The evaluations that the solver made outside the run's budget.
    pub uncounted_evaluations: u64,
    /// Whether the solver read the fleet's fuel or consumption.
    pub read_fleet: bool,
    /// The version of the interpreter and of each package that the solver uses.
    pub versions: BTreeMap<String, String>,
}

/// The evidence about one solver. Of each kind, only the first case is kept.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Evidence {
    /// The versions of the code that made the stored runs.
    code_versions: BTreeSet<String>,
    /// The version of the code that was last given, even if it made no run.
    latest_code_version: Option<String>,
    /// The versions of the interpreter and of the packages with which the stored runs were made.
    versions: BTreeSet<BTreeMap<String, String>>,
    changed_attributes: Option<Vec<String>>,
    overrun_seconds: Option<f64>,
    start_up_seconds: Option<f64>,
    process_was_busy: bool,
    uncounted_evaluations: Option<u64>,
    read_fleet: bool,
    /// The instance and the number of a run that gave another result when it was last repeated.
    unrepeatable_run: Option<(String, usize)>,
}

impl Evidence {
    fn extend(&mut self, later: Self) {
        self.code_versions.extend(later.code_versions);
        self.versions.extend(later.versions);
        self.latest_code_version = later.latest_code_version.or(self.latest_code_version.take());
        self.changed_attributes = self.changed_attributes.take().or(later.changed_attributes);
        self.overrun_seconds = self.overrun_seconds.or(later.overrun_seconds);
        self.start_up_seconds = self.start_up_seconds.or(later.start_up_seconds);
        self.process_was_busy |= later.process_was_busy;
        self.read_fleet |= later.read_fleet;
        self.uncounted_evaluations = self.uncounted_evaluations.or(later.uncounted_evaluations);
        self.unrepeatable_run = self.unrepeatable_run.take().or(later.unrepeatable_run);
    }

    fn code_has_changed(&self) -> bool {
        let versions = || self.code_versions.iter().chain(&self.latest_code_version);
        versions().any(|one| versions().any(|other| one != other && are_comparable(one, other)))
    }

    fn warnings(&self, solver: &str, entry: &SolverEntry) -> impl Iterator<Item = String> + use<> {
        let (limit, fresh) = (entry.time_limit.unwrap_or_default(), fresh_argument(entry));
        let code = self.code_has_changed().then(|| {
            format!(
                "the code of {solver} has changed since some of its runs were stored, and the \
                 old runs are still used; to replace them, pass {fresh} to nvep.run"
            )
        });
        let state = self.changed_attributes.as_ref().map(|names| {
            format!(
                "{solver} carries state from one run to the next in `{}`, so its runs may not be \
                 independent; reset the state at the start of each call",
                names.join("`, `")
            )
        });
        let overrun = self.overrun_seconds.map(|seconds| {
            format!(
                "a run of {solver} took {seconds:.2} s, far over its time limit of {limit} s; nvep \
                 can stop a function only at an evaluation, so evaluate more often"
            )
        });
        let start_up = self.start_up_seconds.map(|seconds| {
            format!(
                "a run of {solver} spent {seconds:.2} s on start-up, such as compiling or \
                 importing, with a time limit of {limit} s; pass warm_up=True and {fresh} to \
                 do one-time work before the runs are timed"
            )
        });
        let busy = self.process_was_busy.then(|| {
            format!(
                "other threads were computing in the process that ran {solver}, and their CPU time \
                 counts against the solver's time limit; stop the threads, or pass processes=2"
            )
        });
        let uncounted = self.uncounted_evaluations.map(|count| uncounted_warning(solver, count));
        [code, state, overrun, start_up, busy, uncounted].into_iter().flatten()
    }
}

/// The evidence about each external solver, by its label. A design's trials share one item.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct BiasEvidence(BTreeMap<String, Evidence>);

impl BiasEvidence {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether there is any evidence about the solver, if only the version of its code.
    pub(crate) fn covers(&self, entry: &SolverEntry) -> bool {
        self.0.contains_key(&entry.group_label())
    }

    pub(crate) fn has_read_fleet(&self, entry: &SolverEntry) -> bool {
        self.0.get(&entry.group_label()).is_some_and(|evidence| evidence.read_fleet)
    }

    pub(crate) fn remove(&mut self, entry: &SolverEntry) {
        self.0.remove(&entry.group_label());
    }

    /// Adds the evidence of another store, whose records join this store's.
    pub(crate) fn extend(&mut self, other: &Self) {
        for (key, evidence) in &other.0 {
            self.0.entry(key.clone()).or_default().extend(evidence.clone());
        }
    }

    /// Records the code that the solver has now. Stored runs whose code is unknown, or cannot be
    /// compared with it, are assumed to come from this version.
    pub(crate) fn set_code_version(&mut self, entry: &SolverEntry, version: &str, has_runs: bool) {
        let evidence = self.0.entry(entry.group_label()).or_default();
        let had_changed = evidence.code_has_changed();
        let previous = evidence.latest_code_version.replace(version.to_owned());
        // Another interpreter cannot show that a change was undone, so the warning must stay.
        let unresolved =
            previous.filter(|previous| had_changed && !are_comparable(previous, version));
        evidence.code_versions.extend(unresolved);
        if has_runs && !evidence.code_versions.iter().any(|known| are_comparable(known, version)) {
            evidence.code_versions.insert(version.to_owned());
        }
    }

    /// Records a run that the latest code has made, and returns whether that added any evidence.
    pub(crate) fn add_run(&mut self, entry: &SolverEntry, run: Observation) -> bool {
        let is_long = |delay: f64, share: f64| {
            entry.time_limit.is_some_and(|limit| delay >= MIN_DELAY_SECONDS.max(share * limit))
        };
        let excess = run.seconds - entry.time_limit.unwrap_or_default();
        let delays = [
            (run.seconds_to_start, LATE_START_SHARE),
            (run.first_run_pause, FIRST_RUN_PAUSE_SHARE),
        ];
        let start_up = delays.into_iter().find(|&(delay, share)| is_long(delay, share));
        let evidence = self.0.entry(entry.group_label()).or_default();
        let before = evidence.clone();
        evidence.extend(Evidence {
            code_versions: before.latest_code_version.iter().cloned().collect(),
            latest_code_version: None,
            unrepeatable_run: None,
            versions: [run.versions].into(),
            changed_attributes: Some(run.changed_attributes).filter(|names| !names.is_empty()),
            overrun_seconds: is_long(excess, OVERRUN_SHARE).then_some(run.seconds),
            start_up_seconds: start_up.map(|(delay, _)| delay),
            process_was_busy: run.process_was_busy && entry.time_limit.is_some(),
            read_fleet: run.read_fleet,
            uncounted_evaluations: Some(run.uncounted_evaluations).filter(|&count| count > 0),
        });
        *evidence != before
    }

    /// Records the verdict of a verification: a run that gave another result, or none.
    pub(crate) fn set_unrepeatable_run(&mut self, group_label: String, run: Option<RunKey<'_>>) {
        let run = run.map(|key| (key.instance.to_owned(), key.run));
        self.0.entry(group_label).or_default().unrepeatable_run = run;
    }

    /// The warnings about the solvers that `protocol` has.
    pub(crate) fn warnings(&self, protocol: &Protocol) -> Vec<String> {
        let observed = self
            .solvers(protocol)
            .flat_map(|(evidence, solver, entry)| evidence.warnings(&solver, entry));
        observed.chain(self.repetition_warnings(protocol)).collect()
    }

    /// Those of the warnings that come from a verification.
    pub(crate) fn repetition_warnings(&self, protocol: &Protocol) -> Vec<String> {
        let warnings = self.solvers(protocol).filter_map(|(evidence, solver, entry)| {
            let (instance, run) = evidence.unrepeatable_run.as_ref()?;
            Some(format!(
                "run {run} of {solver} on instance {instance} gave another result when it was \
                 repeated from its seed. Either its code, settings or packages have changed, or it \
                 uses a generator that nvep does not seed (give that generator problem.seed), or \
                 an import inside it draws random numbers (import at the top). Remove the cause, and \
                 then pass {} to nvep.run",
                fresh_argument(entry)
            ))
        });
        warnings.collect()
    }

    /// The evidence about each solver of `protocol`, with the solver's name in a warning.
    fn solvers<'a>(
        &'a self,
        protocol: &'a Protocol,
    ) -> impl Iterator<Item = (&'a Evidence, String, &'a SolverEntry)> {
        let solvers = protocol.solvers.iter().map(|entry| (entry, entry.label.clone()));
        let trial = protocol.entries().nth(protocol.solvers.len());
        let design = trial.map(|entry| (entry, format!("the design's solver {}", entry.name)));
        solvers
            .chain(design)
            .filter_map(|(entry, solver)| Some((self.0.get(&entry.group_label())?, solver, entry)))
    }
}

/// The warning that a run of `solver` made `count` evaluations outside its budget.
pub fn uncounted_warning(solver: &str, count: u64) -> String {
    format!(
        "a run of {solver} made {} that nvep did not count, so comparisons with other solvers are \
         unfair; call problem.evaluate(order) instead of fleet.distance(order), and \
         nvep.solve(problem, ...) instead of nvep.solve(fleet, ...)",
        count_of(count as usize, "evaluation")
    )
}

/// Only Python can run the solver again, whichever interface reads the store.
fn fresh_argument(entry: &SolverEntry) -> String {
    Interface::Python.during(|| Term::FreshSolver(&entry.group_label()).to_string())
}

/// A version is `INTERPRETER:HASH`. The same code has another hash under another interpreter.
fn are_comparable(one: &str, other: &str) -> bool {
    one.split(':').next() == other.split(':').next()
}
