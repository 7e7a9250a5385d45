//! Writes the tables, figures and pages that report a study of the N-vehicle exploration problem.
//!
//! - [`report`] reports any study.
//! - [`paper_experiment`] and [`reproduce`] reproduce Liu et al. 2018.
//! - [`Audit`] recomputes that paper's printed tables, and [`Verdicts`] judges its claims.
//! - [`describe_plan`], [`write_plan_csv`] and [`draw_plan`] show a refuelling plan.
//!
//! A report is a pure function of a study's run records, so it can be written again at any time.
//!
//! ```
//! use nvep_harness::{Experiment, RunOptions, Study, run};
//! use nvep_report::{ReportOptions, report};
//!
//! let text = r#"
//!     name = "demo"
//!     runs = 8
//!     evaluations = 200
//!     generate = [{ family = "uniform", vehicles = 12 }]
//!     solver = [{ name = "hill" }, { name = "random" }]
//! "#;
//! let experiment = Experiment::parse(text, "demo.toml", &Default::default())?;
//! # let store = tempfile::tempdir().unwrap();
//! # let store = store.path();
//! run(&experiment, store, &RunOptions::default())?;
//!
//! let written = report(&Study::open(store)?, store.join("report"), &ReportOptions::default())?;
//! assert!(written.finding.contains("the best solver is hill"));
//! assert!(store.join("report/report.html").exists());
//! # Ok::<(), nvep_problem::Error>(())
//! ```

// The three layers: `paper` uses `study` and `render`, and `study` uses `render`.
mod paper;
mod render;
mod study;

use std::path::Path;

use nvep_harness::Study;
use nvep_problem::Result;
#[doc(hidden)]
pub use paper::reproduce_with_force;
pub use paper::{
    Agreement, Audit, Check, FindingKind, Reproduced, Verdicts, paper_experiment, reproduce,
    write_paper,
};
pub use render::figure::draw_plan;
pub use render::plan::{describe_plan, write_plan_csv};
#[doc(hidden)]
pub use render::{figure::draw_plan_from, figure::svg_to_pdf, plan::describe_plan_from};
#[doc(hidden)]
pub use study::sample_size_warnings;
pub use study::{Report, ReportOptions};

/// Writes a study's tables, figures, `README.md` and `report.html` to `folder`, and removes the
/// files of an earlier report that this one does not have.
///
/// # Errors
/// If the store is not finished, an option is invalid or names nothing in the study, a file that nvep did
/// not write is in the way, or a write fails.
pub fn report(study: &Study, folder: impl AsRef<Path>, options: &ReportOptions) -> Result<Report> {
    let selected = match options.instances[..] {
        [] => None,
        _ => Some(study.select_instances(&options.instances)?),
    };
    let study = selected.as_ref().unwrap_or(study);
    let remark = paper::stand_in_remark(study.protocol())?;
    study::write(study, folder.as_ref(), options, remark)
}

/// Does what [`report`] does, and returns only the summary for the terminal.
///
/// # Errors
/// As for [`report`].
pub fn write_report(
    study: &Study,
    folder: impl AsRef<Path>,
    options: &ReportOptions,
) -> Result<String> {
    Ok(report(study, folder, options)?.summary)
}
