//! A verdict on each of the paper's claims, from its printed tables or from a study.
//!
//! The tables or the study's runs first become [`Evidence`]: each solver's gap on each instance.
//! [`judge()`] measures every claim of the [`list`] on that evidence, and applies the [`rule`].
//! [`fragility`] marks the verdicts that another reasonable analysis would change.
//! [`Verdicts`] holds the results for each *scope* (a group of instances), and for each *variant*
//! (a solver with one setting changed).

mod compute;
mod evidence;
mod fragility;
mod judge;
pub(crate) mod list;
mod release_0_1_0;
pub(crate) mod rule;
mod sensitivity;
mod storage;
mod summary;
pub(crate) mod tables;

pub(crate) use evidence::{CLOSEST_READING, Evidence, GapShare, VARIANT_SEPARATOR, variant_label};
pub(crate) use fragility::mark_fragile;
pub(crate) use judge::{Judgements, judge, judge_closest_reading};
pub use summary::Verdicts;
pub(crate) use summary::{CONFIRMATION, LARGEST_CLAIMED, SORTED, Scope, Variant};
