//! The store's copies of its fleets, which make a store independent of the experiment's files.
//!
//! The copy of a retired instance is kept too, because its records are useless without it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::ErrorKind::NotFound;
use std::path::{Path, PathBuf};

use nvep_files::folder::{Contents, Outputs, OwnedFolder, Update};
use nvep_files::read::read_file;
use nvep_files::write::or_here;
use nvep_problem::wording::RUN;
use nvep_problem::{Error, Fleet, Result};

use super::manifest::{FLEET_FOLDER, Manifest};
use crate::label::file_stem;
use crate::protocol::Instance;
use crate::release_0_1_0;

/// The folder for the copies if the default folder holds the user's fleet files.
const FALLBACK_FOLDER: &str = "stored-instances";

/// Reads the store's copies, and checks that they are the fleets on which the runs were made.
pub(crate) fn read_fleets(folder: &Path, manifest: &Manifest) -> Result<Vec<Fleet>> {
    let read = |instance: &Instance| {
        let path = folder.join(manifest.fleet_file(instance));
        let cause = format!(
            "this file has changed since the runs were made; {RUN} restores the original fleet"
        );
        let bytes = read_file(&path).map_err(|error| match error.io_kind() {
            Some(NotFound) => error.with_more(&format!(
                "; this is the store's copy of a fleet. To restore the copies, repeat {RUN} with \
                 the original fleet files; the stored runs are kept"
            )),
            _ => error,
        })?;
        instance.parse_copy(&bytes).ok_or_else(|| Error::input(cause).in_file(path))
    };
    manifest.experiment.instances.iter().map(read).collect()
}

/// The fleets to copy into a store.
#[derive(Clone, Copy)]
pub(crate) struct Fleets<'a> {
    pub(crate) all: &'a [Fleet],
    /// The files that the experiment read, which must never be replaced. A merge does not know them.
    pub(crate) sources: Option<&'a [PathBuf]>,
    /// The stores that a merge joins. They have the fleets of their retired records.
    pub(crate) parts: &'a [&'a Path],
}

impl Fleets<'_> {
    /// Records the copies' file names in `manifest`, and checks that the copies can be written.
    pub(super) fn prepare_copies(
        self,
        folder: &Path,
        mut owned: OwnedFolder,
        manifest: &mut Manifest,
        earlier: Option<&Manifest>,
    ) -> Result<Update> {
        let holds_sources = self.has_source_in(&folder.join(FLEET_FOLDER));
        if let Some(earlier) = earlier.filter(|_| !owned.has_ledger()) {
            let sources_are_elsewhere = self.sources.is_some() && !holds_sources;
            release_0_1_0::fleet_copies::adopt(
                &mut owned,
                folder,
                earlier,
                manifest,
                sources_are_elsewhere,
            );
        }
        let sources = self.sources.unwrap_or_default().iter();
        let sources: HashSet<PathBuf> = sources.flat_map(|path| path.canonicalize()).collect();
        owned.disown(|path| path.canonicalize().is_ok_and(|path| sources.contains(&path)));
        if holds_sources {
            // The user treats the folder as a source, so its other fleets may have no original either.
            owned.disown(|path| path.starts_with(folder.join(FLEET_FOLDER)));
        }

        let used_fallback = earlier.is_some_and(|earlier| {
            earlier.fleet_files.values().any(|name| name.starts_with(FALLBACK_FOLDER))
        });
        let subfolder = if holds_sources || used_fallback { FALLBACK_FOLDER } else { FLEET_FOLDER };
        manifest.fleet_files = non_default_names(manifest, subfolder, earlier);
        let mut outputs = Outputs::default();
        for (instance, fleet) in manifest.experiment.instances.iter().zip(self.all) {
            outputs.add(manifest.fleet_file(instance), fleet.to_csv())?;
        }
        for instance in &manifest.retired_instances {
            let name = manifest.fleet_file(instance);
            if let Some(text) = self.retired_copy(instance, &folder.join(&name)) {
                outputs.add(name, text)?;
            }
        }
        owned.prepare(outputs, Contents::Copies)
    }

    /// The text that the copy of a retired instance should have at `path`. `None` leaves the path
    /// alone: the file there is not an exact copy, or release 0.1.1 has deleted the only copy.
    fn retired_copy(self, instance: &Instance, path: &Path) -> Option<String> {
        let read_exact_copy = |path: &Path| {
            let bytes = read_file(path).ok()?;
            Some(instance.parse_copy(&bytes)?.to_csv()).filter(|text| text.as_bytes() == bytes)
        };
        if path.symlink_metadata().is_ok() {
            return read_exact_copy(path);
        }
        self.parts.iter().find_map(|part| {
            read_exact_copy(&part.join(Manifest::read(part).ok()?.fleet_file(instance)))
        })
    }

    fn has_source_in(self, folder: &Path) -> bool {
        let Ok(folder) = folder.canonicalize() else { return false };
        let is_inside = |path: &Path| {
            let parent = path.parent().and_then(|parent| or_here(parent).canonicalize().ok());
            parent.is_some_and(|parent| parent == folder)
        };
        // The folder may hold either a symbolic link or its target.
        self.sources.unwrap_or_default().iter().any(|path| {
            is_inside(path) || path.canonicalize().is_ok_and(|target| is_inside(&target))
        })
    }
}

/// The file name of each label whose copy is not at `instances/LABEL.csv`.
fn non_default_names(
    manifest: &Manifest,
    subfolder: &str,
    earlier: Option<&Manifest>,
) -> BTreeMap<String, String> {
    let existing: HashMap<&str, String> = earlier
        .iter()
        .flat_map(|earlier| earlier.instances().map(|old| (&*old.label, earlier.fleet_file(old))))
        .collect();
    let current_count = manifest.experiment.instances.len();
    let name = |(index, Instance { label, .. }): (usize, &Instance)| {
        // An existing copy keeps its name, because users' scripts may read it. Only a current
        // instance has to follow when the copies move to the fallback folder.
        let can_stay = |name: &&String| index >= current_count || name.starts_with(subfolder);
        let name = existing.get(&**label).filter(can_stay).cloned();
        let name = name.unwrap_or_else(|| format!("{subfolder}/{}.csv", file_stem(label)));
        (name != format!("{FLEET_FOLDER}/{label}.csv")).then(|| (label.clone(), name))
    };
    manifest.instances().enumerate().filter_map(name).collect()
}
