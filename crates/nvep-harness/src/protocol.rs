//! An experiment with every default filled in: all the settings that determine its records.
//!
//! A [`Protocol`] lists the [`Instance`]s, a [`SolverEntry`] for each solver, and an optional
//! [`Design`]. [`Experiment::protocol`](crate::Experiment::protocol) gives the protocol of an
//! experiment file, and [`Study::protocol`](crate::Study::protocol) gives the one in a store. The
//! [`summary`](crate::summary) module refers to instances and solvers by their indices in it.
//!
//! ```
//! use nvep_harness::Experiment;
//! use nvep_solvers::Registry;
//!
//! let text = r#"
//!     name = "demo"
//!     evaluations = 500
//!     generate = [{ family = "uniform", vehicles = [8, 12] }]
//!     solver = [{ name = "pso", label = "small swarm", population = 5 }, { name = "h4" }]
//! "#;
//! let experiment = Experiment::parse(text, "demo.toml", &Registry::default())?;
//! let protocol = experiment.protocol();
//! assert_eq!(protocol.instances[1].label, "uniform-12-1");
//!
//! let swarm = &protocol.solvers[0];
//! assert_eq!((swarm.runs, swarm.evaluations), (20, Some(500)));
//! assert_eq!(swarm.parameters["population"], 5.0);
//!
//! // A deterministic solver runs once, with no evaluation limit.
//! let rule = &protocol.solvers[1];
//! assert_eq!((rule.runs, rule.evaluations), (1, None));
//! assert_eq!(protocol.runs(), 2 * (20 + 1));
//! # Ok::<(), nvep_problem::Error>(())
//! ```

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use nvep_files::FleetReader;
use nvep_problem::Fleet;
use nvep_problem::message::count_of;
use nvep_solvers::Options;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::label::TRIAL_PREFIX;
pub use crate::origin::{Machine, Origin};
use crate::release_0_1_0;

pub(crate) const MAX_RUNS: u64 = 10_000_000;

/// An experiment with every default filled in, as a store's manifest records it.
///
/// The [module's page](self) has an example.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Protocol {
    /// The experiment's name.
    pub name: String,
    /// The seed from which every run's seed is derived.
    pub seed: u64,
    /// The experiment's default budget per run. [`SolverEntry::evaluations`] is the one in force.
    pub evaluations: u64,
    /// The seconds that `exact` may take for each instance's optimum.
    pub optimum_time_limit: f64,
    /// The instances, in the order of the records.
    pub instances: Vec<Instance>,
    /// The solvers, in the order of the experiment file. A design's trials are not among them.
    pub solvers: Vec<SolverEntry>,
    /// The design of experiments, if any.
    pub design: Option<Design>,
}

impl Protocol {
    /// The entries of the solvers, followed by those of the design's trials.
    pub fn entries(&self) -> impl Iterator<Item = &SolverEntry> {
        let trials = self.design.iter().flat_map(|design| &design.trials);
        self.solvers.iter().chain(trials.map(|trial| &trial.solver))
    }

    /// The total number of runs, including those of the design.
    pub fn runs(&self) -> usize {
        let per_instance: usize = self.solvers.iter().map(|entry| entry.runs).sum();
        let design_runs = self.design.iter().map(|design| {
            let per_instance: usize = design.trials.iter().map(|trial| trial.solver.runs).sum();
            per_instance * design.instances.len()
        });
        per_instance * self.instances.len() + design_runs.sum::<usize>()
    }

    /// Whether both protocols have the same fleets under the same labels.
    pub fn has_instances_of(&self, other: &Self) -> bool {
        self.instances.len() == other.instances.len()
            && self.instances.iter().zip(&other.instances).all(|(one, other)| one.is_same(other))
    }

