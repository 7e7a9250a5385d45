//! The report of any study. Nothing here knows the paper.

mod comparisons;
mod context;
pub(crate) mod convergence;
pub(crate) mod design;
mod figures;
mod page;
mod shared;
mod tables;
mod trials;

pub(crate) use page::write;
pub use page::{Report, ReportOptions};
pub(crate) use shared::{kind_of_time, position_of, provenance, signed_rank_cells};
