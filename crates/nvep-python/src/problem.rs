//! `nvep.Problem`: what a solver function sees.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nvep_harness::external::Recorded;
use nvep_problem::Result;
use nvep_solvers::{Ending, ExternalRun, Options, Outcome};
use pyo3::exceptions::{PyRuntimeError, PyTypeError};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::{PyComplex, PyDict, PyString};

use crate::arrays::{load_numpy, with_floats, with_orders};
use crate::errors::OrRaise;
use crate::finished_run::FinishedRun;
use crate::fleet::Fleet;
use crate::interrupt::Interrupt;
use crate::limits::Limits;
use crate::process::fork_depth;

const OTHER_PROCESS: &str = "a problem cannot be evaluated in another process, because those \
    evaluations would not be counted; use threads or a batch within a run, and \
    nvep.run(..., processes=N) to compute several runs at once";

self_cell::self_cell!(
    /// A run with all that it borrows.
    struct OwnedRun {
        owner: (Arc<nvep_problem::Fleet>, Options),
        #[covariant]
        dependent: ExternalRun,
    }
);

/// What can end a run from outside: the run that encloses it, or else Ctrl-C.
#[derive(FromPyObject)]
enum Parent<'py> {
    Run(Bound<'py, Problem>),
    Interrupt(Interrupt),
}

/// The objective of one run, which counts evaluations and keeps the best order.
///
/// Distances are to be maximised. Once the run has reached its limit, an evaluation raises
/// `nvep.Stop`, which ends the function. Any thread may evaluate, but other processes may not.
/// `nvep.solve(problem, "hill")` runs another solver within this run's limits.
#[pyclass(frozen, module = "nvep")]
pub(crate) struct Problem {
    /// The fleet. Calls of `fleet.distance` are not counted, so nvep warns of them.
    #[pyo3(get)]
    fleet: Py<Fleet>,
    /// The instance's label and the run's number, in a study.
    place: Option<(String, usize)>,
    /// The run that encloses this one. The outermost run has the place and the recorded values.
    enclosing: Option<Py<Problem>>,
    recorded: Mutex<Recorded>,
    run_seed: u64,
    /// Returns the `nvep.Stop` that suits the current thread.
    make_stop: Py<PyAny>,
    /// The fork depth of the process that the run belongs to.
    fork_depth: u64,
    /// No Python code runs while this lock is held, so a fork never finds it locked.
    run: Mutex<OwnedRun>,
}

