//! The list of the files that one command wrote into a folder, each with a hash of its content.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use nvep_problem::wording::OUT;
use nvep_problem::{Error, Result};
use sha2::{Digest as _, Sha256};

use super::paths::is_plain_path;
use crate::read::{cannot_read, read_file};
use crate::write::{Draft, cannot_write};

const HEADER: &str = "# nvep wrote these files, and replaces or removes no others. Format 1.";

/// The first 128 bits of the SHA-256 hash of a file's content.
///
/// Carriage returns are left out, because git adds them when it checks a file out on Windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Digest(u128);

impl Digest {
    pub(super) fn of(content: &[u8]) -> Self {
        Self::of_stream(content).expect("reading from memory cannot fail")
    }

    pub(super) fn of_file(path: &Path) -> Result<Self> {
        File::open(path).and_then(Self::of_stream).map_err(|cause| cannot_read(path, cause))
    }

    fn of_stream(mut content: impl Read) -> io::Result<Self> {
        let (mut hash, mut block) = (Sha256::new(), [0; 1 << 14]);
        while let length @ 1.. = content.read(&mut block)? {
            block[..length].split(|&byte| byte == b'\r').for_each(|piece| hash.update(piece));
        }
        Ok(Self(hash.finalize()[..16].iter().fold(0, |bits, &byte| bits << 8 | u128::from(byte))))
    }
}

/// The digests of each file, by name. During an update a file has two: its old and its new one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Ledger(BTreeMap<String, Vec<Digest>>);

impl Ledger {
    pub(super) fn path(folder: &Path, command: &str) -> PathBuf {
        folder.join(format!(".nvep-{command}"))
    }

    /// Returns `None` if there is no such file.
    pub(super) fn read(path: &Path) -> Result<Option<Self>> {
        let Ok(metadata) = path.symlink_metadata() else { return Ok(None) };
        if !metadata.is_file() {
            let cause = "nvep needs this name for the list of its files, but a link or a folder \
                has the name; move the link or folder";
            return Err(Error::input(format!("{cause}, or use another {OUT}")).in_file(path));
        }
        let bytes = read_file(path)?;
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = text.lines();
        if lines.next().is_some_and(|first| first != HEADER) {
            let cause = "nvep needs this name for the list of its files, but this file has an \
                unknown format; move the file";
            return Err(Error::input(format!("{cause}, or use another {OUT}")).in_file(path));
        }
        let mut ledger = Self::default();
        // A damaged line is ignored. Its file then counts as the user's, so nothing is lost.
        for (digest, name) in lines.filter_map(|line| line.split_once(' ')) {
            if let (Ok(digest), true) = (u128::from_str_radix(digest, 16), is_plain_path(name)) {
                ledger.add(name, Digest(digest));
            }
        }
        Ok(Some(ledger))
    }

    pub(super) fn write(&self, path: &Path, draft_prefix: &str) -> Result<()> {
        let fill = |out: &mut dyn Write| {
            writeln!(out, "{HEADER}")?;
            self.entries().try_for_each(|(name, digest)| writeln!(out, "{:032x} {name}", digest.0))
        };
        let draft = Draft::write(path, draft_prefix, fill);
        draft.and_then(|draft| draft.synced()?.commit()).map_err(|cause| cannot_write(path, cause))
    }

    fn entries(&self) -> impl Iterator<Item = (&str, Digest)> {
        self.0.iter().flat_map(|(name, digests)| digests.iter().map(|&digest| (&**name, digest)))
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        other.entries().for_each(|(name, digest)| union.add(name, digest));
        union
    }

    pub(super) fn add(&mut self, name: &str, digest: Digest) {
        let digests = self.0.entry(name.to_owned()).or_default();
        if !digests.contains(&digest) {
            digests.push(digest);
        }
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&str) -> bool) {
        self.0.retain(|name, _| keep(name));
    }

    /// The digests that the file may have if it is unchanged. Empty if nvep did not write it.
    pub(super) fn digests(&self, name: &str) -> &[Digest] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}
