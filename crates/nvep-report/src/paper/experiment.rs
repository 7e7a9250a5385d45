//! The paper's experiment, and the conditions under which another experiment can replace it.

use nvep_harness::Experiment;
use nvep_harness::protocol::{Instance, Protocol};
use nvep_problem::{Error, Result};
use nvep_solvers::Registry;

use super::printed::{FACTORS, PrintedTables};
use crate::study::Remark;

/// The paper's experiment on the stand-in instances: a built-in copy of `experiments/paper.toml`.
///
/// # Errors
/// Only if the built-in data are damaged.
pub fn paper_experiment() -> Result<Experiment> {
    Experiment::parse(include_str!("../../data/paper.toml"), "paper.toml", &Registry::default())
}

/// A function that tells whether an instance is one of the shipped stand-ins, whatever its label or file.
pub(super) fn stand_in_test() -> Result<impl Fn(&Instance) -> bool> {
    let shipped = paper_experiment()?.protocol().instances.clone();
    Ok(move |instance: &Instance| {
        shipped.iter().any(|stand_in| stand_in.fingerprint == instance.fingerprint)
    })
}

/// The remark that a report must make if its study uses stand-ins.
pub(crate) fn stand_in_remark(protocol: &Protocol) -> Result<Option<Remark>> {
    let is_stand_in = stand_in_test()?;
    let count = protocol.instances.iter().filter(|instance| is_stand_in(instance)).count();
    Ok((count > 0).then(|| Remark {
        sentence: format!(
            "Number of instances that are generated stand-ins, not the paper's own: {count}."
        ),
        source: if count == protocol.instances.len() { "stand-ins" } else { "partly stand-ins" },
    }))
}

/// Refuses an experiment that cannot fill the paper's tables.
pub(super) fn check_fills_tables(protocol: &Protocol, printed: &PrintedTables) -> Result<()> {
    let refuse = |need: String| {
        Err(Error::input(format!(
            "the paper's tables need {need}; `nvep run` and `nvep report` take any experiment"
        )))
    };
    let is_present = |label: &str| protocol.solvers.iter().any(|entry| entry.label == label);
    if let Some(column) = printed.measured().find(|column| !is_present(column.solver)) {
        return refuse(format!("a solver labelled `{}`", column.solver));
    }
    let factors = protocol.design.iter().flat_map(|design| &design.factors);
    if !factors
        .map(|factor| (&*factor.name, factor.levels.len()))
        .eq(FACTORS.map(|factor| (factor.parameter, 3)))
    {
        let names = FACTORS.map(|factor| factor.parameter).join(", ");
        return refuse(format!("a design with three levels each of {names}"));
    }
    Ok(())
}
