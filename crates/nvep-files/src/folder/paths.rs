//! Checks that a path stays inside a folder.

use std::path::{Component, Path, PathBuf};

use nvep_problem::wording::OUT;
use nvep_problem::{Error, Result};

/// Whether `name` is relative and has no `..`, so that only a link can lead it out of its folder.
pub fn is_plain_path(name: &str) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(_));
    !name.is_empty() && Path::new(name).components().all(is_plain)
}

/// The subfolders that `name` passes through, innermost first: `a/b` and `a` for `a/b/c`.
pub(super) fn subfolders(name: &str) -> impl Iterator<Item = &Path> {
    Path::new(name).ancestors().skip(1).filter(|&subfolder| subfolder != "")
}

/// The symbolic link, if any, among the subfolders between `folder` and its file `name`.
pub(super) fn linked_subfolder(folder: &Path, name: &str) -> Option<PathBuf> {
    subfolders(name).map(|subfolder| folder.join(subfolder)).filter(|path| path.is_symlink()).last()
}

/// Refuses a folder that cannot be made, because a file has its name or the name of an ancestor.
pub(super) fn check_can_be_folder(folder: &Path) -> Result<()> {
    // One query tells both facts, since another nvep may remove its empty folder between two.
    let is_folder_if_present = |path: &Path| match path.metadata() {
        Ok(metadata) => Some(metadata.is_dir()),
        Err(_) => path.is_symlink().then_some(false),
    };
    match folder.ancestors().find_map(|path| Some((path, is_folder_if_present(path)?))) {
        Some((path, false)) => {
            let cause = "nvep needs a folder with this name, but this is a file; move the file";
            Err(Error::input(format!("{cause}, or use another {OUT}")).in_file(path))
        }
        _ => Ok(()),
    }
}
