//! Bounded reads and atomic writes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use crate::{Error, Result};

pub(crate) const MAX_FILE_BYTES: u64 = 1 << 30;

/// How the name of a file starts until it is complete.
pub const DRAFT_PREFIX: &str = ".nvep-draft-";

/// The error for a file that the user named but that cannot be read.
pub fn cannot_read(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::input(format!("cannot read it: {cause}")).in_file(path)
}

/// The error for a failed write.
pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::failure(format!("cannot write it: {cause}")).in_file(path)
}

/// Reads a whole file of at most 1 GiB.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|cause| cannot_read(path, cause))?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES) {
        return Err(too_large(path));
    }
    read_bounded(file, path)
}

pub(crate) fn read_bounded(source: impl Read, name: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| cannot_read(name, cause))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large(name));
    }
    Ok(bytes)
}

fn too_large(path: &Path) -> Error {
    Error::input("the file is larger than the limit of 1 GiB").in_file(path)
}

/// Replaces `path` with what `fill` writes, or leaves it as it was. Makes missing folders.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let write = || {
        // Renaming over a device or a pipe, such as /dev/stdout, would destroy it.
        if path.metadata().is_ok_and(|about| !about.is_file()) {
            return fill(&mut File::create(path)?);
        }
        let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Made by `File::create_new`, the draft has the user's usual permissions.
        let draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .make_in(folder, |name| File::create_new(name))?;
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
