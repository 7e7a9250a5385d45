//! Options for running an experiment. No option changes a record.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nvep_problem::message::quoted;
use nvep_problem::wording::RUN;
use nvep_problem::{Error, Result};
use serde::{Deserialize, Serialize};

/// Part `I` of `N`, parsed from `I/N`: every `N`-th run, starting with the `I`-th.
///
/// ```
/// let shard: nvep_harness::Shard = "2/3".parse()?;
/// assert_eq!(shard.share_of(10), 3); // runs 2, 5 and 8
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// How many of an experiment's `runs` belong to this shard.
    pub fn share_of(self, runs: usize) -> usize {
        runs / self.count + usize::from(self.index <= runs % self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            _ => Err(Error::input(format!(
                "a shard must be written as I/N, such as 2/8, with I from 1 to N; found {}",
                quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

/// What happens during [`run`](crate::run).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A message for the user.
    Note(&'a str),
    /// A stage begins. The fields are the name of its items, such as "runs", and their number.
    Stage(&'static str, usize),
    /// One more of the stage's items is done.
    Step,
}

type Observer = Arc<dyn Fn(Event<'_>) + Send + Sync>;

/// Options for [`run`](crate::run). By default it resumes the whole experiment on every core.
///
/// ```
/// use nvep_harness::{Event, RunOptions};
///
/// let options = RunOptions::default().threads(2).fresh(true).on_event(|event| {
///     if let Event::Note(note) = event {
///         eprintln!("{note}");
///     }
/// });
/// ```
#[derive(Clone, Default)]
pub struct RunOptions {
    pub(crate) threads: usize,
    pub(crate) shard: Option<Shard>,
    pub(crate) fresh: bool,
    pub(crate) fresh_solvers: Vec<String>,
    pub(crate) verifies: bool,
    pub(crate) interrupt: Arc<AtomicBool>,
    observer: Option<Observer>,
}

impl RunOptions {
    /// The number of threads; 0 means one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Runs only this part, for [`merge`](crate::merge) to join.
    #[must_use]
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }

    /// Whether to discard the store's records first.
    #[must_use]
    pub fn fresh(self, fresh: bool) -> Self {
        Self { fresh, ..self }
    }

    /// Makes [`run`](crate::run) first discard the records of the solver with this label, or else
    /// of all solvers with this name. `doe:NAME` is the label of a design. Each call adds a solver.
    #[must_use]
    pub fn fresh_solver(mut self, label: impl Into<String>) -> Self {
        self.fresh_solvers.push(label.into());
        self
    }

    /// Whether to repeat a few runs of each external solver. Not part of the public API.
    #[doc(hidden)]
    #[must_use]
    pub fn verify(self, verifies: bool) -> Self {
        Self { verifies, ..self }
    }

    /// The work stops, with every finished run stored, soon after `flag` is set.
    #[must_use]
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Calls `observer`, from any thread, as the work goes on.
    #[must_use]
    pub fn on_event(self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub(crate) fn emit(&self, event: Event<'_>) {
        if let Some(observer) = &self.observer {
            observer(event);
        }
    }

    pub(crate) fn note(&self, message: &str) {
        self.emit(Event::Note(message));
    }

    /// Whether the run or instance with this 0-based number belongs to the chosen shard.
    pub(crate) fn includes(&self, number: usize) -> bool {
        self.shard.is_none_or(|shard| number % shard.count + 1 == shard.index)
    }

    pub(crate) fn check_interrupt(&self) -> Result<()> {
        if self.interrupt.load(Ordering::Relaxed) {
            let discards = self.fresh || !self.fresh_solvers.is_empty();
            let change = if discards { ", without discarding runs," } else { "" };
            let cause = format!(
                "interrupted; the finished runs are stored; repeat {RUN}{change} to compute the rest"
            );
            return Err(Error::new(nvep_problem::ErrorKind::Interrupted, cause));
        }
        Ok(())
    }
}

impl fmt::Debug for RunOptions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("RunOptions")
            .field("threads", &self.threads)
            .field("shard", &self.shard)
            .field("fresh", &self.fresh)
            .field("fresh_solvers", &self.fresh_solvers)
            .finish_non_exhaustive()
    }
}
