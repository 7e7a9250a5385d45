//! Stops Rust's work when Python raises an exception, such as `KeyboardInterrupt`.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;

/// A flag that ends runs, with the first exception that set it. Clones share both.
#[pyclass(frozen, from_py_object, module = "nvep._native")]
#[derive(Clone, Default)]
pub(crate) struct Interrupt {
    pub(crate) flag: Arc<AtomicBool>,
    exception: Arc<Mutex<Option<PyErr>>>,
}

#[pymethods]
impl Interrupt {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    pub(crate) fn set(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }
}

impl Interrupt {
    pub(crate) fn is_set(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }

    /// Returns the value of `result`. If it is an exception instead, sets the flag.
    pub(crate) fn catch<T>(&self, result: PyResult<T>) -> Option<T> {
        let keep = |exception| {
            let mut first = self.exception.lock().unwrap_or_else(PoisonError::into_inner);
            // Dropping an exception can run Python code, which must not happen under the lock.
            let later = if first.is_none() { first.replace(exception) } else { Some(exception) };
            drop((first, later));
            self.set();
        };
        result.map_err(keep).ok()
    }

    /// Raises the first exception that was caught, if any, and lets go of it. Its traceback refers
    /// to this object, and Python's garbage collector could not see that cycle.
    pub(crate) fn reraise(&self) -> PyResult<()> {
        self.exception.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }
}
