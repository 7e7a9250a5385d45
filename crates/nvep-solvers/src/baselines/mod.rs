//! The solvers that we add to the paper's: three standard metaheuristics, and the controls. The
//! control `priority` is with H1 to H4, whose code it shares.
//!
//! docs/algorithms.md says how their defaults were tuned.

pub(crate) mod annealing;
pub(crate) mod controls;
pub(crate) mod genetic;
pub(crate) mod iterated_local_search;
