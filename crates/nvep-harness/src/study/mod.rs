//! A finished store, and the summaries of its runs.

mod curves;
mod frame;
mod groups;
mod import;
mod records;
mod rows;
mod summarise;
mod summary;

pub use curves::{Curve, Curves, Effort, TARGET_GAPS};
pub use groups::GroupResult;
pub use records::Study;
pub use rows::RunRow;
pub use summary::{Reference, RunSet, Selection, SolverRuns, Summary};
