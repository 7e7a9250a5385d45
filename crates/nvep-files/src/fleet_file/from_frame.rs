//! Reads a fleet from a data frame, by the rules for a table in a file.

use std::collections::BTreeSet;

use nvep_problem::Result;

use super::cells::frame::{Column, FIRST_LINE, Frame};
use super::cells::{Delimiter, trim};
use super::layout::{self, Layout, Orientation, SAMPLE_ROWS, Sample, VehicleRows, best_matches};
use super::notation::is_amount;
use super::numbers::{Collector, Entries, Usage};
use super::reader::{FleetFile, FleetReader};
use super::vocabulary::{Role, SummaryLabel, names_fleets};
use crate::csv_cell::from_csv_text;

pub(super) fn read(mut frame: Frame, reader: &FleetReader) -> Result<FleetFile> {
    adopt_index(&mut frame, reader);
    let layout = find_layout(&frame, reader)?;
    let numeric_table = numeric_table(&frame, &layout).cloned();
    let table = vehicle_rows(&layout).cloned();
    // Columns of numbers need no parsing, so only the rows that may cause a note become text.
    let rows: Vec<usize> = match &numeric_table {
        Some(table) => notable_rows(&frame, table).into_iter().collect(),
        None => (0..frame.row_count()).collect(),
    };
    let (mut collector, mut other_rows) = (Collector::new(layout, reader), Vec::new());
    for row in frame.rows(rows) {
        if collector.take(&row)? != Usage::Values {
            other_rows.push((row.line, row.text()));
        }
    }
    let mut entries = collector.finish();
    if let Some(table) = &numeric_table {
        collect_all_rows(&frame, table, &mut entries);
    }
    if let Some(table) = &table {
        add_summary_labels(&frame, table, &mut entries);
        for (values, column) in entries.quantities.iter_mut().zip(table.columns.quantities) {
            values.column =
                Some(std::mem::replace(&mut frame.columns[column], Column::Texts(vec![])));
        }
    }
    entries.into_fleet(other_rows.iter().map(|(line, text)| (*line, &**text)), reader)
}

/// Makes a column of each level of the index that says something which the columns do not.
fn adopt_index(frame: &mut Frame, reader: &FleetReader) {
    let has_role = |labels: &[&str], role| !best_matches(labels, role, reader).is_empty();
    let has_header_for =
        |frame: &Frame, role| has_role(&Vec::from_iter(frame.headers.iter().map(|h| &**h)), role);
    let labels_the_quantities = |(_, level): &(String, Column)| {
        // `a` and `b` may be two vehicles, unless there are more numbers than those would have.
        let is_wide = frame.row_count() == 2 && frame.columns.len() > 2;
        let labels =
            level.texts().iter().take(SAMPLE_ROWS).filter(|text| is_wide || text.len() > 1);
        let labels = Vec::from_iter(labels.map(String::as_str));
        Role::QUANTITIES.into_iter().all(|role| {
            !has_header_for(frame, role)
                && reader.column_index(role).is_none()
                && has_role(&labels, role)
        })
    };
    if let Some(position) = frame.index.iter().position(labels_the_quantities) {
        frame.columns.insert(0, frame.index.remove(position).1);
        frame.headers.splice(..0, frame.headers.first().map(|_| String::new()));
        return;
    }
    if frame.headers.is_empty() && frame.columns.len() == 2 {
        // Without a header, a first vehicle of 0 and 1 would be taken for a header.
        frame.headers = vec!["a".into(), "b".into()];
    }
    for (name, level) in std::mem::take(&mut frame.index) {
        let fills = |role| has_role(&[&name], role) && !has_header_for(frame, role);
        let roles = [Role::Fuel, Role::Consumption, Role::Name];
        if !frame.headers.is_empty() && (roles.into_iter().any(fills) || names_fleets(&name)) {
            frame.headers.push(name);
            frame.columns.push(level);
        } else {
            frame.index.push((name, level));
        }
    }
}

