//! Writes a store. Every check comes before the first change, so a refusal leaves no trace.

use std::collections::HashSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use nvep_files::folder::{OwnedFolder, remove_drafts, remove_file};
use nvep_files::write::{DRAFT_PREFIX, or_here, write_atomically};
use nvep_problem::message::count_of;
use nvep_problem::wording::OUT;
use nvep_problem::{Error, Fleet, Result};

use super::files::{
    JOURNAL_FILE, RETIRED_FILE, foreign_records, is_record_file, record_files, unused_rejected_path,
};
use super::fleets::Fleets;
use super::index::Index;
use super::journal::Journal;
use super::lock::Lock;
use super::manifest::{FLEET_FOLDER, Manifest};
use super::record::solver_in;
use crate::options::RunOptions;
use crate::run_list::{RecordFile, RunList};

/// What to do with the runs that a folder already holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StoredRuns {
    Keep,
    Discard,
}

impl StoredRuns {
    pub(crate) fn discard_if(is_fresh: bool) -> Self {
        if is_fresh { Self::Discard } else { Self::Keep }
    }
}

/// A folder in which a store may be written. Nothing in the folder has been changed yet.
pub(crate) struct Destination {
    folder: PathBuf,
    /// `None` if the folder has never been a store, and so has no lock file.
    lock: Option<Lock>,
    owned: OwnedFolder,
    stored_runs: StoredRuns,
    existing_manifest: Option<Manifest>,
    /// The labels of the solvers whose runs are discarded, although the others' are kept.
    discarded_solvers: HashSet<String>,
}

impl Destination {
    /// Refuses a folder that is in use, or in which a user's file has the name of a store's file.
    pub(crate) fn inspect(folder: &Path, stored_runs: StoredRuns) -> Result<Self> {
        let lock = Lock::existing(folder)?;
        let owned = OwnedFolder::open(folder, "store")?;
        let discards = stored_runs == StoredRuns::Discard;
        let existing_manifest = match Manifest::read(folder) {
            Ok(manifest) => Some(manifest),
            Err(_) if !Manifest::exists_in(folder) => None,
            Err(_) if discards && Manifest::is_damaged_in(folder) => None,
            Err(error) => return Err(error),
        };
        let is_store = Manifest::exists_in(folder) || (discards && owned.has_ledger());
        if let Some(path) = record_files(folder).find(|path| !is_store || !is_record_file(path)) {
            let stray = "nvep would replace this file, but the folder has no manifest.json, so \
                the file may be yours; move the file, or use another";
            let cause = if is_store { foreign_records() } else { format!("{stray} {OUT}") };
            return Err(Error::input(cause).in_file(path));
        }
        Ok(Self {
            folder: folder.to_owned(),
            lock,
            owned,
            stored_runs,
            existing_manifest,
            discarded_solvers: HashSet::new(),
        })
    }

    /// The manifest of the stored runs, if there are any and they will be kept.
    pub(crate) fn kept_manifest(&self) -> Option<&Manifest> {
        self.existing_manifest.as_ref().filter(|_| self.stored_runs == StoredRuns::Keep)
    }

    /// From now on, the store counts as having no runs of the solvers with these `labels`.
    pub(crate) fn discard_solvers(&mut self, labels: HashSet<String>) {
        self.existing_manifest.iter_mut().for_each(|manifest| manifest.forget_solvers(&labels));
        self.discarded_solvers = labels;
    }

    /// Indexes the stored runs that will be kept.
    pub(crate) fn kept_runs(&self, run_list: &RunList<'_>, fleets: &[Fleet]) -> Result<Index> {
        Index::build_without(&self.discarded_solvers, &[&self.folder], run_list, fleets, |_, _| {})
    }

    /// Makes the check of [`open_store`](Self::open_store), and writes nothing.
    pub(crate) fn check_fleets(self, manifest: &mut Manifest, fleets: Fleets<'_>) -> Result<()> {
        fleets
            .prepare_copies(&self.folder, self.owned, manifest, self.existing_manifest.as_ref())
            .map(drop)
    }

