//! Decides, file by file, what a command may do in a folder.

use std::fs;
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::{Path, PathBuf};

use nvep_problem::message::count_of;
use nvep_problem::wording::{FORCE, OUT};
use nvep_problem::{Error, Result};

use super::ledger::{Digest, Ledger};
use super::lock::FolderLock;
use super::outputs::Outputs;
use super::paths::{check_can_be_folder, linked_subfolder};
use super::update::{Changes, Update};
use crate::read::cannot_read;
use crate::short_list::ShortList;

/// The kind of files that a command writes, which decides what happens to an edited one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// Results, which a user may have polished. An edited file is refused.
    Results,
    /// Copies of the user's data, which must stay exact. An edited copy is renamed and restored.
    /// A file that happens to equal a copy may be the original, so it stays the user's.
    Copies,
}

/// What the folder holds under one name, compared with the ledger.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Status {
    Missing,
    /// The file is as nvep wrote it.
    Unchanged,
    /// nvep wrote the file, and someone has changed it since.
    Edited,
    /// The ledger does not list the file, or the file is a link or a device.
    Foreign,
    Folder,
    /// The name passes through this symbolic link, so the file may be outside the folder.
    BehindLink(PathBuf),
}

/// An output that cannot be written.
struct Conflict<'a> {
    name: &'a str,
    status: Status,
}

/// A folder as one command sees it. Several commands can share a folder, each with its ledger.
#[derive(Debug)]
pub struct OwnedFolder {
    path: PathBuf,
    command: &'static str,
    ledger: Ledger,
    has_ledger: bool,
    /// `None` if the command has no `--force`.
    force: Option<bool>,
    lock: FolderLock,
}

impl OwnedFolder {
    /// Locks the folder and reads its ledger, `.nvep-COMMAND`.
    ///
    /// A missing folder is made, and is removed again unless an update is applied.
    pub fn open(path: &Path, command: &'static str) -> Result<Self> {
        check_can_be_folder(path)?;
        let lock = FolderLock::acquire(path)?;
        let ledger = Ledger::read(&Ledger::path(path, command))?;
        Ok(Self {
            path: path.to_owned(),
            command,
            has_ledger: ledger.is_some(),
            ledger: ledger.unwrap_or_default(),
            force: None,
            lock,
        })
    }

    /// Passes on the user's `--force`. If it is true, files that are in the way are replaced. If
    /// it is false, a refusal offers the flag. A command without the flag does not call this.
    ///
    /// Even with `--force`, no symbolic link is followed and no folder is deleted.
    #[must_use]
    pub fn force(self, force: bool) -> Self {
        Self { force: Some(force), ..self }
    }

    /// Whether the folder has this command's ledger. Release 0.1.0 wrote none.
    pub fn has_ledger(&self) -> bool {
        self.has_ledger
    }

