//! The rule that turns evidence into a verdict. It was fixed before the replication was run.

use serde::{Deserialize, Serialize};

/// The level of significance, after Holm's correction.
const LEVEL: f64 = 0.05;
/// Gaps that differ by less than this many percentage points are as good as equal.
pub(super) const MARGIN: f64 = 0.01;

/// The rule in words, for every page that shows a verdict.
pub(crate) fn in_words() -> String {
    format!(
        "Each instance counts once. The effect is the mean advantage in percentage points of gap, with a 95% t interval; \
         p is from Wilcoxon's two-sided test, Holm-corrected among the paper's claims or among ours. A claim holds if \
         p < {LEVEL} and the interval lies above zero. It fails if p < {LEVEL} and the interval lies below zero, or if \
         the interval lies within ±{MARGIN}, so that there is no advantage to speak of. \"At least as good\" also holds \
         whenever the interval lies above -{MARGIN}. Anything else is inconclusive, as a claim can be that wins \
         on every instance but owes its mean to one. A time claim's effect is the \
         geometric mean ratio, tested against the claimed one."
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Holds,
    Fails,
    Inconclusive,
}

impl Verdict {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Inconclusive => "inconclusive",
        }
    }
}

/// What a claim asserts of an effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Assertion {
    /// It is above zero, by more than a margin if that is to matter.
    Advantage,
    /// It is not below zero by more than the margin.
    NoDisadvantage,
    /// It is above zero, on a scale that has no margin.
    Threshold,
}

pub(super) fn decide(
    assertion: Assertion,
    interval: Option<(f64, f64)>,
    corrected_p: Option<f64>,
) -> Verdict {
    let Some((low, high)) = interval else { return Verdict::Inconclusive };
    let is_significant = corrected_p.is_some_and(|p| p < LEVEL);
    if (is_significant && low > 0.0) || (assertion == Assertion::NoDisadvantage && low > -MARGIN) {
        Verdict::Holds
    } else if (is_significant && high < 0.0)
        || (assertion == Assertion::Advantage && low > -MARGIN && high < MARGIN)
    {
        Verdict::Fails
    } else {
        Verdict::Inconclusive
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{Fails, Holds, Inconclusive};
    use super::*;

    #[test]
    fn the_rule_as_it_is_written() {
        for (interval, p, verdicts) in [
            (Some((0.2, 0.9)), Some(0.01), [Holds, Holds, Holds]),
            (Some((0.2, 0.9)), Some(0.2), [Inconclusive, Holds, Inconclusive]),
            (Some((-0.9, -0.2)), Some(0.01), [Fails, Fails, Fails]),
            (Some((-0.9, -0.2)), Some(0.2), [Inconclusive; 3]),
            (Some((-0.3, 0.9)), Some(0.01), [Inconclusive; 3]),
            (Some((0.0, 0.0)), None, [Fails, Holds, Inconclusive]),
            (None, Some(0.01), [Inconclusive; 3]),
        ] {
            assert_eq!(
                [Assertion::Advantage, Assertion::NoDisadvantage, Assertion::Threshold]
                    .map(|assertion| decide(assertion, interval, p)),
                verdicts
            );
        }
    }
}
