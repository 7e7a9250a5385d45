//! Fills in what the stores of earlier releases did not record about a solver.

use nvep_solvers::{Registry, SolverKind, SolverSpec};

use crate::protocol::{Implementation, SolverEntry};

/// Formats 1 and 2 do not say whose code a solver is, so this infers it from the settings.
/// `has_code_version` is true only of a Python function.
pub(super) fn infer_implementation(
    entry: &mut SolverEntry,
    has_code_version: bool,
    registry: &Registry,
) {
    // A user's solver may have the name of a replaceable solver, but not all of its parameters.
    let fits = |spec: &&SolverSpec| {
        let mut names = spec.parameters().iter().map(|parameter| parameter.name);
        !registry.is_replaceable(spec.name())
            || names.all(|name| entry.parameters.contains_key(name))
    };
    let built_in = registry.get(&entry.name).ok().filter(fits);
    entry.is_deterministic = built_in.map(|spec| spec.kind() == SolverKind::Deterministic);
    entry.implementation = match built_in {
        Some(_) => Implementation::BuiltIn,
        None if !entry.parameters.is_empty() => Implementation::Rust,
        None if has_code_version || !entry.arguments.is_empty() => Implementation::Python,
        None => Implementation::Unknown,
    };
}

/// Adds the parameters that came with later releases. Their defaults preserve the old behaviour.
pub(super) fn add_later_parameters(entry: &mut SolverEntry, registry: &Registry) {
    let spec =
        registry.get(&entry.name).ok().filter(|_| entry.implementation == Implementation::BuiltIn);
    for parameter in spec.iter().flat_map(|spec| spec.parameters()) {
        entry.parameters.entry(parameter.name.to_owned()).or_insert(parameter.default);
    }
}
