//! A view of a study that has only some of its instances.

use glob::Pattern;
use nvep_problem::message::quoted;
use nvep_problem::{Error, Result};

use super::records::Study;
use crate::protocol::Protocol;

#[derive(Clone, Debug)]
pub(super) struct SelectedInstances {
    /// The protocol without the other instances.
    pub(super) protocol: Protocol,
    /// The index of each selected instance in the whole study, in ascending order.
    indices: Vec<usize>,
}

impl Study {
    /// This study with only the instances whose label matches one of `patterns`, for summaries and
    /// curves. Not part of the public API.
    #[doc(hidden)]
    pub fn select_instances(&self, patterns: &[String]) -> Result<Self> {
        let mut protocol = self.protocol().clone();
        let mut indices = Vec::new();
        for pattern in patterns {
            indices.extend(matching(&protocol, pattern)?);
        }
        indices.sort_unstable();
        indices.dedup();
        protocol.instances =
            indices.iter().map(|&index| protocol.instances[index].clone()).collect();
        if let Some(design) = &mut protocol.design {
            let selected =
                design.instances.iter().filter_map(|index| indices.binary_search(index).ok());
            design.instances = selected.collect();
            if design.instances.is_empty() && protocol.solvers.is_empty() {
                return Err(Error::input(
                    "the study's design ran on none of the selected instances",
                ));
            }
        }
        let mut study = self.clone();
        study.selection = Some(SelectedInstances { protocol, indices });
        Ok(study)
    }

    /// The index in the whole study of the selected `instance`. Not part of the public API.
    #[doc(hidden)]
    pub fn whole_index(&self, instance: usize) -> usize {
        self.selection.as_ref().map_or(instance, |selection| selection.indices[instance])
    }

    /// The number of instances before any selection. Not part of the public API.
    #[doc(hidden)]
    pub fn all_instances(&self) -> usize {
        self.manifest().experiment.instances.len()
    }

    /// The inverse of [`whole_index`](Self::whole_index).
    pub(super) fn selected_index(&self, whole_index: usize) -> Option<usize> {
        let Some(selection) = &self.selection else { return Some(whole_index) };
        selection.indices.binary_search(&whole_index).ok()
    }
}

/// A label may hold `*` or `[`, so a pattern that is a label means only that instance.
fn matching(protocol: &Protocol, pattern: &str) -> Result<Vec<usize>> {
    let labels = Vec::from_iter(protocol.instances.iter().map(|instance| &*instance.label));
    if let Some(index) = labels.iter().position(|&label| label == pattern) {
        return Ok(vec![index]);
    }
    let glob = Pattern::new(pattern).map_err(|cause| {
        Error::input(format!("{} is not a valid pattern: {}", quoted(pattern), cause.msg))
    })?;
    match Vec::from_iter((0..labels.len()).filter(|&index| glob.matches(labels[index]))) {
        none if none.is_empty() => Err(Error::input(format!(
            "no instance matches {}; a pattern must match a whole label, such as {}, and * stands \
             for any text",
            quoted(pattern),
            quoted(labels[0])
        ))),
        indices => Ok(indices),
    }
}
