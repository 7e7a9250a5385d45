//! `manifest.json`: a store's experiment, its optima, and the programs that made its runs.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::path::Path;

use nvep_files::encoding::decode;
use nvep_files::folder::is_plain_path;
use nvep_files::read::{read_file, read_start};
use nvep_files::write::write_atomically;
use nvep_problem::wording::{FRESH, RUN};
use nvep_problem::{Error, Result};
use nvep_solvers::Registry;
use serde::{Deserialize, Serialize};

use super::changes::{Change, retired_instances, retired_solvers};
use super::files::record_files;
use super::migration::{add_later_parameters, infer_implementation};
use super::optimum::Optimum;
use crate::bias::BiasEvidence;
use crate::label;
use crate::options::Shard;
use crate::origin::Origin;
use crate::protocol::{Implementation, Instance, MAX_RUNS, Protocol, SolverEntry};

const FILE: &str = "manifest.json";
pub(super) const FLEET_FOLDER: &str = "instances";
const FORMAT: u64 = 3;

/// The contents of `manifest.json`. Fields with a default are missing from older stores.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    format: u64,
    /// The origin of the first runs.
    #[serde(flatten)]
    origin: Origin,
    /// The origins of later runs, where they differ from the first.
    #[serde(default)]
    other_origins: Vec<Origin>,
    /// Whether `nvep reproduce` wrote the store, and so may replace it.
    #[serde(default)]
    pub is_reproduction: bool,
    pub(crate) shard: Option<Shard>,
    /// The experiment with every default filled in.
    pub experiment: Protocol,
    /// The optimum of each instance, by the instance's label.
    pub(crate) optima: BTreeMap<String, Optimum>,
    /// What suggests that the runs of external solvers are biased.
    #[serde(default, skip_serializing_if = "BiasEvidence::is_empty")]
    pub(crate) bias_evidence: BiasEvidence,
    /// The file name of each fleet's copy that is not at `instances/LABEL.csv`.
    #[serde(default)]
    pub(super) fleet_files: BTreeMap<String, String>,
    /// The instances and solvers that only earlier versions of the experiment had. Their records
    /// are kept, so their labels stay reserved.
    pub(super) retired_instances: Vec<Instance>,
    retired_solvers: Vec<SolverEntry>,
}

impl Manifest {
    pub(crate) fn new(experiment: Protocol, shard: Option<Shard>, origin: Origin) -> Self {
        Self {
            format: FORMAT,
            origin,
            other_origins: Vec::new(),
            is_reproduction: false,
            shard,
            experiment,
            optima: BTreeMap::new(),
            bias_evidence: BiasEvidence::default(),
            fleet_files: BTreeMap::new(),
            retired_instances: Vec::new(),
            retired_solvers: Vec::new(),
        }
    }

    /// Whether `folder` has a file with the manifest's name.
    pub(super) fn exists_in(folder: &Path) -> bool {
        folder.join(FILE).symlink_metadata().is_ok()
    }

