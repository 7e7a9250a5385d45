//! Joins the shards of one experiment.

use std::collections::BTreeSet;
use std::path::Path;

use nvep_core::{Error, Result};

use crate::plan::Plan;
use crate::store::{Index, Manifest, Store, check_idle, read_fleets};

/// Joins the stores in `parts` into one in `folder`, and returns its number of runs.
/// The parts stay as they are.
///
/// # Errors
/// If the parts are of different experiments or in use, a store that is in `folder` already gives
/// a label another meaning, or runs are missing. The message names them, and nothing is written.
pub fn merge(parts: &[impl AsRef<Path>], folder: impl AsRef<Path>) -> Result<usize> {
    let folder = folder.as_ref();
    let parts: Vec<&Path> = parts.iter().map(AsRef::as_ref).collect();
    let first = *parts.first().ok_or_else(|| Error::input("there are no parts to merge"))?;
    let mut merged = Manifest::read(first)?;
    for &part in &parts {
        check_idle(part)?;
        let manifest = Manifest::read(part)?;
        if let Some(difference) = difference(&merged, &manifest) {
            return Err(Error::input(format!(
                "this is not the same experiment as {}: {difference}",
                first.display()
            ))
            .in_file(part));
        }
        merged.absorb(&manifest).map_err(|change| {
            Error::input(format!("it does not fit the other parts: {change}")).in_file(part)
        })?;
    }
    let mut sources = parts.clone();
    // An earlier merge of a smaller experiment may be there, and its records stay.
    if Manifest::exists_in(folder) {
        check_idle(folder)?;
        merged.absorb(&Manifest::read(folder)?).map_err(|change| {
            Error::input(format!("the store here does not fit the parts: {change}")).in_file(folder)
        })?;
        sources.push(folder);
    }
    let (fleets, shard) = (read_fleets(first, &merged)?, merged.shard.take());
    let plan = Plan::new(&merged.experiment);
    let index = Index::build(&sources, &plan, &fleets, |_, _| {})?;
    let missing = index.missing();
    let unsolved = (0..fleets.len())
        .filter(|&number| !merged.optima.contains_key(&merged.experiment.instances[number].label));
    let count = shard.map_or(1, |shard| shard.count.max(1));
    let unfinished: BTreeSet<usize> =
        missing.iter().copied().chain(unsolved).map(|number| number % count + 1).collect();
    if !unfinished.is_empty() {
        let what = if missing.is_empty() {
            "the optima of some instances are missing".to_owned()
        } else {
            plan.describe(&missing)
        };
        let shards: Vec<String> =
            unfinished.iter().map(|index| format!("{index}/{count}")).collect();
        let damage: String = index.notes.iter().map(|note| format!("\n{note}")).collect();
        return Err(Error::input(format!(
            "{what}{damage}\nrun --shard {} to its end, and merge again with it",
            shards.join(", ")
        )));
    }
    let store = Store::lock(folder)?;
    store.begin(&merged, &fleets, store.manifest()?.as_ref())?;
    store.settle(&plan, &fleets, &parts)?;
    Ok(plan.len())
}

fn difference(one: &Manifest, other: &Manifest) -> Option<&'static str> {
    let (a, b) = (&one.experiment, &other.experiment);
    let checks = [
        (one.program != other.program, "the versions of nvep differ"),
        (a.name != b.name, "the names differ"),
        (a.seed != b.seed, "the seeds differ"),
        (a.instances != b.instances, "the instances differ"),
        (a.solvers != b.solvers, "the solvers, their parameters or their runs differ"),
        (a.design != b.design, "the designs differ"),
    ];
    checks.into_iter().find_map(|(differs, what)| differs.then_some(what))
}
