//! Loads an experiment's fleets from suites, memory, files, file patterns and generator families.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use nvep_files::{FleetFile, FleetReader};
use nvep_problem::message::{count_of, quoted, unknown_name};
use nvep_problem::wording::Interface;
use nvep_problem::{Error, Family, Fleet, Result, Suite, SuiteInstance};

use super::fleet_files::{folder_of, matching_files, stem, supplied_files};
use super::toml::Node;
use crate::external::GivenFleet;
use crate::label;
use crate::protocol::{Instance, independent_seed};

const MAX_INSTANCES: usize = 100_000;
const MAX_TOTAL_VEHICLES: usize = 50_000_000;
const FAMILY_PARAMETERS: [&str; 3] = ["sigma", "gamma", "noise"];

/// The instances loaded so far. `all` and `fleets` have the same order.
#[derive(Default)]
pub(super) struct Instances {
    pub(super) all: Vec<Instance>,
    pub(super) fleets: Vec<Fleet>,
    /// The files that fleets were read from.
    pub(super) sources: Vec<PathBuf>,
    pub(super) notes: Vec<String>,
    /// The source of each label, for error messages. The keys are in lower case, because labels
    /// become file names and some file systems ignore case.
    source_by_label: HashMap<String, String>,
    total_vehicles: usize,
}

impl Instances {
    /// `file` is the experiment file. Its path is empty if the experiment has no file.
    pub(super) fn load(root: Node<'_>, file: &Path, given: Vec<GivenFleet>) -> Result<Self> {
        let (mut instances, mut seen) = (Self::default(), HashSet::new());
        let are_independent = root.flag("independent_fleets")?;
        root.get("suite").map_or(Ok(()), |name| instances.add_suite(name))?;
        given.into_iter().try_for_each(|fleet| instances.add_given(fleet))?;
        for pattern in root.list("instances") {
            for path in
                pattern.locate(matching_files(file, pattern.text()?, &mut instances.notes))?
            {
                if seen.insert(path.clone()) {
                    pattern.locate(instances.add_file(&path, None, &FleetReader::default()))?;
                }
            }
        }
        root.list("instance")
            .into_iter()
            .try_for_each(|table| instances.add_instance_table(table, folder_of(file)))?;
        root.list("generate")
            .into_iter()
            .try_for_each(|table| instances.add_generate_table(table, are_independent))?;
        if instances.all.is_empty() {
            return Err(Error::input(
                "there are no instances: add a `suite`, `instances`, an [[instance]] or a [[generate]]",
            ));
        }
        Ok(instances)
    }

    /// The fleets in `folder`, which take the place of the `known` instances.
    pub(super) fn replacing(known: &[Instance], folder: &Path) -> Result<Self> {
        const WITHOUT_OPTIONS: &str = ". The files of this folder are read without options; UTF-8 \
            CSV with the header `fuel,consumption` needs none";
        let mut instances = Self::default();
        let files = supplied_files(folder, known, &mut instances.notes)?;
        let replaced = |path: &Path| known.iter().find(|instance| instance.label == stem(path));
        let replaces_all = files.iter().filter_map(|path| replaced(path)).count() == known.len();
        for path in files {
            // `nvep suite` writes optima.csv beside its fleets. And a folder with every known label
            // has always been allowed to hold other files.
            let may_be_other = stem(&path) == "optima" || replaces_all && replaced(&path).is_none();
            let file = match FleetReader::default().open(&path) {
                Err(_) if may_be_other => {
                    instances
                        .notes
                        .push(format!("{}: skipped, as it is not a fleet", path.display()));
                    continue;
                }
                file => file.map_err(|error| error.with_more(WITHOUT_OPTIONS))?,
            };
            if let Some(old) = replaced(&path).filter(|old| old.vehicles != file.fleet.vehicles()) {
                instances.notes.push(format!(
                    "{}: this fleet has {}, but the fleet that it replaces has {}",
                    path.display(),
                    count_of(file.fleet.vehicles(), "vehicle"),
                    old.vehicles
                ));
            }
            instances
                .add_read_file(&path, stem(&path), file)
                .map_err(|error| error.in_file(&path))?;
        }
        match instances.all[..] {
            [] => Err(Error::input("the folder contains no fleet").in_file(folder)),
            _ => Ok(instances),
        }
    }

    fn add_suite(&mut self, name: Node<'_>) -> Result<()> {
        let suite = name.locate(Suite::named(name.text()?))?;
        for SuiteInstance { label, family, seed, fleet, .. } in suite.instances {
            let (family, seed) = (Some(family.to_string()), Some(seed));
            let instance = Instance { family, seed, ..Instance::new(label, &fleet) };
            self.add(instance, fleet, format!("a fleet of the suite {}", name.text()?))?;
        }
        Ok(())
    }

    fn add_given(&mut self, GivenFleet { label, fleet, generator }: GivenFleet) -> Result<()> {
        self.check_limits(1, fleet.vehicles())?;
        let (family, seed) = generator.map(|(family, seed)| (family.to_string(), seed)).unzip();
        let instance = Instance { family, seed, ..Instance::new(label, &fleet) };
        self.add(instance, fleet, "a Fleet in `instances`".to_owned())
    }

