//! Reads a fleet from the sheet that the user chose, or from the only visible sheet that has one.

use std::collections::BTreeSet;

use nvep_problem::message::{quoted, unknown_name};
use nvep_problem::wording::SHEET;
use nvep_problem::{Error, Result};

use super::cells::MAX_COLUMNS;
use super::cells::workbook::{self, Area, Workbook, cell_name, column_letters, is_in_spans};
use super::layout::{self, Layout, SAMPLE_ROWS, Sample};
use super::numbers::{Collector, Entries, Usage};
use super::reader::{FleetFile, FleetReader};
use crate::container::WorkbookKind;
use crate::short_list::ShortList;

struct Sheet {
    name: String,
    /// The user chose this sheet, or chose none and this one is visible.
    is_eligible: bool,
    sample: Sample,
    layout: Option<Layout>,
}

pub(super) fn read(bytes: &[u8], kind: WorkbookKind, reader: &FleetReader) -> Result<FleetFile> {
    let bytes = workbook::prepare(bytes, kind)?;
    // Calamine panics on some records that are cut short.
    std::panic::catch_unwind(|| read_book(&mut Workbook::open(&bytes, kind)?, reader))
        .map_err(|_| workbook::damaged("a record is incomplete"))?
}

fn read_book(book: &mut Workbook<'_>, reader: &FleetReader) -> Result<FleetFile> {
    let sheets = inspect_sheets(book, reader)?;
    let eligible = sheets.iter().filter(|sheet| sheet.is_eligible);
    let mut fleets = eligible.filter_map(|sheet| Some((&sheet.name, sheet.layout.as_ref()?)));
    let Some((name, layout)) = fleets.next() else { return refuse(book, sheets, reader) };
    if let Some((second, _)) = fleets.next() {
        let (first, second) = (quoted(name), quoted(second));
        return Err(Error::input(format!(
            "the sheets {first} and {second} both contain a fleet; choose one with {SHEET}"
        )));
    }
    let mut other_rows = Vec::new();
    let mut entries = collect(book, name, layout, reader, &mut other_rows)?;
    let has_numbers = |sheet: &&Sheet| sheet.sample.rows.iter().any(|row| row.number_count() > 0);
    let others = sheets.iter().filter(|sheet| sheet.name != *name).filter(has_numbers);
    let others = ShortList::from_iter(others.map(|sheet| quoted(&sheet.name)));
    let note = others.between(
        "skipped the other sheets with numbers: ",
        &format!("; use {SHEET} to choose a sheet"),
    );
    entries.notes.extend(note);
    entries.sheet = Some(name.clone());
    entries.into_fleet(other_rows.iter().map(|(line, text)| (*line, &**text)), reader)
}

fn inspect_sheets(book: &mut Workbook<'_>, reader: &FleetReader) -> Result<Vec<Sheet>> {
    let names = book.sheet_names();
    if let Some(chosen) = reader.sheet.as_ref().filter(|chosen| !names.contains(chosen)) {
        return Err(unknown_name("sheet", chosen, names.iter().map(String::as_str)));
    }
    let inspect = |name: String| {
        let is_eligible =
            reader.sheet.as_ref().map_or(book.is_visible(&name), |chosen| *chosen == name);
        // A fault in a sheet that will not be read is no reason to refuse the workbook.
        let excuse = |error| if is_eligible { Err(error) } else { Ok(()) };
        let rows = book.head(&name, SAMPLE_ROWS).or_else(|error| excuse(error).map(|()| vec![]))?;
        let sample = Sample { delimiter: None, rows };
        let layout = layout::find(std::slice::from_ref(&sample), reader);
        let layout = layout.or_else(|error| excuse(error).map(|()| None))?;
        Ok(Sheet { name, is_eligible, sample, layout })
    };
    names.into_iter().map(inspect).collect()
}

/// Collects the sheet's entries, and puts the line and text of all other rows in `other_rows`.
fn collect(
    book: &mut Workbook<'_>,
    sheet: &str,
    layout: &Layout,
    reader: &FleetReader,
    other_rows: &mut Vec<(usize, String)>,
) -> Result<Entries> {
    let structure = book.structure(sheet)?;
    let mut collector = Collector::new(layout.clone(), reader);
    let (mut hidden_rows, mut hidden_columns) = (ShortList::default(), BTreeSet::new());
    book.for_each_row(sheet, |row| {
        let usage = collector.take(&row);
        if usage.map_err(|error| add_merged_cells(error, &structure.merged, layout))?
            == Usage::Values
        {
            if is_in_spans(&structure.hidden_lines, row.line) {
                hidden_rows.push(format_args!("line {}", row.line));
            }
            hidden_columns.extend(row.filled_cells().map(|(column, _)| column).filter(|&column| {
                layout.has_values_in(column) && is_in_spans(&structure.hidden_columns, column)
            }));
        } else {
            other_rows.push((row.line, row.text()));
        }
        Ok(true)
    })?;
    let hidden_columns = ShortList::from_iter(hidden_columns.into_iter().map(column_letters));
    let (mut entries, advice) =
        (collector.finish(), "; delete them if they are not part of the fleet");
    entries.notes.extend(hidden_rows.between("these rows are hidden, but were read: ", advice));
    entries
        .notes
        .extend(hidden_columns.between("these columns are hidden, but were read: ", advice));
    Ok(entries)
}

/// Extends `error` if its line has merged cells where values should be.
fn add_merged_cells(error: Error, merged: &[Area], layout: &Layout) -> Error {
    let is_cause = |area: &&Area| {
        error.line().is_some_and(|line| area.lines.contains(&line))
            && area.columns.clone().take(MAX_COLUMNS).any(|column| layout.has_values_in(column))
    };
    let Some(Area { lines, columns }) = merged.iter().find(is_cause) else { return error };
    error.with_more(&format!(
        ": the cells {} to {} are merged; unmerge them and give each vehicle its own value",
        cell_name(*lines.start(), *columns.start()),
        cell_name(*lines.end(), *columns.end())
    ))
}

/// Returns the error for a workbook in which no eligible sheet holds a fleet.
fn refuse(book: &mut Workbook<'_>, sheets: Vec<Sheet>, reader: &FleetReader) -> Result<FleetFile> {
    let hidden = sheets.iter().find(|sheet| reader.sheet.is_none() && sheet.layout.is_some());
    let hint = hidden.map_or(String::new(), |sheet| {
        let name = quoted(&sheet.name);
        format!(". The hidden sheet {name} contains a fleet; to read it, use {SHEET}")
    });
    let mut samples = Vec::new();
    for sheet in sheets.into_iter().filter(|sheet| sheet.is_eligible) {
        layout::refuse_late_header(
            |rows| book.head(&sheet.name, rows).unwrap_or_default(),
            reader,
        )?;
        samples.push(sheet.sample);
    }
    Err(layout::explain_failure(&samples, reader).with_more(&hint))
}
