//! A verdict on each of the paper's claims, from its printed tables or from a study.

mod compute;
mod evidence;
mod judge;
pub(crate) mod list;
pub(crate) mod rule;
mod sensitivity;
mod storage;
mod summary;
pub(crate) mod tables;

pub(crate) use compute::budgets;
pub(crate) use evidence::{Evidence, Share};
pub(crate) use judge::{Judgements, judge};
pub use summary::Verdicts;
pub(crate) use summary::{SIZE_PREFIX, Scope, Variant};
