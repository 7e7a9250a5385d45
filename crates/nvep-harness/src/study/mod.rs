//! A finished store, opened for reading.
//!
//! A [`Study`] keeps the manifest and the fleets in memory. The records stay on disk, and
//! `Study::for_each_run` streams them to whoever needs them: summaries, curves and exports.
//! [`include`](mod@include) adds the runs of other programs, and [`rows`] lists the stored runs
//! for Python.

mod include;
mod records;
mod rows;
mod selection;

pub(crate) use records::Cell;
pub use records::Study;
pub use rows::{RecordedSeries, RunRow};
