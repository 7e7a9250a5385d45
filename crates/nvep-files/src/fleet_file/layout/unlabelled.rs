//! Finds a table of numbers without labels: two columns or two rows, with fuel first.

use std::ops::Range;

use super::description::{
    Layout, Orientation, Preamble, RowKeys, Sample, StatedCount, VehicleColumns, VehicleRows,
};
use super::roles::Roles;
use crate::fleet_file::cells::Row;
use crate::fleet_file::cells::frame::Line;
use crate::fleet_file::notation::{looks_numeric, rough_value};
use crate::fleet_file::patterns::{is_index, sequence_start};
use crate::fleet_file::reader::FleetReader;
use crate::fleet_file::vocabulary::{Role, words};

pub(super) fn find(sample: &Sample, reader: &FleetReader) -> Option<Layout> {
    let remark_count =
        sample.rows.iter().take_while(|row| row.is_comment() || is_title(row)).count();
    let (remarks, rows) = sample.rows.split_at(remark_count);
    let mut rows = Vec::from_iter(rows.iter().filter(|row| !row.is_comment()));
    let (mut preamble, mut first_column) = (Preamble::default(), None);
    preamble.notes.extend(warn_of_reversed_order(remarks));
    if let [first, second, ..] = rows[..] {
        if is_numbered_header(first) {
            first_column = Some(first.width() - first.filled_count());
            preamble.header_lines.push(rows.remove(0).line);
            preamble.notes.push(format!(
                "{} was read as column numbers, which pandas and MATLAB write; if the line \
                 is a vehicle, put the header `fuel,consumption` above it",
                Line(first.line)
            ));
        } else if let Some(vehicles) = stated_count(first, second) {
            preamble.count = Some(StatedCount { line: rows.remove(0).line, vehicles });
        }
    }
    let first = *rows.first()?;
    let first_column = first_column.unwrap_or(first.filled_cells().next()?.0);
    let values = first.filled_cells().filter(|&(column, _)| column >= first_column).count();
    let two_columns = |quantities: [usize; 2], width| {
        let columns = Roles { quantities, name: reader.column_index(Role::Name) };
        let table = VehicleRows { columns, headers: Vec::new(), first_line: first.line, width };
        (first.has_numbers_in(quantities) && quantities[0] != quantities[1])
            .then_some(Orientation::Rows(table))
    };
    let orientation = if reader.fuel_column.is_some() || reader.consumption_column.is_some() {
        two_columns(reader.quantity_indices()?, first.cell_count())?
    } else if values == 2 {
        two_columns([first.width() - 2, first.width() - 1], first.width())?
    } else {
        let keys = RowKeys::Lines(two_rows(sample, &rows, first_column, &mut preamble)?);
        Orientation::Columns(VehicleColumns { keys, first_column })
    };
    Some(Layout { orientation, delimiter: sample.delimiter, preamble })
}

fn is_title(row: &Row) -> bool {
    let text = row.text();
    let is_prose = text.starts_with(char::is_alphabetic) && !text.contains([',', ';', '\t']);
    row.filled_count() == 1 && is_prose && !looks_numeric(&text)
}

/// Whether a row is a header such as `0,1`, `,0,1`, `Var1,Var2` or `V1,V2`.
fn is_numbered_header(row: &Row) -> bool {
    const PREFIXES: [&str; 7] = ["Var", "V", "X", "Column", "Column ", "column_", "列"];
    let is_numbered = |prefix: &str, first: usize| {
        row.texts().zip(first..).all(|(cell, number)| cell == format!("{prefix}{number}"))
    };
    row.filled_count() >= 2
        && (is_numbered("", 0) || PREFIXES.iter().any(|prefix| is_numbered(prefix, 1)))
}

/// The integer that starts `row`, if that has one or two numbers and the `next` row has more.
fn stated_count(row: &Row, next: &Row) -> Option<usize> {
    let is_shorter = row.filled_count() < next.filled_count().min(3);
    let is_count = is_shorter && row.is_all_numbers() && next.is_all_numbers();
    sequence_start(row.texts().take(1)).filter(|&count| is_count && count > 0)
}

/// The lines of fuel and of consumption, if exactly two rows have numbers, from `column` on.
fn two_rows(
    sample: &Sample,
    rows: &[&Row],
    column: usize,
    preamble: &mut Preamble,
) -> Option<[usize; 2]> {
    let has_number = |row: &&Row| row.texts().any(|cell| rough_value(cell).is_some());
    let [upper, lower] = Vec::from_iter(rows.iter().copied().filter(has_number))[..] else {
        return None;
    };
    let values = upper.width().saturating_sub(column);
    // Two vehicles that each start with their number look the same as two rows of three values.
    let may_be_indexed =
        is_index(&[upper, lower], column) && preamble.count.is_none_or(|count| count.vehicles != 3);
    let are_vectors = upper.is_all_numbers() && lower.is_all_numbers() && lower.filled_count() >= 2;
    if !are_vectors || upper.line != rows[0].line || values < 3 + usize::from(may_be_indexed) {
        return None;
    }
    match [0..upper.line, upper.line + 1..lower.line].map(|lines| role_named_on(sample, lines)) {
        [Some(Role::Consumption), Some(Role::Fuel)] => Some([lower.line, upper.line]),
        [Some(Role::Consumption), _] | [_, Some(Role::Fuel)] => None,
        _ => {
            let note = "the rows of numbers do not start with labels, so nvep assumed that fuel \
                comes first; to be sure, start them with `fuel` and `consumption`";
            preamble.notes.push(note.to_owned());
            Some([upper.line, lower.line])
        }
    }
}

/// The only quantity that the short remarks on `lines` name, as `b =` or `# name: b` does.
fn role_named_on(sample: &Sample, lines: Range<usize>) -> Option<Role> {
    let remarks = || sample.rows.iter().filter(|row| lines.contains(&row.line)).map(Row::text);
    let mut named = Role::QUANTITIES.into_iter().filter(|role| {
        remarks()
            .any(|text| words(&text).count() <= 3 && words(&text).any(|word| role.matches(word)))
    });
    named.next().filter(|_| named.next().is_none())
}

fn warn_of_reversed_order(remarks: &[Row]) -> Option<String> {
    let text = Vec::from_iter(remarks.iter().map(Row::text)).join(" ");
    // In a longer text, `a` is an article.
    let min_length = if words(&text).count() <= 4 { 1 } else { 2 };
    let position =
        |role: Role| words(&text).position(|word| word.len() >= min_length && role.matches(word));
    let note = "the text above the numbers mentions consumption before fuel, but fuel was read \
        first; if consumption comes first, add the labels `consumption` and `fuel`";
    (position(Role::Consumption)? < position(Role::Fuel)?).then(|| note.to_owned())
}
