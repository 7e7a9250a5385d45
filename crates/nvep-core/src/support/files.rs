//! Bounded reads and atomic writes.

use std::borrow::Borrow;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::{Error, Result};

pub(crate) const MAX_FILE_BYTES: u64 = 1 << 30;

/// How the name of a file starts until it is complete.
pub const DRAFT_PREFIX: &str = ".nvep-draft-";

/// The error for a file that the user named but that cannot be read.
pub fn cannot_read(path: &Path, cause: impl Borrow<io::Error>) -> Error {
    let cause = cause.borrow();
    Error::input(format!("cannot read it: {cause}")).caused_by(cause).in_file(path)
}

/// The error for a failed write.
pub fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::failure(format!("cannot write it: {cause}")).caused_by(&cause).in_file(path)
}

/// Reads a whole file of at most 1 GiB.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    read_file_within(path, MAX_FILE_BYTES)
}

/// Reads a whole file, or refuses one of more than `limit` bytes without reading the rest.
pub fn read_file_within(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|cause| cannot_read(path, cause))?;
    if file.metadata().is_ok_and(|about| about.len() > limit) {
        return Err(too_large(path, limit));
    }
    read_bounded(file, path, limit)
}

/// The first bytes of a file, by which its kind can be told. `None` if it cannot be read.
pub fn read_start(path: &Path) -> Option<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path).ok()?.take(1024).read_to_end(&mut start).ok()?;
    Some(start)
}

pub(crate) fn read_bounded(source: impl Read, name: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes).map_err(|cause| cannot_read(name, cause))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(name, limit));
    }
    Ok(bytes)
}

fn too_large(path: &Path, limit: u64) -> Error {
    let limit = match limit >> 30 {
        0 => format!("{} MiB", limit >> 20),
        gibibytes => format!("{gibibytes} GiB"),
    };
    Error::input(format!("the file is larger than the limit of {limit}")).in_file(path)
}

/// `folder`, or the current one if it is the empty parent of a bare file name.
pub fn or_here(folder: &Path) -> &Path {
    if folder == "" { Path::new(".") } else { folder }
}

/// A new file in `folder`, which is made if need be. It is removed unless it is persisted.
pub(super) fn draft_in(folder: &Path, prefix: &str) -> io::Result<NamedTempFile> {
    fs::create_dir_all(or_here(folder))?;
    // Made by `File::create_new`, the draft has the user's usual permissions.
    tempfile::Builder::new().prefix(prefix).make_in(or_here(folder), |name| File::create_new(name))
}

/// Replaces `path` with what `fill` writes, or leaves it as it was. Makes missing folders.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    write_through_draft(path, DRAFT_PREFIX, fill)
}

pub(super) fn write_through_draft(
    path: &Path,
    draft_prefix: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let write = || {
        // Renaming over a device or a pipe, such as /dev/stdout, would destroy it.
        if path.metadata().is_ok_and(|about| !about.is_file()) {
            return fill(&mut File::create(path)?);
        }
        let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let draft = draft_in(path.parent().unwrap_or(Path::new("")), draft_prefix)?;
        let mut out = BufWriter::with_capacity(1 << 16, draft.as_file());
        fill(&mut out)?;
        out.into_inner()?.sync_all()?;
        draft.persist(path)?;
        Ok(())
    };
    write().map_err(|cause: io::Error| cannot_write(path, cause))
}

/// [`write_atomically`] for text that is at hand.
pub fn write_text(path: &Path, text: &str) -> Result<()> {
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}