impl Problem {
    fn lock(&self, py: Python<'_>) -> MutexGuard<'_, OwnedRun> {
        self.run.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }

    fn outermost(&self) -> &Self {
        self.enclosing.as_ref().map_or(self, |problem| problem.get().outermost())
    }

    fn lock_recorded(&self, py: Python<'_>) -> MutexGuard<'_, Recorded> {
        self.recorded.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn subrun_options(&self, py: Python<'_>, limits: Limits) -> Options {
        self.lock(py).borrow_dependent().subrun_options(limits.options())
    }

    /// Records a limit that a subrun has reached. It raises `nvep.Stop` only if the end of this run
    /// has interrupted the subrun, or has left it without a result.
    pub(crate) fn end_subrun(&self, py: Python<'_>, outcome: Option<&Outcome>) -> PyResult<()> {
        let has_result = outcome.is_some_and(|outcome| outcome.ending != Ending::Interrupted);
        self.count(py, |run| Ok((!run.has_ended() || has_result).then_some(())))
    }

    /// Calls `evaluate` on the run, and raises `nvep.Stop` if the run is over.
    fn count<T>(
        &self,
        py: Python<'_>,
        evaluate: impl FnOnce(&mut ExternalRun<'_>) -> Result<Option<T>>,
    ) -> PyResult<T> {
        if self.fork_depth != fork_depth() {
            return Err(PyRuntimeError::new_err(OTHER_PROCESS));
        }
        let result = self.lock(py).with_dependent_mut(|_, run| evaluate(run));
        match result.or_raise()? {
            Some(value) => Ok(value),
            None => Err(PyErr::from_value(self.make_stop.bind(py).call0()?)),
        }
    }
}

#[pymethods]
impl Problem {
    #[new]
    fn new(
        py: Python<'_>,
        fleet: Py<Fleet>,
        limits: Limits,
        make_stop: Py<PyAny>,
        parent: Parent<'_>,
        place: Option<(String, usize)>,
    ) -> PyResult<Self> {
        load_numpy(py)?;
        let (options, enclosing) = match parent {
            Parent::Run(run) => (run.get().subrun_options(py, limits), Some(run.unbind())),
            Parent::Interrupt(interrupt) => (limits.options().interrupt(interrupt.flag), None),
        };
        let options = options.shared();
        let run = OwnedRun::new((fleet.get().inner.clone(), options), |(fleet, options)| {
            ExternalRun::new(fleet, options)
        });
        let (run, recorded, run_seed) = (Mutex::new(run), Mutex::default(), limits.seed);
        let fork_depth = fork_depth();
        Ok(Self { fleet, place, enclosing, recorded, run_seed, make_stop, fork_depth, run })
    }

    /// The distance of a 0-based order, or an array of distances for a 2-D array of orders.
    ///
    /// Each order is one evaluation. If the budget ends inside a batch, the earlier orders count.
    fn evaluate<'py>(&self, order: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = order.py();
        with_orders(order, |rows| {
            Ok(rows.to_result(py, self.count(py, |run| run.evaluate(&rows.values, rows.width))?))
        })
    }

    /// Like `evaluate`, for random keys, by the paper's rule: position i of the order holds the
    /// rank of key i. To give each vehicle its own key, call `evaluate(np.argsort(keys))` instead.
    fn evaluate_keys<'py>(&self, keys: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = keys.py();
        with_floats(keys, |rows| {
            let distances = self.count(py, |run| run.evaluate_keys(&rows.values, rows.width))?;
            Ok(rows.to_result(py, distances))
        })
    }

    /// Stores numbers with the run, together with the evaluations used so far:
    /// `problem.record(diversity=0.3, step=2)`. `nvep.recorded` returns them.
    ///
    /// A run can record 100,000 values. Outside a study they are checked, but not kept.
    #[pyo3(signature = (**values))]
    fn record(&self, py: Python<'_>, values: Option<&Bound<'_, PyDict>>) -> PyResult<()> {
        let problem = self.outermost();
        let evaluations = problem.count(py, |run| Ok(Some(run.evaluations())))?;
        for (name, value) in values.into_iter().flatten() {
            let name = name.cast::<PyString>()?.to_cow()?;
            // NumPy's complex numbers would convert, and lose their imaginary part.
            let is_complex = value.is_instance_of::<PyComplex>();
            let number = if is_complex { None } else { value.extract().ok() };
            let Some(number) = number else {
                let kind = value.get_type().name()?;
                return Err(PyTypeError::new_err(format!(
                    "problem.record takes one real number for each name, but `{name}` is of type \
                     {kind}"
                )));
            };
            let added = problem.lock_recorded(py).add(&name, evaluations, number);
            added.or_raise()?;
        }
        Ok(())
    }

    /// The instance's label, or None outside a study.
    #[getter]
    fn instance(&self) -> Option<&str> {
        self.outermost().place.as_ref().map(|(instance, _)| &**instance)
    }

    /// The run's number, from 1, or None outside a study.
    #[getter(run)]
    fn run_number(&self) -> Option<usize> {
        self.outermost().place.as_ref().map(|&(_, run)| run)
    }

    /// The number of vehicles.
    #[getter]
    fn vehicles(&self) -> usize {
        self.fleet.get().inner.vehicles()
    }

    /// A seed below 2**31, derived from the run's seed, for libraries that take no generator.
    #[getter]
    fn seed(&self) -> u64 {
        self.run_seed % (1 << 31)
    }

    /// The evaluations that the run may use, or None if the run has only a time limit.
    #[getter]
    fn budget(&self, py: Python<'_>) -> Option<u64> {
        self.lock(py).borrow_dependent().limits().0
    }

    /// The seconds that the run may take, or None.
    #[getter]
    fn time_limit(&self, py: Python<'_>) -> Option<f64> {
        self.lock(py).borrow_dependent().limits().1.map(|limit| limit.as_secs_f64())
    }

    /// The evaluations used so far.
    #[getter]
    fn evaluations(&self, py: Python<'_>) -> u64 {
        self.lock(py).borrow_dependent().evaluations()
    }

    /// The share of the budget that is used, or of the time if there is no budget.
    #[getter]
    fn budget_used(&self, py: Python<'_>) -> f64 {
        self.lock(py).borrow_dependent().budget_used()
    }

    /// The best distance so far; minus infinity before the first evaluation.
    #[getter]
    fn best_distance(&self, py: Python<'_>) -> f64 {
        self.lock(py).borrow_dependent().best_distance()
    }

    /// The best order so far; empty before the first evaluation.
    #[getter]
    fn best_order(&self, py: Python<'_>) -> Vec<usize> {
        self.lock(py).borrow_dependent().best_order()
    }

    /// Libraries copy their problems, and every copy must count against the one budget.
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        this
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __reduce__(&self) -> PyResult<()> {
        Err(PyTypeError::new_err(OTHER_PROCESS))
    }

    /// Returns a seed for a subrun, or raises `nvep.Stop` if the run is over.
    fn _begin_subrun(&self, py: Python<'_>) -> PyResult<u64> {
        self.count(py, |run| Ok((!run.has_ended()).then(|| run.next_subrun_seed())))
    }

    fn _end_subrun(&self, py: Python<'_>, result: &FinishedRun) -> PyResult<()> {
        self.end_subrun(py, result.outcome.as_ref())
    }

    /// Ends the run, so that every later evaluation is refused.
    fn _finish(&self, py: Python<'_>) -> FinishedRun {
        let recorded = std::mem::take(&mut *self.lock_recorded(py));
        self.lock(py).with_dependent_mut(|_, run| FinishedRun {
            recorded,
            seconds: run.elapsed().as_secs_f64(),
            longest_pause: run.longest_pause().as_secs_f64(),
            outcome: run.finish(),
        })
    }
}
