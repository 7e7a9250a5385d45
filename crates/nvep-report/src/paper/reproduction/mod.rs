//! The paper's tables and figures from our records, and the page that shows them.

mod context;
mod doe;
mod figures;
mod findings;
mod gaps;
mod mirror;
mod page;

pub(super) use context::Reproduction;
