//! Writes a folder without destroying the user's files. Every command that writes a folder uses
//! this module.
//!
//! A command's *ledger* is a hidden file in the folder, such as `.nvep-report`. It lists the files
//! that the command wrote, each with a hash of its content. A command takes four steps:
//!
//! 1. It gathers its [`Outputs`], without touching the folder.
//! 2. [`OwnedFolder::open`] locks the folder and reads the ledger.
//! 3. [`OwnedFolder::prepare`] compares the outputs, the ledger and the files. It refuses, or
//!    returns an [`Update`].
//! 4. [`Update::apply`] writes and removes files. No earlier step changes a file.
//!
//! A ledger may come from someone else. So no step follows a symbolic link inside the folder to
//! make a change.
//!
//! An existing file that is identical to the new one is always accepted. Without its ledger, a
//! report deletes no old file, even with `--force`, which also never deletes a folder. A second
//! command waits for the lock, except on Windows. A replaced file keeps its permissions. Records
//! and manifests are synced to disk where the file system allows it, but reports and exports are
//! not.

mod ledger;
mod lock;
mod outputs;
mod owned;
mod paths;
mod update;

pub use outputs::Outputs;
pub use owned::{Contents, OwnedFolder};
pub use paths::is_plain_path;
pub use update::{Update, remove_drafts, remove_file};
