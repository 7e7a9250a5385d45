//! The seed and the limits of one run.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::kernels::VectorPath;
use crate::run::clock::{Clock, Stopwatch};
use crate::run::shared_run::{SharedLimits, SharedRun};

/// A run's state, for a progress display.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The best distance so far.
    pub distance: f64,
    /// No order goes farther than this.
    pub upper_bound: Option<f64>,
    /// Evaluations used.
    pub evaluations: u64,
}

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The seed and the limits of one run. The first limit that is reached ends the run.
///
/// ```
/// use std::time::Duration;
///
/// use nvep_solvers::{Ending, Options, Registry};
///
/// let options = Options::default().seed(7).evaluations(500).time_limit(Duration::from_secs(60));
/// let fleet = nvep_problem::Family::named("uniform")?.generate(10, 1)?;
/// let outcome = Registry::default().get("hill")?.configure([])?.run(&fleet, &options)?;
/// assert_eq!(outcome.ending, Ending::Budget);
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone)]
pub struct Options {
    pub(crate) seed: u64,
    pub(crate) start: Option<Arc<[usize]>>,
    pub(crate) evaluations: Option<u64>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) is_cpu_timed: bool,
    pub(crate) gap: f64,
    pub(crate) threads: usize,
    pub(crate) memory_limit: usize,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    pub(crate) observer: Option<Observer>,
    pub(crate) vector_path: VectorPath,
    /// The run against which every evaluation counts too.
    pub(crate) enclosing: Option<Arc<SharedRun>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 1,
            start: None,
            evaluations: None,
            time_limit: None,
            gap: 0.0,
            threads: 1,
            is_cpu_timed: false,
            memory_limit: usize::try_from(2u64 << 30).unwrap_or(usize::MAX),
            interrupt: None,
            observer: None,
            vector_path: VectorPath::best(),
            enclosing: None,
        }
    }
}

impl Options {
    /// The paper's budget, and the default for a solver without a stopping criterion.
    pub const USUAL_EVALUATIONS: u64 = 10_000;
    /// The budget that sets no limit. The run then needs a time limit or a stopping criterion.
    pub const UNLIMITED: u64 = u64::MAX;

    /// The seed of the run's random stream; 1 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The 0-based order to start from, for a solver that improves one order: `hill`, `tbvls`,
    /// `ils` or `sa`. Evaluating it is the run's first evaluation.
    #[must_use]
    pub fn start(self, order: &[usize]) -> Self {
        Self { start: Some(order.into()), ..self }
    }

    /// The budget. By default 10,000 for a solver without a stopping criterion, otherwise none.
    #[must_use]
    pub fn evaluations(self, evaluations: u64) -> Self {
        Self { evaluations: Some(evaluations), ..self }
    }

    /// The time allowed. By default 60 s for `exact`, else none.
    /// With an [unlimited](Self::UNLIMITED) budget, schedules such as eq. 10 follow the time used.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Measures the time limit in CPU time of the calling thread, not in elapsed time, as studies
    /// do. With a limit set, each [`Improvement`](crate::Improvement) then has its seconds.
    #[must_use]
    pub fn cpu_timed(self) -> Self {
        Self { is_cpu_timed: true, ..self }
    }

    /// The run ends once its [gap](crate::Outcome::gap) is certified to be at most this fraction.
    /// By default it goes on to a proof. Only `exact` has a bound while it runs.
    #[must_use]
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// How many threads `exact` may use; 1 by default, and 0 for one on each core. It changes the
    /// speed, never a finished result. A [CPU-timed](Self::cpu_timed) run uses one thread.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The bytes that the solver's working data may take; 2 GiB by default.
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The run ends, with its best order, soon after `flag` is set.
    #[must_use]
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Calls `observer` about ten times a second.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Forces an instruction set. It changes the speed, never the result.
    #[must_use]
    pub fn vector_path(self, vector_path: VectorPath) -> Self {
        Self { vector_path, ..self }
    }

    /// Starts the clock of an [`ExternalRun`](crate::ExternalRun). Not part of the public API.
    #[doc(hidden)]
    #[must_use]
    pub fn shared(self) -> Self {
        let budget = self.evaluations.unwrap_or(Self::USUAL_EVALUATIONS);
        let run = SharedRun::new(SharedLimits {
            budget: (budget != Self::UNLIMITED).then_some(budget),
            time_limit: self.time_limit,
            stopwatch: self.start_stopwatch().restart_for_process(),
            is_timed: self.is_cpu_timed && self.time_limit.is_some(),
            interrupt: self.interrupt.clone(),
            enclosing: self.enclosing.clone(),
        });
        Self { evaluations: Some(budget), enclosing: Some(run.into()), ..self }
    }

    /// Within another run, the stopwatch is on the clock of that run.
    pub(crate) fn start_stopwatch(&self) -> Stopwatch {
        match &self.enclosing {
            Some(run) => run.limits.stopwatch.restart_for_process(),
            None => if self.is_cpu_timed { Clock::for_runs() } else { Clock::Wall }.start(),
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options")
            .field("seed", &self.seed)
            .field("evaluations", &self.evaluations)
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
