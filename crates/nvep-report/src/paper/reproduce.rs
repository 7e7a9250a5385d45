//! Runs the paper's experiment and writes its records and tables, all or nothing.

use std::path::{Path, PathBuf};

use nvep_files::write::cannot_write;
use nvep_harness::reproduction::{Manifest, keep_as_reproduction};
use nvep_harness::{Experiment, RunOptions, Study, run};
use nvep_problem::{Error, ErrorKind, Result};

use super::agreement::Agreement;
use super::claims::Verdicts;
use super::experiment::check_fills_tables;
use super::printed::PrintedTables;
use super::release_0_1_0;
use super::reproduction::Reproduction;

/// What [`reproduce`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reproduced {
    /// The main results, for the terminal.
    pub summary: String,
    /// Notes and warnings for the user.
    pub notes: Vec<String>,
    /// How the runs compare with nvep's own records. The files are written even if they differ.
    pub agreement: Agreement,
    /// The number of runs.
    pub runs: usize,
    /// The folder of the runs' records.
    pub store: PathBuf,
    /// The folder of the tables and figures.
    pub tables: PathBuf,
}

/// Runs `experiment` afresh, and writes `results/paper/` and `paper-tables/` in `folder`.
///
/// # Errors
/// If the experiment cannot fill the paper's tables, or if another study or a file that nvep did
/// not write is in the way. Then nothing has changed. Also if a write fails.
pub fn reproduce(
    experiment: &Experiment,
    replication: &Verdicts,
    folder: impl AsRef<Path>,
    options: &RunOptions,
) -> Result<Reproduced> {
    reproduce_with_force(experiment, replication, folder.as_ref(), options, false)
}

/// [`reproduce`], where `force` replaces the files that are in the way in `paper-tables/`. It never
/// replaces another study's records. Not part of the public API.
pub fn reproduce_with_force(
    experiment: &Experiment,
    replication: &Verdicts,
    folder: &Path,
    options: &RunOptions,
    force: bool,
) -> Result<Reproduced> {
    let (store, tables) = (folder.join("results").join("paper"), folder.join("paper-tables"));
    check_fills_tables(experiment.protocol(), &PrintedTables::built_in()?)?;
    check_holds_no_study(&store, &tables, experiment)?;
    // The runs go to a temporary folder, so that both folders can be checked before either changes.
    let scratch =
        tempfile::tempdir().map_err(|cause| cannot_write(&std::env::temp_dir(), cause))?;
    let runs = run(experiment, scratch.path(), options).map_err(|error| match error.kind() {
        ErrorKind::Interrupted => Error::new(error.kind(), "interrupted; nothing was changed"),
        _ => error,
    })?;
    let study = Study::open(scratch.path())?;
    let reproduction = Reproduction::of(&study, replication)?;
    let (summary, update) = reproduction.prepare(&tables, force)?;
    keep_as_reproduction(experiment, scratch.path(), &store, options)?;
    let agreement = reproduction.agreement;
    Ok(Reproduced {
        summary,
        notes: update.apply()?,
        agreement,
        runs: runs.computed,
        store,
        tables,
    })
}

/// Writes Tables 2 to 11, the figures, `README.md`, `appendix.md` and `report.html` to `folder`, and returns a
/// short summary for the terminal.
///
/// # Errors
/// If the study lacks a solver or the design of the paper, a file that nvep did not
/// write is in the way, or a write fails.
pub fn write_paper(
    study: &Study,
    replication: &Verdicts,
    folder: impl AsRef<Path>,
) -> Result<String> {
    let (summary, update) =
        Reproduction::of(study, replication)?.prepare(folder.as_ref(), false)?;
    update.apply()?;
    Ok(summary)
}

/// Refuses a store whose runs would be lost: one that is neither a reproduction nor `experiment`.
fn check_holds_no_study(store: &Path, tables: &Path, experiment: &Experiment) -> Result<()> {
    // A folder with no readable manifest is checked when the records are written.
    let Ok(found) = Manifest::read(store) else {
        return Ok(());
    };
    let is_same = found.experiment == *experiment.protocol() && !found.has_retired();
    if is_same || found.is_reproduction || release_0_1_0::is_reproduction(&found, tables) {
        return Ok(());
    }
    Err(Error::input(
        "this folder holds a study that `nvep reproduce` did not make; move it, or use another \
         --out. Nothing was changed",
    )
    .in_file(store))
}
