//! Finds the record of each run in a store's files, without holding the records in memory.
//!
//! A record is *planned* if the experiment has its run, and *retired* if it no longer does. A line
//! that fails the checks is *rejected*.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use nvep_files::read::cannot_read;
use nvep_problem::message::count_of;
use nvep_problem::wording::{INCLUDE, RUN};
use nvep_problem::{Error, Fleet, Result};

use super::columns::{HEADER, is_header};
use super::conflicts::Conflicts;
use super::files::{JOURNAL_FILE, RETIRED_FILE, foreign_records, record_files, record_paths};
use super::record::{Record, ResultDigest, padding};
use super::unplanned::Unplanned;
use crate::run_list::{RunList, Task};

const CRASH_CAUSE: &str = "A crash probably interrupted the writing";
const EDIT_CAUSE: &str =
    "The file was probably edited, or saved from a spreadsheet, which rounds seeds and distances";

/// The position of a record's line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    /// An index into `Index::files`.
    file: u32,
    offset: u64,
}

/// The locations of the valid records, and the best results among them.
#[derive(Debug, Default)]
pub(crate) struct Index {
    files: Vec<PathBuf>,
    /// The record of each planned run, indexed by the run's number.
    pub(super) planned: Vec<Option<Location>>,
    /// The records that belong in the file of retired runs.
    pub(super) retired: Vec<Location>,
    /// The result of each retired record by its instance, solver and run, so that each is kept once.
    retired_results: HashMap<(String, String, usize), (Location, ResultDigest)>,
    /// The result of each planned run, which is kept only if there are several stores to compare.
    planned_results: Vec<Option<ResultDigest>>,
    /// The runs whose records differ between the stores.
    pub(crate) conflicts: Conflicts,
    /// The retired records that are not yet in the file of retired runs.
    pub(crate) unplanned: Unplanned,
    /// The lines that are not valid records.
    rejected: Vec<Location>,
    /// The greatest distance of a planned run on each instance.
    pub(crate) best_distances: Vec<f64>,
    /// The distance that a run has proved optimal, on each instance.
    pub(crate) proved_optima: Vec<Option<f64>>,
    /// A note for each file that has damaged lines.
    pub(crate) damage_notes: Vec<String>,
}

impl Index {
    /// Indexes the stores in `folders`.
    pub(crate) fn build(
        folders: &[&Path],
        run_list: &RunList<'_>,
        fleets: &[Fleet],
    ) -> Result<Self> {
        Self::build_and_visit(folders, run_list, fleets, |_, _| {})
    }

