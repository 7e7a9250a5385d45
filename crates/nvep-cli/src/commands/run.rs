//! `nvep run` and `nvep merge`.

use std::path::{Path, PathBuf};

use clap::Args;
use nvep_harness::{Event, Experiment, RunOptions, RunSummary, Shard, dry_run, merge_with, run};
use nvep_problem::message::count_of;
use nvep_problem::{Error, Reason, Result};
use nvep_report::sample_size_warnings;
use nvep_solvers::Registry;

use super::Threads;
use crate::console;

const EXAMPLES: &str = r#"Examples:
  nvep run study.toml --dry-run
  nvep run study.toml --out results/study
  nvep run study.toml --out parts/2 --shard 2/8

After an interruption, or after you add solvers or runs, the same command computes only the missing runs.
The smallest experiment file:

  name = "demo"
  instances = ["fleets/*.csv"]

  [[solver]]
  name = "mfwa""#;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Run {
    /// The experiment file
    #[arg(value_name = "EXPERIMENT.toml")]
    experiment: PathBuf,
    /// The folder for the records
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
    /// Run only shard I of N, such as 2/8; I counts from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Only check the file and any --out, count the runs, and warn if there are too few for the statistical tests
    #[arg(long)]
    dry_run: bool,
    /// Discard the folder's stored runs first
    #[arg(long)]
    fresh: bool,
    /// Discard the stored runs of this solver only; may be repeated
    #[arg(long, value_name = "LABEL", conflicts_with = "fresh")]
    fresh_solver: Vec<String>,
    /// The experiment file's encoding, such as gbk [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Run {
    pub(super) fn execute(self, registry: &Registry) -> Result<()> {
        let experiment =
            Experiment::open_encoded(&self.experiment, self.encoding.as_deref(), registry)
                .map_err(|error| with_python_advice(error, &self.experiment, self.out.as_deref()))
                .map_err(|error| with_stored_fleets(error, self.out.as_deref()))?;
        console::note(experiment.notes());
        let options =
            if self.dry_run { noting() } else { console::run_options(self.threads.threads) };
        let options = self.shard.into_iter().fold(options.fresh(self.fresh), RunOptions::shard);
        let options = self.fresh_solver.iter().fold(options, RunOptions::fresh_solver);
        let Some(out) = self.out.as_deref().filter(|_| !self.dry_run) else {
            self.out.iter().try_for_each(|out| dry_run(&experiment, out, &options))?;
            console::print(experiment.describe(self.shard))?;
            for warning in sample_size_warnings(&experiment) {
                console::print_to_stderr(&format!("warning: {warning}"));
            }
            return Ok(());
        };
        let RunSummary { computed, reused, .. } = run(&experiment, out, &options)?;
        drop(options);
        let next = if self.shard.is_some() {
            "`nvep merge` joins the shards"
        } else {
            "`nvep report` makes the tables"
        };
        console::print(format!(
            "{} computed, {reused} stored already, in {}; {next}.\n",
            count_of(computed, "run"),
            out.display()
        ))
    }
}

/// Options that print notes, and show no progress.
fn noting() -> RunOptions {
    RunOptions::default().on_event(|event| {
        if let Event::Note(note) = event {
            console::note([note]);
        }
    })
}

/// If the fleet files are missing, the store in `out` may still have copies of them.
fn with_stored_fleets(error: Error, out: Option<&Path>) -> Error {
    match out.filter(|out| out.join("manifest.json").is_file()).map(|out| out.join("instances")) {
        Some(copies) if copies.is_dir() && error.reason() == Some(&Reason::NoMatchingFile) => error
            .with_more(&format!(
                "\nThe store has copies of its fleets in {}. You can set `instances` to that folder.",
                copies.display()
            )),
        _ => error,
    }
}

/// If a solver is unknown, it may be a Python function. Says how to run such a study.
fn with_python_advice(error: Error, experiment: &Path, out: Option<&Path>) -> Error {
    let Some(Reason::UnknownSolver(name)) = error.reason() else { return error };
    let out = out.unwrap_or(Path::new("results"));
    let [name, experiment, out] =
        [name.into(), experiment.to_string_lossy(), out.to_string_lossy()]
            .map(serde_json::Value::from);
    error.with_more(&format!(
        "\nIf this solver is a Python function, run the study from Python:\n  \
         nvep.run({experiment}, {out}, solvers={{{name}: your_function}})"
    ))
}

#[derive(Args)]
#[command(after_help = "Example:\n  nvep merge parts/* --out results/study")]
pub(crate) struct Merge {
    /// The shards' folders
    #[arg(value_name = "DIR", required = true)]
    parts: Vec<PathBuf>,
    /// The folder for the merged records
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Discard the runs that the output folder has already
    #[arg(long)]
    fresh: bool,
}

impl Merge {
    pub(super) fn execute(self) -> Result<()> {
        let runs = merge_with(&self.parts, &self.out, &noting().fresh(self.fresh))?;
        console::print(format!("{} merged into {}\n", count_of(runs, "run"), self.out.display()))
    }
}
