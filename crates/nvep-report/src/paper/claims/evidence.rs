//! Printed tables and run records, brought to one form that claims can be tested on.

use std::collections::HashMap;

use nvep_core::Result;
use nvep_harness::analysis::{Protocol, Summary};

use crate::paper::printed::{Printed, Quantity, STRONGEST};
use crate::study::design::{Measure, Response, Responses, percent_of};

/// Labels a solver's variant in a sensitivity study: `mfwa@five-moves`.
pub(super) const VARIANT_MARK: char = '@';

/// One solver on one instance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    /// The mean gap, in percent.
    pub(crate) gap: f64,
    /// The standard deviation, in percent of the reference.
    pub(crate) spread: Option<f64>,
    pub(crate) seconds: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub(crate) instances: usize,
    /// By label, then instance.
    samples: HashMap<String, Vec<Option<Sample>>>,
    /// In gaps.
    pub(super) design: Option<Responses>,
}

impl Evidence {
    /// The paper's figures, with its strongest solver's means for references.
    pub(crate) fn printed(printed: &Printed) -> Result<Self> {
        let best = printed.first(STRONGEST, Quantity::Mean)?.values();
        let mut samples = HashMap::new();
        for column in printed.measured().filter(|column| column.quantity == Quantity::Mean) {
            let value = |quantity, row: usize| {
                printed.first(column.solver, quantity).ok().map(|column| column.values()[row])
            };
            let sample = |(row, &best): (usize, &f64)| {
                let spread =
                    value(Quantity::Deviation, row).map(|deviation| percent_of(deviation, best));
                Some(Sample {
                    gap: percent_of(best - value(Quantity::Mean, row)?, best),
                    spread,
                    seconds: value(Quantity::Seconds, row),
                })
            };
            samples.insert(column.solver.to_owned(), best.iter().enumerate().map(sample).collect());
        }
        let mut design = printed.responses()?;
        for (instance, responses) in &mut design.instances {
            let best = best[*instance];
            for response in responses {
                *response = Response {
                    mean: percent_of(best - response.mean, best),
                    variance: percent_of(response.variance.sqrt(), best).powi(2),
                };
            }
        }
        Ok(Self { instances: best.len(), samples, design: Some(design) })
    }

    pub(crate) fn computed(protocol: &Protocol, summary: &Summary) -> Self {
        let samples = summary.solvers.iter().map(|solver| {
            let samples = summary.references.iter().enumerate().map(|(instance, reference)| {
                solver.get(instance).map(|runs| Sample {
                    gap: runs.gap(),
                    spread: Some(percent_of(runs.deviation, reference.distance)),
                    seconds: runs.seconds,
                })
            });
            (solver.label.clone(), samples.collect())
        });
        Self {
            instances: summary.references.len(),
            samples: samples.collect(),
            design: Responses::of(protocol, summary, Measure::Gap),
        }
    }

    pub(crate) fn sample(&self, solver: &str, instance: usize) -> Option<Sample> {
        self.samples.get(solver)?[instance]
    }

    /// The same evidence, with each solver that has this variant replaced by it.
    pub(super) fn with_variant(&self, variant: &str) -> Self {
        let mut varied = self.clone();
        for (label, samples) in &self.samples {
            if let Some((solver, _)) =
                label.split_once(VARIANT_MARK).filter(|(_, own)| *own == variant)
            {
                varied.samples.insert(solver.to_owned(), samples.clone());
            }
        }
        varied
    }
}
