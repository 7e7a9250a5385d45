//! Solvers that another language runs. The harness still seeds, stores and resumes their runs.

use std::fmt;
use std::sync::Arc;

use nvep_problem::{Family, Fleet, Result};
use nvep_solvers::Registry;
use serde_json::Value;

pub use crate::bias::{Observation, uncounted_warning};
use crate::protocol::{Protocol, SolverEntry};
use crate::run_list::{RunList, Task};
pub use crate::store::{Recorded, RunCells, close_inherited_locks};

/// A fleet that is given in memory, instead of in a file.
#[derive(Clone, Debug)]
pub struct GivenFleet {
    /// The instance's label.
    pub label: String,
    /// The fleet.
    pub fleet: Fleet,
    /// The family and the seed, if the fleet was generated.
    pub generator: Option<(Family, u64)>,
}

/// One run that the harness asks an external solver to compute.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The instance's label.
    pub instance: &'a str,
    /// The instance's fleet.
    pub fleet: &'a Fleet,
    /// The solver's label, limits and arguments.
    pub entry: &'a SolverEntry,
    /// The run's number, from 1.
    pub run: usize,
    /// The run's seed.
    pub seed: u64,
}

impl<'a> Request<'a> {
    pub(crate) fn of(task: Task, run_list: &RunList<'a>, fleets: &'a [Fleet]) -> Self {
        let (instance, fleet) = (run_list.key(task).instance, &fleets[task.instance]);
        Self {
            instance,
            fleet,
            entry: run_list.entry(task),
            run: task.run,
            seed: run_list.seed(task),
        }
    }
}

/// An external solver's answer to a [`Request`].
#[derive(Clone, Debug)]
pub struct Reply {
    /// The run's record.
    pub cells: RunCells,
    /// What the harness needs in order to warn of bias.
    pub observation: Observation,
}

/// A solver that experiment files can name beside the registry's.
#[derive(Clone)]
pub struct External {
    /// The solver's name in experiment files.
    pub name: String,
    /// The arguments that the solver declares.
    pub arguments: Vec<Argument>,
    /// Whether the solver also takes arguments that it does not declare.
    pub takes_others: bool,
    /// Identifies the solver's code, as `INTERPRETER:HASH`.
    pub code_version: String,
    /// Whether no other run may be computed during one of this solver's. That is necessary if the
    /// solver is timed by the CPU time of this process.
    pub runs_alone: bool,
    /// Computes one run. Unless the solver runs alone, several threads may call this at once.
    pub compute: Arc<dyn Fn(Request<'_>) -> Result<Reply> + Send + Sync>,
}

impl External {
    /// A note if the experiment does not use this solver, or uses it instead of a built-in solver.
    pub(crate) fn note(&self, protocol: &Protocol, registry: &Registry) -> Option<String> {
        let name = &self.name;
        if protocol.entries().all(|entry| entry.name != *name) {
            return Some(format!(
                "the study does not use your function `{name}`; to run it, add a solver with the \
                 name `{name}` to the study"
            ));
        }
        registry.is_replaceable(name).then(|| {
            format!(
                "in this study, `{name}` is your function and not the built-in solver of that \
                 name; to avoid confusion, or to compare the two, give your function another name"
            )
        })
    }
}

/// A named argument of an external solver.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The argument's key in experiment files.
    pub name: String,
    /// Whether a file must set the argument.
    pub is_required: bool,
    /// The default value, if an experiment file can express it.
    pub default: Option<Value>,
}

impl fmt::Debug for External {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("External").field(&self.name).finish()
    }
}
