//! Where a file keeps its vehicles, judged from its first rows.

use super::headers::{Role, is_economy};
use super::number::looks_numeric;
use super::reader::FleetReader;
use super::rows::Row;
use crate::support::quoted;
use crate::{Error, Result};

/// The header must be within this many rows that are not blank.
pub(super) const HEAD_ROWS: usize = 200;

/// Columns are 0-based, lines 1-based.
#[derive(Clone, Debug)]
pub(super) enum Layout {
    /// A vehicle a row.
    Columns(Columns),
    /// A vehicle a column, as papers print instances: the lines of the labelled rows.
    Rows { fuel: usize, consumption: usize, name: Option<usize> },
}

#[derive(Clone, Debug)]
pub(super) struct Columns {
    pub(super) fuel: usize,
    pub(super) consumption: usize,
    pub(super) name: Option<usize>,
    pub(super) first_line: usize,
    /// The most cells that a row may have.
    pub(super) width: usize,
    pub(super) note: Option<String>,
}

impl Layout {
    /// The layout of a file with a header or with labelled rows.
    pub(super) fn labelled(head: &[Row], reader: &FleetReader) -> Result<Option<Self>> {
        let first_numbers = head.iter().position(|row| {
            numbers_in(row) >= 2 && !row.is_comment() && numbers_in(row) == row.filled()
        });
        let above_numbers = &head[..first_numbers.unwrap_or(head.len())];
        let mut found = None;
        for (index, row) in above_numbers.iter().enumerate().filter(|(_, row)| !row.is_comment()) {
            // A title can name both quantities too, so a header needs numbers right under it.
            if let Some(columns) = header(row, reader)? {
                let next = head[index + 1..].iter().find(|row| !row.is_comment());
                let fits = next.is_none_or(|next| numbers_in(next) > 0);
                found = Some(Self::Columns(columns));
                if fits {
                    break;
                }
            }
        }
        if found.is_none() {
            found = commented_header(head, reader)?.map(Self::Columns);
        }
        if found.is_none() { labelled_rows(head, reader) } else { Ok(found) }
    }

    /// The layout of a file of numbers alone, under titles at most.
    pub(super) fn bare(head: &[Row], reader: &FleetReader) -> Result<Option<Self>> {
        let is_title = |row: &Row| {
            row.filled() == 1
                && row.cells().any(|cell| {
                    cell.starts_with(char::is_alphabetic)
                        && !looks_numeric(cell)
                        && !cell.contains([',', ';', '\t'])
                })
        };
        let Some(first) = head.iter().find(|row| !row.is_comment() && !is_title(row)) else {
            return Ok(None);
        };
        let number = |flag: &Option<String>| flag.as_deref().and_then(column_number);
        let (fuel, consumption, note) = match (&reader.fuel_column, &reader.consumption_column) {
            (None, None) if first.filled() == 2 => {
                let column = first.width() - 2;
                (
                    Some(column),
                    Some(column + 1),
                    Some("no header, so the columns are read as fuel, then consumption".to_owned()),
                )
            }
            (fuel, consumption) => (number(fuel), number(consumption), None),
        };
        let (Some(fuel), Some(consumption)) = (fuel, consumption) else { return Ok(None) };
        let width = if note.is_some() { first.width() } else { first.full_width() };
        let columns = Columns {
            fuel,
            consumption,
            name: number(&reader.name_column),
            first_line: first.line,
            width,
            note,
        };
        let fits = fuel != consumption
            && looks_numeric(first.cell(fuel))
            && looks_numeric(first.cell(consumption));
        Ok(fits.then_some(Self::Columns(columns)))
    }
}

fn numbers_in(row: &Row) -> usize {
    row.cells().filter(|cell| looks_numeric(cell)).count()
}

fn column_number(flag: &str) -> Option<usize> {
    flag.parse::<usize>().ok()?.checked_sub(1)
}

fn flag_for(role: Role, reader: &FleetReader) -> Option<&str> {
    match role {
        Role::Fuel => reader.fuel_column.as_deref(),
        Role::Consumption => reader.consumption_column.as_deref(),
        Role::Name => reader.name_column.as_deref(),
    }
}

/// The positions of the labels that fit `role` best.
fn matches(labels: &[&str], role: Role, reader: &FleetReader) -> Vec<usize> {
    let fit = |(index, label): (usize, &&str)| match flag_for(role, reader) {
        None => role.fit(label),
        Some(flag) if label.to_lowercase() == flag.trim().to_lowercase() => 2,
        Some(flag) => u8::from(
            column_number(flag) == Some(index) && !label.is_empty() && !looks_numeric(label),
        ),
    };
    let fits: Vec<u8> = labels.iter().enumerate().map(fit).collect();
    let best = fits.iter().copied().max().unwrap_or(0).max(1);
    (0..fits.len()).filter(|&index| fits[index] == best).collect()
}

