//! The names of a store's record files, and how to distinguish them from a user's files.

use std::path::{Path, PathBuf};

use nvep_files::read::read_start;
use nvep_problem::wording::RUN;

use super::columns::is_header;
use crate::run_list::{DESIGN_FILE, RUNS_FILE};

/// The file that receives each record as its run ends.
pub(super) const JOURNAL_FILE: &str = "journal.csv";
/// The file that keeps the records of runs that the experiment no longer has.
pub(super) const RETIRED_FILE: &str = "retired.csv";
const RECORD_FILES: [&str; 4] = [RUNS_FILE, DESIGN_FILE, JOURNAL_FILE, RETIRED_FILE];

/// Why a file with the name of a record file is refused.
pub(super) fn foreign_records() -> String {
    format!(
        "the header of this file is not the one that nvep writes. A spreadsheet may have changed \
         its separators, columns or encoding. Restore the file, or move it out of the folder so \
         that {RUN} computes its runs again"
    )
}

/// The paths that the record files of a store in `folder` can have.
pub(super) fn record_paths(folder: &Path) -> [PathBuf; 4] {
    RECORD_FILES.map(|file| folder.join(file))
}

/// The first of `rejected.csv`, `rejected-2.csv` and so on that does not exist. nvep never reads,
/// replaces or deletes these files.
pub(super) fn unused_rejected_path(folder: &Path) -> PathBuf {
    let (mut path, mut number) = (folder.join("rejected.csv"), 1);
    while path.symlink_metadata().is_ok() {
        number += 1;
        path = folder.join(format!("rejected-{number}.csv"));
    }
    path
}

/// The record files that exist in `folder`.
pub(super) fn record_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    record_paths(folder).into_iter().filter(|path| path.symlink_metadata().is_ok())
}

/// Whether the file has the name and the header of a store's records. Record files are appended
/// to and repaired in place, so a stored hash could not identify them.
pub(crate) fn is_record_file(path: &Path) -> bool {
    let starts_with_header = |start: &[u8]| {
        is_header(start.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default())
    };
    RECORD_FILES.iter().any(|name| path.ends_with(name))
        && read_start(path).is_some_and(|start| starts_with_header(&start))
}
