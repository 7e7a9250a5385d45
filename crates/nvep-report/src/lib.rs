//! Tables, figures and pages, each a pure function of run records or of the paper's printed figures.
//!
//! - [`write_report`] reports any study.
//! - [`paper_experiment`] and [`write_paper`] reproduce Liu et al. 2018.
//! - [`Audit`] recomputes that paper's printed tables, and [`Verdicts`] judges its claims.
//! - [`describe_plan`], [`write_plan_csv`] and [`draw_plan`] show a refuelling plan.
//!
//! ```
//! let audit = nvep_report::Audit::of_paper()?;
//! assert!(audit.checks.iter().any(|check| check.place == "Table 11" && !check.agrees));
//! # Ok::<(), nvep_core::Error>(())
//! ```

mod audit;
mod claims;
mod convergence;
mod design;
mod figure;
mod page;
mod paper;
mod plan;
mod printed;
mod study;
mod table;

pub use audit::{Audit, Check};
pub use claims::Verdicts;
pub use figure::draw_plan;
use nvep_core::Result;
use nvep_core::support::unknown_name;
use nvep_harness::analysis::Column;
pub use paper::{paper_experiment, write_paper};
pub use plan::{describe_plan, write_plan_csv};
pub use study::{ReportOptions, write_report};

/// The position of the solver with that label.
fn position_of(solvers: &[Column], label: &str) -> Result<usize> {
    let labels = || solvers.iter().map(|solver| &*solver.label);
    labels()
        .position(|other| other == label)
        .ok_or_else(|| unknown_name("solver label", label, labels()))
}

/// The items joined for a sentence, or "none".
fn or_none(items: &[String], separator: &str) -> String {
    if items.is_empty() { "none".to_owned() } else { items.join(separator) }
}
