//! Compares an experiment with the version that is in the store.
//!
//! A label must keep its meaning, because stored records refer to it. A label that the new version
//! no longer has is *retired*: its records are kept, and the label stays reserved.

use std::collections::HashMap;

use nvep_problem::message::quoted;

use crate::protocol::{Implementation, Instance, SolverEntry};

/// A change of meaning, which the stored runs do not allow.
pub(crate) struct Change {
    pub(crate) description: String,
    /// The group label of the solver that has changed, if the change concerns only that solver.
    pub(crate) solver: Option<String>,
}

impl From<String> for Change {
    fn from(description: String) -> Self {
        Self { description, solver: None }
    }
}

/// The `earlier` instances that `current` lacks. The error names an instance that has changed.
pub(super) fn retired_instances<'a>(
    earlier: impl Iterator<Item = &'a Instance>,
    current: impl Iterator<Item = &'a Instance>,
) -> Result<Vec<Instance>, String> {
    let current: HashMap<String, &Instance> =
        current.map(|new| (new.label.to_lowercase(), new)).collect();
    let mut retired = Vec::new();
    for old in earlier {
        match current.get(&old.label.to_lowercase()) {
            Some(new) if !new.is_same(old) => {
                return Err(format!("the fleet of instance {} has changed", quoted(&old.label)));
            }
            Some(_) => {}
            None => retired.push(old.clone()),
        }
    }
    Ok(retired)
}

/// The `earlier` solvers that `current` lacks. The error says how a solver has changed.
pub(super) fn retired_solvers<'a>(
    earlier: impl Iterator<Item = &'a SolverEntry>,
    current: impl Iterator<Item = &'a SolverEntry>,
) -> Result<Vec<SolverEntry>, Change> {
    let current: HashMap<&str, &SolverEntry> = current.map(|new| (&*new.label, new)).collect();
    let mut retired = Vec::new();
    for old in earlier {
        match current.get(&*old.label).map(|new| describe_change(old, new)) {
            Some(Some(change)) => {
                let description = format!("solver {} has changed: {change}", quoted(&old.label));
                return Err(Change { description, solver: Some(old.group_label()) });
            }
            Some(None) => {}
            None => retired.push(old.clone()),
        }
    }
    Ok(retired)
}

/// Describes the first setting that differs. A parameter that only one entry has is ignored,
/// because it came with a later version of a user's solver.
fn describe_change(old: &SolverEntry, new: &SolverEntry) -> Option<String> {
    let budget = |entry: &SolverEntry| {
        entry.evaluations.map_or("unlimited".to_owned(), |budget| budget.to_string())
    };
    let time =
        |entry: &SolverEntry| entry.time_limit.map_or("none".to_owned(), |limit| limit.to_string());
    let parameters = old.parameters.iter().filter_map(|(name, was)| {
        Some((&**name, was.to_string(), new.parameters.get(name)?.to_string()))
    });
    let arguments = old.arguments.keys().chain(new.arguments.keys()).map(|name| {
        let [was, is] = [old, new].map(|entry| {
            entry.arguments.get(name).map_or("not set".to_owned(), |value| value.to_string())
        });
        (&**name, was, is)
    });
    let fixed = [
        ("name", old.name.clone(), new.name.clone()),
        ("name", provider(old, new), provider(new, old)),
        ("time_limit", time(old), time(new)),
        ("evaluations", budget(old), budget(new)),
    ];
    fixed
        .into_iter()
        .chain(parameters)
        .chain(arguments)
        .find(|(_, was, is)| was != is)
        .map(|(key, was, is)| format!("`{key}` was {was} and is now {is}"))
}

/// Names the solver with its implementation, as far as both `entry` and `other` record that.
fn provider(entry: &SolverEntry, other: &SolverEntry) -> String {
    let owner = match (entry.implementation, other.implementation) {
        (Implementation::BuiltIn, _) => "the built-in",
        (Implementation::Rust, Implementation::Python) => "your Rust solver",
        (Implementation::Python, Implementation::Rust) => "your Python function",
        _ => "your",
    };
    format!("{owner} {}", entry.name)
}
