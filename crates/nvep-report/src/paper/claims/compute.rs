//! Judges a study in each of its scopes.

use std::collections::{BTreeMap, BTreeSet};

use nvep_harness::Study;
use nvep_harness::protocol::{Instance, Protocol};
use nvep_harness::stats::mean;
use nvep_problem::{Error, Result};

use super::evidence::{Evidence, VARIANT_SEPARATOR};
use super::fragility::mark_fragile_in;
use super::judge::{judge, judge_closest_reading};
use super::sensitivity::judge_variants;
use super::storage::FORMAT;
use super::summary::{
    BEYOND_CLAIMS, LARGEST_CLAIMED, SEPARATE_SCOPES, SIZE_PREFIX, Scope, Verdicts, WITHIN_CLAIMS,
};
use crate::paper::printed::PROPOSED;
use crate::study::provenance;

impl Verdicts {
    /// Judges every claim that the study has the solvers for.
    ///
    /// # Errors
    /// If the store is not finished, or has the solvers for none of the claims.
    pub fn of(study: &Study) -> Result<Self> {
        let (protocol, summary) = (study.protocol(), study.summarise()?);
        let (evidence, groups) = (Evidence::computed(protocol, &summary), groups(protocol));
        let labels: Vec<&str> = summary.solvers.iter().map(|solver| &*solver.label).collect();
        let mut scopes: Vec<Scope> =
            groups.iter().map(|group| scope(group, protocol, &evidence, &labels)).collect();
        if scopes[0].claims.is_empty() {
            return Err(Error::input(
                "this study can test none of the paper's claims: it needs solvers labelled as in \
                 experiments/replication.toml, or a design of mfwa",
            ));
        }
        mark_fragile_in(&mut scopes);
        let design = evidence.design_on(&groups[0].1).zip(protocol.design.as_ref());
        Ok(Self {
            format: FORMAT,
            made_by: provenance(study),
            runs: study.runs(),
            evaluations: protocol.evaluations,
            unproved: summary.unproved(),
            budgets: budgets(protocol),
            variants: judge_variants(protocol, &evidence, &scopes, &groups),
            scopes,
            design: design.as_ref().map_or(Vec::new(), |(responses, _)| responses.effects()),
            design_solver: design.map(|(_, design)| design.trials[0].solver.name.clone()),
        })
    }
}

/// Each solver's limits in words, by its label. The design's limits are under `doe`.
fn budgets(protocol: &Protocol) -> BTreeMap<String, String> {
    let design =
        protocol.design.iter().map(|design| ("doe".to_owned(), design.trials[0].solver.budget()));
    design
        .chain(protocol.solvers.iter().map(|entry| (entry.label.clone(), entry.budget())))
        .collect()
}

fn scope(
    (name, instances): &(String, Vec<usize>),
    protocol: &Protocol,
    evidence: &Evidence,
    labels: &[&str],
) -> Scope {
    let mean_gap = |&label: &&str| {
        let gap = mean(
            instances.iter().filter_map(|&instance| Some(evidence.result(label, instance)?.gap)),
        );
        gap.is_finite().then(|| (label.to_owned(), gap))
    };
    let proposed =
        labels.iter().filter(|label| label.split(VARIANT_SEPARATOR).next() == Some(PROPOSED));
    let share = |&label: &&str| Some((label.to_owned(), evidence.share_left(label, instances)?));
    let sizes: BTreeSet<usize> =
        instances.iter().map(|&instance| protocol.instances[instance].vehicles).collect();
    Scope {
        name: name.clone(),
        instances: instances.len(),
        sizes: sizes.into_iter().collect(),
        mean_gaps: labels.iter().filter_map(mean_gap).collect(),
        shares_left: proposed.filter_map(share).collect(),
        claims: judge(evidence, instances),
        closest_reading: judge_closest_reading(evidence, instances),
    }
}

/// The name and the instances of each scope: all instances, each family, each size, the sizes
/// within and beyond the paper's, and the separate scopes. A later scope that would hold all
/// instances is left out.
fn groups(protocol: &Protocol) -> Vec<(String, Vec<usize>)> {
    let (mut families, mut sizes) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    let (mut all, mut separate) =
        (Vec::new(), SEPARATE_SCOPES.map(|name| (name.to_owned(), vec![])));
    let prefix = |instance: &Instance| {
        let (prefix, _) = instance.label.split_once(VARIANT_SEPARATOR)?;
        SEPARATE_SCOPES.iter().position(|&name| name == prefix)
    };
    let has_others = protocol.instances.iter().any(|instance| prefix(instance).is_none());
    for (index, instance) in protocol.instances.iter().enumerate() {
        if let Some(scope) = prefix(instance).filter(|_| has_others) {
            separate[scope].1.push(index);
            continue;
        }
        all.push(index);
        families
            .entry(instance.family.clone().unwrap_or("files".to_owned()))
            .or_default()
            .push(index);
        sizes.entry(instance.vehicles).or_default().push(index);
    }
    let (within, beyond) =
        all.iter().partition(|&&instance| protocol.instances[instance].vehicles <= LARGEST_CLAIMED);
    let sizes =
        sizes.into_iter().map(|(size, instances)| (format!("{SIZE_PREFIX}{size}"), instances));
    let ranges = [(WITHIN_CLAIMS.to_owned(), within), (BEYOND_CLAIMS.to_owned(), beyond)];
    let parts = families.into_iter().chain(sizes).chain(ranges);
    let parts = parts.filter(|(_, instances)| instances.len() < all.len());
    let groups = [("all".to_owned(), all.clone())].into_iter().chain(parts).chain(separate);
    groups.filter(|(_, instances)| !instances.is_empty()).collect()
}
