//! Converts errors into Python's exceptions, and notes into its warnings.

use std::ffi::CString;

use nvep_problem::message::unknown_name;
use nvep_problem::{Error, ErrorKind};
use pyo3::exceptions::{
    PyBaseException, PyFileNotFoundError, PyKeyboardInterrupt, PyOSError, PyRuntimeError,
    PyUserWarning, PyValueError,
};
use pyo3::prelude::*;

pyo3::create_exception!(
    nvep,
    Stop,
    PyBaseException,
    "Ends a solver function at its limit. `except Exception` does not catch it."
);
pyo3::create_exception!(
    nvep,
    Note,
    PyUserWarning,
    "A warning that nvep made an assumption, or that a comparison may be unfair."
);

pub(crate) trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| {
            let message = error.to_string();
            match (error.io_kind(), error.kind()) {
                (Some(std::io::ErrorKind::NotFound), _) => PyFileNotFoundError::new_err(message),
                (Some(_), _) => PyOSError::new_err(message),
                (_, ErrorKind::Input) => PyValueError::new_err(message),
                (_, ErrorKind::Interrupted) => PyKeyboardInterrupt::new_err(message),
                _ => PyRuntimeError::new_err(message),
            }
        })
    }
}

/// Refuses the first of `names` that is not `known`, and suggests the nearest known name.
#[pyfunction]
pub(crate) fn check_names(what: &str, names: Vec<String>, known: Vec<String>) -> PyResult<()> {
    let Some(name) = names.iter().find(|name| !known.contains(name)) else { return Ok(()) };
    Err(unknown_name(what, name, known.iter().map(String::as_str))).or_raise()
}

/// Warns of each note, at the user's line: one call above the package's own function.
pub(crate) fn warn(
    py: Python<'_>,
    notes: impl IntoIterator<Item = impl AsRef<str>>,
) -> PyResult<()> {
    warn_at_level(py, notes, 2)
}

/// Warns of each note, with the `stacklevel` of Python's `warnings.warn`.
pub(crate) fn warn_at_level(
    py: Python<'_>,
    notes: impl IntoIterator<Item = impl AsRef<str>>,
    stack_level: i32,
) -> PyResult<()> {
    notes.into_iter().try_for_each(|note| {
        let message = CString::new(note.as_ref())?;
        PyErr::warn(py, &py.get_type::<Note>(), &message, stack_level)
    })
}
