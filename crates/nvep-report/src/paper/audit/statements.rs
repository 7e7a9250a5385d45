//! What the paper's text says about its tables, from `data/statements.toml`.

use nvep_harness::stats::mean;
use nvep_problem::{Error, Result};
use serde::Deserialize;

use super::check::{Check, FindingKind};
use super::significance;
use crate::paper::printed::{PROPOSED, PrintedNumber, PrintedTables, Quantity, display_name};
use crate::render::or_none;

#[derive(Deserialize)]
struct File {
    statement: Vec<LocatedStatement>,
}

/// A statement with its place in the paper.
#[derive(Deserialize)]
struct LocatedStatement {
    place: String,
    #[serde(flatten)]
    statement: Statement,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Statement {
    /// The range of the instances' sizes.
    Sizes { least: usize, greatest: usize },
    /// The levels that the DOE picks.
    Chosen { levels: Vec<f64> },
    /// How often one solver is below, equal to or above another.
    Count { of: Quantity, solver: String, is: Relation, rival: String, count: usize },
    /// How often a solver takes a position among a table's solvers.
    Ranked { table: usize, solver: String, position: usize, count: usize },
    /// The solvers by their average, the smallest first.
    Ascending { of: Quantity, solvers: Vec<String> },
    /// A value that the text quotes from a table.
    Quoted { of: Quantity, solver: String, instance: String, value: f64 },
    /// An extreme of a solver's ratios to the proposed algorithm.
    Ratio { of: Quantity, solver: String, extreme: Extreme, value: f64 },
    /// How many rivals the proposed algorithm beats at a level.
    Significant { level: f64, count: usize },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Relation {
    Below,
    Equal,
    Above,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Extreme {
    Least,
    Greatest,
}

pub(super) fn check(printed: &PrintedTables) -> Result<Vec<Check>> {
    let file: File =
        toml::from_str(include_str!("../../../data/statements.toml")).map_err(Error::failure)?;
    file.statement
        .iter()
        .map(|LocatedStatement { place, statement }| statement.check(place, printed))
        .collect()
}

fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Statement {
    fn check(&self, place: &str, printed: &PrintedTables) -> Result<Check> {
        let values = |solver: &str, quantity: &Quantity| {
            Ok::<_, Error>(printed.first(solver, *quantity)?.values())
        };
        Ok(match self {
            Self::Sizes { least, greatest } => {
                let sizes = printed.sizes();
                let span = |ends: [Option<&usize>; 2]| {
                    listed(ends.into_iter().flatten()).replace(", ", " to ")
                };
                let outside = printed
                    .instances()
                    .iter()
                    .zip(&sizes)
                    .filter(|(_, size)| !(least..=greatest).contains(size));
                let check = Check::equal(
                    place,
                    "vehicles in an instance".into(),
                    span([Some(least), Some(greatest)]),
                    span([sizes.iter().min(), sizes.iter().max()]),
                );
                check.with_consequence(format!(
                    "These instances are outside the printed range: {}.",
                    listed(outside.map(|(label, _)| label))
                ))
            }
            Self::Chosen { levels } => {
                let best = printed.responses()?.best_setting();
                Check::equal(
                    place,
                    "the levels that Table 3 favours".into(),
                    listed(levels),
                    listed(best),
                )
                .with_consequence("The later tables do not use the best setting.")
                .changing("the best setting")
            }
            Self::Count { of, solver, is, rival, count } => {
                let (words, relation): (_, fn(&f64, &f64) -> bool) = match is {
                    Relation::Below => ("is below", f64::lt),
                    Relation::Equal => ("equals", f64::eq),
                    Relation::Above => ("is above", f64::gt),
                };
                let found = values(solver, of)?
                    .iter()
                    .zip(values(rival, of)?)
                    .filter(|(value, other)| relation(value, other))
                    .count();
                let subject = format!(
                    "instances where {}'s {} {words} {}'s",
                    display_name(solver),
                    of.noun(),
                    display_name(rival)
                );
                check_count(place, subject, *count, found)
            }
            Self::Ranked { table: number, solver, position, count } => {
                let table = printed.table(*number);
                let has_position = |(row, number): &(&Vec<PrintedNumber>, PrintedNumber)| {
                    row.iter().filter(|other| other.value > number.value).count() + 1 == *position
                };
                let found =
                    table.rows.iter().zip(table.column(solver)).filter(has_position).count();
                let subject = format!(
                    "instances where {} has rank {position} in Table {number}",
                    display_name(solver)
                );
                check_count(place, subject, *count, found)
            }
            Self::Ascending { of, solvers } => {
                let mut averages = solvers
                    .iter()
                    .map(|solver| Ok((mean(values(solver, of)?), display_name(solver))))
                    .collect::<Result<Vec<_>>>()?;
                let stated = listed(averages.iter().map(|average| &average.1));
                averages.sort_by(|a, b| a.0.total_cmp(&b.0));
                let check = Check::equal(
                    place,
                    format!("solvers in order of increasing {}", of.noun()),
                    stated,
                    listed(averages.iter().map(|average| &average.1)),
                );
                let conclusion = match of {
                    Quantity::Seconds => "the ranking of the algorithms by time",
                    _ => "the ranking of the algorithms by distance",
                };
                check.changing(conclusion).with_consequence(format!(
                    "The ranking in the text is wrong. The averages over the instances are {}.",
                    listed(averages.iter().map(|(average, name)| format!("{name} {average:.3}")))
                ))
            }
            Self::Quoted { of, solver, instance, value } => {
                let row = printed.row_of(instance)?;
                let owner = printed
                    .measured()
                    .find(|column| column.quantity == *of && column.values()[row] == *value);
                let check = Check::equal(
                    place,
                    format!("{}'s {} on {instance}", display_name(solver), of.noun()),
                    value,
                    values(solver, of)?[row],
                );
                check.with_consequence(owner.map_or(
                    "No table prints the quoted number.".to_owned(),
                    |owner| {
                        format!(
                            "The quoted number belongs to {} in Table {}.",
                            display_name(owner.solver),
                            owner.table.number
                        )
                    },
                ))
            }
            Self::Ratio { of, solver, extreme, value } => {
                let (word, pick): (_, fn(f64, f64) -> f64) = match extreme {
                    Extreme::Least => ("least", f64::min),
                    Extreme::Greatest => ("greatest", f64::max),
                };
                let base = printed.first(PROPOSED, *of)?;
                let found = values(solver, of)?
                    .iter()
                    .zip(base.values())
                    .map(|(value, base)| value / base)
                    .fold(f64::NAN, pick);
                let (name, proposed) = (display_name(solver), display_name(PROPOSED));
                // The numbers divided have five or six digits.
                let agrees = (found - value).abs() <= 0.0005 + 3e-5 * value;
                let check = Check::new(
                    place,
                    format!("{word} ratio of {name}'s {} to {proposed}'s", of.noun()),
                    value,
                    format!("{found:.3}"),
                    agrees,
                );
                check.with_consequence(format!(
                    "With Table {}'s {proposed} column, the ratio is {} than printed.",
                    base.table.number,
                    if found < *value { "smaller" } else { "larger" }
                ))
            }
            Self::Significant { level, count } => {
                let tests = significance::recompute(printed, &[])?;
                let ahead = tests.iter().filter(|(_, test)| test.r_plus > test.r_minus);
                let (beaten, undecided): (Vec<_>, Vec<_>) =
                    ahead.partition(|(_, test)| test.p_normal.is_some_and(|p| p < *level));
                let check = Check::equal(
                    place,
                    format!("rivals that {} beats at the {level} level", display_name(PROPOSED)),
                    count,
                    beaten.len(),
                );
                let undecided: Vec<String> =
                    undecided.iter().map(|(rival, _)| display_name(rival)).collect();
                let undecided = or_none(&undecided, ", ");
                check.changing(significance::CONCLUSION).with_consequence(format!(
                    "{} is also better than {undecided}, but not significantly.",
                    display_name(PROPOSED)
                ))
            }
        })
    }
}

/// Checks a statement of the form "this is so on `stated` instances".
fn check_count(place: &str, subject: String, stated: usize, found: usize) -> Check {
    let check = Check::equal(place, subject, stated, found);
    if found > stated {
        check.with_kind(FindingKind::Oddity).with_consequence(
            "The text understates what its table shows. The statement is true if it means \"at least\".",
        )
    } else {
        check.with_consequence("The text overstates what its table shows.")
    }
}
