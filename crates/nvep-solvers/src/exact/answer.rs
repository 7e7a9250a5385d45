//! What the search finds out about a set at one start.

/// The best value with the id of a schedule that reaches it, or else an upper bound on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Answer {
    pub(super) value: f64,
    pub(super) schedule: Option<u32>,
}

impl Answer {
    pub(super) fn at_most(value: f64) -> Self {
        Self { value, schedule: None }
    }
}
