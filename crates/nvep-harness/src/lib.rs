//! Runs experiments on the N-vehicle exploration problem, stores every run, and summarises them.
//!
//! | step | API | result |
//! | --- | --- | --- |
//! | read an experiment file | [`Experiment`] | the fleets, and a [`protocol`] with every default filled in |
//! | compute the runs | [`run`], [`merge`] | a folder of records, the *store*, from which a later call resumes |
//! | open a finished store | [`Study`] | the records, with any runs of other programs |
//! | analyse the records | [`summary`], [`stats`], [`export_ioh`] | means, gaps, curves and tests |
//!
//! ```
//! use nvep_harness::{Experiment, RunOptions, Study, run};
//! use nvep_solvers::Registry;
//!
//! let text = r#"
//!     name = "demo"
//!     runs = 3
//!     generate = [{ family = "uniform", vehicles = 8 }]
//!     solver = [{ name = "mfwa" }, { name = "h4" }]
//! "#;
//! let experiment = Experiment::parse(text, "demo.toml", &Registry::default())?;
//! # let folder = tempfile::tempdir().unwrap();
//! # let folder = folder.path();
//! assert_eq!(run(&experiment, folder, &RunOptions::default())?.computed, 4);
//! assert_eq!(run(&experiment, folder, &RunOptions::default())?.computed, 0);
//!
//! let summary = Study::open(folder)?.summarise()?;
//! let mfwa = summary.solvers[0].get(0).expect("mfwa ran on the first instance");
//! assert_eq!(mfwa.gaps.len(), 3);
//! println!("mfwa is {:.2}% below the optimum", mfwa.gap());
//! # Ok::<(), nvep_problem::Error>(())
//! ```
//!
//! The columns of a store's `runs.csv` are defined in one table, in `src/store/columns.rs`.

mod bias;
mod experiment;
#[doc(hidden)]
pub mod external;
mod ioh;
mod label;
mod merge;
mod optima;
mod options;
mod origin;
mod preparation;
pub mod protocol;
mod release_0_1_0;
#[doc(hidden)]
pub mod reproduction;
mod run_list;
mod runner;
pub mod stats;
mod store;
mod study;
pub mod summary;
mod verification;

pub use experiment::Experiment;
pub use ioh::export_ioh;
#[doc(hidden)]
pub use ioh::export_ioh_with_notes;
pub use merge::{merge, merge_with};
pub use options::{Event, RunOptions, Shard};
#[doc(hidden)]
pub use preparation::dry_run;
pub use runner::{RunSummary, run};
pub use study::Study;
#[doc(hidden)]
pub use study::{RecordedSeries, RunRow};
