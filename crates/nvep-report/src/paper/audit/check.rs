//! The result of one check.

use std::fmt;

use nvep_problem::message::count_of;
use serde::Serialize;

/// How serious and how certain a failed [`Check`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The paper's own numbers prove an error, and one of its conclusions changes.
    ChangesConclusion,
    /// The paper's own numbers prove an error, but no conclusion changes.
    OtherError,
    /// The number is surprising, but it may be chance or have a harmless cause.
    Oddity,
}

/// One printed number, or one set of them, beside the value that follows from the paper's other numbers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// Where the number is printed, such as `Table 11`.
    pub place: String,
    /// What the number is.
    pub subject: String,
    /// What the paper prints.
    pub printed: String,
    /// What follows from the paper's other numbers.
    pub recomputed: String,
    /// Whether the two agree, allowing for rounding.
    pub agrees: bool,
    /// The likely cause and what follows, where that can be computed.
    pub consequence: String,
    /// The kind of finding. `None` if the check agrees.
    pub kind: Option<FindingKind>,
    /// The conclusion that changes. Several checks can concern the same one.
    #[serde(skip)]
    pub(super) conclusion: Option<&'static str>,
}

impl Check {
    pub(super) fn new(
        place: &str,
        subject: String,
        printed: impl fmt::Display,
        recomputed: impl fmt::Display,
        agrees: bool,
    ) -> Self {
        Self {
            place: place.to_owned(),
            subject,
            printed: printed.to_string(),
            recomputed: recomputed.to_string(),
            agrees,
            consequence: String::new(),
            kind: (!agrees).then_some(FindingKind::OtherError),
            conclusion: None,
        }
    }

    /// A check that two values are written the same.
    pub(super) fn equal(
        place: &str,
        subject: String,
        printed: impl fmt::Display,
        recomputed: impl fmt::Display,
    ) -> Self {
        let agrees = printed.to_string() == recomputed.to_string();
        Self::new(place, subject, printed, recomputed, agrees)
    }

    /// Sets the kind of finding, if the check failed. The default is [`FindingKind::OtherError`].
    pub(super) fn with_kind(self, kind: FindingKind) -> Self {
        Self { kind: self.kind.and(Some(kind)), ..self }
    }

    /// Names the conclusion that changes, if the check failed.
    pub(super) fn changing(self, conclusion: &'static str) -> Self {
        let conclusion = (!self.agrees).then_some(conclusion);
        Self { conclusion, ..self.with_kind(FindingKind::ChangesConclusion) }
    }

    /// Adds the consequence, if the check failed.
    pub(super) fn with_consequence(self, consequence: impl Into<String>) -> Self {
        if self.agrees { self } else { Self { consequence: consequence.into(), ..self } }
    }
}

/// The `checks` that fail. If none fails, one check stands for all, and has `result` as its
/// recomputed value.
pub(super) fn failures_or_summary(
    subject: String,
    result: &str,
    mut checks: Vec<Check>,
) -> Vec<Check> {
    if let Some(first) = checks.first().filter(|_| checks.iter().all(|check| check.agrees)) {
        return vec![Check::new(
            &first.place,
            subject,
            count_of(checks.len(), "number"),
            result,
            true,
        )];
    }
    checks.retain(|check| !check.agrees);
    checks
}
