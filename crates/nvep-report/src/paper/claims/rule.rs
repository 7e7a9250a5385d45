//! The rule that turns evidence into a verdict, and the one that compares sizes of effects.

use serde::{Deserialize, Serialize};

use super::list::Claim;

/// The level of significance, after Holm's correction.
pub(crate) const LEVEL: f64 = 0.05;
/// With fewer fleets, no signed-rank test can be significant at that level.
pub(crate) const MIN_FLEETS: usize = 6;
/// Gaps that differ by less than this many percentage points are as good as equal.
const MARGIN: f64 = 0.01;
/// Effects within this factor of each other are of the same size.
const SAME_SIZE: f64 = 2.0;

/// The rule in words, for every page that shows a verdict.
pub(crate) fn in_words() -> Vec<String> {
    vec![
        "Take the claim “MFWA beats PSO”. On each fleet, we subtract MFWA's mean gap from PSO's. The \
         effect is the Hodges-Lehmann estimate of these differences, in percentage points, and a \
         positive effect favours the claim. Its 95% interval needs at least six fleets."
            .to_owned(),
        "The p-value is from Wilcoxon's two-sided signed-rank test. In each group of fleets, Holm's \
         correction is applied once to the claims, and once to our comparisons with the controls."
            .to_owned(),
        format!(
            "If p < {LEVEL}, a claim holds if the test favours it and no part of the interval is below \
             zero. It fails if the test is against it and no part of the interval is above zero. \
             Otherwise, “A is at least as good as B” holds if the interval is above -{MARGIN}. Every \
             other result is inconclusive."
        ),
        "For “varies less”, we subtract standard deviations, in percent of the optimum. For a claim \
         about time, we test the logarithm of the ratio of the times against the claimed factor; for \
         “about three times”, a factor of two is enough."
            .to_owned(),
        "For “the most important parameter”, we take the range of the mean gaps over the population \
         sizes, and subtract the largest such range of another parameter. A design on one fleet is \
         tested with the variation between runs, which for the paper comes from Table 5. The same data \
         choose and test the best and worst levels, so this p-value is somewhat too small."
            .to_owned(),
        "We changed the rule twice after we saw results. It first used the t interval of the mean \
         difference, so that a solver could win on every fleet and still be inconclusive. It also let \
         “A beats B” fail if both were almost equal, even if A never lost."
            .to_owned(),
        "A verdict is fragile if another analysis of the same runs changes it. Pooling: each fleet \
         size is judged alone; the sorted and the confirmation fleets do not get this check. Rule: the \
         t interval is used. Correction: Holm's correction is left out, or is replaced by Bonferroni's."
            .to_owned(),
    ]
}

/// How an effect of ours compares with the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EffectSize {
    Same,
    Larger,
    Smaller,
    Opposite,
}

impl EffectSize {
    pub(crate) fn of(ours: f64, printed: f64) -> Self {
        match () {
            () if ours * printed < 0.0 => Self::Opposite,
            () if ours.abs() > SAME_SIZE * printed.abs() => Self::Larger,
            () if SAME_SIZE * ours.abs() < printed.abs() => Self::Smaller,
            () => Self::Same,
        }
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::Larger => "larger",
            Self::Smaller => "smaller",
            Self::Opposite => "opposite",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Holds,
    Fails,
    Inconclusive,
    /// Our runs cannot test the claim.
    Untestable,
}

impl Verdict {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Inconclusive => "inconclusive",
            Self::Untestable => "untestable",
        }
    }
}

/// A choice in the analysis that a fragile verdict depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dependence {
    /// One fleet size alone gives another verdict.
    Pooling,
    /// The t interval of the mean gives another verdict.
    Rule,
    /// No correction for multiple tests, or Bonferroni's, gives another verdict.
    Correction,
}

impl Dependence {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Pooling => "pooling",
            Self::Rule => "rule",
            Self::Correction => "correction",
        }
    }
}

/// `interval` is zero at the neutral effect, and `favours` is whether the test's statistic is on
/// the claim's side.
pub(super) fn decide(
    claim: Claim,
    interval: Option<(f64, f64)>,
    corrected_p: Option<f64>,
    favours: bool,
) -> Verdict {
    let Some((low, high)) = interval else { return Verdict::Inconclusive };
    let is_significant = corrected_p.is_some_and(|p| p < LEVEL);
    match claim {
        _ if is_significant && favours && low >= 0.0 => Verdict::Holds,
        _ if is_significant && !favours && high <= 0.0 => Verdict::Fails,
        Claim::AsGood(..) if low > -MARGIN => Verdict::Holds,
        _ => Verdict::Inconclusive,
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{Fails, Holds, Inconclusive};
    use super::*;

    #[test]
    fn the_rule_as_it_is_written() {
        let cases = [
            (Some((0.2, 0.9)), Some(0.01), true, [Holds; 3]),
            (Some((0.0, 0.9)), Some(0.01), true, [Holds; 3]),
            (Some((0.2, 0.9)), Some(0.2), true, [Inconclusive, Holds, Inconclusive]),
            (Some((-0.9, -0.2)), Some(0.01), false, [Fails; 3]),
            (Some((-0.9, -0.2)), Some(0.2), false, [Inconclusive; 3]),
            (Some((-0.3, 0.9)), Some(0.01), true, [Inconclusive; 3]),
            (Some((0.0, 0.0)), None, false, [Inconclusive, Holds, Inconclusive]),
            (Some((0.0, 0.005)), Some(0.1), true, [Inconclusive, Holds, Inconclusive]),
            (None, Some(0.01), true, [Inconclusive; 3]),
        ];
        let is_wrong = |&(interval, p, favours, verdicts): &(_, _, _, [Verdict; 3])| {
            let claims =
                [Claim::Beats("a", "b"), Claim::AsGood("a", "b"), Claim::Slower("a", "b", 2)];
            claims.map(|claim| decide(claim, interval, p, favours)) != verdicts
        };
        assert_eq!(Vec::from_iter(cases.into_iter().filter(is_wrong)), []);
    }

    #[test]
    fn sizes_within_a_factor_of_two_are_the_same() {
        let words = [-1.0, 0.0, 1.4, 1.5, 6.0, 6.1].map(|ours| EffectSize::of(ours, 3.0).word());
        assert_eq!(words, ["opposite", "smaller", "smaller", "same", "same", "larger"]);
    }
}
