//! The verdicts of one study, as `summary.json` holds them.

use std::collections::BTreeMap;

use nvep_problem::message::count_of;
use serde::{Deserialize, Serialize};

use super::evidence::GapShare;
use super::judge::Judgements;
use super::list::Claim;
use super::rule::{MIN_FLEETS, Verdict};
use crate::study::design::FactorEffect;

/// Starts the name of a scope that holds one size.
pub(super) const SIZE_PREFIX: &str = "n = ";
/// The paper's largest fleet has 19 vehicles, and it claims nothing of much larger ones.
pub(crate) const LARGEST_CLAIMED: usize = 20;
pub(super) const WITHIN_CLAIMS: &str = "n <= 20";
pub(super) const BEYOND_CLAIMS: &str = "n > 20";
/// Fleets whose rows are sorted by fuel/consumption.
pub(crate) const SORTED: &str = "sorted";
/// New fleets of the paper's sizes, which test the closest reading.
pub(crate) const CONFIRMATION: &str = "confirmation";
/// An instance labelled `NAME@…` is in the scope of that name, and in no other.
pub(super) const SEPARATE_SCOPES: [&str; 2] = [SORTED, CONFIRMATION];

/// The verdicts of one study: overall, by family and by size, and under each variant.
///
/// Solvers are known by their labels: the paper's names in lower case, `tbvls-budgeted`, and the
/// controls. A label such as `mfwa@five-moves` is that solver in the variant `five-moves`.
/// Instances labelled `sorted@…` or `confirmation@…` are judged apart from all others.
/// The value displays as the text of `nvep claims`.
///
/// ```
/// let verdicts = nvep_report::Verdicts::of_replication()?;
/// assert!(verdicts.to_string().contains("MFWA beats PSO"));
/// # Ok::<(), nvep_problem::Error>(())
/// ```
// The fields with a default are absent from the summaries of release 0.1.0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdicts {
    pub(super) format: u32,
    pub(crate) made_by: String,
    pub(crate) runs: usize,
    pub(crate) evaluations: u64,
    /// The number of instances whose reference is not a proved optimum.
    pub(crate) unproved: usize,
    /// Each solver's limits, in words.
    #[serde(default)]
    pub(crate) budgets: BTreeMap<String, String>,
    /// The first scope holds every instance that is in no separate scope.
    pub(crate) scopes: Vec<Scope>,
    pub(crate) variants: Vec<Variant>,
    pub(crate) design: Vec<FactorEffect>,
    #[serde(default)]
    pub(crate) design_solver: Option<String>,
}

/// A group of instances.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scope {
    pub(crate) name: String,
    pub(crate) instances: usize,
    /// The numbers of vehicles that occur, in ascending order.
    #[serde(default)]
    pub(crate) sizes: Vec<usize>,
    pub(crate) mean_gaps: BTreeMap<String, f64>,
    /// The share of edFWA's gap that MFWA leaves, and that each of its variants leaves.
    #[serde(default)]
    pub(crate) shares_left: BTreeMap<String, GapShare>,
    pub(crate) claims: Judgements,
    /// The claims under the closest reading. Empty if the study did not run it.
    #[serde(default, skip_serializing_if = "Judgements::is_empty")]
    pub(crate) closest_reading: Judgements,
}

/// A setting that differs from our default, tried on one or more solvers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Variant {
    pub(crate) name: String,
    /// The labels of the solvers that have this variant.
    pub(crate) solvers: Vec<String>,
    /// The parameters that the variant changes, with their new values.
    pub(crate) settings: BTreeMap<String, f64>,
    pub(crate) changes: Vec<Change>,
}

/// A verdict that a variant changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Change {
    pub(crate) scope: String,
    pub(crate) claim: String,
    pub(crate) from: Verdict,
    pub(crate) to: Verdict,
}

impl Verdicts {
    pub(crate) fn overall(&self) -> &Scope {
        &self.scopes[0]
    }

    pub(crate) fn scope(&self, name: &str) -> Option<&Scope> {
        self.scopes.iter().find(|scope| scope.name == name)
    }

    /// The scope that the claims are judged on: the fleets of the paper's sizes, or else all fleets.
    pub(crate) fn main_scope(&self) -> &Scope {
        self.scope(WITHIN_CLAIMS).unwrap_or(self.overall())
    }

    /// Each size of the main scope that has enough fleets for a verdict, or else the main scope.
    pub(crate) fn main_sizes(&self) -> Vec<&Scope> {
        let is_wanted = |scope: &&Scope| {
            scope.is_one_size()
                && scope.has_sizes_of(self.main_scope())
                && scope.instances >= MIN_FLEETS
        };
        let sizes: Vec<&Scope> = self.scopes.iter().filter(is_wanted).collect();
        if sizes.is_empty() { vec![self.main_scope()] } else { sizes }
    }

    /// The fleets above the paper's sizes, if the study has smaller ones too.
    pub(crate) fn larger_fleets(&self) -> Option<&Scope> {
        self.scope(BEYOND_CLAIMS)
    }
}

impl Scope {
    /// Such as "80 fleets of 10 and 20 vehicles".
    pub(crate) fn fleets(&self) -> String {
        let fleets = count_of(self.instances, "fleet");
        if self.sizes.is_empty() { fleets } else { format!("{fleets} of {}", self.vehicles()) }
    }

    /// Such as "10 and 20 vehicles".
    pub(crate) fn vehicles(&self) -> String {
        match self.sizes[..] {
            [] => "all sizes pooled".to_owned(),
            [one] => count_of(one, "vehicle"),
            [one, other] => format!("{one} and {other} vehicles"),
            [least, .., greatest] => format!("{least} to {greatest} vehicles"),
        }
    }

    /// Whether the scope is the study's fleets of one size.
    pub(super) fn is_one_size(&self) -> bool {
        self.name.starts_with(SIZE_PREFIX) && self.sizes.len() == 1
    }

    pub(crate) fn is_separate(&self) -> bool {
        SEPARATE_SCOPES.contains(&&*self.name)
    }

    /// Whether each size of this scope also occurs in `other`.
    pub(super) fn has_sizes_of(&self, other: &Self) -> bool {
        self.sizes.iter().all(|size| other.sizes.contains(size))
    }

    /// Whether all its fleets are known to have the paper's sizes.
    pub(crate) fn is_within_claims(&self) -> bool {
        self.sizes.last().is_some_and(|&largest| largest <= LARGEST_CLAIMED)
    }
}

impl Variant {
    /// How the variant changes a claim's verdict in a scope, if it does.
    pub(crate) fn change(&self, scope: &Scope, claim: Claim) -> Option<&Change> {
        self.changes.iter().find(|change| change.scope == scope.name && change.claim == claim.id())
    }
}
