//! Excel workbooks.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::cells::Cells;
use super::layout::{self, HEAD_ROWS, Layout};
use super::reader::{FleetFile, FleetReader};
use super::rows::Row;
use crate::support::{MAX_FILE_BYTES, quoted, unknown_name};
use crate::{Error, Result};

const ZIP_MARK: &[u8] = b"PK\x03\x04";
const OLD_EXCEL_MARK: &[u8] = b"\xd0\xcf\x11\xe0";
const MAX_UNPACKED_BYTES: u64 = MAX_FILE_BYTES / 2;
const MOST_COLUMNS: usize = 16_384;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_MARK) || bytes.starts_with(OLD_EXCEL_MARK)
}

/// Reads the sheet that was asked for, or the only one that holds a fleet.
pub(super) fn read(bytes: &[u8], reader: &FleetReader) -> Result<FleetFile> {
    if bytes.starts_with(OLD_EXCEL_MARK) {
        return Err(Error::input(
            "this is an old .xls or a password-protected workbook; save it as .xlsx or CSV",
        ));
    }
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheet_names();
    if let Some(wanted) = &reader.sheet {
        if !sheets.contains(wanted) {
            return Err(unknown_name("sheet", wanted, sheets.iter().map(String::as_str)));
        }
        sheets = vec![wanted.clone()];
    }
    let (mut fleets, mut complaint) = (Vec::new(), None);
    for sheet in &sheets {
        let mut head = Vec::new();
        each_row(&mut workbook, sheet, |row| {
            head.push(row);
            Ok(head.len() < HEAD_ROWS)
        })?;
        match Layout::labelled(&head, reader)?.or(Layout::bare(&head, reader)?) {
            Some(layout) => fleets.push((sheet, layout)),
            None if complaint.is_none() && !head.is_empty() => {
                complaint = Some(layout::explain(&head, reader))
            }
            None => {}
        }
    }
    if let [(first, _), (second, _), ..] = &fleets[..] {
        let (first, second) = (quoted(first), quoted(second));
        return Err(Error::input(format!(
            "the sheets {first} and {second} both hold a fleet; choose one with --sheet"
        )));
    }
    let (sheet, layout) =
        fleets.pop().ok_or_else(|| complaint.unwrap_or_else(|| layout::explain(&[], reader)))?;
    let mut cells = Cells::new(layout, None);
    each_row(&mut workbook, sheet, |row| cells.take(&row).map(|()| true))?;
    let mut file = cells.into_fleet(reader.decimal)?;
    if sheets.len() > 1 {
        file.notes.push(format!("read the sheet {}", quoted(sheet)));
    }
    Ok(file)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("not a readable xlsx workbook ({cause}); save it again as .xlsx or CSV"))
}

/// Unpacks to nowhere first, since an archive can understate its sizes.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = match entry.size() {
            declared if declared > room => declared,
            _ => io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?,
        };
        let too_large = || {
            Error::input("the workbook unpacks to more than the limit of 512 MiB; save it as CSV")
        };
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Streams rows while `visit` returns true. A whole range would be allocated densely, however sparse.
fn each_row(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    mut visit: impl FnMut(Row) -> Result<bool>,
) -> Result<()> {
    let mut source = match workbook.worksheet_cells_reader(sheet) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(()),
        other => other.map_err(damaged)?,
    };
    let (mut line, mut cells) = (0, Vec::new());
    loop {
        let cell = source.next_cell().map_err(damaged)?;
        let cell_line = cell.as_ref().map(|cell| cell.get_position().0 as usize + 1);
        if cell_line != Some(line) {
            let row = Row::from_cells(line, &cells);
            cells.clear();
            if row.width() > 0 && !visit(row)? {
                return Ok(());
            }
        }
        let (Some(cell), Some(cell_line)) = (cell, cell_line) else { return Ok(()) };
        line = cell_line;
        let (column, text) = (cell.get_position().1 as usize, text_of(cell.get_value()));
        if column < MOST_COLUMNS && !text.is_empty() {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
    }
}

fn text_of(value: &DataRef<'_>) -> String {
    match value {
        // The exponent keeps 1.234 from being taken for 1234.
        DataRef::Float(number) if number.fract() != 0.0 => format!("{number}e0"),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) => "(a date)".to_owned(),
        other => calamine::Data::from(other.clone()).to_string(),
    }
}