    /// Whether the unreadable file in `folder` was a manifest of a format that this nvep knows.
    pub(super) fn is_damaged_in(folder: &Path) -> bool {
        let Some(mut start) = read_start(&folder.join(FILE)) else { return false };
        start.retain(|&byte| byte != 0 && !byte.is_ascii_whitespace());
        (1..=FORMAT).any(|format| {
            let opening = format!(r#"{{"format":{format},"program":"nvep"#).into_bytes();
            // If too little of the file is left to recognise it, record files must be beside it.
            start.starts_with(&opening)
                || (opening.starts_with(&start) && record_files(folder).next().is_some())
        })
    }

    /// Reads the manifest of the store in `folder`, and migrates it to the current format.
    pub fn read(folder: &Path) -> Result<Self> {
        if !Self::exists_in(folder) {
            return Err(Error::input(format!(
                "there is no {FILE} here, so this is not a folder that {RUN} wrote"
            ))
            .in_file(folder));
        }
        let path = folder.join(FILE);
        let mut manifest = Self::parse(&read_file(&path)?).map_err(|cause| {
            let advice = if Self::is_damaged_in(folder) {
                &format!("restore the file, or discard the stored runs by passing {FRESH} to {RUN}")
            } else {
                "nvep will not replace this file, so use another folder"
            };
            Error::input(format!("{cause}; {advice}")).in_file(&path)
        })?;
        manifest.migrate();
        Ok(manifest)
    }

    fn parse(bytes: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let invalid = |cause: &dyn Display| format!("not a valid manifest: {cause}");
        let text = decode(bytes, None).map_err(|cause| invalid(&cause))?.text;
        let format =
            serde_json::from_str::<Version>(&text).map_err(|cause| invalid(&cause))?.format;
        if !(1..=FORMAT).contains(&format) {
            return Err(format!(
                "the store has format {format}, but this version of nvep reads only formats 1 to \
                 {FORMAT}"
            ));
        }
        let manifest: Self = serde_json::from_str(&text).map_err(|cause| invalid(&cause))?;
        if !manifest.is_consistent() {
            return Err(invalid(&"the settings of its experiment are inconsistent"));
        }
        Ok(manifest)
    }

    fn migrate(&mut self) {
        let registry = Registry::default();
        for entry in self.experiment.entries_mut().chain(&mut self.retired_solvers) {
            if self.format < 3 {
                infer_implementation(entry, self.bias_evidence.covers(entry), &registry);
            }
            add_later_parameters(entry, &registry);
        }
        self.format = FORMAT;
    }

    /// Takes from `other` what an older format did not record about this experiment's solvers.
    pub(crate) fn complete_solvers(&mut self, other: &Self) {
        for (entry, known) in self.experiment.entries_mut().zip(other.experiment.entries()) {
            if entry.implementation == Implementation::Unknown
                && known.implementation != Implementation::BuiltIn
            {
                entry.implementation = known.implementation;
            }
            entry.is_deterministic = entry.is_deterministic.or(known.is_deterministic);
        }
    }

    /// Whether every index and label can be used without a further check.
    fn is_consistent(&self) -> bool {
        let Protocol { instances, design, .. } = &self.experiment;
        let (mut solvers, mut labels) = (HashSet::new(), HashSet::new());
        let entries_are_valid = self.experiment.entries().all(|entry| {
            (1..=MAX_RUNS).contains(&(entry.runs as u64)) && solvers.insert(&entry.label)
        });
        let labels_are_valid = self.instances().all(|instance| {
            label::check_instance(&instance.label).is_ok() && labels.insert(&instance.label)
        });
        let design_is_valid = design.iter().all(|design| {
            let sizes = || design.factors.iter().map(|factor| factor.levels.len());
            let fits = |levels: &[usize]| {
                levels.len() == design.factors.len()
                    && levels.iter().zip(sizes()).all(|(&level, size)| level < size)
            };
            design.instances.is_sorted_by(|a, b| a < b)
                && design.instances.last().is_some_and(|&last| last < instances.len())
                && !design.trials.is_empty()
                && design.trials.iter().all(|trial| fits(&trial.levels))
        });
        entries_are_valid
            && labels_are_valid
            && design_is_valid
            && self.fleet_files.values().all(|name| is_plain_path(name))
            && (1..=MAX_RUNS).contains(&(self.experiment.runs() as u64))
    }

    pub(super) fn write(&self, folder: &Path) -> Result<()> {
        write_atomically(&folder.join(FILE), |out| {
            serde_json::to_writer_pretty(&mut *out, self)?;
            writeln!(out)
        })
    }

    /// Every instance that the store has ever had.
    pub(crate) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.experiment.instances.iter().chain(&self.retired_instances)
    }

    /// Whether the store keeps records of instances or solvers that its experiment no longer has.
    pub fn has_retired(&self) -> bool {
        !self.retired_instances.is_empty() || !self.retired_solvers.is_empty()
    }

    /// The name of the store's copy of a fleet.
    pub(crate) fn fleet_file(&self, Instance { label, .. }: &Instance) -> String {
        let default = || format!("{FLEET_FOLDER}/{label}.csv");
        self.fleet_files.get(label).cloned().unwrap_or_else(default)
    }

