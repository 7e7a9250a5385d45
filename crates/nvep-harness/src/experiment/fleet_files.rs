//! Expands a path, a folder or a pattern in an experiment file into a list of fleet files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use nvep_files::read::cannot_read;
use nvep_problem::message::{count_of, quoted};
use nvep_problem::{Error, Reason, Result};

use crate::label;
use crate::protocol::Instance;
use crate::store::is_record_file;

/// The file's name without its extension, which is the default label of its fleet.
pub(super) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().trim().to_owned()
}

/// The folder to which the paths in the `experiment` file are relative.
pub(super) fn folder_of(experiment: &Path) -> &Path {
    experiment.parent().unwrap_or(Path::new(""))
}

/// The files that a `pattern` in the `experiment` file matches, in natural order.
pub(super) fn matching_files(
    experiment: &Path,
    pattern: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<PathBuf>> {
    let folder = folder_of(experiment);
    if folder.join(pattern).is_file() {
        return Ok(vec![folder.join(pattern)]);
    }
    if folder.join(pattern).is_dir() {
        return files_in_folder(&folder.join(pattern), Path::new(pattern), may_be_a_fleet, notes);
    }
    let files = glob_files(folder, pattern)?;
    if files.is_empty() {
        let base = if experiment == "" { "working directory" } else { "experiment file" };
        let cause =
            format!("no file matches {}; paths are relative to the {base}", quoted(pattern));
        return Err(Error::input(cause).because(Reason::NoMatchingFile));
    }
    Ok(files)
}

fn glob_files(folder: &Path, pattern: &str) -> Result<Vec<PathBuf>> {
    let full_pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
    let paths = glob::glob(&full_pattern.to_string_lossy()).map_err(|cause| {
        Error::input(format!("{} is not a valid pattern: {}", quoted(pattern), cause.msg))
    })?;
    let mut files = paths
        .map(|path| path.map_err(|cause| cannot_read(cause.path(), cause.error())))
        .collect::<Result<Vec<_>>>()?;
    // Hidden files, Excel's lock files and a store's records are never fleets.
    files.retain(|path| {
        path.is_file()
            && !stem(path).starts_with('.')
            && !stem(path).starts_with("~$")
            && !is_record_file(path)
    });
    files.sort_by(|a, b| label::natural_order(&a.to_string_lossy(), &b.to_string_lossy()));
    Ok(files)
}

/// The wanted files of `folder`, which the user wrote as `name`. A note lists the other files.
fn files_in_folder(
    folder: &Path,
    name: &Path,
    is_wanted: impl Fn(&Path) -> bool,
    notes: &mut Vec<String>,
) -> Result<Vec<PathBuf>> {
    let mut files = glob_files(folder, "*")?;
    let others = files.extract_if(.., |path| !is_wanted(path));
    let others = Vec::from_iter(
        others.map(|path| quoted(&path.file_name().unwrap_or_default().to_string_lossy())),
    );
    let skipped = (!others.is_empty()).then(|| {
        format!(
            "skipped {} whose name or extension is not that of a fleet file: {}",
            count_of(others.len(), "file"),
            others[..others.len().min(10)].join(", ")
        )
    });
    if files.is_empty() {
        let skipped = skipped.map_or(String::new(), |skipped| format!("; {skipped}"));
        return Err(Error::input(format!(
            "the folder {} contains no fleet file{skipped}",
            quoted(&name.to_string_lossy())
        )));
    }
    notes.extend(skipped.map(|skipped| format!("{}: {skipped}", folder.display())));
    Ok(files)
}

/// Judges a file by its name, because a folder of fleets often holds documents and pictures too.
fn may_be_a_fleet(path: &Path) -> bool {
    const EXTENSIONS: [&str; 12] =
        ["", "csv", "tsv", "txt", "dat", "prn", "json", "m", "xlsx", "xlsm", "xls", "ods"];
    let (stem, extension) = (
        stem(path).to_lowercase(),
        path.extension().unwrap_or_default().to_string_lossy().to_lowercase(),
    );
    EXTENSIONS.contains(&&*extension)
        && !["readme", "license", "licence", "说明"].iter().any(|word| stem.starts_with(word))
}

/// The fleet files in `folder`: first those that are named after `known` instances, in their order
/// and with any extension, and then the others.
pub(super) fn supplied_files(
    folder: &Path,
    known: &[Instance],
    notes: &mut Vec<String>,
) -> Result<Vec<PathBuf>> {
    std::fs::read_dir(folder).map_err(|cause| cannot_read(folder, cause))?;
    let position = |path: &Path| known.iter().position(|instance| instance.label == stem(path));
    let is_wanted = |path: &Path| may_be_a_fleet(path) || position(path).is_some();
    let mut files = files_in_folder(folder, folder, is_wanted, notes)?;
    files.sort_by_key(|path| position(path).unwrap_or(known.len()));
    let mut by_label = HashMap::new();
    for path in &files {
        if let Some(first) = by_label.insert(stem(path).to_lowercase(), path) {
            return Err(Error::input(format!(
                "{} and {} would both be labelled {}; rename or remove one",
                first.display(),
                path.display(),
                quoted(&stem(path))
            )));
        }
    }
    Ok(files)
}
