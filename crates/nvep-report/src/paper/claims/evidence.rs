//! Printed tables and run records, converted to the one form that claims are tested on.

use std::collections::HashMap;

use nvep_harness::protocol::Protocol;
use nvep_harness::stats::{mean, median};
use nvep_harness::summary::Summary;
use nvep_problem::Result;
use serde::{Deserialize, Serialize};

use crate::paper::printed::{FIREWORKS, PROPOSED, PrintedTables, Quantity, STRONGEST};
use crate::study::design::{InstanceResponses, Measure, Response, Responses, percent_of};

/// Separates a solver from its variant in a label: `mfwa@five-moves`.
pub(crate) const VARIANT_SEPARATOR: char = '@';
/// The variant of the fireworks algorithms whose gaps are closest to the printed ones.
pub(crate) const CLOSEST_READING: &str = "closest-reading";

/// The label of a solver's variant.
pub(crate) fn variant_label(solver: &str, variant: &str) -> String {
    format!("{solver}{VARIANT_SEPARATOR}{variant}")
}

/// One solver on one instance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InstanceResult {
    /// The mean gap, in percent.
    pub(crate) gap: f64,
    /// The standard deviation, in percent of the reference.
    pub(crate) deviation_percent: Option<f64>,
    pub(crate) seconds: Option<f64>,
}

/// The share of edFWA's mean gap that a solver leaves, over the instances on which edFWA has one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct GapShare {
    pub(crate) median: f64,
    pub(crate) least: f64,
    pub(crate) greatest: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    /// Whether the numbers are the paper's own.
    pub(super) is_printed: bool,
    /// Whether the design varies MFWA, as the paper's claim about the DOE requires.
    pub(super) has_design_of_proposed: bool,
    pub(crate) instances: usize,
    /// Each solver's result on each instance, by the solver's label.
    results: HashMap<String, Vec<Option<InstanceResult>>>,
    /// The design's responses, as gaps.
    pub(super) design: Option<Responses>,
}

impl Evidence {
    /// The paper's numbers, with the means of its strongest solver as the best known values.
    pub(crate) fn printed(printed: &PrintedTables) -> Result<Self> {
        let best = printed.first(STRONGEST, Quantity::Mean)?.values();
        let mut results = HashMap::new();
        for column in printed.measured().filter(|column| column.quantity == Quantity::Mean) {
            let value = |quantity, row: usize| {
                printed.first(column.solver, quantity).ok().map(|column| column.values()[row])
            };
            let result = |(row, &best): (usize, &f64)| {
                let deviation_percent =
                    value(Quantity::Deviation, row).map(|deviation| percent_of(deviation, best));
                Some(InstanceResult {
                    gap: percent_of(best - value(Quantity::Mean, row)?, best),
                    deviation_percent,
                    seconds: value(Quantity::Seconds, row),
                })
            };
            results.insert(column.solver.to_owned(), best.iter().enumerate().map(result).collect());
        }
        let mut design = printed.responses()?;
        for InstanceResponses { instance, responses } in &mut design.instances {
            let best = best[*instance];
            for response in responses {
                *response = Response {
                    mean: percent_of(best - response.mean, best),
                    error: response.error.map(|noise| noise.scaled(percent_of(1.0, best))),
                };
            }
        }
        Ok(Self {
            is_printed: true,
            has_design_of_proposed: true,
            instances: best.len(),
            results,
            design: Some(design),
        })
    }

    pub(crate) fn computed(protocol: &Protocol, summary: &Summary) -> Self {
        let results = summary.solvers.iter().map(|solver| {
            let results = summary.references.iter().enumerate().map(|(instance, reference)| {
                solver.get(instance).map(|runs| InstanceResult {
                    gap: runs.gap(),
                    deviation_percent: (runs.gaps.len() > 1)
                        .then(|| percent_of(runs.deviation, reference.distance)),
                    seconds: runs.seconds,
                })
            });
            (solver.label.clone(), results.collect())
        });
        Self {
            is_printed: false,
            has_design_of_proposed: protocol
                .design
                .iter()
                .any(|design| design.trials[0].solver.name == PROPOSED),
            instances: summary.references.len(),
            results: results.collect(),
            design: Responses::of(protocol, summary, Measure::Gap),
        }
    }

    pub(crate) fn result(&self, solver: &str, instance: usize) -> Option<InstanceResult> {
        self.results.get(solver)?[instance]
    }

    /// A solver's gap on each instance, if it has a result on all of them.
    pub(crate) fn gaps(&self, solver: &str) -> Option<Vec<f64>> {
        self.results.get(solver)?.iter().map(|result| Some(result.as_ref()?.gap)).collect()
    }

    pub(crate) fn mean_gap(&self, solver: &str) -> Option<f64> {
        self.gaps(solver).map(mean)
    }

    pub(crate) fn mean_seconds(&self, solver: &str) -> Option<f64> {
        let seconds = self.results.get(solver)?.iter().map(|result| result.as_ref()?.seconds);
        seconds.collect::<Option<Vec<_>>>().map(mean)
    }

    pub(crate) fn has_closest_reading(&self) -> bool {
        let labels = FIREWORKS.map(|solver| variant_label(solver, CLOSEST_READING));
        labels.iter().all(|label| self.results.contains_key(label))
    }

    /// The share of edFWA's gap that MFWA leaves, over all instances.
    pub(crate) fn share_left_by_proposed(&self) -> Option<GapShare> {
        self.share_left(PROPOSED, &Vec::from_iter(0..self.instances))
    }

    /// A variant of MFWA is compared with the same variant of edFWA, if there is one.
    pub(super) fn share_left(&self, solver: &str, instances: &[usize]) -> Option<GapShare> {
        let variant = solver.replacen(PROPOSED, "edfwa", 1);
        let edfwa = if self.results.contains_key(&variant) { &variant } else { "edfwa" };
        let share = |&instance: &usize| {
            Some(self.result(solver, instance)?.gap / self.result(edfwa, instance)?.gap)
        };
        let shares = instances.iter().filter_map(share).filter(|share| share.is_finite());
        Some(GapShare {
            median: median(shares.clone())?,
            least: shares.clone().reduce(f64::min)?,
            greatest: shares.reduce(f64::max)?,
        })
    }

    /// The design's responses on these instances, if it ran on any of them.
    pub(super) fn design_on(&self, instances: &[usize]) -> Option<Responses> {
        let mut design = self.design.clone()?;
        design.instances.retain(|on| instances.contains(&on.instance));
        (!design.instances.is_empty()).then_some(design)
    }

    /// The same evidence, with each solver that has this variant replaced by it.
    pub(super) fn with_variant(&self, variant: &str) -> Self {
        let mut varied = self.clone();
        for (label, results) in &self.results {
            if let Some((solver, _)) =
                label.split_once(VARIANT_SEPARATOR).filter(|(_, name)| *name == variant)
            {
                varied.results.insert(solver.to_owned(), results.clone());
            }
        }
        varied
    }
}
