//! One run of a built-in solver.

use std::time::Instant;

use nvep_solvers::Registry;
use pyo3::prelude::*;

use crate::errors::{OrRaise, warn};
use crate::finished_run::FinishedRun;
use crate::fleet::Fleet;
use crate::interrupt::Interrupt;
use crate::limits::Limits;
use crate::problem::Problem;
use crate::uncounted;

/// Runs a built-in solver, by itself or within the run of `enclosing`.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    fleet: &Fleet,
    solver: &str,
    parameters: Vec<(String, f64)>,
    limits: Limits,
    start: Option<Vec<usize>>,
    enclosing: Option<&Problem>,
) -> PyResult<FinishedRun> {
    let settings = parameters.iter().map(|(name, value)| (&**name, *value));
    let solver =
        Registry::default().get(solver).and_then(|spec| spec.configure(settings)).or_raise()?;
    if solver.spec().reads_fleet() && start.is_none() {
        uncounted::record_read(&fleet.inner);
    }
    let options = enclosing.map_or(limits.options(), |run| run.subrun_options(py, limits));
    let options = start.iter().fold(options, |options, order| options.start(order));
    solver.check_ends(&options).or_raise()?;
    if enclosing.is_none() {
        warn(py, solver.forecast(fleet.inner.vehicles(), &options).or_raise()?)?;
    }
    // Python handles Ctrl-C only when it is asked to, so each progress report asks. It answers only
    // on the main thread; a subrun on another thread ends with the run that encloses it.
    let interrupt = Interrupt::default();
    let options = options.interrupt(interrupt.flag.clone()).on_progress({
        let interrupt = interrupt.clone();
        move |_| _ = interrupt.catch(Python::attach(|py| py.check_signals()))
    });
    let started = Instant::now();
    let outcome = py.detach(|| solver.run(&fleet.inner, &options));
    interrupt.reraise()?;
    enclosing.map_or(Ok(()), |run| run.end_subrun(py, outcome.as_ref().ok()))?;
    let outcome = outcome.or_raise()?;
    if enclosing.is_none() {
        uncounted::record(&fleet.inner, outcome.evaluations);
    }
    let seconds = started.elapsed().as_secs_f64();
    Ok(FinishedRun {
        seconds,
        longest_pause: 0.0,
        outcome: Some(outcome),
        recorded: Default::default(),
    })
}

/// Each solver's name, with its parameters' defaults.
#[pyfunction]
pub(crate) fn solvers() -> Vec<(&'static str, Vec<(&'static str, f64)>)> {
    let defaults = |spec: &nvep_solvers::SolverSpec| {
        spec.parameters().iter().map(|parameter| (parameter.name, parameter.default)).collect()
    };
    Registry::default().iter().map(|spec| (spec.name(), defaults(spec))).collect()
}
