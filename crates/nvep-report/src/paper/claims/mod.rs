//! A verdict on each of the paper's claims, from its printed tables or from a study.

mod evidence;
mod judge;
pub(crate) mod list;
pub(crate) mod rule;
mod sensitivity;
pub(crate) mod tables;

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

pub(crate) use evidence::Evidence;
pub(crate) use judge::{Judgement, Judgements, judge};
use nvep_core::support::folder::{Contents, Outputs, OwnedFolder};
use nvep_core::support::{decode, read_file, write_text};
use nvep_core::{Error, Result};
use nvep_harness::Study;
use nvep_harness::analysis::{Protocol, mean};
use sensitivity::{Change, Variant};
use serde::{Deserialize, Serialize};

use crate::render::table::terminal;
use crate::study::design::FactorEffect;
use crate::study::provenance;

const FORMAT: u32 = 1;
/// Starts the name of a scope that holds one size.
pub(crate) const SIZE_PREFIX: &str = "n = ";

/// The verdicts of one study: overall, by family and by size, and under each variant.
///
/// Solvers are known by their labels: the paper's names in lower case, `tbvls-budgeted`, and the
/// controls. A label such as `mfwa@five-moves` is that solver in the variant `five-moves`.
/// It displays as the text of `nvep claims`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Verdicts {
    format: u32,
    pub(crate) made_by: String,
    pub(crate) runs: usize,
    pub(crate) evaluations: u64,
    /// Instances whose reference is not a proved optimum.
    pub(crate) unproved: usize,
    /// The first holds every instance.
    pub(crate) scopes: Vec<Scope>,
    pub(crate) variants: Vec<Variant>,
    pub(crate) design: Vec<FactorEffect>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scope {
    pub(crate) name: String,
    pub(crate) instances: usize,
    pub(crate) mean_gaps: BTreeMap<String, f64>,
    pub(crate) claims: Judgements,
}

impl Verdicts {
    /// Judges every claim that the study has the solvers for.
    ///
    /// # Errors
    /// If the store is not finished, or bears on no claim.
    pub fn of(study: &Study) -> Result<Self> {
        let (protocol, summary) = (&study.manifest().experiment, study.summarise()?);
        let (evidence, groups) = (Evidence::computed(protocol, &summary), groups(protocol));
        let scope = |(name, instances): &(String, Vec<usize>)| {
            let gap = |label: &str| {
                mean(
                    instances
                        .iter()
                        .filter_map(|&instance| Some(evidence.sample(label, instance)?.gap)),
                )
            };
            let mean_gaps = summary
                .solvers
                .iter()
                .map(|solver| (solver.label.clone(), gap(&solver.label)))
                .filter(|(_, gap)| gap.is_finite());
            Scope {
                name: name.clone(),
                instances: instances.len(),
                mean_gaps: mean_gaps.collect(),
                claims: judge(&evidence, instances),
            }
        };
        let scopes: Vec<Scope> = groups.iter().map(scope).collect();
        if scopes[0].claims.is_empty() {
            return Err(Error::input(
                "this study bears on no claim: it needs solvers labelled as in experiments/replication.toml",
            ));
        }
        let variants = sensitivity::judge_variants(protocol, &evidence, &scopes, &groups);
        Ok(Self {
            format: FORMAT,
            made_by: provenance(study.manifest()),
            runs: study.runs(),
            evaluations: protocol.evaluations,
            unproved: summary.unproved(),
            scopes,
            variants,
            design: evidence.design.map_or(Vec::new(), |design| design.effects()),
        })
    }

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

    /// Writes them as JSON.
    ///
    /// # Errors
    /// If the write fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_text(path.as_ref(), &self.to_json()?)
    }

    /// Writes them as `summary.json` in `folder`, and returns that file's path.
    ///
    /// # Errors
    /// If a file of that name is there which nvep did not write, or the write fails.
    pub fn save_in(&self, folder: impl AsRef<Path>) -> Result<PathBuf> {
        const FILE: &str = "summary.json";
        let (folder, mut outputs) = (folder.as_ref(), Outputs::default());
        outputs.add(FILE, &self.to_json()?)?;
        let (mut owned, path) = (OwnedFolder::open(folder, "claims")?, folder.join(FILE));
        // Release 0.1.0 kept no ledger, and neither does `save`.
        if !owned.has_ledger() && Self::open(&path).is_ok() {
            owned.adopt(FILE, &read_file(&path)?);
        }
        owned.prepare(outputs, Contents::Results)?.apply()?;
        Ok(path)
    }

    fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self).map_err(Error::failure)? + "\n")
    }

    pub(crate) fn overall(&self) -> &Scope {
        &self.scopes[0]
    }
}

impl fmt::Display for Verdicts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let table =
            tables::effects("", String::new(), &list::main_claims(), &self.overall().claims);
        writeln!(
            out,
            "{}\nOver {} instances; effects are in percentage points of gap, or ratios of time.",
            terminal::table(&table),
            self.overall().instances
        )
    }
}

/// All instances, then each family and each size, where there is more than one.
fn groups(protocol: &Protocol) -> Vec<(String, Vec<usize>)> {
    let (mut families, mut sizes) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, instance) in protocol.instances.iter().enumerate() {
        families
            .entry(instance.family.clone().unwrap_or("files".to_owned()))
            .or_default()
            .push(index);
        sizes.entry(instance.vehicles).or_default().push(index);
    }
    let sizes =
        sizes.into_iter().map(|(size, instances)| (format!("{SIZE_PREFIX}{size}"), instances));
    let parts = families
        .into_iter()
        .chain(sizes)
        .filter(|(_, instances)| instances.len() < protocol.instances.len());
    [("all".to_owned(), (0..protocol.instances.len()).collect())].into_iter().chain(parts).collect()
}
