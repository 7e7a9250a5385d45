//! Reads an experiment from a file, or from a dict that Python has written as TOML.

use std::path::PathBuf;

use nvep_harness::Experiment;
use nvep_harness::external::{External, GivenFleet};
use nvep_problem::{Error, Reason, Result};
use nvep_solvers::Registry;
use pyo3::prelude::*;

use crate::fleet::Fleet;

#[derive(FromPyObject)]
pub(crate) enum Source {
    File(PathBuf),
    /// `nvep._experiment.Translation`.
    Dict {
        text: String,
        key_paths: Vec<String>,
        fleets: Vec<(String, Py<Fleet>)>,
    },
}

impl Source {
    pub(crate) fn open(
        &self,
        encoding: Option<&str>,
        externals: &[External],
    ) -> Result<Experiment> {
        let registry = Registry::default();
        let experiment = match self {
            Self::File(path) => Experiment::open_with(path, encoding, &registry, externals),
            Self::Dict { text, key_paths, fleets } => {
                let given = fleets.iter().map(|(label, fleet)| GivenFleet {
                    label: label.clone(),
                    fleet: (*fleet.get().inner).clone(),
                    generator: fleet.get().generator,
                });
                Experiment::parse_with(text, &registry, externals, given.collect())
                    .map_err(|error| for_dict(error, key_paths))
            }
        };
        experiment.map_err(|error| match error.reason() {
            Some(Reason::UnknownSolver(_)) => {
                error.with_more("; to use a function, pass solvers={name: function}")
            }
            _ => error,
        })
    }
}

/// Replaces the line number in `error` with the keys that lead to that line's value.
fn for_dict(error: Error, key_paths: &[String]) -> Error {
    error.with_line_as(|line| key_paths.get(line - 1).cloned())
}
