//! What a run returns.

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The solver reached its own end.
    Finished,
    /// The evaluations were used up.
    Budget,
    /// The time limit passed.
    TimeLimit,
    /// The memory limit was reached.
    MemoryLimit,
    /// The interrupt flag was set.
    Interrupted,
    /// The gap that was asked for is certified.
    Gap,
}

impl Ending {
    /// The ending that has this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        let all = [
            Self::Finished,
            Self::Budget,
            Self::TimeLimit,
            Self::MemoryLimit,
            Self::Interrupted,
            Self::Gap,
        ];
        all.into_iter().find(|ending| ending.name() == name)
    }

    /// Its word in JSON and in records, such as `time_limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Budget => "budget",
            Self::TimeLimit => "time_limit",
            Self::MemoryLimit => "memory_limit",
            Self::Interrupted => "interrupted",
            Self::Gap => "gap",
        }
    }
}

/// A new best distance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Improvement {
    /// The 1-based evaluation that found it.
    pub evaluation: u64,
    /// The distance.
    pub distance: f64,
    /// When it was found, in a run with a limit on its CPU time.
    pub seconds: Option<f64>,
}

/// The best order of a run, and what is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The 0-based vehicles, in the order in which they stop.
    pub order: Vec<usize>,
    /// The distance of `order`.
    pub distance: f64,
    /// Whether it is proved that no order is better by more than [`TOLERANCE`](crate::TOLERANCE).
    pub optimal: bool,
    /// No order goes farther than this. Once `optimal`, it is `distance`.
    pub upper_bound: Option<f64>,
    /// Calls of the objective.
    pub evaluations: u64,
    /// Each new best, in order.
    pub improvements: Vec<Improvement>,
    /// Why the run ended.
    pub ending: Ending,
}

impl Outcome {
    /// The most by which `distance` can fall short of the optimum, as a fraction of the bound.
    pub fn gap(&self) -> Option<f64> {
        self.upper_bound.map(|bound| if bound > 0.0 { 1.0 - self.distance / bound } else { 0.0 })
    }
}
