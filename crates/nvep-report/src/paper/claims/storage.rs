//! Reads and writes `summary.json`.

use std::path::{Path, PathBuf};

use nvep_files::encoding::decode;
use nvep_files::folder::{Contents, Outputs, OwnedFolder};
use nvep_files::read::read_file;
use nvep_files::write::write_text;
use nvep_problem::{Error, Result};

use super::fragility::mark_fragile_in;
use super::list::all_claims;
use super::release_0_1_0;
use super::rule::{LEVEL, Verdict};
use super::sensitivity::drop_unrelated_changes;
use super::summary::{Scope, Verdicts};

/// The format version. Later releases have only added fields.
pub(super) const FORMAT: u32 = 1;

impl Verdicts {
    /// The committed summary of `experiments/replication.toml`.
    ///
    /// # Errors
    /// Only if the built-in data are damaged.
    pub fn of_replication() -> Result<Self> {
        Self::parse(include_str!("../../../data/replication.json"))
    }

    /// Reads what [`save`](Self::save) wrote.
    ///
    /// # Errors
    /// If the file is not such a summary.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let bytes = read_file(path.as_ref())?;
        decode(&bytes, None)
            .and_then(|decoded| Self::parse(&decoded.text))
            .map_err(|error| error.in_file(path))
    }

    fn parse(text: &str) -> Result<Self> {
        match serde_json::from_str::<Self>(text) {
            Ok(verdicts) if verdicts.format == FORMAT && !verdicts.scopes.is_empty() => {
                let mut verdicts = release_0_1_0::migrate(verdicts);
                verdicts.scopes.iter_mut().for_each(withdraw_untested_failures);
                mark_fragile_in(&mut verdicts.scopes);
                // Releases up to 0.1.1 also stored changes that came from Holm's correction alone.
                verdicts.variants.iter_mut().for_each(drop_unrelated_changes);
                Ok(verdicts)
            }
            Ok(_) => Err(Error::input(format!(
                "this nvep reads summaries of format {FORMAT}, with at least one scope"
            ))),
            Err(cause) => {
                Err(Error::input(format!("not a summary that `nvep claims` wrote: {cause}")))
            }
        }
    }

    /// Writes the verdicts as JSON.
    ///
    /// # Errors
    /// If the write fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_text(path.as_ref(), &self.to_json()?)
    }

    /// Writes the verdicts as `summary.json` in `folder`, and returns that file's path.
    ///
    /// # Errors
    /// If a file of that name is there which nvep did not write, or the write fails.
    pub fn save_in(&self, folder: impl AsRef<Path>) -> Result<PathBuf> {
        self.save_with_force(folder.as_ref(), false).map(|(path, _)| path)
    }

    /// [`save_in`](Self::save_in), where `force` replaces a file that is in the way. Also returns
    /// the notes for the user.
    #[doc(hidden)]
    pub fn save_with_force(&self, folder: &Path, force: bool) -> Result<(PathBuf, Vec<String>)> {
        const FILE: &str = "summary.json";
        let mut outputs = Outputs::default();
        outputs.add(FILE, self.to_json()?)?;
        let (mut owned, path) = (OwnedFolder::open(folder, "claims")?, folder.join(FILE));
        // `save` keeps no ledger, so a readable summary without one is nvep's own.
        if !owned.has_ledger() && Self::open(&path).is_ok() {
            owned.adopt(FILE, &read_file(&path)?);
        }
        Ok((path, owned.force(force).prepare(outputs, Contents::Results)?.apply()?))
    }

    fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self).map_err(Error::failure)? + "\n")
    }
}

/// Releases up to 0.1.1 also let "A beats B" fail if both were almost equal, with no test against it.
fn withdraw_untested_failures(scope: &mut Scope) {
    for claim in all_claims() {
        let Some(judgement) = scope.claims.get_mut(&claim.id()) else { continue };
        let is_refuted = judgement.p_holm.is_some_and(|p| p < LEVEL)
            && judgement
                .deciding_effect()
                .1
                .is_some_and(|(_, high)| high <= claim.neutral_effect());
        if judgement.verdict == Verdict::Fails && !is_refuted {
            judgement.verdict = Verdict::Inconclusive;
        }
    }
}
