//! Which verdicts change when a solver is replaced by a variant of it.

use std::collections::BTreeMap;

use nvep_harness::analysis::Protocol;
use serde::{Deserialize, Serialize};

use super::evidence::VARIANT_MARK;
use super::list::Claim;
use super::rule::Verdict;
use super::{Evidence, Judgement, Scope, judge};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Variant {
    pub(crate) name: String,
    /// The solvers that have it.
    pub(crate) solvers: Vec<String>,
    /// The parameters that it sets otherwise.
    pub(crate) settings: BTreeMap<String, f64>,
    pub(crate) changes: Vec<Change>,
}

impl Variant {
    /// What it does to a claim's verdict in a scope, if anything.
    pub(crate) fn change(&self, scope: &Scope, claim: Claim) -> Option<&Change> {
        self.changes.iter().find(|change| change.scope == scope.name && change.claim == claim.id())
    }
}

/// A verdict that a variant changes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Change {
    pub(crate) scope: String,
    pub(crate) claim: String,
    pub(crate) from: Verdict,
    pub(crate) to: Verdict,
}

/// Judges each variant in each scope. `groups` holds the scopes' instances.
pub(super) fn judge_variants(
    protocol: &Protocol,
    evidence: &Evidence,
    scopes: &[Scope],
    groups: &[(String, Vec<usize>)],
) -> Vec<Variant> {
    let mut variants = declared(protocol);
    for variant in &mut variants {
        let varied = evidence.with_variant(&variant.name);
        for (scope, (_, instances)) in scopes.iter().zip(groups) {
            for (claim, Judgement { verdict: to, .. }) in judge(&varied, instances) {
                let from = scope
                    .claims
                    .get(&claim)
                    .map(|judgement| judgement.verdict)
                    .filter(|&from| from != to);
                variant.changes.extend(from.map(|from| Change {
                    scope: scope.name.clone(),
                    claim,
                    from,
                    to,
                }));
            }
        }
    }
    variants
}

/// The variants among the solvers' labels, with no changes yet.
fn declared(protocol: &Protocol) -> Vec<Variant> {
    let mut variants: Vec<Variant> = Vec::new();
    for entry in &protocol.solvers {
        let Some((label, name)) = entry.label.split_once(VARIANT_MARK) else { continue };
        let Some(base) = protocol.solvers.iter().find(|base| base.label == label) else { continue };
        let index = variants.iter().position(|variant| variant.name == name).unwrap_or_else(|| {
            variants.push(Variant {
                name: name.to_owned(),
                solvers: Vec::new(),
                settings: BTreeMap::new(),
                changes: Vec::new(),
            });
            variants.len() - 1
        });
        variants[index].solvers.push(label.to_owned());
        variants[index].settings.extend(
            entry
                .parameters
                .clone()
                .into_iter()
                .filter(|(key, value)| base.parameters.get(key) != Some(value)),
        );
    }
    variants
}
