//! Measures each claim on the evidence, and applies the rule.

use std::collections::BTreeMap;

use nvep_harness::analysis::{holm, mean, mean_interval, signed_rank, two_sided_p};
use serde::{Deserialize, Serialize};

use super::evidence::{Evidence, Sample};
use super::list::{Claim, TIME_FACTOR, against_controls, main_claims};
use super::rule::{Assertion, Verdict, decide};
use crate::study::design::{Responses, Z_95};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Judgement {
    pub(crate) verdict: Verdict,
    /// In percentage points, positive if it favours the claim. For a time claim, the ratio.
    pub(crate) effect: f64,
    pub(crate) interval: Option<(f64, f64)>,
    pub(crate) p: Option<f64>,
    pub(crate) p_holm: Option<f64>,
}

/// By [`Claim::id`]. A claim that the evidence does not bear on is absent.
pub(crate) type Judgements = BTreeMap<String, Judgement>;

struct Measured {
    assertion: Assertion,
    effect: f64,
    interval: Option<(f64, f64)>,
    p: Option<f64>,
}

impl Measured {
    /// From each instance's advantage.
    fn over(advantages: &[f64], assertion: Assertion) -> Option<Self> {
        // Gaps are percentages of the reference, so 100 is the scale on which rounding is a tie.
        let pairs: Vec<(f64, f64)> =
            advantages.iter().map(|advantage| (100.0 + advantage, 100.0)).collect();
        let (effect, interval) = (mean(advantages.iter().copied()), mean_interval(advantages));
        effect.is_finite().then(|| Self { assertion, effect, interval, p: signed_rank(&pairs).p() })
    }
}

/// Judges every claim on these instances.
pub(crate) fn judge(evidence: &Evidence, instances: &[usize]) -> Judgements {
    let mut judgements = Judgements::new();
    for family in [main_claims(), against_controls()] {
        let measured: Vec<(Claim, Measured)> = family
            .into_iter()
            .filter_map(|claim| Some((claim, measure(claim, evidence, instances)?)))
            .collect();
        let corrected = holm(&measured.iter().map(|(_, measured)| measured.p).collect::<Vec<_>>());
        for ((claim, Measured { assertion, effect, interval, p }), p_holm) in
            measured.into_iter().zip(corrected)
        {
            let shown = |value: f64| {
                if matches!(claim, Claim::Slower(..)) { TIME_FACTOR * value.exp() } else { value }
            };
            let verdict = decide(assertion, interval, p_holm);
            let interval = interval.map(|(low, high)| (shown(low), shown(high)));
            judgements.insert(
                claim.id(),
                Judgement { verdict, effect: shown(effect), interval, p, p_holm },
            );
        }
    }
    judgements
}

fn measure(claim: Claim, evidence: &Evidence, instances: &[usize]) -> Option<Measured> {
    let paired = |one, other, assertion, advantage: fn(Sample, Sample) -> Option<f64>| {
        let on = |&instance: &usize| {
            advantage(evidence.sample(one, instance)?, evidence.sample(other, instance)?)
        };
        Measured::over(
            &instances
                .iter()
                .filter_map(on)
                .filter(|advantage| advantage.is_finite())
                .collect::<Vec<_>>(),
            assertion,
        )
    };
    match claim {
        Claim::Beats(one, other) => {
            paired(one, other, Assertion::Advantage, |one, other| Some(other.gap - one.gap))
        }
        Claim::AsGood(one, other) => {
            paired(one, other, Assertion::NoDisadvantage, |one, other| Some(other.gap - one.gap))
        }
        Claim::Steadier(one, other) => {
            paired(one, other, Assertion::Advantage, |one, other| Some(other.spread? - one.spread?))
        }
        Claim::Slower(one, other) => paired(one, other, Assertion::Threshold, |one, other| {
            Some((one.seconds? / other.seconds? / TIME_FACTOR).ln())
        }),
        Claim::MattersMost(factor) => {
            let mut design = evidence.design.clone()?;
            design.instances.retain(|(instance, _)| instances.contains(instance));
            lead_in_range(&design, factor)
        }
    }
}

/// The factor's range less the greatest other range. With the extreme levels fixed by the pooled
/// means, that is a weighted sum of the trials, which each instance gives a value for.
fn lead_in_range(design: &Responses, factor: &str) -> Option<Measured> {
    let own = design.factors.iter().position(|other| other.name == factor)?;
    let effects = design.main_effects();
    let rival = (0..effects.len())
        .filter(|&other| other != own)
        .max_by(|&a, &b| effects[a].range.total_cmp(&effects[b].range))?;
    let mut weights = vec![0.0; design.trials.len()];
    for (factor, sign) in [(own, 1.0), (rival, -1.0)] {
        let means = &effects[factor].level_means;
        for sign_of_level in [1.0, -1.0] {
            let level = (0..means.len()).max_by(|&a, &b| {
                (sign_of_level * means[a]).total_cmp(&(sign_of_level * means[b]))
            })?;
            let trials: Vec<usize> =
                (0..weights.len()).filter(|&trial| design.trials[trial][factor] == level).collect();
            trials
                .iter()
                .for_each(|&trial| weights[trial] += sign * sign_of_level / trials.len() as f64);
        }
    }
    let weighted = |instance: usize| design.instances[instance].1.iter().zip(&weights);
    let leads: Vec<f64> = (0..design.instances.len())
        .map(|instance| weighted(instance).map(|(response, weight)| weight * response.mean).sum())
        .collect();
    let [effect] = leads[..] else { return Measured::over(&leads, Assertion::Advantage) };
    // A lone instance has only the noise between its runs to be tested against.
    let error = weighted(0)
        .map(|(response, weight)| weight * weight * response.variance)
        .sum::<f64>()
        .sqrt();
    let interval = Some((effect - Z_95 * error, effect + Z_95 * error));
    Some(Measured {
        assertion: Assertion::Advantage,
        effect,
        interval,
        p: (error > 0.0).then(|| two_sided_p(effect / error)),
    })
}