    /// Checks that the fleets can be copied, and then writes the copies and the manifest.
    pub(crate) fn open_store(
        self,
        manifest: &mut Manifest,
        fleets: Fleets<'_>,
        options: &RunOptions,
    ) -> Result<Store> {
        let Self { folder, lock, owned, stored_runs, existing_manifest, discarded_solvers } = self;
        let copies = fleets.prepare_copies(&folder, owned, manifest, existing_manifest.as_ref())?;
        let lock = lock.map_or_else(|| Lock::create(&folder), Ok)?;
        remove_drafts(&folder, DRAFT_PREFIX)?;
        remove_drafts(&folder.join(FLEET_FOLDER), DRAFT_PREFIX)?;
        if stored_runs == StoredRuns::Discard {
            record_files(&folder).try_for_each(|path| remove_file(&path))?;
        } else if !discarded_solvers.is_empty() {
            // The manifest is written last, so that after a crash it still describes any old run.
            record_files(&folder).try_for_each(|path| remove_records(&path, &discarded_solvers))?;
        }
        lock.note.iter().chain(&copies.apply()?).for_each(|note| options.note(note));
        manifest.write(&folder)?;
        Ok(Store { folder, _lock: lock })
    }
}

/// Removes the lines of `solvers` from a record file, and keeps every other byte.
fn remove_records(path: &Path, solvers: &HashSet<String>) -> Result<()> {
    write_atomically(path, |out| {
        let (mut reader, mut line) = (BufReader::new(File::open(path)?), Vec::new());
        let mut is_header = true;
        while reader.read_until(b'\n', &mut line)? > 0 {
            let text = String::from_utf8_lossy(&line);
            if is_header || solver_in(&text).is_none_or(|solver| !solvers.contains(&*solver)) {
                out.write_all(&line)?;
            }
            is_header = false;
            line.clear();
        }
        Ok(())
    })
}

/// A store that this process has locked for writing.
pub(crate) struct Store {
    folder: PathBuf,
    _lock: Lock,
}

impl Store {
    pub(crate) fn save_manifest(&self, manifest: &Manifest) -> Result<()> {
        manifest.write(&self.folder)
    }

    pub(crate) fn open_journal(&self) -> Result<Journal> {
        Journal::open(&self.folder)
    }

    /// Sorts the records of this store and of the stores in `parts` into this store's record
    /// files, and then removes the journal.
    pub(crate) fn compact_journal(
        &self,
        run_list: &RunList<'_>,
        fleets: &[Fleet],
        parts: &[&Path],
        options: &RunOptions,
    ) -> Result<Index> {
        let folders = [&[&*self.folder], parts].concat();
        let mut index = Index::build(&folders, run_list, fleets)?;
        self.set_rejected_aside(&index, options)?;
        if index.retired.is_empty() {
            remove_file(&self.folder.join(RETIRED_FILE))?;
        } else {
            write_atomically(&self.folder.join(RETIRED_FILE), |out| {
                index.copy_records(index.retired.iter().copied(), out)
            })?;
            // The file may hold runs that the experiment has again, and their lines have just moved.
            index = Index::build(&folders, run_list, fleets)?;
        }
        self.write_records(&run_list.runs_file, &index)?;
        if run_list.design_file.numbers.is_empty() {
            remove_file(&self.folder.join(run_list.design_file.name))?;
        } else {
            self.write_records(&run_list.design_file, &index)?;
        }
        // The new files must be on disk before the journal is removed. Some systems cannot sync a
        // folder, so a failure is ignored.
        let _ = File::open(or_here(&self.folder)).and_then(|folder| folder.sync_all());
        remove_file(&self.folder.join(JOURNAL_FILE))?;
        index.unplanned.describe_move("moved", &self.folder).inspect(|note| options.note(note));
        Ok(index)
    }

    /// Saves the lines that rewriting the record files would lose. A run with a time limit cannot
    /// be repeated, so even a damaged record of it may be valuable.
    fn set_rejected_aside(&self, index: &Index, options: &RunOptions) -> Result<()> {
        let rejected = index.rejected_in(&self.folder);
        if !rejected.is_empty() {
            let (path, count) =
                (unused_rejected_path(&self.folder), count_of(rejected.len(), "damaged record"));
            write_atomically(&path, |out| index.copy_records(rejected.into_iter(), out))?;
            options.note(&format!("moved {count} to {}", path.display()));
        }
        Ok(())
    }

    fn write_records(&self, file: &RecordFile<'_>, index: &Index) -> Result<()> {
        let locations = index.planned[file.numbers.clone()].iter().flatten().copied();
        write_atomically(&self.folder.join(file.name), |out| index.copy_records(locations, out))
    }
}
