//! The claims that are judged. They are our selection from the paper's abstract and results.

use crate::paper::printed::display_name;
use crate::render::table::Cell;

/// The paper's eleven algorithms, and TBVLS with the same budget as the others.
pub(crate) const ALGORITHMS: [&str; 12] = [
    "fwa",
    "dynfwa",
    "edfwa",
    "mfwa",
    "h1",
    "h2",
    "h3",
    "h4",
    "pso",
    "wwo",
    "tbvls",
    "tbvls-budgeted",
];
/// Our simple solvers, which show what the algorithms add.
pub(crate) const CONTROLS: [&str; 3] = ["random", "hill", "priority"];

/// A claim about two solvers, given by their labels, or about a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    Beats(&'static str, &'static str),
    /// The first solver's runs have the smaller standard deviation.
    VariesLess(&'static str, &'static str),
    AsGood(&'static str, &'static str),
    /// The first solver is slower by at least this factor.
    Slower(&'static str, &'static str, u8),
    /// The parameter's range of level means is the greatest of the design.
    MattersMost(&'static str),
}

use Claim::{AsGood, Beats, MattersMost, Slower, VariesLess};

/// This claim depends on when the authors' TBVLS stopped, which the paper does not say.
pub(crate) const TIME_CLAIM: Claim = Slower("tbvls", "mfwa", 55);
/// Section 3.2.1 says "about three times", for which we accept two times or more.
const DYNFWA_TIME_CLAIM: Claim = Slower("dynfwa", "mfwa", 2);

pub(crate) const PAPER_CLAIMS: [Claim; 15] = [
    Beats("edfwa", "fwa"),
    Beats("edfwa", "dynfwa"),
    DYNFWA_TIME_CLAIM,
    Beats("mfwa", "fwa"),
    Beats("mfwa", "edfwa"),
    VariesLess("mfwa", "edfwa"),
    AsGood("mfwa", "h1"),
    AsGood("mfwa", "h2"),
    AsGood("mfwa", "h3"),
    AsGood("mfwa", "h4"),
    Beats("mfwa", "pso"),
    Beats("mfwa", "wwo"),
    Beats("tbvls", "mfwa"),
    TIME_CLAIM,
    MattersMost("population"),
];

/// What remains of the claims on TBVLS when it gets a budget. The paper does not make these.
pub(crate) const EQUAL_BUDGET_CLAIMS: [Claim; 2] =
    [Beats("tbvls-budgeted", "mfwa"), Slower("tbvls-budgeted", "mfwa", 55)];

/// The paper's claims, then the two at equal budget: one family for Holm's correction.
pub(crate) fn main_claims() -> Vec<Claim> {
    [&PAPER_CLAIMS[..], &EQUAL_BUDGET_CLAIMS].concat()
}

/// Our own claims, of each algorithm against each control: the other family for Holm's correction.
pub(crate) fn against_controls() -> Vec<Claim> {
    ALGORITHMS
        .into_iter()
        .flat_map(|algorithm| CONTROLS.map(|control| Beats(algorithm, control)))
        .collect()
}

pub(crate) fn all_claims() -> Vec<Claim> {
    [main_claims(), against_controls()].concat()
}

impl Claim {
    /// The effect that neither favours nor contradicts the claim.
    pub(super) fn neutral_effect(self) -> f64 {
        if let Slower(.., factor) = self { factor.into() } else { 0.0 }
    }

    /// Whether the claim compares the solver with that label.
    pub(super) fn is_about(self, solver: &str) -> bool {
        match self {
            Beats(one, other)
            | VariesLess(one, other)
            | AsGood(one, other)
            | Slower(one, other, _) => [one, other].contains(&solver),
            MattersMost(_) => false,
        }
    }

    /// Whether the claim says that the solver with that label is good.
    pub(crate) fn favours(self, solver: &str) -> bool {
        matches!(self, Beats(one, _) | VariesLess(one, _) | AsGood(one, _) if one == solver)
    }

    /// The claim's key in `summary.json`.
    pub(crate) fn id(self) -> String {
        match self {
            Beats(one, other) => format!("{one}-beats-{other}"),
            VariesLess(one, other) => format!("{one}-steadier-than-{other}"),
            AsGood(one, other) => format!("{one}-as-good-as-{other}"),
            Slower(one, other, _) => format!("{one}-slower-than-{other}"),
            MattersMost(factor) => format!("{factor}-matters-most"),
        }
    }

    pub(crate) fn sentence(self) -> String {
        let join = |one, verb: &str, other| {
            format!("{} {verb} {}", display_name(one), display_name(other))
        };
        match self {
            Beats(one, other) => join(one, "beats", other),
            VariesLess(one, other) => join(one, "varies less between runs than", other),
            AsGood(one, other) => join(one, "is at least as good as", other),
            Slower(one, other, _) if self == DYNFWA_TIME_CLAIM => {
                join(one, "takes about three times as long as", other)
            }
            Slower(one, other, factor) => {
                join(one, &format!("is at least {factor} times slower than"), other)
            }
            MattersMost(factor) => format!("{factor} size is the most important parameter"),
        }
    }

    /// The sentence as a cell. CSV files keep the released wording, by which programs select rows.
    pub(crate) fn cell(self) -> Cell {
        let key = match self {
            VariesLess(one, other) => {
                format!("{} spreads less than {}", display_name(one), display_name(other))
            }
            MattersMost(factor) => format!("{factor} size matters most in the DOE"),
            _ => self.sentence(),
        };
        Cell::named(&key, self.sentence())
    }
}
