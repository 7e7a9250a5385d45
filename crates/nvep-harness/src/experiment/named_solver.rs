//! Finds the solver that a table names, and configures it with the table's settings.

use std::collections::BTreeMap;

use nvep_problem::message::unknown_name;
use nvep_problem::{Reason, Result};
use nvep_solvers::{Configured, Registry, SolverKind, SolverSpec};
use serde_json::Value;

use super::toml::Node;
use crate::external::External;
use crate::label;
use crate::protocol::{Implementation, Level};

/// The keys of a `[[solver]]` or `[design]` table that are not parameters of its solver.
#[derive(Clone, Copy)]
pub(super) struct TableKeys {
    /// The key whose value names the solver.
    pub(super) solver: &'static str,
    /// The other keys that only this kind of table has.
    pub(super) others: &'static [&'static str],
}

impl TableKeys {
    fn all(self) -> Vec<&'static str> {
        [&[self.solver], self.others, &["runs", "evaluations", "time_limit"]].concat()
    }
}

/// A configured solver, which computes the runs of one entry.
#[derive(Clone, Debug)]
pub(crate) enum Runner {
    BuiltIn(Configured),
    External(External),
}

/// A runner, with the settings that its entry records.
pub(super) struct Setup {
    pub(super) runner: Runner,
    pub(super) parameters: BTreeMap<String, f64>,
    pub(super) arguments: BTreeMap<String, Value>,
}

/// A solver that a table has named, and that is not configured yet.
#[derive(Clone, Copy)]
pub(super) enum NamedSolver<'a> {
    BuiltIn(&'a SolverSpec),
    /// Every key of the table that is not among `keys` is an argument of the solver.
    External {
        solver: &'a External,
        keys: TableKeys,
    },
}

impl<'a> NamedSolver<'a> {
    /// Finds the solver that `table` names. The table may hold `keys` and the solver's parameters.
    pub(super) fn find(
        table: Node<'_>,
        keys: TableKeys,
        registry: &'a Registry,
        externals: &'a [External],
    ) -> Result<Self> {
        let externals = externals.iter().map(|solver| Self::External { solver, keys });
        let is_replaced =
            |spec: &SolverSpec| externals.clone().any(|solver| solver.name() == spec.name());
        let built_in = registry.iter().filter(|spec| !is_replaced(spec)).map(Self::BuiltIn);
        let known: Vec<Self> = built_in.chain(externals.clone()).collect();
        let check_keys = |solvers: &[Self]| {
            if solvers.iter().any(|solver| solver.takes_any_argument()) {
                return Ok(());
            }
            let parameters = solvers.iter().flat_map(|solver| solver.parameter_names());
            table.check_keys(&keys.all().into_iter().chain(parameters).collect::<Vec<_>>())
        };
        if table.get(keys.solver).is_none() {
            // The key is more likely misspelt than missing, and that error suggests the right key.
            check_keys(&known)?;
        }
        let name_node = table.require(keys.solver)?;
        let name = name_node.text()?;
        let Some(&solver) = known.iter().find(|solver| solver.name() == name) else {
            let names = known.iter().map(|solver| solver.name());
            let reason = Reason::UnknownSolver(name.to_owned());
            return name_node.locate(Err(unknown_name("solver", name, names).because(reason)));
        };
        check_keys(&[solver]).map(|()| solver)
    }

