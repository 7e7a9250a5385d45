//! The solvers that a report shows, in the order and with the names that the user chose.

use std::collections::{BTreeMap, HashMap};

use nvep_harness::summary::Summary;
use nvep_problem::message::quoted;
use nvep_problem::{Error, Result};

use super::describe::position_of;
use crate::render::figure::Name;

/// A study's summary, and the part of it that is reported.
pub(super) struct SelectedSolvers {
    /// Every solver at its index in the study, by which the study's curves know it.
    pub(super) whole: Summary,
    /// `None` if all solvers are reported, so that a large summary is not copied.
    part: Option<Summary>,
    /// The index in `whole` of each reported solver.
    pub(super) indices: Vec<usize>,
}

impl SelectedSolvers {
    /// Selects the solvers with these `labels`, or all if there are no labels.
    pub(super) fn new(mut whole: Summary, labels: &[String]) -> Result<Self> {
        if labels.is_empty() {
            return Ok(Self { indices: (0..whole.solvers.len()).collect(), whole, part: None });
        }
        let mut indices = Vec::new();
        for label in labels {
            let index = position_of(&whole.solvers, label)?;
            if indices.contains(&index) {
                return Err(Error::input(format!("solver {} is selected twice", quoted(label))));
            }
            indices.push(index);
        }
        let mut part = whole.clone();
        part.solvers = indices.iter().map(|&index| whole.solvers[index].clone()).collect();
        // The budget of a solver that is not shown must not stretch the axis of the curves.
        for solver in whole.solvers.iter_mut().filter(|solver| !labels.contains(&solver.label)) {
            solver.entry = None;
        }
        Ok(Self { whole, part: Some(part), indices })
    }

    /// The summary of the reported solvers.
    pub(super) fn summary(&self) -> &Summary {
        self.part.as_ref().unwrap_or(&self.whole)
    }

    /// The name of each reported solver, given the `display_names` of some labels.
    pub(super) fn names(&self, display_names: &BTreeMap<String, String>) -> Result<Vec<Name>> {
        for (label, text) in display_names {
            position_of(&self.whole.solvers, label)?;
            if text.trim().is_empty() || text.contains(char::is_control) {
                let label = quoted(label);
                return Err(Error::input(format!(
                    "the display name of {label} is empty, or contains a control character"
                )));
            }
        }
        let (mut names, mut label_by_name) = (Vec::new(), HashMap::new());
        for label in self.summary().solvers.iter().map(|solver| &solver.label) {
            let shown = display_names.get(label).unwrap_or(label).trim();
            if let Some(other) = label_by_name.insert(shown, label) {
                let [other, label, shown] = [other, label, shown].map(quoted);
                return Err(Error::input(format!(
                    "{other} and {label} would both be printed as {shown}"
                )));
            }
            names.push(Name { key: label.clone(), shown: shown.to_owned() });
        }
        Ok(names)
    }

    /// The baseline's index among the reported solvers. Without a `label`, the first is the baseline.
    pub(super) fn baseline(&self, label: Option<&str>) -> Result<usize> {
        let Some(label) = label else { return Ok(0) };
        let index = position_of(&self.whole.solvers, label)?;
        self.indices.iter().position(|&selected| selected == index).ok_or_else(|| {
            Error::input(format!(
                "the baseline {} is not among the selected solvers; select it too",
                quoted(label)
            ))
        })
    }
}
