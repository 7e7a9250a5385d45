//! Detects what a solver function does with its fleet: evaluations outside its run's budget, and
//! reads of fuel and consumption.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use nvep_problem::Fleet;
use pyo3::prelude::*;

/// The counters of the runs in progress. No Python code runs while this lock is held.
static COUNTERS: Mutex<Vec<Weak<Counter>>> = Mutex::new(Vec::new());

struct Counter {
    fleet: Arc<Fleet>,
    includes_copies: bool,
    evaluations: AtomicU64,
    was_read: AtomicBool,
}

impl Counter {
    fn covers(&self, fleet: &Arc<Fleet>) -> bool {
        let is_copy =
            || (fleet.fuel(), fleet.consumption()) == (self.fleet.fuel(), self.fleet.consumption());
        Arc::ptr_eq(fleet, &self.fleet) || (self.includes_copies && is_copy())
    }
}

/// Counts the evaluations that `Fleet.distance` and `nvep.solve` make on one fleet.
#[pyclass(frozen, module = "nvep._native")]
pub(crate) struct UncountedEvaluations(Arc<Counter>);

impl UncountedEvaluations {
    pub(crate) fn new(fleet: Arc<Fleet>, includes_copies: bool) -> Self {
        let (evaluations, was_read) = Default::default();
        let counter = Arc::new(Counter { fleet, includes_copies, evaluations, was_read });
        let mut counters = COUNTERS.lock().unwrap_or_else(PoisonError::into_inner);
        counters.retain(|counter| counter.strong_count() > 0);
        counters.push(Arc::downgrade(&counter));
        Self(counter)
    }
}

#[pymethods]
impl UncountedEvaluations {
    #[getter]
    fn count(&self) -> u64 {
        self.0.evaluations.load(Ordering::Relaxed)
    }

    #[getter]
    fn fleet_was_read(&self) -> bool {
        self.0.was_read.load(Ordering::Relaxed)
    }

    /// The warning about `solver`, if there were any such evaluations.
    fn warning(&self, solver: &str) -> Option<String> {
        (self.count() > 0).then(|| nvep_harness::external::uncounted_warning(solver, self.count()))
    }
}

/// Records evaluations of `fleet` that no `Problem` has counted.
pub(crate) fn record(fleet: &Arc<Fleet>, evaluations: u64) {
    update(fleet, |counter| _ = counter.evaluations.fetch_add(evaluations, Ordering::Relaxed));
}

/// Records that the fuel or the consumption of `fleet` was read.
pub(crate) fn record_read(fleet: &Arc<Fleet>) {
    update(fleet, |counter| counter.was_read.store(true, Ordering::Relaxed));
}

fn update(fleet: &Arc<Fleet>, change: impl Fn(&Counter)) {
    let counters = COUNTERS.lock().unwrap_or_else(PoisonError::into_inner);
    let covering =
        counters.iter().filter_map(Weak::upgrade).filter(|counter| counter.covers(fleet));
    covering.for_each(|counter| change(&counter));
}
