//! Reads the `[[solver]]` tables: each solver's label, runs, limits and parameters.

use std::collections::HashSet;

use nvep_problem::Result;
use nvep_problem::message::quoted;
use nvep_solvers::{Options, Registry, SolverKind};

use super::limits::Limits;
use super::named_solver::{NamedSolver, Runner, Setup, TableKeys};
use super::toml::Node;
use crate::external::External;
use crate::label;
use crate::protocol::{Implementation, Level, MAX_RUNS, SolverEntry};

const MAX_SOLVERS: usize = 1_000;
const DEFAULT_RUNS: u64 = 20;
const SOLVER_KEYS: TableKeys = TableKeys { solver: "name", others: &["label"] };

/// Builds the entries of an experiment's solvers and trials, and collects their runners.
pub(super) struct EntryBuilder<'a> {
    registry: &'a Registry,
    externals: &'a [External],
    /// The experiment's `runs`, for the tables that do not set that key.
    default_runs: u64,
    /// The experiment's limits, for the tables that do not set them.
    default_limits: Limits,
    labels: HashSet<String>,
    /// One runner for each entry built so far.
    pub(super) runners: Vec<Runner>,
}

impl<'a> EntryBuilder<'a> {
    pub(super) fn new(
        registry: &'a Registry,
        externals: &'a [External],
        root: Node<'_>,
    ) -> Result<Self> {
        Ok(Self {
            registry,
            externals,
            default_runs: root.integer_or("runs", 1..=MAX_RUNS, DEFAULT_RUNS)?,
            default_limits: Limits::read(root)?,
            labels: HashSet::new(),
            runners: Vec::new(),
        })
    }

    /// The budget that the experiment sets, or else the paper's budget.
    pub(super) fn default_evaluations(&self) -> u64 {
        self.default_limits.evaluations().unwrap_or(Options::USUAL_EVALUATIONS)
    }

    /// Builds the entry of a `[[solver]]` table.
    pub(super) fn add_solver(&mut self, table: Node<'_>) -> Result<SolverEntry> {
        let solver = self.find_solver(table, SOLVER_KEYS)?;
        let label = table.optional_text("label")?.unwrap_or_else(|| solver.name().to_owned());
        let label_node = table.get("label").unwrap_or(table);
        label_node.locate(label::check(&label))?;
        if !self.labels.insert(label.clone()) {
            return label_node.refuse(format!(
                "two solvers are labelled {}; give one another `label`",
                quoted(&label)
            ));
        }
        if self.labels.len() > MAX_SOLVERS {
            return table.refuse(format!("the limit is {MAX_SOLVERS} solvers"));
        }
        self.add_entry(table, solver, label, &[])
    }

    /// Finds the solver that `table` names.
    pub(super) fn find_solver(&self, table: Node<'_>, keys: TableKeys) -> Result<NamedSolver<'a>> {
        NamedSolver::find(table, keys, self.registry, self.externals)
    }

    /// Builds an entry of `solver` from the settings in `table` and a trial's `factor_values`.
    pub(super) fn add_entry(
        &mut self,
        table: Node<'_>,
        solver: NamedSolver<'_>,
        label: String,
        factor_values: &[(&str, &Level)],
    ) -> Result<SolverEntry> {
        let Setup { runner, parameters, arguments } = solver.set_up(table, factor_values)?;
        let (name, kind) = (solver.name().to_owned(), solver.kind());
        let limits = if solver.has_time_limit_parameter() {
            Limits::read_budget(table)?
        } else {
            Limits::read(table)?
        };
        let limits = limits.or_defaults(self.default_limits, kind);
        let (evaluations, time_limit) = (limits.evaluations(), limits.time_limit);
        if evaluations.is_none() && time_limit.is_none() && kind == SolverKind::Iterative {
            return table.get("evaluations").unwrap_or(table).refuse(format!(
                "{name} has no stopping criterion, so it needs a number of `evaluations` or a \
                 `time_limit`"
            ));
        }
        let default_runs = if kind == SolverKind::Deterministic { 1 } else { self.default_runs };
        let runs = table.integer_or("runs", 1..=MAX_RUNS, default_runs)? as usize;
        self.runners.push(runner);
        let implementation = solver.implementation();
        let is_deterministic =
            (implementation != Implementation::Python).then_some(kind == SolverKind::Deterministic);
        Ok(SolverEntry {
            label,
            name,
            runs,
            evaluations,
            time_limit,
            parameters,
            arguments,
            implementation,
            is_deterministic,
        })
    }
}
