//! Which solvers are deterministic. Their result on an instance is a constant, and not a sample.

use nvep_harness::protocol::{Implementation, Protocol, SolverEntry};
use nvep_harness::summary::SolverRuns;

/// Fewer repeats of a result than this may be a coincidence.
const MIN_IDENTICAL_REPEATS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Determinism {
    Stochastic,
    /// The solver declares that it is deterministic.
    Known,
    /// A solver that declares nothing has one run per instance, in a study that repeats the runs of others.
    SingleRun,
    /// A user's solver gave identical results in all its runs, although they are not optimal.
    IdenticalRuns,
}

impl Determinism {
    /// What the experiment alone shows, before anything has run.
    pub(super) fn of_entry(entry: &SolverEntry, protocol: &Protocol) -> Self {
        match entry.is_deterministic {
            Some(true) => Self::Known,
            None if entry.runs == 1 && repeats_runs(protocol) => Self::SingleRun,
            _ => Self::Stochastic,
        }
    }

    pub(super) fn of_runs(solver: &SolverRuns, protocol: &Protocol) -> Self {
        let has_single_runs = || solver.sets().all(|(_, runs)| runs.gaps.len() == 1);
        let entry = solver.entry.as_ref();
        let is_built_in =
            entry.is_some_and(|entry| entry.implementation == Implementation::BuiltIn);
        match entry.and_then(|entry| entry.is_deterministic) {
            Some(true) => Self::Known,
            None if has_single_runs() && repeats_runs(protocol) => Self::SingleRun,
            // A user's solver that is meant to be stochastic may ignore its seed by mistake.
            _ if !is_built_in && has_identical_runs(solver) => Self::IdenticalRuns,
            _ => Self::Stochastic,
        }
    }

    pub(super) fn is_deterministic(self) -> bool {
        self != Self::Stochastic
    }
}

/// In a study with one run of everything, a single run says nothing about the solver.
fn repeats_runs(protocol: &Protocol) -> bool {
    protocol.solvers.iter().any(|entry| entry.runs > 1)
}

/// Optimal runs are left out, since a good stochastic solver repeats the optimum too.
fn has_identical_runs(solver: &SolverRuns) -> bool {
    let suboptimal = || solver.sets().map(|(_, runs)| runs).filter(|runs| runs.gap() > 0.0);
    let repeats: usize = suboptimal().map(|runs| runs.gaps.len() - 1).sum();
    repeats >= MIN_IDENTICAL_REPEATS && suboptimal().all(|runs| runs.deviation == 0.0)
}
