//! A finished store, together with any runs that other programs made.

use std::path::{Path, PathBuf};

use nvep_problem::wording::{MERGE, RUN};
use nvep_problem::{Error, Fleet, Result};
use nvep_solvers::{Ending, Registry, SolverSpec};

use super::include::{IncludedRun, IncludedRuns};
use super::selection::SelectedInstances;
use crate::origin::Origin;
use crate::protocol::{Implementation, Protocol, SolverEntry};
use crate::run_list::RunList;
use crate::store::{Index, Manifest, Trace, read_fleets};

/// The records of a finished experiment. They stay on disk and are read as needed.
///
/// ```
/// # use nvep_harness::{Experiment, RunOptions, Study, run};
/// # let text = "name = 'demo'\ngenerate = { family = 'uniform', vehicles = 3 }\nsolver.name = 'h4'";
/// # let experiment = Experiment::parse(text, "demo.toml", &Default::default())?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let folder = folder.path();
/// run(&experiment, folder, &RunOptions::default())?;
/// let mut study = Study::open(folder)?;
///
/// // Another program has tried the order 1 2 3 on the study's only instance.
/// let (label, fleet) = experiment.instances().next().unwrap();
/// let distance = fleet.distance(&[0, 1, 2])?;
/// let file = folder.join("mine.csv");
/// std::fs::write(&file, format!("instance,solver,distance,order\n{label},mine,{distance},1 2 3\n")).unwrap();
/// study.include(&file, None)?;
/// assert_eq!(study.summarise()?.solvers[1].label, "mine");
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Study {
    folder: PathBuf,
    manifest: Manifest,
    fleets: Vec<Fleet>,
    included: IncludedRuns,
    warnings: Vec<String>,
    /// `None` if the study is whole.
    pub(super) selection: Option<SelectedInstances>,
}

/// One solver on one instance: a cell of a results table. Cells sort by solver first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    /// The experiment's solvers come first, then the included solvers, then the design's trials.
    pub(crate) solver: usize,
    pub(crate) instance: usize,
}

/// A stored or an included run.
pub(crate) struct Run<'a> {
    pub(crate) cell: Cell,
    pub(crate) distance: f64,
    pub(crate) evaluations: Option<u64>,
    pub(crate) seconds: Option<f64>,
    pub(crate) ending: Option<Ending>,
    /// Parses the run's trace. Most callers do not need the trace, and parsing it is slow.
    pub(crate) trace: &'a dyn Fn() -> Option<Trace>,
}

