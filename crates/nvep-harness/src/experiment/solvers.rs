//! An experiment's solvers, each with its label, runs, budget and parameters.

use std::collections::HashSet;

use nvep_core::Result;
use nvep_core::support::quoted;
use nvep_solvers::{Configured, Registry, SolverKind, SolverSpec};

use super::limits::{Limits, USUAL_EVALUATIONS};
use super::toml::Node;
use crate::label;
use crate::protocol::{Entry, MAX_RUNS};

const MAX_SOLVERS: usize = 1_000;

/// The solvers so far, and the experiment's defaults for the next.
pub(super) struct Roster<'a> {
    registry: &'a Registry,
    runs: u64,
    limits: Limits,
    labels: HashSet<String>,
    pub(super) configured: Vec<Configured>,
}

impl<'a> Roster<'a> {
    pub(super) fn new(registry: &'a Registry, root: Node<'_>) -> Result<Self> {
        let (runs, limits) = (root.whole_or("runs", 1..=MAX_RUNS, 20)?, Limits::read(root)?);
        Ok(Self { registry, runs, limits, labels: HashSet::new(), configured: Vec::new() })
    }

    /// The experiment's own budget, or else the usual one.
    pub(super) fn usual_evaluations(&self) -> u64 {
        self.limits.evaluations().unwrap_or(USUAL_EVALUATIONS)
    }

    pub(super) fn add_solver(&mut self, table: Node<'_>) -> Result<Entry> {
        let spec = self.spec(table, "name", &["label"])?;
        let label = table.optional_text("label")?.unwrap_or_else(|| spec.name().to_owned());
        let place = table.get("label").unwrap_or(table);
        place.blame(label::check(&label))?;
        if !self.labels.insert(label.clone()) {
            return place.refuse(format!(
                "two solvers are labelled {}; give one another `label`",
                quoted(&label)
            ));
        }
        if self.labels.len() > MAX_SOLVERS {
            return table.refuse(format!("the limit is {MAX_SOLVERS} solvers"));
        }
        self.add(table, spec, label, &[])
    }

    /// The solver named under `name_key`. The table may hold its parameters and `other_keys` too.
    pub(super) fn spec(
        &self,
        table: Node<'_>,
        name_key: &'static str,
        other_keys: &[&str],
    ) -> Result<&'a SolverSpec> {
        let keys = |specs: &mut dyn Iterator<Item = &SolverSpec>| {
            let parameters: Vec<&str> = specs
                .flat_map(|spec| spec.parameters().iter().map(|parameter| parameter.name))
                .collect();
            [&[name_key, "runs", "evaluations", "time_limit"], other_keys, &parameters].concat()
        };
        if table.get(name_key).is_none() {
            // A misspelt key is the likelier cause, and has the more helpful message.
            table.allow(&keys(&mut self.registry.iter()))?;
        }
        let name = table.require(name_key)?;
        let spec = name.blame(self.registry.get(name.text()?))?;
        table.allow(&keys(&mut [spec].into_iter()))?;
        Ok(spec)
    }

    /// Adds `spec` with the table's parameters, and with `varied` ones besides.
    pub(super) fn add(
        &mut self,
        table: Node<'_>,
        spec: &SolverSpec,
        label: String,
        varied: &[(&str, f64)],
    ) -> Result<Entry> {
        let mut values = varied.to_vec();
        for parameter in spec.parameters() {
            if let Some(value) = table.get(parameter.name) {
                value.blame(parameter.check(value.number()?))?;
                values.push((parameter.name, value.number()?));
            }
        }
        let solver = table.blame(spec.configure(values))?;
        let is_deterministic = spec.kind() == SolverKind::Deterministic;
        // A user's solver may have had a parameter of that name before it was a key.
        let mut limits = Limits::read(table)?;
        limits.time_limit = limits.time_limit.filter(|_| spec.parameter("time_limit").is_err());
        let limits = limits.within(self.limits, spec.kind());
        let (evaluations, time_limit) = (limits.evaluations(), limits.time_limit);
        if evaluations.is_none() && time_limit.is_none() && spec.kind() == SolverKind::Iterative {
            return table.get("evaluations").unwrap_or(table).refuse(format!(
                "{} has no stop of its own, so it needs a number of `evaluations` or a `time_limit`",
                spec.name()
            ));
        }
        let runs =
            table.whole_or("runs", 1..=MAX_RUNS, if is_deterministic { 1 } else { self.runs })?
                as usize;
        let parameters =
            solver.settings().iter().map(|(name, value)| (name.to_owned(), value)).collect();
        self.configured.push(solver);
        Ok(Entry { label, name: spec.name().to_owned(), runs, evaluations, time_limit, parameters })
    }
}
