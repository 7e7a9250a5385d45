//! Tables for programs: numbers at full precision, and text that no spreadsheet runs.

use nvep_core::support::csv_text;

use super::{Cell, Table};

pub(super) fn table(table: &Table) -> String {
    let keys = table.headings.iter().map(|heading| csv_text(&heading.key).into_owned());
    let mut text =
        keys.chain(table.source.map(|_| "source".to_owned())).collect::<Vec<_>>().join(",") + "\n";
    for row in &table.rows {
        text += &row
            .iter()
            .map(cell)
            .chain(table.source.map(str::to_owned))
            .collect::<Vec<_>>()
            .join(",");
        text += "\n";
    }
    text
}

fn cell(cell: &Cell) -> String {
    match cell.value {
        Some(value) => format!("{value:?}").trim_end_matches(".0").to_owned(),
        None => csv_text(cell.key.as_ref().unwrap_or(&cell.text)).into_owned(),
    }
}
