//! Explains why no layout was found, with advice that fits the table.

use nvep_problem::message::quoted;
use nvep_problem::wording::{COLUMNS, Term};
use nvep_problem::{Error, Result};

use super::description::{SAMPLE_ROWS, Sample};
use super::header_row::{has_row_names, parse_header};
use super::roles::best_matches;
use crate::fleet_file::cells::{MAX_COLUMNS, Row};
use crate::fleet_file::notation::looks_numeric;
use crate::fleet_file::patterns::is_index;
use crate::fleet_file::reader::FleetReader;
use crate::fleet_file::vocabulary::Role;

/// Refuses a header below the sample. `head` returns the given number of first rows.
pub(crate) fn refuse_late_header(
    head: impl FnOnce(usize) -> Vec<Row>,
    reader: &FleetReader,
) -> Result<()> {
    let is_header = |row: &Row| {
        !row.is_comment()
            && row.number_count() == 0
            && !matches!(parse_header(row, reader), Ok(None))
    };
    let header = head(100 * SAMPLE_ROWS).into_iter().skip(SAMPLE_ROWS).find(is_header);
    let cause =
        format!("the header must be within the first {SAMPLE_ROWS} rows; delete the rows above it");
    header.map_or(Ok(()), |header| Err(Error::input(cause).at_line(header.line)))
}

/// The error for the sample that looks most like a table.
pub(crate) fn explain_failure(samples: &[Sample], reader: &FleetReader) -> Error {
    let tests: [fn(&Row) -> bool; 3] =
        [|row| row.number_count() > 1, |row| row.filled_count() > 1, |_| true];
    let first_with =
        |test| samples.iter().find(|sample| sample.without_comments().into_iter().any(test));
    let Some(sample) = tests.into_iter().find_map(first_with) else {
        let cause = "the fleet is empty: it needs the header `fuel,consumption` and one line for \
                     each vehicle";
        return Error::input(cause);
    };
    let rows = sample.without_comments();
    let first_with_numbers = |count| rows.iter().position(|row| row.number_count() >= count);
    let (above, data) = rows.split_at(first_with_numbers(2).or(first_with_numbers(1)).unwrap_or(0));
    let data = Vec::from_iter(data.iter().copied().filter(|row| row.number_count() > 0));
    let has_cells = |row: &&&Row| row.filled_count() > 1;
    let header = above.iter().rfind(has_cells).copied();
    let shown = header.or(data.first().or(rows.iter().find(has_cells)).copied()).unwrap_or(rows[0]);

    let labels: Vec<&str> = shown.cells().take(MAX_COLUMNS).collect();
    let missing =
        Role::QUANTITIES.into_iter().filter(|&role| best_matches(&labels, role, reader).is_empty());
    let missing =
        missing.map(|role| reader.column_option(role).map_or(role.header().into(), quoted));
    let missing = missing.reduce(|fuel, consumption| format!("{fuel} or {consumption}"));
    let has_row_names = header.is_some_and(|header| has_row_names(header, &data, sample.delimiter));
    let cause = format!(
        "found no column for {} among {}; {}",
        missing.as_deref().unwrap_or("the vehicles"),
        Vec::from_iter(shown.texts().take(12).map(quoted)).join(", "),
        advice(&data, header, usize::from(has_row_names))
    );
    Error::input(cause).at_line(shown.line)
}

/// The first `offset` columns of `data` have no cell in the header.
fn advice(data: &[&Row], header: Option<&Row>, offset: usize) -> String {
    const LABEL_ROWS: &str =
        "if each column is a vehicle, start the two rows with the labels `fuel` and `consumption`";
    const TWO_NUMBERS: &str = "a fleet needs two numbers for each vehicle";
    let Some(first) = data.first() else {
        return format!("{TWO_NUMBERS}, but the file has no numbers");
    };
    let numbers =
        first.filled_cells().filter(|&(column, cell)| column >= offset && looks_numeric(cell));
    let mut columns = Vec::from_iter(numbers.map(|(column, _)| column - offset));
    if columns.len() > 2 && is_index(data, columns[0] + offset) {
        columns.remove(0);
    }
    let for_columns = match columns[..] {
        [] | [_] => {
            return format!("{TWO_NUMBERS}, on one line and separated by a comma, a tab or spaces");
        }
        [left, right] => {
            let names =
                |role: Role, column| header.is_some_and(|row| role.matches(row.cell(column)));
            let is_reversed = names(Role::Consumption, left) || names(Role::Fuel, right);
            let columns = if is_reversed { [right, left] } else { [left, right] };
            let [fuel, consumption] = columns.map(|column| (column + 1).to_string());
            format!(
                "if fuel is in column {fuel} and consumption in column {consumption}, pass {}",
                Term::Settings(&[("fuel_column", &fuel), ("consumption_column", &consumption)])
            )
        }
        _ => format!(
            "if each row is a vehicle, give the headers or the numbers of two columns with {COLUMNS}"
        ),
    };
    let max_rows = if columns.len() > 2 { 4 } else { 2 };
    let may_be_transposed =
        (2..=max_rows).contains(&data.len()) && (header.is_none() || !first.is_all_numbers());
    if may_be_transposed { format!("{for_columns}; {LABEL_ROWS}") } else { for_columns }
}