    /// Every program and machine that made some of the runs.
    pub fn origins(&self) -> impl Iterator<Item = &Origin> {
        [&self.origin].into_iter().chain(&self.other_origins)
    }

    /// Replaces the list of origins, leaving out those that repeat an earlier one.
    pub(crate) fn set_origins(&mut self, origins: impl IntoIterator<Item = Origin>) {
        let mut origins = origins.into_iter();
        let Some(first) = origins.next() else { return };
        (self.origin, self.other_origins) = (first, Vec::new());
        for origin in origins {
            if !self.origins().any(|known| known.has_comparable_times(&origin)) {
                self.other_origins.push(origin);
            }
        }
    }

    /// Combines `optimum` with what is already known of the instance's optimum.
    pub(crate) fn add_optimum(&mut self, label: &str, optimum: Optimum) {
        let known = self.optima.entry(label.to_owned()).or_insert(optimum);
        *known = known.combine(optimum);
    }

    /// Adds the optima that runs have proved. `proofs` has one item for each instance.
    pub(crate) fn add_proved_optima(&mut self, proofs: &[Option<f64>]) {
        let time_limit = self.experiment.optimum_time_limit;
        for (instance, &proof) in proofs.iter().enumerate() {
            let Some(distance) = proof else { continue };
            let label = self.experiment.instances[instance].label.clone();
            self.add_optimum(
                &label,
                Optimum { distance, optimal: true, upper_bound: distance, time_limit },
            );
        }
    }

    /// Removes each optimum that the `best` run on its instance exceeds, and returns their labels.
    pub(crate) fn drop_false_optima(
        &mut self,
        instances: &[Instance],
        best: &[f64],
    ) -> Vec<String> {
        let mut dropped = Vec::new();
        for (Instance { label, .. }, &best) in instances.iter().zip(best) {
            if self.optima.get(label).is_some_and(|optimum| !optimum.is_consistent_with(best)) {
                self.optima.remove(label);
                dropped.push(label.clone());
            }
        }
        dropped
    }

    /// Retires the labels that only `earlier` has, and takes over its evidence of bias, because its
    /// records will join this store's. If a label has changed its meaning, the error says how.
    pub(crate) fn inherit_labels(&mut self, earlier: &Self) -> Result<(), Change> {
        let (was, is) = (earlier.experiment.seed, self.experiment.seed);
        if was != is {
            return Err(format!("the seed was {was} and is now {is}").into());
        }
        let instances = retired_instances(earlier.instances(), self.instances())?;
        let solvers = retired_solvers(earlier.entries(), self.entries())?;
        self.retired_instances.extend(instances);
        self.retired_solvers.extend(solvers);
        self.bias_evidence.extend(&earlier.bias_evidence);
        Ok(())
    }

    pub(crate) fn inherit_optima(&mut self, earlier: &Self) {
        earlier.optima.iter().for_each(|(label, &optimum)| self.add_optimum(label, optimum));
    }

    /// Warnings that the runs of external solvers may be biased.
    pub(crate) fn bias_warnings(&self) -> Vec<String> {
        self.bias_evidence.warnings(&self.experiment)
    }

    /// Removes all that is known of the solvers with these `labels`, whose runs will be discarded.
    pub(super) fn forget_solvers(&mut self, labels: &HashSet<String>) {
        let is_kept = |entry: &SolverEntry| !labels.contains(&entry.label);
        let all = self.experiment.entries().chain(&self.retired_solvers);
        all.filter(|entry| !is_kept(entry)).for_each(|entry| self.bias_evidence.remove(entry));
        self.experiment.solvers.retain(is_kept);
        self.experiment.design.take_if(|design| !is_kept(&design.trials[0].solver));
        self.retired_solvers.retain(is_kept);
    }

    /// Every solver and trial that the store has ever had.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &SolverEntry> {
        self.experiment.entries().chain(&self.retired_solvers)
    }
}
