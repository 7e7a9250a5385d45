//! The paper's tables and figures from our records, and the page that shows them.
//!
//! [`Reproduction`] holds the data. Each other module adds methods that make one part of the page.
//! [`page`] puts the main parts in order, and [`appendix`] the rest.

mod appendix;
mod comparison;
mod data;
mod differences;
mod doe;
mod evidence;
mod figures;
mod gaps;
mod local_search;
mod output;
mod page;
mod replication;
mod result_tables;
mod significance;
mod summary;
mod verdicts;
mod worst_order;

pub(super) use data::Reproduction;
