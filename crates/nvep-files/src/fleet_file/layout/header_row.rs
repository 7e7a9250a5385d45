//! Finds a table whose columns have a header, which may be in a comment.

use nvep_problem::message::quoted;
use nvep_problem::{Error, Result};

use super::description::{Layout, Orientation, Preamble, Sample, StatedCount, VehicleRows};
use super::roles::{assign_roles, refuse_economy};
use crate::fleet_file::cells::frame::Line;
use crate::fleet_file::cells::{Delimiter, MAX_COLUMNS, Row, Rows};
use crate::fleet_file::notation::looks_numeric;
use crate::fleet_file::patterns::is_index;
use crate::fleet_file::reader::FleetReader;
use crate::fleet_file::vocabulary::{is_unit, names_a_quantity};

pub(super) fn find(sample: &Sample, reader: &FleetReader) -> Result<Option<Layout>> {
    let (rows, delimiter, mut found) = (sample.without_comments(), sample.delimiter, None);
    let is_above_numbers = |row: &&&Row| row.filled_count() < 2 || !row.is_all_numbers();
    for (index, header) in rows.iter().take_while(is_above_numbers).enumerate() {
        let Some(table) = parse_header(header, reader)? else { continue };
        // Column numbers fit any text, so a damaged vehicle among others would pass for a header.
        let columns = table.columns.quantities;
        let follows_vehicle = rows[..index]
            .last()
            .is_some_and(|above| above.width() == header.width() && above.has_numbers_in(columns));
        let has_known_label = columns.iter().any(|&column| names_a_quantity(header.cell(column)));
        if follows_vehicle && reader.quantity_indices().is_some() && !has_known_label {
            break;
        }
        found = Some((table, *header, &rows[index + 1..]));
        // A title can name both quantities too, so a header with numbers under it is preferred.
        if rows.get(index + 1).is_none_or(|next| next.number_count() > 0) {
            break;
        }
    }
    let Some((mut table, header, below)) = found else { return find_in_remarks(sample, reader) };
    let mut preamble = Preamble { header_lines: vec![header.line], ..Preamble::default() };
    let below = skip_units(&table, below, &mut preamble)?;
    // pandas puts the header of its index on a separate row.
    let below = match below {
        [title, rest @ ..]
            if (title.width(), title.number_count()) == (1, 0)
                && (header.cell(0).is_empty() || has_row_names(header, rest, delimiter)) =>
        {
            let (line, text) = (title.line, quoted(title.cell(0)));
            let note = format!(
                "{}: {text} has no values, so it was read as part of the header",
                Line(line)
            );
            preamble.header_lines.push(line);
            preamble.notes.push(note);
            rest
        }
        _ => below,
    };
    if has_row_names(header, below, delimiter) {
        add_row_names(&mut table, below[0]);
        preamble.notes.push(format!(
            "the header on line {} has one cell fewer than the rows, so the first cell of each \
             row was read as a name or a row number",
            header.line
        ));
    } else if delimiter.is_some() && has_stray_separator(&table, below) {
        let cause = "the header has an empty cell, and one cell more than the rows; remove the \
            extra separator from the header, or add a cell to each row";
        return Err(Error::input(cause).at_line(header.line));
    }
    Ok(Some(Layout { orientation: Orientation::Rows(table), delimiter, preamble }))
}

pub(super) fn parse_header(row: &Row, reader: &FleetReader) -> Result<Option<VehicleRows>> {
    if row.filled_count() < 2 {
        return Ok(None);
    }
    let labels: Vec<&str> = row.cells().take(MAX_COLUMNS).collect();
    let columns = assign_roles(&labels, reader).map_err(|error| error.at_line(row.line))?;
    let headers = labels.into_iter().map(str::to_owned).collect();
    let (first_line, width) = (row.line + 1, row.cell_count());
    Ok(columns.map(|columns| VehicleRows { columns, headers, first_line, width }))
}

/// Adds rows such as `L,L/km` or `L,-` to the header, and returns the rows after them.
fn skip_units<'a>(
    table: &VehicleRows,
    mut rows: &'a [&Row],
    preamble: &mut Preamble,
) -> Result<&'a [&'a Row]> {
    while let [row, rest @ ..] = rows {
        let cells = table.columns.quantities.map(|column| row.cell(column));
        let is_placeholder =
            |cell: &str| !cell.contains(char::is_alphanumeric) && row.cell_count() == table.width;
        if !cells.into_iter().any(is_unit)
            || !cells.iter().all(|cell| is_unit(cell) || is_placeholder(cell))
        {
            break;
        }
        refuse_economy(cells[1]).map_err(|error| error.at_line(row.line))?;
        preamble.header_lines.push(row.line);
        preamble.notes.push(format!("{} was read as units, not as a vehicle", Line(row.line)));
        rows = rest;
    }
    Ok(rows)
}

