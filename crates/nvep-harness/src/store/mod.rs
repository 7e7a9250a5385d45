//! A folder of run records. docs/formats.md describes its files.
//!
//! Records are appended to a journal as runs end, and sorted into their sheets when all are done.
//! Every other write is an atomic replacement, in an order that a crash may cut anywhere.

mod index;
mod journal;
mod manifest;
mod record;

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

pub(crate) use index::Index;
pub(crate) use journal::Journal;
pub use manifest::{Machine, Manifest};
use nvep_core::support::{DRAFT_PREFIX, cannot_write, write_atomically, write_text};
use nvep_core::{Error, Fleet, FleetReader, Result};
pub(crate) use record::{format_record, parse_trace};

use crate::plan::{Plan, SHEET_FILES};
use crate::protocol::{Instance, fingerprint};

const LOCK_FILE: &str = ".lock";
/// Records of runs that the experiment no longer has.
const RETIRED_FILE: &str = "retired.csv";

fn record_files(folder: &Path) -> [PathBuf; 4] {
    [SHEET_FILES[0], SHEET_FILES[1], journal::FILE, RETIRED_FILE].map(|file| folder.join(file))
}

fn fleet_file(folder: &Path, instance: &Instance) -> PathBuf {
    folder.join("instances").join(format!("{}.csv", instance.label))
}

/// The fleets that a store's runs were made on.
pub(crate) fn read_fleets(folder: &Path, manifest: &Manifest) -> Result<Vec<Fleet>> {
    let read = |instance: &Instance| {
        let path = fleet_file(folder, instance);
        let fleet = FleetReader::default().open(&path)?.fleet;
        if fingerprint(&fleet) != instance.fingerprint {
            return Err(Error::input(
                "this is not the fleet that the runs were made on; `nvep run` restores it",
            )
            .in_file(path));
        }
        Ok(fleet)
    };
    manifest.experiment.instances.iter().map(read).collect()
}

/// Refuses a store that a process is writing.
pub(crate) fn check_idle(folder: &Path) -> Result<()> {
    match File::open(folder.join(LOCK_FILE)).map(|lock| lock.try_lock_shared()) {
        Ok(Err(TryLockError::WouldBlock)) => Err(in_use(folder)),
        _ => Ok(()),
    }
}

fn in_use(folder: &Path) -> Error {
    Error::failure("another nvep process is writing this store; wait for it, or use another folder")
        .in_file(folder)
}

/// The right to write a store. The system releases it when the process ends, however that happens.
pub(crate) struct Store {
    folder: PathBuf,
    _lock: File,
}

impl Store {
    pub(crate) fn lock(folder: &Path) -> Result<Self> {
        let path = folder.join(LOCK_FILE);
        let lock = fs::create_dir_all(folder)
            .and_then(|()| File::create(&path))
            .map_err(|cause| cannot_write(folder, cause))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Err(in_use(folder)),
            Err(TryLockError::Error(cause)) => {
                return Err(Error::failure(format!("cannot lock it: {cause}")).in_file(path));
            }
        }
        // A killed process leaves its drafts behind, and they may be what fills the disk.
        for entry in [folder, &folder.join("instances")]
            .into_iter()
            .flat_map(fs::read_dir)
            .flatten()
            .flatten()
        {
            if entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX) {
                remove(&entry.path())?;
            }
        }
        Ok(Self { folder: folder.to_owned(), _lock: lock })
    }

    /// The manifest, or `None` if the store is new. Files that nvep did not write are never taken over.
    pub(crate) fn manifest(&self) -> Result<Option<Manifest>> {
        if Manifest::exists_in(&self.folder) {
            return Manifest::read(&self.folder).map(Some);
        }
        match record_files(&self.folder).into_iter().find(|path| path.exists()) {
            Some(path) => Err(Error::input(
                "this file is in the way, and has no manifest.json beside it; use another --out",
            )
            .in_file(path)),
            None => Ok(None),
        }
    }

    /// Removes the records and fleets. The manifest goes last, so that a crash leaves a valid store.
    pub(crate) fn clear(&self, manifest: &Manifest) -> Result<()> {
        let own_fleets = manifest
            .instances()
            .map(|instance| (fleet_file(&self.folder, instance), &instance.fingerprint));
        let unedited = own_fleets.filter(|(path, known)| {
            FleetReader::default().open(path).is_ok_and(|file| fingerprint(&file.fleet) == **known)
        });
        let files = record_files(&self.folder).into_iter().chain(unedited.map(|(path, _)| path));
        files.chain([self.folder.join(manifest::FILE)]).try_for_each(|path| remove(&path))
    }

    /// Saves the fleets, then the manifest that names them.
    pub(crate) fn begin(
        &self,
        manifest: &Manifest,
        fleets: &[Fleet],
        earlier: Option<&Manifest>,
    ) -> Result<()> {
        let own: HashSet<&str> = earlier
            .into_iter()
            .flat_map(Manifest::instances)
            .map(|instance| &*instance.label)
            .collect();
        for (instance, fleet) in manifest.experiment.instances.iter().zip(fleets) {
            let (path, text) = (fleet_file(&self.folder, instance), fleet.to_csv());
            match fs::read(&path) {
                Ok(found) if found == text.as_bytes() => {}
                Ok(_) if !own.contains(&*instance.label) => {
                    return Err(Error::input(
                        "the store's copy of a fleet would overwrite this file; use another --out",
                    )
                    .in_file(path));
                }
                _ => write_text(&path, &text)?,
            }
        }
        self.save(manifest)
    }

    pub(crate) fn save(&self, manifest: &Manifest) -> Result<()> {
        manifest.write(&self.folder)
    }

    pub(crate) fn journal(&self) -> Result<Journal> {
        Journal::open(&self.folder)
    }

    /// Puts the indexed records in their sheets, in the plan's order, and ends the journal.
    pub(crate) fn settle(&self, plan: &Plan<'_>, fleets: &[Fleet], parts: &[&Path]) -> Result<()> {
        let folders = [&[&*self.folder], parts].concat();
        let mut index = Index::build(&folders, plan, fleets, |_, _| {})?;
        if !index.retired.is_empty() {
            write_atomically(&self.folder.join(RETIRED_FILE), |out| {
                index.copy(index.retired.iter().copied(), out)
            })?;
            // Lines that are planned again have just moved.
            index = Index::build(&folders, plan, fleets, |_, _| {})?;
        }
        for sheet in &plan.sheets {
            let path = self.folder.join(sheet.file);
            if sheet.numbers.is_empty() && sheet.file != SHEET_FILES[0] {
                remove(&path)?;
            } else {
                write_atomically(&path, |out| {
                    index.copy(index.planned[sheet.numbers.clone()].iter().flatten().copied(), out)
                })?;
            }
        }
        // The sheets' new names must be on disk before the journal's is gone. Not every system can say.
        let _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
        remove(&self.folder.join(journal::FILE))
    }
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => {
            Err(cannot_write(path, cause))
        }
        _ => Ok(()),
    }
}
