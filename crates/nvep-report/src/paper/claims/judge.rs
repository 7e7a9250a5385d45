//! Measures each claim on the evidence, and applies the rule.

use std::collections::BTreeMap;

use nvep_harness::stats::{hodges_lehmann, holm, is_tie, mean, mean_interval, signed_rank};
use serde::{Deserialize, Serialize};

use super::evidence::{CLOSEST_READING, Evidence, InstanceResult};
use super::list::{Claim, TIME_CLAIM, against_controls, main_claims};
use super::rule::{Dependence, Verdict, decide};
use crate::study::design::{InstanceResponses, Response, Responses};

/// A verdict with its numbers. Effects are in percentage points, and positive if they favour the
/// claim. The effect of a claim about time is a ratio.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Judgement {
    pub(crate) verdict: Verdict,
    /// The mean, with its t interval.
    pub(crate) effect: f64,
    pub(crate) interval: Option<(f64, f64)>,
    /// The Hodges-Lehmann estimate, with its interval. Release 0.1.0 had neither.
    #[serde(default)]
    pub(crate) estimate: Option<f64>,
    #[serde(default)]
    pub(crate) estimate_interval: Option<(f64, f64)>,
    pub(crate) p: Option<f64>,
    pub(crate) p_holm: Option<f64>,
    /// What the verdict depends on. It follows from the other fields, so reading a summary derives it.
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub(crate) fragile: Vec<Dependence>,
}

impl Judgement {
    /// The effect and the interval that the verdict rests on.
    pub(crate) fn deciding_effect(&self) -> (f64, Option<(f64, f64)>) {
        self.estimate
            .map_or((self.effect, self.interval), |estimate| (estimate, self.estimate_interval))
    }
}

/// The judgements by [`Claim::id`]. A claim with no evidence is absent.
pub(crate) type Judgements = BTreeMap<String, Judgement>;

struct Measurement {
    mean: f64,
    t_interval: Option<(f64, f64)>,
    estimate: f64,
    interval: Option<(f64, f64)>,
    p: Option<f64>,
    favours: bool,
}

impl Measurement {
    /// Measures a claim from the advantage on each instance.
    fn over(advantages: &[f64]) -> Option<Self> {
        // Gaps are percentages of the reference, so 100 is the scale on which rounding is a tie.
        let pairs: Vec<(f64, f64)> =
            advantages.iter().map(|advantage| (100.0 + advantage, 100.0)).collect();
        let cleaned: Vec<f64> = advantages
            .iter()
            .map(|&advantage| if is_tie(100.0 + advantage, 100.0) { 0.0 } else { advantage })
            .collect();
        let (test, shift) = (signed_rank(&pairs), hodges_lehmann(&cleaned)?);
        Some(Self {
            mean: mean(advantages.iter().copied()),
            t_interval: mean_interval(advantages),
            estimate: shift.estimate,
            interval: shift.interval,
            p: test.p(),
            favours: test.r_plus > test.r_minus,
        })
    }

    fn judgement(&self, claim: Claim, verdict: Verdict, p_holm: Option<f64>) -> Judgement {
        let shown = |value: f64| match claim {
            Claim::Slower(..) => claim.neutral_effect() * libm::exp(value),
            _ => value,
        };
        let ends =
            |interval: Option<(f64, f64)>| interval.map(|(low, high)| (shown(low), shown(high)));
        Judgement {
            verdict,
            effect: shown(self.mean),
            interval: ends(self.t_interval),
            estimate: Some(shown(self.estimate)),
            estimate_interval: ends(self.interval),
            p: self.p,
            p_holm,
            fragile: Vec::new(),
        }
    }
}

