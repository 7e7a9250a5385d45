//! The report of any study. Nothing here knows the paper.

mod breakdown;
mod comparisons;
mod context;
pub(crate) mod convergence;
pub(crate) mod design;
mod fairness;
mod figures;
mod over_runs;
mod page;
mod shared;
mod tables;
mod targets;
mod trials;

pub(crate) use context::Remark;
pub(crate) use page::write;
pub use page::{Report, ReportOptions};
pub(crate) use shared::{kind_of_time, position_of, provenance, signed_rank_cells};