    pub(super) fn name(self) -> &'a str {
        match self {
            Self::BuiltIn(spec) => spec.name(),
            Self::External { solver, .. } => &solver.name,
        }
    }

    pub(super) fn kind(self) -> SolverKind {
        match self {
            Self::BuiltIn(spec) => spec.kind(),
            Self::External { .. } => SolverKind::Iterative,
        }
    }

    pub(super) fn implementation(self) -> Implementation {
        match self {
            Self::BuiltIn(spec) if spec.is_built_in() => Implementation::BuiltIn,
            Self::BuiltIn(_) => Implementation::Rust,
            Self::External { .. } => Implementation::Python,
        }
    }

    fn takes_any_argument(self) -> bool {
        matches!(self, Self::External { solver, .. } if solver.takes_others)
    }

    fn parameter_names(self) -> Vec<&'a str> {
        match self {
            Self::BuiltIn(spec) => {
                spec.parameters().iter().map(|parameter| parameter.name).collect()
            }
            Self::External { solver, .. } => {
                solver.arguments.iter().map(|argument| &*argument.name).collect()
            }
        }
    }

    /// Whether `time_limit` is a parameter of the solver. A user's solver may have had such a
    /// parameter before experiment files had the key, and the parameter then takes precedence.
    pub(super) fn has_time_limit_parameter(self) -> bool {
        matches!(self, Self::BuiltIn(spec) if spec.parameter("time_limit").is_ok())
    }

    /// Refuses a parameter that the solver does not have.
    pub(super) fn check_parameter(self, name: &str) -> Result<()> {
        if self.takes_any_argument() || self.parameter_names().contains(&name) {
            return Ok(());
        }
        Err(unknown_name(&format!("{} parameter", self.name()), name, self.parameter_names()))
    }

    /// Reads one level of a factor. A built-in solver takes only numbers in the parameter's range.
    pub(super) fn read_level(self, item: Node<'_>) -> Result<Level> {
        if let Self::BuiltIn(spec) = self {
            let number = item.number()?;
            item.locate(spec.parameter(item.key).and_then(|parameter| parameter.check(number)))?;
            return Ok(Level::Number(number));
        }
        match item.to_json() {
            Ok(Value::Bool(flag)) => Ok(Level::Boolean(flag)),
            Ok(Value::String(text)) => {
                item.locate(label::check_part("level", &text)).map(|()| Level::Text(text))
            }
            _ => match item.number() {
                Ok(number) if number.is_finite() => Ok(Level::Number(number)),
                _ => item.expected("a finite number, a string, true or false"),
            },
        }
    }

    /// Configures the solver with the settings in `table` and a trial's `factor_values`.
    pub(super) fn set_up(self, table: Node<'_>, factor_values: &[(&str, &Level)]) -> Result<Setup> {
        match self {
            Self::BuiltIn(spec) => {
                let solver = configure(spec, table, factor_values)?;
                let settings = solver.settings().iter();
                Ok(Setup {
                    parameters: settings.map(|(name, value)| (name.to_owned(), value)).collect(),
                    arguments: BTreeMap::new(),
                    runner: Runner::BuiltIn(solver),
                })
            }
            Self::External { solver, keys } => Ok(Setup {
                parameters: BTreeMap::new(),
                arguments: read_arguments(solver, table, &keys.all(), factor_values)?,
                runner: Runner::External(solver.clone()),
            }),
        }
    }
}

fn configure(
    spec: &SolverSpec,
    table: Node<'_>,
    factor_values: &[(&str, &Level)],
) -> Result<Configured> {
    let mut values: Vec<(&str, f64)> =
        factor_values.iter().filter_map(|&(name, level)| Some((name, level.number()?))).collect();
    for parameter in spec.parameters() {
        if let Some(node) = table.get(parameter.name) {
            let value = node.number()?;
            node.locate(parameter.check(value))?;
            values.push((parameter.name, value));
        }
    }
    table.locate(spec.configure(values))
}

/// An external solver's arguments: its defaults, overridden by the factors and by the table.
fn read_arguments(
    solver: &External,
    table: Node<'_>,
    reserved_keys: &[&str],
    factor_values: &[(&str, &Level)],
) -> Result<BTreeMap<String, Value>> {
    let defaults = solver
        .arguments
        .iter()
        .filter_map(|argument| Some((argument.name.clone(), argument.default.clone()?)));
    let mut values: BTreeMap<String, Value> = defaults.collect();
    for &(name, level) in factor_values {
        // A whole number is passed as an integer, unless the argument's default is a float.
        let is_integer = |number: f64| {
            number.fract() == 0.0
                && number.abs() < 1e15
                && !values.get(name).is_some_and(Value::is_f64)
        };
        let value = match level {
            &Level::Number(number) if is_integer(number) => (number as i64).into(),
            &Level::Number(number) => number.into(),
            &Level::Boolean(flag) => flag.into(),
            Level::Text(text) => text.as_str().into(),
        };
        values.insert(name.to_owned(), value);
    }
    for member in table.members()? {
        if !reserved_keys.contains(&member.key) {
            values.insert(member.key.to_owned(), member.to_json()?);
        }
    }
    let mut required = solver.arguments.iter().filter(|argument| argument.is_required);
    match required.find(|argument| !values.contains_key(&argument.name)) {
        Some(missing) => {
            table.refuse(format!("{} needs a value for `{}`", solver.name, missing.name))
        }
        None => Ok(values),
    }
}
