//! Table 11 from the printed means.

use nvep_harness::stats::{SignedRank, signed_rank};
use nvep_problem::Result;

use super::check::Check;
use crate::paper::printed::{PROPOSED, PrintedNumber, PrintedTables, Quantity, display_name};
use crate::render::table::number;

pub(super) const CONCLUSION: &str = "which rivals MFWA beats significantly";
/// The levels at which the paper draws its conclusions.
const LEVELS: [f64; 2] = [0.05, 0.01];

/// The proposed algorithm against each rival of Table 11, without the rows `left_out`.
pub(super) fn recompute<'a>(
    printed: &'a PrintedTables,
    left_out: &[usize],
) -> Result<Vec<(&'a str, SignedRank)>> {
    let proposed = printed.first(PROPOSED, Quantity::Mean)?.values();
    let test = |rival| {
        let pairs = proposed.iter().copied().zip(printed.first(rival, Quantity::Mean)?.values());
        let kept =
            pairs.enumerate().filter(|(row, _)| !left_out.contains(row)).map(|(_, pair)| pair);
        Ok((rival, signed_rank(&kept.collect::<Vec<_>>())))
    };
    printed.table(11).labels.iter().map(String::as_str).map(test).collect()
}

pub(super) fn check(printed: &PrintedTables) -> Result<Vec<Check>> {
    let (table, mut checks) = (printed.table(11), Vec::new());
    for (((rival, test), row), p) in
        recompute(printed, &[])?.into_iter().zip(&table.rows).zip(table.column("p_value"))
    {
        let rival = display_name(rival);
        let show = |[wins, ties, losses, r_plus, r_minus]: [f64; 5]| {
            format!("{wins}/{ties}/{losses}, {r_plus}, {r_minus}")
        };
        let [wins, ties, losses] = [test.wins, test.ties, test.losses].map(|count| count as f64);
        let (printed, recomputed) = (
            std::array::from_fn(|column| row[column].value),
            [wins, ties, losses, test.r_plus, test.r_minus],
        );
        let counts = Check::equal(
            "Table 11",
            format!("w/t/l, R+ and R- against {rival}"),
            show(printed),
            show(recomputed),
        );
        checks.extend([
            counts.with_consequence("These numbers do not follow from the printed means."),
            check_p(&rival, p, &test),
        ]);
    }
    Ok(checks)
}

fn check_p(rival: &str, printed: PrintedNumber, test: &SignedRank) -> Check {
    let subject = format!("p against {rival}");
    let (Some(p), Some(exact)) = (test.p_normal, test.p_exact) else {
        return Check::new("Table 11", subject, printed, "none", false)
            .with_consequence("Every pair of means is tied.");
    };
    let check = Check::new(
        "Table 11",
        subject,
        printed,
        format!("{} (exact {})", number::p_value(p), number::p_value(exact)),
        printed.is_rounding_of(p),
    );
    let one_sided = if test.r_plus > test.r_minus { p / 2.0 } else { 1.0 - p / 2.0 };
    let factor = [10.0, 100.0, 0.1, 0.01]
        .into_iter()
        .find(|factor| printed.value > 0.0 && printed.is_rounding_of(p / factor));
    // The last digit may have been cut off rather than rounded.
    let is_one_sided = (printed.value - one_sided).abs() < printed.unit();
    let cause = match factor {
        _ if is_one_sided => format!(
            "The printed number is the one-sided p, {one_sided:.4}, but the table's other p-values are two-sided."
        ),
        Some(factor) if factor > 1.0 => format!("The printed number is {factor} times too small."),
        Some(factor) => format!("The printed number is {:.0} times too large.", 1.0 / factor),
        None => "The number does not follow from the printed means.".to_owned(),
    };
    // A one-sided p only asks whether the proposed algorithm is the better one.
    let is_significant = |level: f64| p < level && (!is_one_sided || test.r_plus > test.r_minus);
    match LEVELS.into_iter().find(|&level| (printed.value < level) != is_significant(level)) {
        None => check.with_consequence(format!("{cause} No conclusion changes.")),
        Some(level) => check.changing(CONCLUSION).with_consequence(format!(
            "{cause} The difference between {} and {rival} {} significant at {level}.",
            display_name(PROPOSED),
            if p < level { "is" } else { "is not" }
        )),
    }
}
