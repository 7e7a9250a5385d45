//! `nvep reproduce`, `nvep audit` and `nvep claims`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use nvep_harness::{Experiment, Study};
use nvep_problem::message::count_of;
use nvep_problem::{Error, Result};
use nvep_report::{Agreement, Verdicts, paper_experiment, reproduce_with_force};
use nvep_solvers::Registry;

use super::Threads;
use crate::console;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  nvep reproduce\n  nvep reproduce --instances my-fleets --out elsewhere"
)]
pub(crate) struct Reproduce {
    /// Write to DIR/results/paper/ and DIR/paper-tables/ [default: the current folder]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A folder with any fleets, to use instead of the generated stand-ins. Files named 1-10.csv to
    /// 14-10.csv are compared with those rows of the paper
    #[arg(long, value_name = "DIR")]
    instances: Option<PathBuf>,
    /// The seed of the runs; the instances stay the same [default: the seed in the experiment file]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    threads: Threads,
    /// An edited copy of experiments/paper.toml [default: a built-in copy]
    #[arg(long, value_name = "FILE")]
    experiment: Option<PathBuf>,
    /// A summary.json that `nvep claims` wrote [default: the built-in summary of the replication]
    #[arg(long, value_name = "FILE")]
    replication: Option<PathBuf>,
    /// Replace existing files in paper-tables/, even if nvep did not write them
    #[arg(long)]
    force: bool,
}

impl Reproduce {
    pub(super) fn execute(self, registry: &Registry) -> Result<()> {
        let (started, out) = (Instant::now(), self.out.unwrap_or_default());
        let replication = self.replication.map_or_else(Verdicts::of_replication, Verdicts::open)?;
        let mut experiment = self
            .experiment
            .map_or_else(paper_experiment, |path| Experiment::open(path, registry))?;
        if let Some(seed) = self.seed {
            experiment = experiment.with_seed(seed);
        }
        if let Some(folder) = self.instances {
            experiment = experiment.with_instances(folder)?;
        }
        console::note(experiment.notes());
        console::note(duration_note(&experiment, self.threads.threads));
        let options = console::run_options(self.threads.threads);
        let done = reproduce_with_force(&experiment, &replication, &out, &options, self.force)?;
        drop(options);
        console::note(&done.notes);
        let is_as_committed =
            matches!(done.agreement, Agreement::Compared { first_difference: None, .. })
                && replication == Verdicts::of_replication()?;
        let file = |name: &str| done.tables.join(name).display().to_string();
        console::print(format!(
            "{}\n\
             The report:     {}, or README.md in the same folder\n\
             Tables 3 to 11: {} to table-11.csv, also as .tex and .md\n\
             Figure 3:       {}, also as .svg and .csv\n\
             The runs:       {} ({} runs in {:.1} s)\n\
             {}\n{}",
            done.summary,
            file("report.html"),
            file("table-03.csv"),
            file("figure-03.pdf"),
            done.store.display(),
            done.runs,
            started.elapsed().as_secs_f64(),
            done.agreement,
            if is_as_committed {
                "In the committed files, only running times have changed.\n"
            } else {
                ""
            }
        ))?;
        match done.agreement.first_difference() {
            Some(run) => Err(Error::failure(format!("the first run that differs is {run}"))),
            None => Ok(()),
        }
    }
}

/// A warning if all runs together may take a minute or more.
fn duration_note(experiment: &Experiment, threads: Option<u16>) -> Option<String> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = threads.map_or(cores, |threads| cores.min(threads.into()));
    let solvers = experiment.estimated_seconds();
    let minutes = solvers.iter().map(|solver| solver.1).sum::<f64>() / threads as f64 / 60.0;
    let (slowest, _) = solvers.iter().max_by(|one, other| one.1.total_cmp(&other.1))?;
    (minutes >= 1.0).then(|| {
        format!(
            "the {} runs may take about {}, and {slowest} takes the longest; Ctrl-C stops them and changes nothing",
            experiment.runs(),
            count_of(minutes.round() as usize, "minute")
        )
    })
}

#[derive(Args)]
#[command(
    after_help = "Examples:\n  nvep audit\n  nvep audit --published paper-tables/published --json"
)]
pub(crate) struct Audit {
    /// A folder with the paper's printed tables, which you may have corrected [default: the
    /// built-in copy]
    #[arg(long, value_name = "DIR")]
    published: Option<PathBuf>,
    /// Print the checks as JSON
    #[arg(long)]
    json: bool,
}

impl Audit {
    pub(super) fn execute(self) -> Result<()> {
        let audit = self
            .published
            .map_or_else(nvep_report::Audit::of_paper, nvep_report::Audit::of_folder)?;
        if self.json { console::print_json(&audit) } else { console::print(audit) }
    }
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  nvep run experiments/replication.toml --out results/replication\n  nvep claims results/replication"
)]
pub(crate) struct Claims {
    /// A finished study whose solver labels are the paper's names; the verdicts go to
    /// DIR/summary.json
    #[arg(value_name = "DIR")]
    store: PathBuf,
    /// Replace summary.json, even if nvep did not write it
    #[arg(long)]
    force: bool,
}

impl Claims {
    pub(super) fn execute(self) -> Result<()> {
        let verdicts = Verdicts::of(&Study::open(&self.store)?)?;
        let (path, notes) = verdicts.save_with_force(&self.store, self.force)?;
        console::note(notes);
        console::print(format!("{verdicts}Every verdict is in {}.\n", path.display()))
    }
}
