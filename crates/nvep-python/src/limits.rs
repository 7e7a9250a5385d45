//! The seed and the limits of a run.

use std::time::Duration;

use nvep_solvers::Options;
use pyo3::prelude::*;

/// `nvep._limits.Limits`, whose values have been checked.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Limits {
    pub(crate) seed: u64,
    evaluations: Option<u64>,
    time_limit: Option<f64>,
    memory_limit: Option<usize>,
    gap: f64,
    threads: usize,
    cpu_timed: bool,
}

impl Limits {
    pub(crate) fn options(self) -> Options {
        let mut options = Options::default().seed(self.seed).gap(self.gap).threads(self.threads);
        if let Some(budget) = self.evaluations {
            options = options.evaluations(budget);
        }
        if let Some(seconds) = self.time_limit {
            options = options.time_limit(Duration::from_secs_f64(seconds));
        }
        if let Some(bytes) = self.memory_limit {
            options = options.memory_limit(bytes);
        }
        if self.cpu_timed { options.cpu_timed() } else { options }
    }
}