/// The positions of fuel, consumption and name among `labels`.
fn assign(labels: &[&str], reader: &FleetReader) -> Result<Option<(usize, usize, Option<usize>)>> {
    let [fuel, consumption, name] =
        [Role::Fuel, Role::Consumption, Role::Name].map(|role| matches(labels, role, reader));
    if fuel.is_empty() || consumption.is_empty() {
        return Ok(None);
    }
    for (role, found) in [("fuel", &fuel), ("consumption", &consumption)] {
        if let [first, second, ..] = found[..] {
            return Err(Error::input(format!(
                "both {} and {} could be the {role}; choose one with --{role}-column, by header or number",
                quoted(labels[first]),
                quoted(labels[second])
            )));
        }
    }
    if fuel == consumption {
        return Err(Error::input("fuel and consumption cannot be the same column"));
    }
    if is_economy(labels[consumption[0]]) {
        let label = quoted(labels[consumption[0]]);
        return Err(Error::input(format!(
            "{label} is distance per fuel; convert it to fuel per distance"
        )));
    }
    if let (Some(flag), true) = (&reader.name_column, name.is_empty()) {
        return Err(Error::input(format!("there is no name column {}", quoted(flag))));
    }
    Ok(Some((fuel[0], consumption[0], name.first().copied())))
}

fn header(row: &Row, reader: &FleetReader) -> Result<Option<Columns>> {
    const MOST_COLUMNS: usize = 16_384;
    let labels: Vec<&str> = row.cells().take(MOST_COLUMNS).collect();
    let found = assign(&labels, reader).map_err(|error| error.at_line(row.line))?;
    Ok(found.map(|(fuel, consumption, name)| Columns {
        fuel,
        consumption,
        name,
        first_line: row.line + 1,
        width: row.full_width(),
        note: None,
    }))
}

/// NumPy and MATLAB put the header in a comment. Prose is told from it by its width.
fn commented_header(head: &[Row], reader: &FleetReader) -> Result<Option<Columns>> {
    let comments = head.iter().take_while(|row| row.is_comment() || row.filled() == 1).count();
    let Some(first) = head.get(comments).filter(|row| numbers_in(row) >= 2) else {
        return Ok(None);
    };
    for comment in head[..comments].iter().rev() {
        for row in [comment.uncommented(false), comment.uncommented(true)] {
            if row.width() == first.width()
                && let Some(columns) = header(&row, reader)?
            {
                return Ok(Some(columns));
            }
        }
    }
    Ok(None)
}

fn labelled_rows(head: &[Row], reader: &FleetReader) -> Result<Option<Layout>> {
    let rows: Vec<&Row> = head.iter().filter(|row| !row.is_comment() && row.filled() > 1).collect();
    // More rows of numbers than these two and an index mean vehicles that are named `a` and `b`.
    let is_index = |row: &Row| {
        row.cells()
            .skip(1)
            .zip(1..)
            .all(|(cell, index)| cell.is_empty() || cell.parse() == Ok(index))
    };
    let labels: Vec<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let Some((fuel, consumption, name)) = assign(&labels, reader)? else { return Ok(None) };
    let is_other_data = |(index, row): (usize, &&Row)| {
        ![Some(fuel), Some(consumption), name].contains(&Some(index))
            && numbers_in(row) + 1 >= row.filled().max(3)
            && !is_index(row)
    };
    // So does a header that names one of the two quantities.
    let is_header = |row: &&Row| {
        row.cells()
            .skip(1)
            .any(|cell| Role::Fuel.fit(cell).max(Role::Consumption.fit(cell)) > 0 && cell.len() > 1)
    };
    if numbers_in(rows[fuel]) == 0
        || rows[..fuel.min(consumption)].iter().any(is_header)
        || rows.iter().enumerate().any(is_other_data)
    {
        return Ok(None);
    }
    Ok(Some(Layout::Rows {
        fuel: rows[fuel].line,
        consumption: rows[consumption].line,
        name: name.map(|name| rows[name].line),
    }))
}

/// Why no layout was found, and the way out.
pub(super) fn explain(head: &[Row], reader: &FleetReader) -> Error {
    let mut rows = head.iter().filter(|row| !row.is_comment());
    let Some(row) = rows.clone().find(|row| row.filled() > 1).or(rows.next()) else {
        return Error::input(
            "the fleet is empty: it needs the header `fuel,consumption` and a vehicle a line",
        );
    };
    let labels: Vec<&str> = row.cells().take(12).collect();
    let missing: Vec<String> = [Role::Fuel, Role::Consumption]
        .into_iter()
        .filter(|&role| matches(&labels, role, reader).is_empty())
        .map(|role| flag_for(role, reader).map_or(role.word().to_owned(), quoted))
        .collect();
    let shown: Vec<String> = labels.iter().map(|label| quoted(label)).collect();
    Error::input(format!(
        "found no column for {} among {}; add the header `fuel,consumption`, or name or number the \
         columns with --fuel-column and --consumption-column",
        if missing.is_empty() { "the vehicles".to_owned() } else { missing.join(" or ") },
        shown.join(", ")
    ))
    .at_line(row.line)
}
