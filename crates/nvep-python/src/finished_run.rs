//! The result of a run.

use nvep_harness::external::{Recorded, RunCells};
use nvep_problem::Error;
use nvep_solvers::{Ending, Outcome};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::fleet::Fleet;
use crate::uncounted;

/// The fields of `nvep.Solution`.
#[derive(IntoPyObject)]
struct SolutionFields {
    distance: f64,
    order: Vec<usize>,
    optimal: bool,
    upper_bound: Option<f64>,
    gap: Option<f64>,
    evaluations: u64,
    seconds: f64,
    ending: &'static str,
    trace: Vec<(u64, f64)>,
}

impl SolutionFields {
    fn new(outcome: Outcome, seconds: f64) -> Self {
        let Outcome { distance, optimal, upper_bound, evaluations, .. } = outcome;
        let trace =
            outcome.improvements.iter().map(|step| (step.evaluation, step.distance)).collect();
        let (gap, ending) = (outcome.gap(), outcome.ending.name());
        Self {
            distance,
            order: outcome.order,
            optimal,
            upper_bound,
            gap,
            evaluations,
            seconds,
            ending,
            trace,
        }
    }
}

/// The result of a run.
#[pyclass(frozen, module = "nvep._native")]
pub(crate) struct FinishedRun {
    #[pyo3(get)]
    pub(crate) seconds: f64,
    /// The longest time without an evaluation.
    #[pyo3(get)]
    pub(crate) longest_pause: f64,
    /// `None` if no order was evaluated.
    pub(crate) outcome: Option<Outcome>,
    pub(crate) recorded: Recorded,
}

#[pymethods]
impl FinishedRun {
    /// The time before the first evaluation if the time limit ended the run, and otherwise 0.
    #[getter]
    fn seconds_to_start(&self) -> f64 {
        let timed_out = self.outcome.as_ref().filter(|run| run.ending == Ending::TimeLimit);
        timed_out.and_then(|run| run.improvements.first()?.seconds).unwrap_or_default()
    }

    fn solution_fields(&self) -> PyResult<SolutionFields> {
        Ok(SolutionFields::new(self.outcome()?.clone(), self.seconds))
    }

    /// Records that no enclosing run on `fleet` has counted this run's evaluations.
    fn record_as_uncounted(&self, fleet: &Fleet) {
        uncounted::record(&fleet.inner, self.outcome.as_ref().map_or(0, |run| run.evaluations));
    }

    /// The cells of the run's record.
    fn cells(&self) -> PyResult<String> {
        Ok(RunCells::new(self.outcome()?, self.seconds, &self.recorded).0)
    }
}

impl FinishedRun {
    fn outcome(&self) -> PyResult<&Outcome> {
        let fault = || {
            Error::failure(
                "the solver function evaluated no order; it must call problem.evaluate(order) or \
                 problem.evaluate_keys(keys), because nvep ignores what the function returns or \
                 yields, and takes the best evaluated order as the result",
            )
        };
        self.outcome.as_ref().ok_or_else(fault).or_raise()
    }
}
