//! Running a solver: its description, its limits, its evaluator and its result.

pub(crate) mod clock;
pub(crate) mod evaluator;
pub(crate) mod external;
pub(crate) mod options;
pub(crate) mod outcome;
pub(crate) mod parameter;
mod shared_run;
pub(crate) mod solver;
