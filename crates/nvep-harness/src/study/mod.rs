//! A finished store, with any runs that were made elsewhere.

mod curves;
mod import;
mod summary;

use std::path::{Path, PathBuf};

pub use curves::{Curves, TARGET_GAPS};
use import::Imported;
use nvep_core::{Error, Fleet, Result};
pub use summary::{Cell, Column, Grid, Reference, Summary};

use crate::plan::Plan;
use crate::store::{Index, Manifest, read_fleets};

/// The records of a finished experiment. They stay on disk and are read as needed.
#[derive(Clone, Debug)]
pub struct Study {
    folder: PathBuf,
    manifest: Manifest,
    fleets: Vec<Fleet>,
    /// The labels of the solvers that ran elsewhere.
    guests: Vec<String>,
    imported: Vec<Imported>,
}

/// A stored or an imported run.
pub(crate) struct Run<'a> {
    pub(crate) instance: usize,
    /// The experiment's solvers come first, then the imported ones, then the design's trials.
    pub(crate) column: usize,
    pub(crate) distance: f64,
    pub(crate) evaluations: Option<u64>,
    pub(crate) seconds: Option<f64>,
    /// Each new best with its evaluation, parsed on demand.
    pub(crate) trace: &'a dyn Fn() -> Option<Vec<(u64, f64)>>,
}

impl Study {
    /// Opens the store in `folder`.
    ///
    /// # Errors
    /// If it is not a store, or one of its fleets has been changed.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref().to_owned();
        let manifest = Manifest::read(&folder)?;
        let fleets = read_fleets(&folder, &manifest)?;
        Ok(Self { folder, manifest, fleets, guests: Vec::new(), imported: Vec::new() })
    }

    /// Adds the runs in a CSV file that another program wrote, and returns what had to be assumed.
    /// Every order is evaluated again. The store does not change.
    ///
    /// # Errors
    /// If a row is invalid, or its order does not give its distance. Then no row is added.
    pub fn include(
        &mut self,
        path: impl AsRef<Path>,
        encoding: Option<&str>,
    ) -> Result<Vec<String>> {
        let path = path.as_ref();
        let notes = import::read(self, path, encoding).map_err(|error| error.in_file(path))?;
        Ok(notes.iter().map(|note| format!("{}: {note}", path.display())).collect())
    }

    /// The number of runs, the design's and the included ones too.
    pub fn runs(&self) -> usize {
        Plan::new(&self.manifest.experiment).len() + self.imported.len()
    }

    /// The manifest. Not part of the public API.
    #[doc(hidden)]
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The labels of the experiment's solvers, then of the imported ones.
    pub(crate) fn solver_labels(&self) -> Vec<&str> {
        self.manifest
            .experiment
            .solvers
            .iter()
            .map(|entry| &entry.label)
            .chain(&self.guests)
            .map(String::as_str)
            .collect()
    }

    /// Shows `visit` every run, or refuses a store that is not finished.
    pub(crate) fn each_run(&self, mut visit: impl FnMut(Run<'_>)) -> Result<()> {
        let plan = Plan::new(&self.manifest.experiment);
        let solvers = plan.protocol.solvers.len();
        let index = Index::build(&[&self.folder], &plan, &self.fleets, |job, record| {
            visit(Run {
                instance: job.instance,
                column: job.entry + if job.entry < solvers { 0 } else { self.guests.len() },
                distance: record.distance,
                evaluations: Some(record.evaluations),
                seconds: Some(record.seconds),
                trace: &|| record.trace(),
            });
        })?;
        let missing = index.missing();
        if !missing.is_empty() {
            let damage: String = index.notes.iter().map(|note| format!("\n{note}")).collect();
            return Err(self.unfinished(&(plan.describe(&missing) + &damage)));
        }
        for run in &self.imported {
            let Imported { instance, guest, distance, evaluations, seconds, .. } = *run;
            visit(Run {
                instance,
                column: solvers + guest,
                distance,
                evaluations,
                seconds,
                trace: &|| run.trace.clone(),
            });
        }
        Ok(())
    }

    fn unfinished(&self, what: &str) -> Error {
        let way_out = match self.manifest.shard {
            Some(shard) => {
                format!("this is shard {shard}; join it to the others with `nvep merge`")
            }
            None => "the same `nvep run` command finishes it".to_owned(),
        };
        Error::input(format!("{what}\n{way_out}")).in_file(&self.folder)
    }
}