/// R and pandas print a name before each row, and no header over the names.
pub(super) fn has_row_names(header: &Row, rows: &[&Row], delimiter: Option<Delimiter>) -> bool {
    let is_wider = |row: &&Row| row.width() == header.cell_count() + 1;
    if delimiter.is_none() || rows.is_empty() || !rows.iter().all(is_wider) {
        return false;
    }
    // A number that is split at its decimal comma or its thousands also makes a row wider.
    let may_be_split =
        matches!(delimiter, Some(Delimiter::Character(b',') | Delimiter::FullWidth(b',')))
            || rows.iter().all(|row| row.cell(1).len() == 3 && looks_numeric(row.cell(1)));
    let has_name = |row: &&Row| row.starts_quoted || !looks_numeric(row.cell(0));
    let ends_in_number = |row: &&Row| looks_numeric(row.cell(row.width() - 1));
    let numbers_after_name = rows[0].cells().skip(1).filter(|cell| looks_numeric(cell)).count();
    let header_fits =
        !looks_numeric(rows[0].cell(1)) || header.filled_count() == numbers_after_name;
    (header_fits && rows.iter().all(|row| has_name(row) && ends_in_number(row)))
        || (!may_be_split && is_index(rows, 0))
}

fn add_row_names(table: &mut VehicleRows, first_row: &Row) {
    let (columns, has_text) = (&mut table.columns, !looks_numeric(first_row.cell(0)));
    columns.quantities = columns.quantities.map(|column| column + 1);
    columns.name = columns.name.map(|column| column + 1).or(has_text.then_some(0));
    table.headers.insert(0, String::new());
    table.width += 1;
}

/// Whether the rows would fit the header better without an empty cell that shifts its labels.
fn has_stray_separator(table: &VehicleRows, rows: &[&Row]) -> bool {
    let columns = table.columns.quantities;
    let is_stray = |empty: usize| {
        let shifted = columns.map(|column| column - usize::from(column > empty));
        let fits = |row: &&Row| {
            row.cell_count() + 1 == table.width
                && !row.cell(empty).is_empty()
                && row.has_numbers_in(shifted)
        };
        shifted != columns && !rows.is_empty() && rows.iter().all(fits) && !is_index(rows, empty)
    };
    let ends_in_label = table.headers.last().is_some_and(|last| !last.is_empty());
    ends_in_label && table.headers.iter().position(String::is_empty).is_some_and(is_stray)
}

/// NumPy and MATLAB put the header in a comment, often with another separator than the numbers.
/// Only a remark with as many cells as the first vehicle is taken for a header.
fn find_in_remarks(sample: &Sample, reader: &FleetReader) -> Result<Option<Layout>> {
    let is_remark = |row: &&Row| row.is_comment() || row.filled_count() == 1;
    let (remarks, rows) = sample.rows.split_at(sample.rows.iter().take_while(is_remark).count());
    let Some(first) = rows.first().filter(|row| row.number_count() >= 2) else { return Ok(None) };
    for (index, remark) in remarks.iter().enumerate().rev() {
        for header in possible_headers(remark).filter(|header| header.width() == first.width()) {
            let Some(table) = parse_header(&header, reader)? else { continue };
            // If a later remark is a vehicle under another delimiter, that delimiter is the right one.
            let is_vehicle = |row: Row| {
                row.width() == first.width() && row.has_numbers_in(table.columns.quantities)
            };
            let later = remarks[index + 1..].iter().filter(|row| !row.is_comment());
            if later.flat_map(|row| split_again(&row.text(), row.line)).any(is_vehicle) {
                return Ok(None);
            }
            let count = remarks.iter().rfind(|row| row.is_all_numbers()).and_then(|row| {
                Some(StatedCount { line: row.line, vehicles: row.text().parse().ok()? })
            });
            let preamble = Preamble { header_lines: vec![remark.line], count, notes: Vec::new() };
            let orientation = Orientation::Rows(VehicleRows { first_line: first.line, ..table });
            return Ok(Some(Layout { orientation, delimiter: sample.delimiter, preamble }));
        }
    }
    Ok(None)
}

/// A remark's cells under every delimiter, with and without a prefix as in `# columns: b, a`.
fn possible_headers(remark: &Row) -> impl Iterator<Item = Row> {
    let text = remark.uncommented(true).text();
    let after_colon = text.split_once([':', '：']).map_or("", |(_, after)| after);
    let as_split = vec![remark.uncommented(false), remark.uncommented(true)];
    [as_split, split_again(&text, remark.line), split_again(after_colon, remark.line)]
        .into_iter()
        .flatten()
}

fn split_again(text: &str, line: usize) -> Vec<Row> {
    let split = |delimiter| Rows::new(text, delimiter).head(1);
    let mut rows = Vec::from_iter(Delimiter::candidates("").into_iter().flat_map(split));
    rows.iter_mut().for_each(|row| row.line = line);
    rows
}
