//! Reads an experiment file, and checks all of it before anything runs.
//!
//! [`toml`] parses the text into values that remember their lines. `Experiment::from_text` then
//! builds the [`Protocol`] from the parts of the file:
//!
//! | part | module |
//! | --- | --- |
//! | `[[solver]]` | [`solvers`], with [`named_solver`] for parameters and [`limits`] for budgets |
//! | `suite`, `instances`, `[[instance]]`, `[[generate]]` | [`instances`], with [`fleet_files`] for patterns |
//! | `[design]` | [`design`] |

mod design;
mod fleet_files;
mod instances;
mod limits;
mod named_solver;
mod solvers;
mod toml;

use std::path::{Path, PathBuf};

use instances::Instances;
pub(crate) use named_solver::Runner;
use nvep_files::encoding::decode;
use nvep_files::read::read_file_within;
use nvep_problem::message::{count_of, quoted};
use nvep_problem::wording::Interface;
use nvep_problem::{Error, Fleet, Result};
use nvep_solvers::Registry;
use solvers::EntryBuilder;

use self::toml::Document;
use crate::external::{External, GivenFleet};
use crate::label;
use crate::options::Shard;
use crate::protocol::{Design, Instance, MAX_RUNS, Protocol, SolverEntry};
use crate::store::Fleets;

const MAX_FILE_BYTES: u64 = 16 << 20;
const DEFAULT_OPTIMUM_TIME_LIMIT: f64 = 60.0;
const KEYS: [&str; 13] = [
    "name",
    "seed",
    "runs",
    "evaluations",
    "time_limit",
    "optimum_time_limit",
    "independent_fleets",
    "suite",
    "instances",
    "instance",
    "generate",
    "solver",
    "design",
];

/// A valid experiment, with its fleets loaded. docs/experiments.md describes the file.
///
/// ```
/// use nvep_harness::Experiment;
/// use nvep_solvers::Registry;
///
/// let text = r#"
///     name = "demo"
///     runs = 5
///     generate = [{ family = "lognormal", vehicles = 10, fleets = 3 }]
///     solver = [{ name = "mfwa" }]
/// "#;
/// let experiment = Experiment::parse(text, "demo.toml", &Registry::default())?;
/// assert_eq!((experiment.instances().count(), experiment.runs()), (3, 15));
///
/// let misspelt = Experiment::parse(&text.replace("mfwa", "mwfa"), "demo.toml", &Registry::default());
/// assert_eq!(misspelt.unwrap_err().line(), Some(5));
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Experiment {
    pub(crate) protocol: Protocol,
    pub(crate) fleets: Vec<Fleet>,
    /// The files that fleets were read from.
    pub(crate) sources: Vec<PathBuf>,
    /// One runner for each of [`Protocol::entries`].
    pub(crate) runners: Vec<Runner>,
    notes: Vec<String>,
}

impl Experiment {
    /// Reads an experiment file, detecting its encoding.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse), or if the file cannot be read.
    pub fn open(path: impl AsRef<Path>, registry: &Registry) -> Result<Self> {
        Self::open_encoded(path, None, registry)
    }