    /// A warning if fleets are identical, or are generated from one seed. Their results are then
    /// statistically dependent.
    pub fn dependence(&self) -> Option<String> {
        let (mut by_numbers, mut by_seed) = (BTreeMap::new(), BTreeMap::new());
        let (mut copies, mut related) = (Vec::new(), None);
        for instance @ Instance { label, fingerprint, .. } in &self.instances {
            if let Some(original) = by_numbers.insert(fingerprint, label) {
                copies.push((original, label));
            } else if let Some(seed) = instance.generator_seed() {
                related = related.or(by_seed.insert(seed, label).zip(Some(label)));
            }
        }
        let identical = copies.first().map(|(one, other)| {
            format!(
                "the instances {one} and {other} are the same fleet, so the tests count it twice \
                 and may find a difference that is not there; the study has only {} among its {}, \
                 so remove the copies",
                count_of(by_numbers.len(), "distinct fleet"),
                count_of(self.instances.len(), "instance")
            )
        });
        let related = related.map(|(one, other)| {
            format!(
                "generated fleets such as {one} and {other} share their random numbers, but the \
                 tests assume that fleets are independent; to make them independent, give each \
                 fleet another seed, or set `independent_fleets = true` in the experiment file"
            )
        });
        identical.into_iter().chain(related).reduce(|one, other| format!("{one}. Also, {other}"))
    }

    pub(crate) fn entries_mut(&mut self) -> impl Iterator<Item = &mut SolverEntry> {
        let trials = self.design.iter_mut().flat_map(|design| &mut design.trials);
        self.solvers.iter_mut().chain(trials.map(|trial| &mut trial.solver))
    }
}

/// A fleet of the experiment. The numbers themselves are in the store, and are not repeated here.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instance {
    /// The instance's name in records, which also names its file in the store.
    pub label: String,
    /// The number of vehicles.
    pub vehicles: usize,
    /// A hash of the fleet's numbers, which does not depend on the file's format.
    pub fingerprint: String,
    /// The generator family with its parameter, such as `power1.5`, if the fleet was generated.
    pub family: Option<String>,
    /// The generator's seed, if the fleet was generated. Release 0.1.0 did not record it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
}

impl Instance {
    /// An instance that was read from a file.
    pub(crate) fn new(label: String, fleet: &Fleet) -> Self {
        let (vehicles, fingerprint) = (fleet.vehicles(), fingerprint(fleet));
        Self { label, vehicles, fingerprint, family: None, seed: None }
    }

    /// The index of the first instance with the most vehicles. Not part of the public API.
    #[doc(hidden)]
    pub fn largest(instances: &[Self]) -> Option<usize> {
        (0..instances.len()).rev().max_by_key(|&index| instances[index].vehicles)
    }

    /// Whether both instances have the same label and the same numbers, whatever their sources.
    pub fn is_same(&self, other: &Self) -> bool {
        (&self.label, &self.fingerprint) == (&other.label, &other.fingerprint)
    }

    /// Parses a store's copy of the fleet, or returns `None` if the copy has been changed.
    pub(crate) fn parse_copy(&self, bytes: &[u8]) -> Option<Fleet> {
        let fleet = FleetReader::default().read(bytes, "").ok()?.fleet;
        (fingerprint(&fleet) == self.fingerprint).then_some(fleet)
    }

    fn generator_seed(&self) -> Option<u64> {
        let from_label = || release_0_1_0::seed_in_label(&self.label, self.vehicles);
        self.seed.or_else(|| self.family.as_ref().and_then(|_| from_label()))
    }
}

/// A labelled solver with all its settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolverEntry {
    /// The name in records. One solver can have several entries, each with a different label.
    pub label: String,
    /// The solver's name in the registry, or the name under which a Python function was given.
    pub name: String,
    /// The number of runs per instance.
    pub runs: usize,
    /// The budget per run, or `None` if evaluations are unlimited.
    pub evaluations: Option<u64>,
    /// The CPU seconds that a run may take.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_limit: Option<f64>,
    /// The value of every parameter of a solver from the registry.
    pub parameters: BTreeMap<String, f64>,
    /// The arguments of a Python function, which may have any type.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub arguments: BTreeMap<String, serde_json::Value>,
    /// Whose code the solver is, and in which language.
    #[serde(default)]
    pub implementation: Implementation,
    /// Whether the solver declares that it ignores its seed. A Python function declares nothing, and
    /// a store of format 1 or 2 did not record it for a user's solver.
    #[serde(default)]
    pub is_deterministic: Option<bool>,
}

/// Whose code a solver is, and in which language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Implementation {
    /// A solver that comes with nvep.
    BuiltIn,
    /// A user's solver in a [`Registry`](nvep_solvers::Registry).
    Rust,
    /// A user's Python function.
    Python,
    /// A user's solver in a store of format 1 or 2 that does not show the language.
    #[default]
    Unknown,
}

