//! `nvep report` and `nvep export`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use nvep_harness::{Study, export_ioh_with_notes};
use nvep_problem::message::{count_of, quoted};
use nvep_problem::{Error, Result};
use nvep_report::{ReportOptions, report};

use crate::console;

#[derive(Args)]
struct Source {
    /// A folder that `nvep run` or `nvep merge` wrote
    #[arg(value_name = "DIR")]
    store: PathBuf,
    /// Add the runs of another program, from a file with the columns instance, solver, distance and
    /// order; may be repeated
    #[arg(long, value_name = "FILE.csv")]
    include: Vec<PathBuf>,
    /// The included files' encoding, such as gbk [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Source {
    fn open(&self) -> Result<Study> {
        let mut study = Study::open(&self.store)?;
        for path in &self.include {
            let notes = study.include(path, self.encoding.as_deref())?;
            // The warnings among these notes are printed later, with those of the report.
            console::note(notes.iter().filter(|note| !study.warnings().contains(note)));
        }
        Ok(study)
    }
}

#[derive(Args)]
#[command(
    after_help = "Examples:\n  nvep report results/study\n  nvep report results/study --include matlab-runs.csv --baseline mfwa\n  nvep report results/study --solver mine --solver mfwa --solver hill --against-baseline\n  nvep report results/study --instance '*-50-*' --display-name mfwa=MFWA --text-width 516 --pdf"
)]
pub(crate) struct Report {
    #[command(flatten)]
    source: Source,
    /// Report only this solver; repeat it to select several, in that order [default: all]
    #[arg(long = "solver", value_name = "LABEL")]
    solvers: Vec<String>,
    /// Report only the instances whose label matches, such as 'power*' or '*-50-*'; may be repeated
    /// [default: all]
    #[arg(long = "instance", value_name = "PATTERN")]
    instances: Vec<String>,
    /// Print a solver under another name, such as mfwa=MFWA; CSV files keep the label; may be
    /// repeated
    #[arg(long = "display-name", value_name = "LABEL=TEXT")]
    display_names: Vec<String>,
    /// Fit the LaTeX tables to this width; \the\textwidth prints your paper's [default: 345]
    #[arg(long, value_name = "POINTS", value_parser = points)]
    text_width: Option<f64>,
    /// The solver that the others are compared with, in ratios and +/=/- marks [default: the first
    /// solver]
    #[arg(long, value_name = "LABEL")]
    baseline: Option<String>,
    /// Ask whether the baseline, such as your own solver, is better: test it against each other
    /// solver, instead of testing all pairs
    #[arg(long)]
    against_baseline: bool,
    /// Also write each figure as PDF, for pdflatex; later reports keep the PDFs up to date
    #[arg(long)]
    pdf: bool,
    /// The output folder [default: DIR/report]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Replace existing files, even if nvep did not write them
    #[arg(long)]
    force: bool,
}

/// A number, which may end in `pt` as LaTeX prints it.
fn points(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches("pt").parse().map_err(|_| "it must be a number of points, such as 347")
}

/// Splits each `LABEL=TEXT` after one of `labels`, because both parts may contain `=`.
fn display_names(arguments: &[String], labels: &[&str]) -> Result<BTreeMap<String, String>> {
    let mut names = BTreeMap::new();
    for argument in arguments {
        let mut splits =
            argument.match_indices('=').map(|(at, _)| (&argument[..at], &argument[at + 1..]));
        let split = splits.rfind(|(label, _)| labels.contains(label)).or(argument.split_once('='));
        let (label, text) = split.ok_or_else(|| {
            Error::input(format!(
                "--display-name must be LABEL=TEXT, such as mfwa=MFWA; found {}",
                quoted(argument)
            ))
        })?;
        if names.insert(label.to_owned(), text.to_owned()).is_some() {
            return Err(Error::input(format!("{} is given two display names", quoted(label))));
        }
    }
    Ok(names)
}

impl Report {
    pub(super) fn execute(self) -> Result<()> {
        let folder = self.out.unwrap_or_else(|| self.source.store.join("report"));
        let mut options = ReportOptions::default();
        let study = self.source.open()?;
        options.solvers = self.solvers;
        options.instances = self.instances;
        options.display_names = display_names(&self.display_names, &study.solver_labels())?;
        options.text_width = self.text_width;
        options.baseline = self.baseline.clone();
        options.against_baseline = self.against_baseline;
        options.pdf = self.pdf;
        options.force = self.force;
        let written = report(&study, &folder, &options)?;
        console::print(&written.summary)?;
        written
            .warnings
            .iter()
            .for_each(|warning| console::print_to_stderr(&format!("warning: {warning}")));
        console::note(&written.notes);
        console::note(self.baseline.filter(|_| !self.against_baseline).map(|label| {
            format!(
                "to ask whether {} is better than each other solver, add --against-baseline",
                quoted(&label)
            )
        }));
        console::print(format!(
            "Open {}; the tables and figures are in the same folder.\n",
            folder.join("report.html").display()
        ))
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  nvep export results/study --out ioh")]
pub(crate) struct Export {
    #[command(flatten)]
    source: Source,
    /// The output folder [default: DIR/ioh]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Replace existing files, even if nvep did not write them
    #[arg(long)]
    force: bool,
}

impl Export {
    pub(super) fn execute(self) -> Result<()> {
        let (study, folder) =
            (self.source.open()?, self.out.unwrap_or_else(|| self.source.store.join("ioh")));
        let (written, notes) = export_ioh_with_notes(&study, &folder, self.force)?;
        console::note(study.warnings().iter().chain(&notes));
        if written < study.runs() {
            console::note([format!(
                "left out {}; the export omits a design's trials, and included runs that have no \
                 trace",
                count_of(study.runs() - written, "run")
            )]);
        }
        console::print(format!("{} exported to {}.\n", count_of(written, "run"), folder.display()))
    }
}