/// Judges every claim on these instances.
pub(crate) fn judge(evidence: &Evidence, instances: &[usize]) -> Judgements {
    let is_testable = |claim: Claim| evidence.is_printed || claim != TIME_CLAIM;
    let mut judgements = Judgements::new();
    for family in [main_claims(), against_controls()] {
        let measured: Vec<(Claim, Measurement)> = family
            .into_iter()
            .filter_map(|claim| Some((claim, measure(claim, evidence, instances)?)))
            .collect();
        let p_values = measured
            .iter()
            .map(|(claim, measurement)| measurement.p.filter(|_| is_testable(*claim)));
        for ((claim, measurement), p_holm) in
            measured.iter().zip(holm(&p_values.collect::<Vec<_>>()))
        {
            let verdict = if is_testable(*claim) {
                decide(*claim, measurement.interval, p_holm, measurement.favours)
            } else {
                Verdict::Untestable
            };
            judgements.insert(claim.id(), measurement.judgement(*claim, verdict, p_holm));
        }
    }
    judgements
}

/// Judges the main claims with the closest reading of the four fireworks algorithms, if they were run.
pub(crate) fn judge_closest_reading(evidence: &Evidence, instances: &[usize]) -> Judgements {
    if !evidence.has_closest_reading() {
        return Judgements::new();
    }
    let mut varied = evidence.with_variant(CLOSEST_READING);
    // The design ran only with the default reading.
    varied.design = None;
    let (mut judgements, ids) =
        (judge(&varied, instances), Vec::from_iter(main_claims().into_iter().map(Claim::id)));
    judgements.retain(|id, _| ids.contains(id));
    judgements
}

fn measure(claim: Claim, evidence: &Evidence, instances: &[usize]) -> Option<Measurement> {
    let paired = |one, other, advantage: &dyn Fn(InstanceResult, InstanceResult) -> Option<f64>| {
        let on = |&instance: &usize| {
            advantage(evidence.result(one, instance)?, evidence.result(other, instance)?)
        };
        Measurement::over(
            &instances
                .iter()
                .filter_map(on)
                .filter(|advantage| advantage.is_finite())
                .collect::<Vec<_>>(),
        )
    };
    match claim {
        Claim::Beats(one, other) | Claim::AsGood(one, other) => {
            paired(one, other, &|one, other| Some(other.gap - one.gap))
        }
        Claim::VariesLess(one, other) => paired(one, other, &|one, other| {
            Some(other.deviation_percent? - one.deviation_percent?)
        }),
        Claim::Slower(one, other, factor) => paired(one, other, &|one, other| {
            Some(libm::log(one.seconds? / other.seconds? / f64::from(factor)))
        }),
        Claim::MattersMost(factor) => {
            let design =
                evidence.design_on(instances).filter(|_| evidence.has_design_of_proposed)?;
            lead_in_range(&design, factor)
        }
    }
}

/// The factor's range minus the greatest other range. With the extreme levels fixed by the pooled
/// means, that is a weighted sum of the trials, which each instance gives a value for.
fn lead_in_range(design: &Responses, factor: &str) -> Option<Measurement> {
    let claimed = design.factors.iter().position(|other| other.name == factor)?;
    let effects = design.effects();
    let rival = (0..effects.len())
        .filter(|&other| other != claimed)
        .max_by(|&a, &b| effects[a].range.total_cmp(&effects[b].range))?;
    let mut weights = vec![0.0; design.trials.len()];
    for (factor, sign) in [(claimed, 1.0), (rival, -1.0)] {
        let means = &effects[factor].level_means();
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
    let lead = |InstanceResponses { responses, .. }: &InstanceResponses| {
        Response::weighted(responses.iter().copied().zip(weights.iter().copied()))
    };
    let leads: Vec<Response> = design.instances.iter().map(lead).collect();
    let [lead] = leads[..] else {
        return Measurement::over(&leads.iter().map(|lead| lead.mean).collect::<Vec<_>>());
    };
    // With one instance, the test can only use the variance between its runs.
    Some(Measurement {
        mean: lead.mean,
        t_interval: lead.interval(),
        estimate: lead.mean,
        interval: lead.interval(),
        p: lead.error.and_then(|noise| noise.p_value(lead.mean)),
        favours: lead.mean > 0.0,
    })
}