impl SolverEntry {
    /// The entry's label, or one label such as `doe:pso` for all the trials of a design.
    pub(crate) fn group_label(&self) -> String {
        let is_trial = self.label.starts_with(TRIAL_PREFIX);
        if is_trial { format!("{TRIAL_PREFIX}{}", self.name) } else { self.label.clone() }
    }

    /// The limits of one run, as a solver's options.
    pub(crate) fn limits(&self) -> Options {
        let budget = self.evaluations.unwrap_or(Options::UNLIMITED);
        let options = Options::default().cpu_timed().evaluations(budget);
        match self.time_limit {
            Some(seconds) => options.time_limit(Duration::from_secs_f64(seconds)),
            None => options,
        }
    }

    /// The limits of one run in words, such as "5000 evaluations".
    pub fn budget(&self) -> String {
        match (self.evaluations, self.time_limit) {
            (Some(budget), None) => count_of(budget as usize, "evaluation"),
            (Some(budget), Some(seconds)) => format!("{budget} evaluations or {seconds} s"),
            (None, Some(seconds)) => format!("{seconds} s"),
            (None, None) => "its own stop".to_owned(),
        }
    }
}

/// A design of experiments: trials of one solver at combinations of parameter values.
///
/// ```
/// let text = r#"
///     name = "tuning"
///     generate = [{ family = "uniform", vehicles = 8 }]
///     [design]
///     kind = "factorial"
///     solver = "pso"
///     factors = { population = [10, 20], social = [1, 1.5, 2] }
/// "#;
/// let experiment = nvep_harness::Experiment::parse(text, "tuning.toml", &Default::default())?;
/// let design = experiment.protocol().design.as_ref().expect("the file has a design");
/// assert_eq!(design.trials.len(), 6);
/// assert_eq!(design.trials[4].levels, [1, 1]);
/// assert_eq!(design.trials[4].solver.label, "doe:pso population=20 social=1.5");
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Design {
    /// The kind of design: `l9` or `factorial`.
    pub kind: String,
    /// The instances that the trials run on, as ascending indices into [`Protocol::instances`].
    pub instances: Vec<usize>,
    /// The parameters that vary.
    pub factors: Vec<Factor>,
    /// The combinations that are run.
    pub trials: Vec<Trial>,
}

/// A parameter that a design varies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Factor {
    /// The parameter's name.
    pub name: String,
    /// The values that the parameter takes.
    pub levels: Vec<Level>,
}

impl Factor {
    /// The factor that sets the parameter `name` to each of `levels`.
    pub fn new(name: &str, levels: Vec<f64>) -> Self {
        Self { name: name.to_owned(), levels: levels.into_iter().map(Level::Number).collect() }
    }
}

/// One value of a factor. Only the parameters of a Python function can be booleans or strings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Level {
    /// A number, such as a population size.
    Number(f64),
    /// A boolean, such as whether a step of the algorithm is used.
    Boolean(bool),
    /// A string, such as the name of an operator.
    Text(String),
}

impl Level {
    /// The level's number, or `None` if the level is a category.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Boolean(flag) => flag.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

/// One row of a design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// For each factor, an index into [`Factor::levels`].
    pub levels: Vec<usize>,
    /// The solver, configured with the values of these levels.
    pub solver: SolverEntry,
}

/// A hash of a fleet's numbers, whatever file they came from.
fn fingerprint(fleet: &Fleet) -> String {
    let mut hash = Sha256::new();
    for value in fleet.fuel().iter().chain(fleet.consumption()) {
        hash.update(value.to_le_bytes());
    }
    hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A run's seed depends on labels and not on positions, so adding a solver changes no other run.
pub(crate) fn run_seed(experiment_seed: u64, instance: &str, solver: &str, run: usize) -> u64 {
    hashed_seed(&format!("{experiment_seed}\n{instance}\n{solver}\n{run}"))
}

/// The seed of a generated fleet that shares its random numbers with no other.
pub(crate) fn independent_seed(family: &str, vehicles: usize, seed: u64) -> u64 {
    hashed_seed(&format!("{family}\n{vehicles}\n{seed}"))
}

/// The seed has 53 bits, so that it survives programs that read every number as a double.
fn hashed_seed(text: &str) -> u64 {
    Sha256::digest(text)[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte)) >> 11
}
