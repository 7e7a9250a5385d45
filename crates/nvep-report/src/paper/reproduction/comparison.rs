//! The sentence under a table, which says what agrees with the paper and what does not.

use nvep_harness::stats::is_tie;

use crate::render::and_list;

pub(super) struct Comparison {
    /// `None` if nothing that was measured can be compared.
    pub(super) agrees: Option<bool>,
    /// Without its full stop, so that a clause can be added.
    pub(super) sentence: String,
}

impl Comparison {
    pub(super) fn remark(sentence: impl Into<String>) -> Self {
        Self { agrees: None, sentence: sentence.into() }
    }
}

/// Something that both we and the paper rank. The smaller value comes first.
pub(super) struct Ranked {
    pub(super) name: String,
    pub(super) printed: f64,
    pub(super) ours: f64,
}

/// What a ranking is by.
#[derive(Clone, Copy)]
pub(super) struct Criterion {
    direction: &'static str,
    is_ahead_of: &'static str,
    /// Two printed values are compared only if they differ by more than this factor.
    least_factor: f64,
}

pub(super) const BY_QUALITY: Criterion = Criterion {
    direction: "by mean gap, best first",
    is_ahead_of: "is better than",
    least_factor: 1.0,
};
/// Noise in our timings would decide the order of algorithms that are about equally fast.
pub(super) const BY_TIME: Criterion =
    Criterion { direction: "fastest first", is_ahead_of: "is faster than", least_factor: 1.5 };
pub(super) const BY_IMPORTANCE: Criterion = Criterion {
    direction: "most important first",
    is_ahead_of: "matters more than",
    least_factor: 1.0,
};

/// The names in the order of `value`, such as "A, B = C".
fn order(items: &[Ranked], value: fn(&Ranked) -> f64) -> String {
    let mut sorted = Vec::from_iter(items);
    sorted.sort_by(|one, other| value(one).total_cmp(&value(other)));
    let groups = sorted.chunk_by(|one, other| is_tie(value(one), value(other)));
    let names =
        |group: &[&Ranked]| Vec::from_iter(group.iter().map(|item| &*item.name)).join(" = ");
    Vec::from_iter(groups.map(names)).join(", ")
}

pub(super) fn compare_rankings(items: &[Ranked], criterion: Criterion) -> Comparison {
    let Criterion { direction, is_ahead_of, least_factor } = criterion;
    let (mut reversals, mut has_new_tie) = (Vec::new(), false);
    for item in items {
        let printed_ahead =
            items.iter().filter(|other| least_factor * other.printed < item.printed);
        let (tied, others): (Vec<_>, Vec<_>) =
            printed_ahead.partition(|other| is_tie(other.ours, item.ours));
        has_new_tie |= !tied.is_empty();
        let passed = others.iter().filter(|other| item.ours < other.ours);
        let passed = Vec::from_iter(passed.map(|other| other.name.clone()));
        if !passed.is_empty() {
            reversals.push(format!("{} {is_ahead_of} {}", item.name, and_list(&passed)));
        }
    }
    let (printed, ours) = (order(items, |item| item.printed), order(items, |item| item.ours));
    let both = format!("({direction}): the paper has {printed}, and we have {ours}");
    let agrees = reversals.is_empty() && !has_new_tie;
    let sentence = match () {
        () if printed == ours => {
            format!("Same ranking ({direction}): the paper and we have {ours}")
        }
        () if agrees => format!(
            "Almost the same ranking {both}, which swaps only algorithms that are close in the paper"
        ),
        () if reversals.is_empty() => format!("Different ranking {both}"),
        () => {
            format!("Different ranking {both}; unlike in the paper, {}", reversals.join(", and "))
        }
    };
    Comparison { agrees: Some(agrees), sentence }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compared(ours: [f64; 3], criterion: Criterion) -> (bool, String) {
        let items = [("A", 1.0), ("B", 1.2), ("C", 4.0)].into_iter().zip(ours);
        let items =
            items.map(|((name, printed), ours)| Ranked { name: name.into(), printed, ours });
        let Comparison { agrees, sentence } = compare_rankings(&Vec::from_iter(items), criterion);
        (agrees.unwrap(), sentence)
    }

    #[test]
    fn a_ranking_agrees_unless_a_pair_is_reversed_or_tied() {
        for (ours, criterion, agrees, words) in [
            ([5.0, 6.0, 7.0], BY_QUALITY, true, "the paper and we have A, B, C"),
            (
                [6.0, 5.0, 7.0],
                BY_QUALITY,
                false,
                "we have B, A, C; unlike in the paper, B is better than A",
            ),
            (
                [6.0, 5.0, 7.0],
                BY_TIME,
                true,
                "we have B, A, C, which swaps only algorithms that are close in the paper",
            ),
            ([6.0, 5.0, 4.0], BY_TIME, false, "unlike in the paper, C is faster than A and B"),
            ([0.0, 0.0, 7.0], BY_QUALITY, false, "and we have A = B, C"),
        ] {
            let (found, sentence) = compared(ours, criterion);
            assert!(found == agrees && sentence.ends_with(words), "{sentence}");
        }
    }
}
