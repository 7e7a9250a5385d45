//! Marks the verdicts that depend on the pooling of sizes, on the rule, or on the correction.
//!
//! Only the numbers that a summary stores are needed, so released summaries get the marks too.

use super::judge::{Judgement, Judgements};
use super::list::{Claim, against_controls, main_claims};
use super::rule::{Dependence, decide};
use super::summary::Scope;

/// Marks the verdicts that depend on the rule or on the correction.
pub(crate) fn mark_fragile(judgements: &mut Judgements) {
    for family in [main_claims(), against_controls()] {
        let tests = family.iter().filter_map(|claim| judgements.get(&claim.id())?.p_holm).count();
        for claim in family {
            if let Some(judgement) = judgements.get_mut(&claim.id()) {
                judgement.fragile = dependences(claim, judgement, tests);
            }
        }
    }
}

/// Does what [`mark_fragile`] does in each scope, and also marks what depends on pooling sizes.
pub(super) fn mark_fragile_in(scopes: &mut [Scope]) {
    let sizes: Vec<Scope> = scopes.iter().filter(|scope| scope.is_one_size()).cloned().collect();
    for scope in scopes {
        let mut parts = Vec::from_iter(sizes.iter().filter(|size| size.has_sizes_of(scope)));
        // A family has only some fleets of each size, and a separate scope has none of them.
        let fleets: usize = parts.iter().map(|part| part.instances).sum();
        if fleets != scope.instances || scope.is_separate() {
            parts.clear();
        }
        mark_pooled(&mut scope.claims, parts.iter().map(|part| &part.claims));
        mark_pooled(&mut scope.closest_reading, parts.iter().map(|part| &part.closest_reading));
    }
}

fn mark_pooled<'a>(pooled: &mut Judgements, parts: impl Iterator<Item = &'a Judgements> + Clone) {
    mark_fragile(pooled);
    for (claim, pooled) in pooled {
        let mut alone = parts.clone().filter_map(|part| part.get(claim));
        // A size with too few fleets for an interval says nothing either way.
        if alone.any(|part| part.estimate_interval.is_some() && part.verdict != pooled.verdict) {
            pooled.fragile.insert(0, Dependence::Pooling);
        }
    }
}

/// `tests` is the number of tests that were corrected together.
fn dependences(claim: Claim, judgement: &Judgement, tests: usize) -> Vec<Dependence> {
    // An untestable claim has no corrected p, and release 0.1.0 stored no estimate.
    let (Some(p), Some(p_holm), Some(estimate)) =
        (judgement.p, judgement.p_holm, judgement.estimate)
    else {
        return Vec::new();
    };
    let neutral = claim.neutral_effect();
    let verdict = |effect: f64, interval: Option<(f64, f64)>, p: f64| {
        let interval = interval.map(|(low, high)| (low - neutral, high - neutral));
        decide(claim, interval, Some(p), effect > neutral)
    };
    // Many ties make the estimate zero. The mean then gives the direction.
    let effect = if estimate == neutral { judgement.effect } else { estimate };
    // Holm's p lies between these two, whatever the results of the other tests are.
    let [uncorrected, bonferroni] =
        [p, p * tests as f64].map(|p| verdict(effect, judgement.estimate_interval, p));
    let by_mean = verdict(judgement.effect, judgement.interval, p_holm);
    [
        (by_mean != judgement.verdict, Dependence::Rule),
        (uncorrected != bonferroni, Dependence::Correction),
    ]
    .into_iter()
    .filter_map(|(differs, dependence)| differs.then_some(dependence))
    .collect()
}
