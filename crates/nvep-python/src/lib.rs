//! The compiled part of the Python package: conversions and adapters, no logic.
//!
//! `python/nvep/_native.pyi` has the types of all that it exports.

mod arrays;
mod errors;
mod experiment;
mod finished_run;
mod fleet;
mod interrupt;
mod limits;
mod plan;
mod problem;
mod process;
mod results;
mod solve;
mod study;
mod uncounted;

use std::ffi::OsString;

use nvep_problem::wording::set_python;
use pyo3::prelude::*;

/// Runs the `nvep` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    set_python(false);
    let code = py.detach(|| nvep_cli::run(arguments, &nvep_solvers::Registry::default()));
    set_python(true);
    code
}

#[pymodule]
#[pyo3(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        command,
        errors::{Note, Stop, check_names},
        finished_run::FinishedRun,
        fleet::{Fleet, checked_order, generate, monitored, read_fleet, suite},
        interrupt::Interrupt,
        plan::{describe_plan, draw_plan, plan_steps},
        problem::Problem,
        process::exit_with_parent,
        results::{export, recorded, report, run_columns, save_figure},
        solve::{solve, solvers},
        study::{dry_run, merge, run},
        uncounted::UncountedEvaluations,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        super::set_python(true);
        super::process::register_fork_handler(module.py())?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
