//! An experiment with every default filled in: all that decides its records.

use std::collections::BTreeMap;

use nvep_core::Fleet;
use nvep_solvers::Options;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub(crate) const MAX_RUNS: u64 = 10_000_000;
pub(crate) const MAX_EVALUATIONS: u64 = 1_000_000_000_000;

/// The resolved experiment, as the manifest stores it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Protocol {
    /// The experiment's name.
    pub name: String,
    /// The seed from which every run's seed is derived.
    pub seed: u64,
    /// The budget of a solver that sets none of its own.
    pub evaluations: u64,
    /// The seconds that `exact` may take for each instance's optimum.
    pub optimum_time_limit: f64,
    /// The instances.
    pub instances: Vec<Instance>,
    /// The solvers.
    pub solvers: Vec<Entry>,
    /// The design of experiments, if any.
    pub design: Option<Design>,
}

impl Protocol {
    /// The solvers, then the design's trials.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        let trials = self.design.iter().flat_map(|design| &design.trials);
        self.solvers.iter().chain(trials.map(|trial| &trial.solver))
    }

    /// The number of runs, the design's included.
    pub fn runs(&self) -> usize {
        let on_each: usize = self.solvers.iter().map(|entry| entry.runs).sum();
        let designed = self.design.iter().map(|design| {
            let on_each: usize = design.trials.iter().map(|trial| trial.solver.runs).sum();
            on_each * design.instances.len()
        });
        on_each * self.instances.len() + designed.sum::<usize>()
    }

    pub(crate) fn entries_mut(&mut self) -> impl Iterator<Item = &mut Entry> {
        let trials = self.design.iter_mut().flat_map(|design| &mut design.trials);
        self.solvers.iter_mut().chain(trials.map(|trial| &mut trial.solver))
    }
}

/// A labelled fleet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Instance {
    /// Its name in records, and of its file in the store.
    pub label: String,
    /// The number of vehicles.
    pub vehicles: usize,
    /// A hash of its fleet's numbers.
    pub fingerprint: String,
    /// The family, if it was generated.
    pub family: Option<String>,
}

impl Instance {
    pub(crate) fn new(label: String, fleet: &Fleet, family: Option<String>) -> Self {
        Self { label, vehicles: fleet.vehicles(), fingerprint: fingerprint(fleet), family }
    }
}

/// A labelled solver with all its settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// Its name in records.
    pub label: String,
    /// Its name in the registry.
    pub name: String,
    /// Runs on each instance.
    pub runs: usize,
    /// Its budget; `None` lets it run to its own end.
    pub evaluations: Option<u64>,
    /// Every parameter's value.
    pub parameters: BTreeMap<String, f64>,
}

impl Entry {
    /// The limits of each of its runs.
    pub(crate) fn limits(&self) -> Options {
        match self.evaluations {
            Some(budget) => Options::default().evaluations(budget),
            None => Options::default(),
        }
    }
}

/// Trials of one solver over levels of its parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// `l9` or `factorial`.
    pub kind: String,
    /// The positions of its instances in the experiment.
    pub instances: Vec<usize>,
    /// The parameters that vary.
    pub factors: Vec<Factor>,
    /// The combinations that are run.
    pub trials: Vec<Trial>,
}

/// A parameter that a design varies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factor {
    /// The parameter.
    pub name: String,
    /// Its values.
    pub levels: Vec<f64>,
}

/// One row of a design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    /// The 0-based level of each factor.
    pub levels: Vec<usize>,
    /// The solver at those levels.
    pub solver: Entry,
}

/// A hash of a fleet's numbers, whatever file they came from.
pub(crate) fn fingerprint(fleet: &Fleet) -> String {
    let mut hash = Sha256::new();
    for value in fleet.fuel().iter().chain(fleet.consumption()) {
        hash.update(value.to_le_bytes());
    }
    hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A run's seed. It has 53 bits, so that it survives programs that read every number as a double.
pub(crate) fn run_seed(experiment_seed: u64, instance: &str, solver: &str, run: usize) -> u64 {
    let digest = Sha256::digest(format!("{experiment_seed}\n{instance}\n{solver}\n{run}"));
    digest[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte)) >> 11
}
