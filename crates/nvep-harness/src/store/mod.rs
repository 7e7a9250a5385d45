//! The store: a folder that holds an experiment's records. docs/formats.md describes its files.
//!
//! | data | module |
//! | --- | --- |
//! | one line of CSV for each run | [`columns`] defines and writes the cells; [`record`], [`trace`] and [`recorded`] parse them |
//! | the experiment and its optima | [`manifest`], with [`optimum`], [`changes`] and [`migration`] |
//! | a copy of each fleet | [`fleets`] |
//!
//! A store is written in four steps:
//!
//! 1. [`Destination::inspect`] takes the [`lock`] and checks the folder. It changes nothing.
//! 2. [`Destination::open_store`] writes the fleets and the manifest.
//! 3. Each run's record is appended to the [`journal`] as soon as the run ends.
//! 4. [`Store::compact_journal`] sorts all records into their [`files`], and removes the journal.
//!
//! Apart from the journal, every file is replaced atomically, so a crash at any point loses no
//! finished run. Readers find the valid records with an [`Index`].

mod changes;
mod columns;
mod conflicts;
mod files;
mod fleets;
mod index;
mod journal;
mod lock;
mod manifest;
mod migration;
mod optimum;
mod record;
mod recorded;
mod trace;
mod unplanned;
mod writer;

pub(crate) use changes::Change;
pub use columns::RunCells;
pub(crate) use columns::column_names;
pub(crate) use files::is_record_file;
pub(crate) use fleets::{Fleets, read_fleets};
pub(crate) use index::Index;
pub(crate) use journal::Journal;
pub(crate) use lock::check_idle;
pub use lock::close_inherited_locks;
pub use manifest::Manifest;
pub(crate) use optimum::Optimum;
pub(crate) use record::{Record, ResultDigest};
pub use recorded::Recorded;
pub(crate) use trace::{Step, Trace};
pub(crate) use writer::{Destination, Store, StoredRuns};