impl Study {
    /// Opens the store in `folder`.
    ///
    /// # Errors
    /// If the folder is not a store, or one of its fleets has been changed.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref().to_owned();
        let manifest = Manifest::read(&folder)?;
        let fleets = read_fleets(&folder, &manifest)?;
        let warnings = manifest.bias_warnings();
        Ok(Self {
            folder,
            manifest,
            fleets,
            included: IncludedRuns::default(),
            warnings,
            selection: None,
        })
    }

    /// Adds the runs in a CSV file that another program wrote, and returns notes on what was
    /// assumed or skipped. Every order is evaluated again. The store does not change.
    ///
    /// # Errors
    /// If a row is invalid, or its order does not give its distance. Then no row is added.
    pub fn include(
        &mut self,
        path: impl AsRef<Path>,
        encoding: Option<&str>,
    ) -> Result<Vec<String>> {
        let path = path.as_ref();
        let notes = self
            .included
            .read(path, encoding, &self.manifest.experiment, &self.fleets)
            .map_err(|error| error.in_file(path))?;
        let notes = notes.iter().map(|note| format!("{}: {note}", path.display()));
        let new_warnings = std::mem::take(&mut self.included.warnings);
        self.warnings.extend_from_slice(&new_warnings);
        Ok(notes.chain(new_warnings).collect())
    }

    /// The total number of runs: the solvers' runs, the design's runs and the included runs.
    pub fn runs(&self) -> usize {
        self.manifest.experiment.runs() + self.included.runs.len()
    }

    /// The experiment that the store holds, with every default filled in.
    pub fn protocol(&self) -> &Protocol {
        self.selection.as_ref().map_or(&self.manifest.experiment, |selection| &selection.protocol)
    }

    /// Every program and machine that made some of the runs.
    pub fn origins(&self) -> impl Iterator<Item = &Origin> {
        self.manifest.origins()
    }

    pub(crate) fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The store's folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Warnings that a report of the study must repeat: signs that the runs of a Python function
    /// are biased, and the parts of included files that were skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether the solver is known to read fuel and consumption. Not part of the public API.
    #[doc(hidden)]
    pub fn reads_fleet(&self, entry: &SolverEntry) -> bool {
        (entry.implementation == Implementation::BuiltIn
            && Registry::default().get(&entry.name).is_ok_and(SolverSpec::reads_fleet))
            || self.manifest.bias_evidence.has_read_fleet(entry)
    }

    /// The fleet of each instance. Not part of the public API.
    #[doc(hidden)]
    pub fn fleets(&self) -> &[Fleet] {
        &self.fleets
    }

    pub(super) fn included_runs(&self) -> &[IncludedRun] {
        &self.included.runs
    }

    pub(crate) fn included_labels(&self) -> &[String] {
        &self.included.labels
    }

    /// The labels of the experiment's solvers, then of the included solvers.
    #[doc(hidden)]
    pub fn solver_labels(&self) -> Vec<&str> {
        self.manifest
            .experiment
            .solvers
            .iter()
            .map(|entry| &entry.label)
            .chain(&self.included.labels)
            .map(String::as_str)
            .collect()
    }

    /// Calls `visit` on every run, and returns notes on the lines that it ignored. A store that is
    /// not finished gives an error.
    pub(crate) fn for_each_run(&self, mut visit: impl FnMut(Run<'_>)) -> Result<Vec<String>> {
        let mut visit = |mut run: Run<'_>| {
            if let Some(instance) = self.selected_index(run.cell.instance) {
                run.cell.instance = instance;
                visit(run);
            }
        };
        let run_list = RunList::new(&self.manifest.experiment);
        let solver_count = self.protocol().solvers.len();
        let index =
            Index::build_and_visit(&[&self.folder], &run_list, &self.fleets, |task, record| {
                let is_trial = task.entry >= solver_count;
                let solver = task.entry + if is_trial { self.included.labels.len() } else { 0 };
                visit(Run {
                    cell: Cell { solver, instance: task.instance },
                    distance: record.distance,
                    evaluations: Some(record.evaluations),
                    seconds: Some(record.seconds),
                    ending: record.ending,
                    trace: &|| record.trace(),
                });
            })?;
        let missing = index.missing();
        if !missing.is_empty() {
            let unfinished = self.unfinished_error(&run_list.describe_missing(&missing));
            return Err(match index.describe_damage() {
                damage if damage.is_empty() => unfinished,
                damage => Error::input(format!("{damage}{unfinished}")),
            });
        }
        for run in &self.included.runs {
            let IncludedRun { instance, solver, distance, evaluations, seconds, .. } = *run;
            visit(Run {
                cell: Cell { solver: solver_count + solver, instance },
                distance,
                evaluations,
                seconds,
                ending: None,
                trace: &|| run.trace.clone(),
            });
        }
        Ok(index.ignored_lines(&self.folder))
    }

    /// An error that says `what` the store lacks, and how to finish the store.
    pub(crate) fn unfinished_error(&self, what: &str) -> Error {
        let advice = match self.manifest.shard {
            Some(shard) => {
                format!("this is shard {shard}; join it to the other shards with {MERGE}")
            }
            None => format!("repeat {RUN} to finish the study"),
        };
        Error::input(format!("{what}\n{advice}")).in_file(&self.folder)
    }
}