    /// Indexes the stores in `folders`, and calls `visit` on each planned run's first valid record.
    pub(crate) fn build_and_visit(
        folders: &[&Path],
        run_list: &RunList<'_>,
        fleets: &[Fleet],
        visit: impl FnMut(Task, &Record<'_>),
    ) -> Result<Self> {
        Self::build_without(&HashSet::new(), folders, run_list, fleets, visit)
    }

    /// Does what [`build_and_visit`](Self::build_and_visit) does, but skips the records of `solvers`.
    pub(super) fn build_without(
        solvers: &HashSet<String>,
        folders: &[&Path],
        run_list: &RunList<'_>,
        fleets: &[Fleet],
        mut visit: impl FnMut(Task, &Record<'_>),
    ) -> Result<Self> {
        let mut index = Self {
            planned: vec![None; run_list.len()],
            planned_results: vec![None; if folders.len() > 1 { run_list.len() } else { 0 }],
            best_distances: vec![0.0; fleets.len()],
            proved_optima: vec![None; fleets.len()],
            ..Self::default()
        };
        for path in folders.iter().flat_map(|folder| record_files(folder)) {
            index.read_file(path, solvers, run_list, fleets, &mut visit)?;
        }
        Ok(index)
    }

    fn read_file(
        &mut self,
        path: PathBuf,
        skipped_solvers: &HashSet<String>,
        run_list: &RunList<'_>,
        fleets: &[Fleet],
        visit: &mut impl FnMut(Task, &Record<'_>),
    ) -> Result<()> {
        let (file, is_retired) = (self.files.len() as u32, path.ends_with(RETIRED_FILE));
        self.files.push(path.clone());
        let (mut first_rejected_line, earlier_rejected) = (None, self.rejected.len());
        for_each_line(&path, |line, offset, record| {
            let location = Location { file, offset };
            let mut reject = || {
                first_rejected_line.get_or_insert(line);
                self.rejected.push(location);
            };
            let Some(record) = record else { return reject() };
            if skipped_solvers.contains(&*record.solver) {
                return;
            }
            let Some(number) = run_list.number(record.key()) else {
                if !is_retired {
                    self.unplanned.add(record.key(), run_list);
                }
                let first = self.retire(&record, location);
                return self.compare(first, &record, location);
            };
            let task = run_list.task(number);
            let budget = run_list.entry(task).evaluations;
            if record.seed != run_list.seed(task)
                || !record.is_valid(&fleets[task.instance], budget)
            {
                return reject();
            }
            if let Some(result) = self.planned_results.get_mut(number) {
                let first = (
                    self.planned[number].unwrap_or(location),
                    *result.get_or_insert(record.digest()),
                );
                self.compare(first, &record, location);
            }
            if self.planned[number].is_none() {
                self.planned[number] = Some(location);
                let best = &mut self.best_distances[task.instance];
                *best = best.max(record.distance);
                if record.is_optimal {
                    self.proved_optima[task.instance].get_or_insert(record.distance);
                }
                visit(task, &record);
            }
            // A retired record that is planned again also stays in the retired file. Otherwise a
            // crash between the writes of the two files could lose it.
            if is_retired {
                self.retire(&record, location);
            }
        })?;
        if let Some(first) = first_rejected_line {
            let count = self.rejected.len() - earlier_rejected;
            let damaged = count_of(count, "damaged record");
            let which = if count > 1 { ", the first" } else { "," };
            let cause = if path.ends_with(JOURNAL_FILE) { CRASH_CAUSE } else { EDIT_CAUSE };
            self.damage_notes.push(format!(
                "{}: ignored {damaged}{which} on line {first}. {cause}",
                path.display()
            ));
        }
        Ok(())
    }

    /// Returns the first record of the run, which is the one that is kept.
    fn retire(&mut self, record: &Record<'_>, location: Location) -> (Location, ResultDigest) {
        let key = (record.instance.to_string(), record.solver.to_string(), record.run);
        *self.retired_results.entry(key).or_insert_with(|| {
            self.retired.push(location);
            (location, record.digest())
        })
    }

    /// Compares `record` with the `first` record of its run, if that is in another store.
    fn compare(
        &mut self,
        first: (Location, ResultDigest),
        record: &Record<'_>,
        location: Location,
    ) {
        let files = [first.0, location].map(|location| &*self.files[location.file as usize]);
        if files[0].parent() != files[1].parent() && !first.1.agrees_with(record.digest()) {
            self.conflicts.add(record.key(), files);
        }
    }

    /// The rejected lines in the record files of the store in `folder`.
    pub(super) fn rejected_in(&self, folder: &Path) -> Vec<Location> {
        let is_in_folder = |location: &Location| {
            record_paths(folder).contains(&self.files[location.file as usize])
        };
        self.rejected.iter().copied().filter(is_in_folder).collect()
    }

    /// The lines with which an error about missing runs starts, since damage is their likely cause.
    pub(crate) fn describe_damage(&self) -> String {
        let advice = format!(
            "If you have the original file, restore it. Otherwise {RUN} computes the missing runs \
             again; runs with a time limit then give other results."
        );
        self.damage_notes.iter().map(|note| format!("{note}. {advice}\n")).collect()
    }

    /// Notes on the lines that a reader of the finished store in `folder` has ignored.
    pub(crate) fn ignored_lines(&self, folder: &Path) -> Vec<String> {
        let mut notes = self.damage_notes.clone();
        notes.extend(
            self.unplanned
                .describe("ignored", "")
                .map(|note| format!("{}: {note}", folder.display())),
        );
        if let Some(last) = notes.last_mut() {
            *last += &format!(
                ". To add the runs of another program, put them in a separate file and pass {INCLUDE}"
            );
        }
        notes
    }

    pub(crate) fn has_record(&self, number: usize) -> bool {
        self.planned[number].is_some()
    }

    /// The numbers of the runs that have no record.
    pub(crate) fn missing(&self) -> Vec<usize> {
        (0..self.planned.len()).filter(|&number| !self.has_record(number)).collect()
    }

    /// Writes the header and the records at `locations`, padding those of older releases.
    pub(super) fn copy_records(
        &self,
        locations: impl Iterator<Item = Location>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        /// A merge can have more parts than a process may open files.
        const MAX_OPEN_FILES: usize = 200;
        let mut readers: Vec<Option<OpenFile>> = self.files.iter().map(|_| None).collect();
        let (mut open, mut line) = (0, Vec::new());
        writeln!(out, "{}", *HEADER)?;
        for Location { file, offset } in locations {
            let OpenFile { mut reader, position } = match readers[file as usize].take() {
                Some(found) => {
                    open -= 1;
                    found
                }
                None => OpenFile {
                    reader: BufReader::new(File::open(&self.files[file as usize])?),
                    position: 0,
                },
            };
            reader.seek_relative(offset as i64 - position as i64)?;
            line.clear();
            let length = reader.read_until(b'\n', &mut line)?;
            out.write_all(line.trim_ascii_end())?;
            writeln!(out, "{}", str::from_utf8(&line).map(padding).unwrap_or_default())?;
            if open < MAX_OPEN_FILES {
                readers[file as usize] =
                    Some(OpenFile { reader, position: offset + length as u64 });
                open += 1;
            }
        }
        Ok(())
    }
}

/// A reader with its position, which is tracked here because asking for it costs a system call.
struct OpenFile {
    reader: BufReader<File>,
    position: u64,
}

/// Calls `visit` with each line's number, offset and record. A line without a line end was cut
/// short by a crash, and has no record.
fn for_each_line(path: &Path, mut visit: impl FnMut(usize, u64, Option<Record<'_>>)) -> Result<()> {
    let mut reader = BufReader::with_capacity(
        1 << 16,
        File::open(path).map_err(|cause| cannot_read(path, cause))?,
    );
    let (mut bytes, mut offset) = (Vec::new(), 0);
    for line in 1.. {
        bytes.clear();
        if reader.read_until(b'\n', &mut bytes).map_err(|cause| cannot_read(path, cause))? == 0 {
            break;
        }
        let text =
            str::from_utf8(&bytes).ok().and_then(|text| text.strip_suffix('\n')).map(str::trim_end);
        if line == 1 && !is_header(&bytes) {
            return Err(Error::input(foreign_records()).at_line(1).in_file(path));
        }
        if line > 1 && text != Some("") {
            visit(line, offset, text.and_then(Record::parse));
        }
        offset += bytes.len() as u64;
    }
    Ok(())
}