fn find_layout(frame: &Frame, reader: &FleetReader) -> Result<Layout> {
    let sample = |count: usize| {
        let rows = frame.rows(0..frame.row_count()).take(count).collect();
        [Sample { delimiter: Some(Delimiter::Character(b',')), rows }]
    };
    // Two rows are enough if the first of them leads to columns of numbers.
    match layout::find(&sample(2), reader) {
        Ok(Some(layout)) if numeric_table(frame, &layout).is_some() => Ok(layout),
        _ => {
            let samples = sample(SAMPLE_ROWS);
            layout::find(&samples, reader)?.ok_or_else(|| layout::explain_failure(&samples, reader))
        }
    }
}

/// The layout's table, if its vehicles are rows of the frame.
fn vehicle_rows(layout: &Layout) -> Option<&VehicleRows> {
    let Orientation::Rows(table) = &layout.orientation else { return None };
    (table.first_line >= FIRST_LINE).then_some(table)
}

/// The layout's table, if every row of the frame has a number for fuel and for consumption.
fn numeric_table<'a>(frame: &Frame, layout: &'a Layout) -> Option<&'a VehicleRows> {
    let is_numeric = |column: usize| frame.columns[column].texts().is_empty();
    let table = vehicle_rows(layout).filter(|table| table.first_line == FIRST_LINE)?;
    table.columns.quantities.into_iter().all(is_numeric).then_some(table)
}

/// Each unused column's first row with a number, and the rows in which another fleet seems to start.
fn notable_rows(frame: &Frame, table: &VehicleRows) -> BTreeSet<usize> {
    let (mut notable, rows) = (BTreeSet::new(), 0..frame.row_count());
    let is_unused =
        |&(position, _): &(usize, _)| table.columns.positions().all(|used| used != position);
    for (position, column) in frame.columns.iter().enumerate().filter(is_unused) {
        notable.extend(rows.clone().find(|&row| match column.number(row) {
            Some(number) => number.is_finite(),
            None => is_amount(&column.texts()[row]),
        }));
        if frame.headers.get(position).is_some_and(|header| names_fleets(header)) {
            let value = |row| (column.number(row).map(f64::to_bits), column.texts().get(row));
            notable.extend(rows.clone().filter(|&row| row == 0 || value(row) != value(row - 1)));
        }
    }
    notable
}

/// Replaces the entries of the notable rows with an entry for every row.
fn collect_all_rows(frame: &Frame, table: &VehicleRows, entries: &mut Entries) {
    let rows = 0..frame.row_count();
    for values in &mut entries.quantities {
        values.set_lines(rows.clone().map(|row| FIRST_LINE + row).collect());
    }
    entries.summary_labels.clear();
    if let Some(names) = table.columns.name.map(|column| &frame.columns[column]) {
        entries.names = rows.map(|row| from_csv_text(trim(&names.cell(row))).to_owned()).collect();
    }
}

/// Looks for labels such as `Total` in the index, in the names, and before the numbers.
fn add_summary_labels(frame: &Frame, table: &VehicleRows, entries: &mut Entries) {
    let [fuel, consumption] = table.columns.quantities;
    let leading = (0..fuel.min(consumption)).filter(|&column| Some(column) != table.columns.name);
    let columns = leading.chain(table.columns.name).map(|column| &frame.columns[column]);
    let columns = frame.index.iter().map(|(_, level)| level).chain(columns);
    for texts in columns.map(Column::texts).filter(|texts| !texts.is_empty()) {
        for (entry, line) in entries.quantities[0].lines.iter().enumerate() {
            let Some(label) = SummaryLabel::parse(trim(&texts[line - FIRST_LINE])) else {
                continue;
            };
            if entries
                .summary_labels
                .get(&entry)
                .is_none_or(|known| known.is_explicit <= label.is_explicit)
            {
                entries.summary_labels.insert(entry, label);
            }
        }
    }
}
