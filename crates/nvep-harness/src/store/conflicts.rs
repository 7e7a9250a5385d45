//! Finds the runs that have different records in the stores of a merge.

use std::path::{Path, PathBuf};

use nvep_problem::message::count_of;
use nvep_problem::wording::FRESH;
use nvep_problem::{Error, Result};

use crate::run_list::RunKey;

const MAX_LISTED: usize = 10;

/// A count of such runs, with the first few.
#[derive(Debug, Default)]
pub(crate) struct Conflicts {
    count: usize,
    listed: String,
    /// The store that has the earlier record of the first conflict.
    first_folder: PathBuf,
}

impl Conflicts {
    pub(super) fn add(
        &mut self,
        RunKey { instance, solver, run }: RunKey<'_>,
        [one, other]: [&Path; 2],
    ) {
        if self.count == 0 {
            self.first_folder = one.parent().unwrap_or(one).to_owned();
        }
        if self.count < MAX_LISTED {
            let files = format!("{} and {}", one.display(), other.display());
            self.listed += &format!("\n  instance {instance}, solver {solver}, run {run}: {files}");
        }
        self.count += 1;
    }

    /// Refuses a merge into `destination` that has any conflict.
    pub(crate) fn check(&self, destination: &Path) -> Result<()> {
        let more = match self.count {
            0 => return Ok(()),
            1..=MAX_LISTED => String::new(),
            count => format!("\n  and {} more", count - MAX_LISTED),
        };
        let advice = if self.first_folder == destination {
            format!(
                "to replace the runs in {} with those of the shards, merge with {FRESH}",
                destination.display()
            )
        } else {
            format!(
                "leave out the part with the outdated runs, or run its shard again with {FRESH}"
            )
        };
        Err(Error::input(format!(
            "the stores disagree about the result of {}, so nothing was merged:{}{more}\n{advice}",
            count_of(self.count, "run"),
            self.listed
        )))
    }
}
