//! The paper's tables and figures from our records, and the page that shows them.

mod answer;
mod context;
mod doe;
mod figures;
mod gaps;
mod local_search;
mod mirror;
mod page;
mod replication;
mod verdicts;

pub(super) use context::Reproduction;
