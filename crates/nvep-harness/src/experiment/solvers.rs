//! An experiment's solvers, each with its label, runs, budget and parameters.

use std::collections::HashSet;

use nvep_core::Result;
use nvep_core::support::quoted;
use nvep_solvers::{Configured, Registry, SolverKind, SolverSpec};

use super::toml::Node;
use crate::label;
use crate::protocol::{Entry, MAX_EVALUATIONS, MAX_RUNS};

const MAX_SOLVERS: usize = 1_000;

/// The solvers so far, and the experiment's defaults for the next.
pub(super) struct Roster<'a> {
    registry: &'a Registry,
    runs: u64,
    evaluations: u64,
    labels: HashSet<String>,
    pub(super) configured: Vec<Configured>,
}

impl<'a> Roster<'a> {
    pub(super) fn new(registry: &'a Registry, runs: u64, evaluations: u64) -> Self {
        Self { registry, runs, evaluations, labels: HashSet::new(), configured: Vec::new() }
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
            [&[name_key, "runs", "evaluations"], other_keys, &parameters].concat()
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
        let evaluations = match table.get("evaluations") {
            None => (!is_deterministic).then_some(self.evaluations),
            Some(budget) if budget.text() != Ok("unlimited") => {
                Some(budget.whole(1..=MAX_EVALUATIONS)?)
            }
            Some(budget) if spec.kind() == SolverKind::Iterative => {
                return budget.refuse(format!(
                    "{} has no stop of its own, so its `evaluations` must be a number",
                    spec.name()
                ));
            }
            Some(_) => None,
        };
        let runs =
            table.whole_or("runs", 1..=MAX_RUNS, if is_deterministic { 1 } else { self.runs })?
                as usize;
        let parameters =
            solver.settings().iter().map(|(name, value)| (name.to_owned(), value)).collect();
        self.configured.push(solver);
        Ok(Entry { label, name: spec.name().to_owned(), runs, evaluations, parameters })
    }
}
