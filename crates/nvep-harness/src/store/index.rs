//! Finds each planned run's record among a store's files, without holding the records in memory.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use nvep_core::support::{cannot_read, count_of};
use nvep_core::{Error, Fleet, Result};

use super::record::{HEADER, Record};
use super::{RETIRED_FILE, record_files};
use crate::plan::{Job, Plan};

/// Where a line starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    file: u32,
    offset: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Index {
    files: Vec<PathBuf>,
    /// By the run's number.
    pub(super) planned: Vec<Option<Location>>,
    /// Records that belong in the file of retired runs.
    pub(super) retired: Vec<Location>,
    retired_keys: HashSet<(String, String, usize)>,
    /// One for each file with damaged lines.
    pub(crate) notes: Vec<String>,
}

impl Index {
    /// Reads the stores in `folders`, and shows `visit` each planned run's first sound record.
    pub(crate) fn build(
        folders: &[&Path],
        plan: &Plan<'_>,
        fleets: &[Fleet],
        mut visit: impl FnMut(Job, &Record<'_>),
    ) -> Result<Self> {
        let mut index = Self { planned: vec![None; plan.len()], ..Self::default() };
        for path in
            folders.iter().flat_map(|folder| record_files(folder)).filter(|path| path.exists())
        {
            let (file, is_retired) = (index.files.len() as u32, path.ends_with(RETIRED_FILE));
            let mut damaged = (0, 0);
            each_line(&path, |line, offset, record| {
                let location = Location { file, offset };
                let is_sound = record.is_some_and(|record| {
                    let number = plan.number(&record.instance, &record.solver, record.run);
                    if let Some((number, job)) = number.map(|number| (number, plan.job(number))) {
                        if record.seed != plan.seed(job) || !record.is_sound(&fleets[job.instance])
                        {
                            return false;
                        }
                        if index.planned[number].is_none() {
                            index.planned[number] = Some(location);
                            visit(job, &record);
                        }
                    }
                    // A record that is planned again stays retired too, or a crash could lose it.
                    if (number.is_none() || is_retired)
                        && index.retired_keys.insert((
                            record.instance.into(),
                            record.solver.into(),
                            record.run,
                        ))
                    {
                        index.retired.push(location);
                    }
                    true
                });
                if !is_sound {
                    damaged = (damaged.0 + 1, if damaged.0 == 0 { line } else { damaged.1 });
                }
            })?;
            if let (count @ 1.., first) = damaged {
                index.notes.push(format!(
                    "{}: ignored {}, from line {first} on",
                    path.display(),
                    count_of(count, "damaged record")
                ));
            }
            index.files.push(path);
        }
        Ok(index)
    }

    /// The numbers of the runs that have no record.
    pub(crate) fn missing(&self) -> Vec<usize> {
        (0..self.planned.len()).filter(|&number| self.planned[number].is_none()).collect()
    }

    /// Writes a header and the lines at `locations`.
    pub(super) fn copy(
        &self,
        locations: impl Iterator<Item = Location>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        /// A merge can have more parts than a process may open files.
        const MOST_OPEN: usize = 200;
        let mut readers: Vec<Option<(BufReader<File>, u64)>> =
            self.files.iter().map(|_| None).collect();
        let (mut open, mut line) = (0, Vec::new());
        out.write_all(HEADER.as_bytes())?;
        for Location { file, offset } in locations {
            let (mut reader, position) = match readers[file as usize].take() {
                Some(found) => {
                    open -= 1;
                    found
                }
                None => (BufReader::new(File::open(&self.files[file as usize])?), 0),
            };
            reader.seek_relative(offset as i64 - position as i64)?;
            line.clear();
            let length = reader.read_until(b'\n', &mut line)?;
            out.write_all(line.trim_ascii_end())?;
            out.write_all(b"\n")?;
            if open < MOST_OPEN {
                readers[file as usize] = Some((reader, offset + length as u64));
                open += 1;
            }
        }
        Ok(())
    }
}

/// Shows `visit` each line's number, offset and record. A line without its end is torn, and has none.
fn each_line(path: &Path, mut visit: impl FnMut(usize, u64, Option<Record<'_>>)) -> Result<()> {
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
        if line > 1 {
            visit(line, offset, text.and_then(Record::parse));
        } else if bytes.ends_with(b"\n")
            && text.map(|text| text.trim_start_matches('\u{feff}')) != Some(HEADER.trim_end())
        {
            let cause = "another program has changed this file's columns or encoding; restore it, or delete it to have its runs computed again";
            return Err(Error::input(cause).at_line(1).in_file(path));
        }
        offset += bytes.len() as u64;
    }
    Ok(())
}