    fn add_instance_table(&mut self, table: Node<'_>, folder: &Path) -> Result<()> {
        table.check_keys(&[
            "file",
            "label",
            "encoding",
            "fuel_column",
            "consumption_column",
            "name_column",
            "decimal",
            "sheet",
        ])?;
        let mut reader = FleetReader::default();
        reader.encoding = table.optional_text("encoding")?;
        reader.fuel_column = table.optional_text("fuel_column")?;
        reader.consumption_column = table.optional_text("consumption_column")?;
        reader.name_column = table.optional_text("name_column")?;
        reader.sheet = table.optional_text("sheet")?;
        reader.decimal =
            table.get("decimal").map(|mark| mark.locate(mark.text()?.parse())).transpose()?;
        let path = folder.join(table.require("file")?.text()?);
        table.locate(self.add_file(&path, table.optional_text("label")?, &reader))
    }

    fn add_file(&mut self, path: &Path, label: Option<String>, reader: &FleetReader) -> Result<()> {
        let file = Interface::Experiment.during(|| reader.open(path))?;
        self.add_read_file(path, label.unwrap_or_else(|| stem(path)), file)
    }

    fn add_read_file(&mut self, path: &Path, label: String, file: FleetFile) -> Result<()> {
        self.notes.extend(file.notes);
        self.sources.push(path.to_owned());
        self.check_limits(1, file.fleet.vehicles())?;
        self.add(Instance::new(label, &file.fleet), file.fleet, path.display().to_string())
    }

    fn add_generate_table(&mut self, table: Node<'_>, are_independent: bool) -> Result<()> {
        let keys = ["family", "vehicles", "fleets", "seed", "label", "sort"];
        table.check_keys(&[&keys[..], &FAMILY_PARAMETERS].concat())?;
        let name = table.require("family")?;
        let mut family = name.locate(Family::named(name.text()?))?;
        for value in FAMILY_PARAMETERS.into_iter().filter_map(|key| table.get(key)) {
            family = value.locate(family.with(value.key, value.number()?))?;
        }
        let sizes = table
            .require("vehicles")?
            .items()
            .into_iter()
            .map(|size| size.integer_in(1..=Fleet::MAX_VEHICLES as u64));
        let sizes = sizes.map(|size| Ok(size? as usize)).collect::<Result<Vec<_>>>()?;
        let fleets_per_size = table.integer_or("fleets", 1..=MAX_INSTANCES as u64, 1)? as usize;
        let first_seed = table.integer_or("seed", 0..=i64::MAX as u64, 1)?;
        table.locate(self.check_limits(
            fleets_per_size * sizes.len(),
            fleets_per_size.saturating_mul(sizes.iter().sum()),
        ))?;
        let given_label = table.optional_text("label")?;
        let is_sorted = match table.get("sort") {
            Some(sort) if sort.text()? != "ratio" => {
                return sort.locate(Err(unknown_name("value of `sort`", sort.text()?, ["ratio"])));
            }
            sort => sort.is_some(),
        };
        let default_stem = format!("{family}{}", if is_sorted { "-sorted" } else { "" });
        for &vehicles in &sizes {
            for seed in (first_seed..).take(fleets_per_size) {
                let label = match given_label.clone() {
                    Some(label) if fleets_per_size * sizes.len() == 1 => label,
                    stem => format!("{}-{vehicles}-{seed}", stem.as_ref().unwrap_or(&default_stem)),
                };
                let name = family.to_string();
                let seed =
                    if are_independent { independent_seed(&name, vehicles, seed) } else { seed };
                let fleet = table.locate(family.generate(vehicles, seed))?;
                let fleet = if is_sorted { sorted_by_ratio(&fleet)? } else { fleet };
                let instance = Instance {
                    family: Some(name),
                    seed: Some(seed),
                    ..Instance::new(label, &fleet)
                };
                table.locate(self.add(instance, fleet, format!("a generated {family} fleet")))?;
            }
        }
        Ok(())
    }

    /// Refuses to add so many fleets and vehicles if the experiment would become too large.
    fn check_limits(&self, fleets: usize, vehicles: usize) -> Result<()> {
        if self.all.len() + fleets > MAX_INSTANCES
            || vehicles > MAX_TOTAL_VEHICLES - self.total_vehicles
        {
            return Err(Error::input(format!(
                "the limit is {MAX_INSTANCES} instances with {MAX_TOTAL_VEHICLES} vehicles in all"
            )));
        }
        Ok(())
    }

    fn add(&mut self, instance: Instance, fleet: Fleet, source: String) -> Result<()> {
        let label = &instance.label;
        label::check_instance(label)?;
        if let Some(first) = self.source_by_label.insert(label.to_lowercase(), source.clone()) {
            let label = quoted(label);
            return Err(Error::input(format!(
                "two instances are labelled {label}: {first} and {source}; give one \
                 a `label` in its [[instance]] or [[generate]]"
            )));
        }
        self.total_vehicles += fleet.vehicles();
        self.all.push(instance);
        self.fleets.push(fleet);
        Ok(())
    }
}

/// The same vehicles by falling fuel/consumption. Vehicles with equal ratios keep their order.
fn sorted_by_ratio(fleet: &Fleet) -> Result<Fleet> {
    let mut vehicles =
        Vec::from_iter(fleet.fuel().iter().copied().zip(fleet.consumption().iter().copied()));
    vehicles.sort_by(|one, other| (other.0 / other.1).total_cmp(&(one.0 / one.1)));
    Fleet::new(vehicles)
}