    /// The files that the command wrote earlier, relative to the folder: those in the ledger, and
    /// those adopted so far.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.ledger.names()
    }

    /// Records that nvep once wrote `content` under `name`, although no ledger says so.
    pub fn adopt(&mut self, name: &str, content: &[u8]) {
        self.ledger.add(name, Digest::of(content));
    }

    /// Drops from the ledger each file for whose path `is_the_users` returns true.
    pub fn disown(&mut self, is_the_users: impl Fn(&Path) -> bool) {
        self.ledger.retain(|name| !is_the_users(&self.path.join(name)));
    }

    /// Checks that the folder can be made to hold `outputs`, and changes nothing.
    ///
    /// # Errors
    /// If that would replace a file which is not as nvep wrote it.
    pub fn prepare(self, outputs: Outputs, contents: Contents) -> Result<Update> {
        let mut changes = Changes::default();
        self.plan_writes(&outputs, contents, &mut changes)?;
        self.plan_removals(&outputs, &mut changes);
        Ok(Update {
            folder: self.path,
            command: self.command,
            _lock: self.lock,
            old_ledger: self.ledger,
            outputs,
            changes,
        })
    }

    fn plan_writes(
        &self,
        outputs: &Outputs,
        contents: Contents,
        changes: &mut Changes,
    ) -> Result<()> {
        let is_forced = self.force == Some(true);
        let (mut conflicts, mut forced) = (Vec::new(), Vec::new());
        for (name, new_digest) in outputs.digests() {
            let (status, digest) = self.inspect(name)?;
            let is_identical = digest == Some(new_digest);
            match (&status, contents) {
                (Status::Foreign | Status::BehindLink(_), Contents::Copies) if is_identical => {
                    continue;
                }
                _ if is_identical => {}
                (Status::Missing | Status::Unchanged, _) => changes.write(name),
                (Status::Edited, Contents::Copies) => changes.back_up_and_write(name),
                (Status::Foreign, Contents::Copies) if is_forced => changes.back_up_and_write(name),
                (Status::Edited | Status::Foreign, Contents::Results) if is_forced => {
                    changes.write(name);
                    forced.push(name);
                }
                _ => conflicts.push(Conflict { name, status }),
            }
            changes.new_ledger.add(name, new_digest);
        }
        if let Some((first, others)) = conflicts.split_first() {
            return Err(self.refusal(first, others));
        }
        let (folder, count) = (self.path.display(), count_of(forced.len(), "file"));
        let start = format!("{folder}: replaced {count} by force: ");
        changes.notes.extend(ShortList::from_iter(forced).between(&start, ""));
        Ok(())
    }

    /// A file that the command no longer writes is removed, unless it may be the user's work.
    fn plan_removals(&self, outputs: &Outputs, changes: &mut Changes) {
        for name in self.ledger.names().filter(|name| !outputs.contains(name)) {
            let reason = match self.inspect(name) {
                Ok((Status::Missing | Status::Unchanged, _)) => {
                    changes.to_remove.push(name.to_owned());
                    continue;
                }
                Ok((Status::BehindLink(_), None)) => continue,
                Ok((Status::BehindLink(_), _)) => "its path contains a symbolic link",
                _ => "it was edited",
            };
            changes.notes.push(format!(
                "{}: nvep no longer writes this file, but did not delete it, because {reason}",
                self.path.join(name).display()
            ));
        }
    }

    /// The status of `name`, and its digest if it is a regular file or a link to one.
    fn inspect(&self, name: &str) -> Result<(Status, Option<Digest>)> {
        let path = self.path.join(name);
        let digest = path.is_file().then(|| Digest::of_file(&path)).transpose()?;
        if let Some(link) = linked_subfolder(&self.path, name) {
            return Ok((Status::BehindLink(link), digest));
        }
        let known = self.ledger.digests(name);
        let status = match fs::symlink_metadata(&path) {
            Err(cause) if [NotFound, NotADirectory].contains(&cause.kind()) => {
                path.parent().map_or(Ok(()), check_can_be_folder)?;
                Status::Missing
            }
            Err(cause) => return Err(cannot_read(&path, cause)),
            Ok(metadata) if metadata.is_dir() => Status::Folder,
            Ok(metadata) if known.is_empty() || !metadata.is_file() => Status::Foreign,
            // A power cut can leave a new file empty, and replacing that loses nothing.
            Ok(metadata) if metadata.len() == 0 => Status::Unchanged,
            Ok(_) if digest.is_some_and(|digest| known.contains(&digest)) => Status::Unchanged,
            Ok(_) => Status::Edited,
        };
        Ok((status, digest))
    }

    fn refusal(&self, first: &Conflict<'_>, others: &[Conflict<'_>]) -> Error {
        let path = self.path.join(first.name);
        let is_replaceable = matches!(first.status, Status::Edited | Status::Foreign);
        let (path, problem) = match &first.status {
            Status::BehindLink(link) => {
                (link, "this is a symbolic link, and nvep will not write through it")
            }
            Status::Folder => (&path, "nvep needs a file with this name, but this is a folder"),
            Status::Edited => {
                (&path, "this file was edited after nvep wrote it, and nvep will not replace it")
            }
            _ => (&path, "nvep did not write this file, and will not replace it"),
        };
        let (these, them) = match others.len() {
            0 => ("this file".to_owned(), "it"),
            count => (format!("this file and {}", count_of(count, "other")), "them"),
        };
        let mut cause = if is_replaceable && !self.has_ledger {
            format!(
                "the hidden file {} is missing, so nvep cannot tell whether you wrote or edited \
                 {these}. If the hidden file was lost in a copy or a commit, restore it. ",
                Ledger::path(&self.path, self.command).display()
            )
        } else {
            format!("{problem}. ")
        };
        cause += &if is_replaceable && self.force.is_some() {
            format!(
                "To replace {these}, pass {FORCE}. To keep {them}, use another {OUT} or move {them} away"
            )
        } else {
            format!("Use another {OUT}, or move {these} away")
        };
        cause += ". Nothing was changed";
        let names = ShortList::from_iter(others.iter().map(|conflict| conflict.name));
        cause.extend(names.between("\nother files that nvep will not replace: ", ""));
        Error::input(cause).in_file(path)
    }
}
