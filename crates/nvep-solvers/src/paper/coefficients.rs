//! Coefficients that change during a run.

/// A coefficient that changes linearly, from `start` to `end`, as the budget is used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinearSchedule {
    pub(crate) start: f64,
    pub(crate) end: f64,
}

impl LinearSchedule {
    /// The coefficient when the share `budget_used`, from 0 to 1, of the budget is used.
    pub(crate) fn at(self, budget_used: f64) -> f64 {
        self.start + (self.end - self.start) * budget_used
    }
}