    /// Reads an experiment file in the named encoding, such as `gbk`.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_encoded(
        path: impl AsRef<Path>,
        encoding: Option<&str>,
        registry: &Registry,
    ) -> Result<Self> {
        Self::open_with(path, encoding, registry, &[])
    }

    /// Reads an experiment file that may also name `externals`. Not part of the public API.
    #[doc(hidden)]
    pub fn open_with(
        path: impl AsRef<Path>,
        encoding: Option<&str>,
        registry: &Registry,
        externals: &[External],
    ) -> Result<Self> {
        externals.iter().try_for_each(|solver| registry.check_free(&solver.name))?;
        let (path, bytes) = (path.as_ref(), read_file_within(path.as_ref(), MAX_FILE_BYTES)?);
        let decoded = decode(&bytes, encoding).map_err(|error| error.in_file(path))?;
        let mut experiment = Self::from_text(&decoded.text, path, registry, externals, Vec::new())
            .map_err(|error| error.in_file(path))?;
        experiment.notes.extend(decoded.note.map(|note| format!("{}: {note}", path.display())));
        Ok(experiment)
    }

    /// Reads `text` as if it were the file at `path`, to which its fleet files are relative.
    ///
    /// # Errors
    /// If a key, name or value is invalid, a fleet cannot be read, or a limit is exceeded.
    pub fn parse(text: &str, path: impl AsRef<Path>, registry: &Registry) -> Result<Self> {
        let path = path.as_ref();
        Self::from_text(text, path, registry, &[], Vec::new()).map_err(|error| error.in_file(path))
    }

    /// Reads an experiment that has no file, and adds the `given` fleets. Its paths are relative to
    /// the working directory. Not part of the public API.
    #[doc(hidden)]
    pub fn parse_with(
        text: &str,
        registry: &Registry,
        externals: &[External],
        given: Vec<GivenFleet>,
    ) -> Result<Self> {
        externals.iter().try_for_each(|solver| registry.check_free(&solver.name))?;
        Self::from_text(text, Path::new(""), registry, externals, given)
    }

    fn from_text(
        text: &str,
        path: &Path,
        registry: &Registry,
        externals: &[External],
        given: Vec<GivenFleet>,
    ) -> Result<Self> {
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::input("an experiment file may have at most 16 MiB"));
        }
        let document = Document::parse(text)?;
        let root = document.root();
        root.check_keys(&KEYS)?;
        let name = root.require("name")?;
        name.locate(label::check(name.text()?))?;
        let seed = root.integer_or("seed", 0..=u64::MAX, 1)?;
        let optimum_time_limit = match root.get("optimum_time_limit") {
            Some(limit) if !(0.0..=1e9).contains(&limit.number()?) => {
                return limit.refuse("`optimum_time_limit` must be from 0 to 1e9 seconds");
            }
            Some(limit) => limit.number()?,
            None => DEFAULT_OPTIMUM_TIME_LIMIT,
        };
        let mut builder = EntryBuilder::new(registry, externals, root)?;
        let solvers = root
            .list("solver")
            .into_iter()
            .map(|solver| builder.add_solver(solver))
            .collect::<Result<Vec<_>>>()?;
        let Instances { all: instances, fleets, sources, mut notes, .. } =
            Instances::load(root, path, given)?;
        let design = root
            .get("design")
            .map(|design| design::read(design, &instances, &mut builder))
            .transpose()?;
        if solvers.is_empty() && design.is_none() {
            return Err(Error::input("there is nothing to run: add a [[solver]] or a [design]"));
        }
        let protocol = Protocol {
            name: name.text()?.to_owned(),
            seed,
            evaluations: builder.default_evaluations(),
            optimum_time_limit,
            instances,
            solvers,
            design,
        };
        notes.extend(externals.iter().filter_map(|solver| solver.note(&protocol, registry)));
        Self { protocol, fleets, sources, runners: builder.runners, notes }.checked()
    }

    /// The same experiment with another seed for its runs. The fleets stay as they are.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.protocol.seed = seed;
        self
    }

    /// The same experiment on the fleets in `folder`, each labelled with its file's name.
    ///
    /// If the labels are not the experiment's own, its design moves to the largest fleet.
    ///
    /// # Errors
    /// If the folder has no fleet, a file is not a valid fleet, or a limit is exceeded.
    pub fn with_instances(mut self, folder: impl AsRef<Path>) -> Result<Self> {
        let Instances { all, fleets, sources, notes, .. } =
            Instances::replacing(&self.protocol.instances, folder.as_ref())?;
        let labels = |instances: &[Instance]| {
            Vec::from_iter(instances.iter().map(|instance| instance.label.clone()))
        };
        if labels(&all) != labels(&self.protocol.instances)
            && let Some(design) = &mut self.protocol.design
        {
            design.instances = Vec::from_iter(Instance::largest(&all));
        }
        (self.protocol.instances, self.fleets) = (all, fleets);
        self.sources.extend(sources);
        self.notes.extend(notes);
        self.checked()
    }

    /// Refuses an experiment with too many runs, or with a run that cannot start.
    fn checked(self) -> Result<Self> {
        if self.runs() as u64 > MAX_RUNS {
            return Err(Error::input(format!(
                "the experiment has {} runs, but the limit is {MAX_RUNS}",
                self.runs()
            )));
        }
        self.forecast()?;
        Ok(self)
    }

    /// The experiment's name.
    pub fn name(&self) -> &str {
        &self.protocol.name
    }

    /// The total number of runs, including those of the design.
    pub fn runs(&self) -> usize {
        self.protocol.runs()
    }

    /// Each instance's label and fleet.
    pub fn instances(&self) -> impl Iterator<Item = (&str, &Fleet)> {
        self.protocol.instances.iter().map(|instance| &*instance.label).zip(&self.fleets)
    }

    /// Each solver's label, and its runs per instance. The design's trials are not among them.
    pub fn solvers(&self) -> impl Iterator<Item = (&str, usize)> {
        self.protocol.solvers.iter().map(|entry| (&*entry.label, entry.runs))
    }

    /// What a dry run prints: the number of runs, with a line for each solver. Not part of the
    /// public API.
    #[doc(hidden)]
    pub fn describe(&self, shard: Option<Shard>) -> String {
        let (instances, total) = (self.instances().count(), self.runs());
        let line = |label: &str, entry: &SolverEntry, times: usize, unit: &str| {
            let limit = match entry.evaluations.is_some() || entry.time_limit.is_some() {
                true => format!("a budget of {} per run", entry.budget()),
                false => "no limit".into(),
            };
            let runs = count_of(entry.runs * times, "run");
            format!("  {label}: {runs} ({} per {unit}), with {limit}\n", entry.runs)
        };
        let solvers = self.protocol.solvers.iter();
        let mut lines: String =
            solvers.map(|entry| line(&entry.label, entry, instances, "instance")).collect();
        if let Some(Design { trials, instances, .. }) = &self.protocol.design {
            let (entry, times) = (&trials[0].solver, trials.len() * instances.len());
            let label = format!("a design of {} trials of {}", trials.len(), entry.name);
            lines += &line(&label, entry, times, "trial and instance");
        }
        let of_shard = shard.map_or(String::new(), |shard| {
            format!(", of which shard {shard} has {}", shard.share_of(total))
        });
        format!(
            "The study {} has {} on {}{of_shard}:\n{lines}This was a dry run, so nothing was \
             computed.\n",
            quoted(self.name()),
            count_of(total, "run"),
            count_of(instances, "instance")
        )
    }

    /// Notes for the user: what was assumed in reading the files, which solvers will be slow, and
    /// whether fleets are identical or share their random numbers.
    pub fn notes(&self) -> Vec<String> {
        let warnings =
            self.forecast().unwrap_or_default().into_iter().chain(self.protocol.dependence());
        self.notes.iter().cloned().chain(warnings).collect()
    }

    /// Forecasts the cost of each solver on its largest fleet. A slow solver gives a warning, and
    /// one that would exceed its memory limit gives an error.
    fn forecast(&self) -> Result<Vec<String>> {
        let size = |&instance: &usize| self.fleets[instance].vehicles();
        let largest = self.fleets.iter().map(Fleet::vehicles).max();
        let largest_in_design =
            self.protocol.design.iter().flat_map(|design| &design.instances).map(size).max();
        let mut warnings = Vec::new();
        for (index, (entry, solver)) in self.protocol.entries().zip(&self.runners).enumerate() {
            let Runner::BuiltIn(solver) = solver else { continue };
            let vehicles =
                if index < self.protocol.solvers.len() { largest } else { largest_in_design };
            let forecast = || solver.forecast(vehicles.unwrap_or(1), &entry.limits());
            warnings.extend(Interface::Experiment.during(forecast)?);
        }
        warnings.dedup();
        Ok(warnings)
    }

    /// A rough estimate of the CPU seconds that all runs of each built-in solver take, by its label.
    /// Not part of the public API.
    #[doc(hidden)]
    pub fn estimated_seconds(&self) -> Vec<(&str, f64)> {
        let entries = self.protocol.entries().zip(&self.runners).enumerate();
        let estimates = entries.filter_map(|(index, (entry, runner))| {
            let Runner::BuiltIn(solver) = runner else { return None };
            let seconds = |instance: usize| {
                solver.estimated_seconds(self.fleets[instance].vehicles(), &entry.limits())
            };
            let per_run: f64 = match &self.protocol.design {
                Some(design) if index >= self.protocol.solvers.len() => {
                    design.instances.iter().copied().map(seconds).sum()
                }
                _ => (0..self.fleets.len()).map(seconds).sum(),
            };
            Some((&*entry.label, per_run * entry.runs as f64))
        });
        estimates.collect()
    }

    /// The experiment with every default filled in.
    pub fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    pub(crate) fn fleets_to_store(&self) -> Fleets<'_> {
        Fleets { all: &self.fleets, sources: Some(&self.sources), parts: &[] }
    }
}
