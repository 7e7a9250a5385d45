//! What a store says about itself.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use nvep_core::support::{decode, quoted, read_file, write_atomically};
use nvep_core::{Error, Result};
use nvep_solvers::VectorPath;
use serde::{Deserialize, Serialize};

use crate::Shard;
use crate::experiment::{MAX_RUNS, label};
use crate::optima::Optimum;
use crate::protocol::{Entry, Instance, Protocol};

pub(super) const FILE: &str = "manifest.json";
const FORMAT: u64 = 1;

/// The contents of `manifest.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    format: u64,
    /// The program and version that last ran it.
    pub program: String,
    /// Where that was.
    pub machine: Machine,
    pub(crate) shard: Option<Shard>,
    /// The resolved experiment.
    pub experiment: Protocol,
    /// By instance.
    pub(crate) optima: BTreeMap<String, Optimum>,
    /// What earlier versions of the experiment had. Their labels stay taken, as their records stay.
    retired_instances: Vec<Instance>,
    retired_solvers: Vec<Entry>,
}

/// The computer that made a store's timings.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Machine {
    /// The operating system and architecture.
    pub system: String,
    /// The processor, where the system tells.
    pub processor: Option<String>,
    /// The instruction set of the kernels.
    pub vector_path: String,
    /// Threads used.
    pub threads: usize,
}

impl Manifest {
    pub(crate) fn new(experiment: Protocol, shard: Option<Shard>, threads: usize) -> Self {
        let about = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = about
            .lines()
            .find(|line| line.starts_with("model name"))
            .and_then(|line| line.split_once(": "));
        let machine = Machine {
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            processor: model.map(|(_, name)| name.to_owned()),
            vector_path: VectorPath::best().name().to_owned(),
            threads,
        };
        let program = concat!("nvep ", env!("CARGO_PKG_VERSION")).to_owned();
        Self {
            format: FORMAT,
            program,
            machine,
            shard,
            experiment,
            optima: BTreeMap::new(),
            retired_instances: Vec::new(),
            retired_solvers: Vec::new(),
        }
    }

    pub(crate) fn exists_in(folder: &Path) -> bool {
        folder.join(FILE).exists()
    }

    pub(crate) fn read(folder: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        if !Self::exists_in(folder) {
            return Err(Error::input(format!(
                "there is no {FILE} here, so this is not a folder that `nvep run` wrote"
            ))
            .in_file(folder));
        }
        let path = folder.join(FILE);
        let bytes = read_file(&path)?;
        let text = decode(&bytes, None).map_err(|error| error.in_file(&path))?.text;
        let refuse = |cause: String| Error::input(cause).in_file(&path);
        let damaged = |cause: serde_json::Error| refuse(format!("not a valid manifest: {cause}"));
        let format = serde_json::from_str::<Version>(&text).map_err(damaged)?.format;
        if format != FORMAT {
            return Err(refuse(format!(
                "the store has format {format}, but this nvep reads format {FORMAT}; use a newer nvep"
            )));
        }
        let manifest: Self = serde_json::from_str(&text).map_err(damaged)?;
        if !manifest.is_consistent() {
            return Err(refuse(
                "not a valid manifest: its experiment contradicts itself".to_owned(),
            ));
        }
        Ok(manifest)
    }

    /// Whether every index and label can be used without a further check.
    fn is_consistent(&self) -> bool {
        let Protocol { instances, design, .. } = &self.experiment;
        let (mut solvers, mut labels) = (HashSet::new(), HashSet::new());
        let entries_fit = self.experiment.entries().all(|entry| {
            (1..=MAX_RUNS).contains(&(entry.runs as u64)) && solvers.insert(&entry.label)
        });
        let labels_fit = self.instances().all(|instance| {
            label::check_instance(&instance.label).is_ok() && labels.insert(&instance.label)
        });
        let design_fits = design.iter().all(|design| {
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
        entries_fit
            && labels_fit
            && design_fits
            && (1..=MAX_RUNS).contains(&(crate::plan::Plan::new(&self.experiment).len() as u64))
    }

    pub(super) fn write(&self, folder: &Path) -> Result<()> {
        write_atomically(&folder.join(FILE), |out| {
            serde_json::to_writer_pretty(&mut *out, self)?;
            writeln!(out)
        })
    }

    /// Every instance that the store has ever had.
    pub(super) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.experiment.instances.iter().chain(&self.retired_instances)
    }

    /// Takes over the optima and retired labels of a manifest whose records join this one's.
    /// If a label has changed its meaning, says how.
    pub(crate) fn absorb(&mut self, earlier: &Self) -> Result<(), String> {
        let now = &self.experiment;
        if earlier.experiment.seed != now.seed {
            return Err(format!(
                "the seed was {} and is now {}",
                earlier.experiment.seed, now.seed
            ));
        }
        let fleets: HashMap<String, &Instance> =
            self.instances().map(|instance| (instance.label.to_lowercase(), instance)).collect();
        let (mut retired_instances, mut retired_solvers) = (Vec::new(), Vec::new());
        for old in earlier.instances() {
            match fleets.get(&old.label.to_lowercase()) {
                Some(new) if (&new.label, &new.fingerprint) != (&old.label, &old.fingerprint) => {
                    return Err(format!(
                        "the fleet of instance {} has changed",
                        quoted(&old.label)
                    ));
                }
                Some(_) => {}
                None => retired_instances.push(old.clone()),
            }
        }
        let entries: HashMap<&str, &Entry> = now
            .entries()
            .chain(&self.retired_solvers)
            .map(|entry| (&*entry.label, entry))
            .collect();
        for old in earlier.experiment.entries().chain(&earlier.retired_solvers) {
            match entries.get(&*old.label).map(|new| change(old, new)) {
                Some(Some(change)) => {
                    return Err(format!("solver {} has changed: {change}", quoted(&old.label)));
                }
                Some(None) => {}
                None => retired_solvers.push(old.clone()),
            }
        }
        self.retired_instances.extend(retired_instances);
        self.retired_solvers.extend(retired_solvers);
        self.optima.extend(earlier.optima.clone());
        Ok(())
    }
}

/// A parameter that only one of them has came with a later release, and is no change.
fn change(old: &Entry, new: &Entry) -> Option<String> {
    let budget = |entry: &Entry| {
        entry.evaluations.map_or("unlimited".to_owned(), |budget| budget.to_string())
    };
    let parameters = old.parameters.iter().filter_map(|(name, was)| {
        Some((&**name, was.to_string(), new.parameters.get(name)?.to_string()))
    });
    let fixed =
        [("name", old.name.clone(), new.name.clone()), ("evaluations", budget(old), budget(new))];
    fixed
        .into_iter()
        .chain(parameters)
        .find(|(_, was, is)| was != is)
        .map(|(key, was, is)| format!("`{key}` was {was} and is now {is}"))
}
