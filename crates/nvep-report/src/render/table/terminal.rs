//! Tables as aligned plain text.

use nvep_core::support::printable;

use super::Table;

/// The headings and rows, without the caption.
pub(crate) fn table(table: &Table) -> String {
    let titles = table.headings.iter().map(|heading| printable(&heading.title)).collect();
    let rows =
        table.rows.iter().map(|row| row.iter().map(|cell| printable(&cell.shown())).collect());
    let lines: Vec<Vec<String>> = [titles].into_iter().chain(rows).collect();
    // Chinese characters take two places.
    let width = |text: &str| {
        text.chars()
            .map(|c| if ('\u{2e80}'..='\u{ff60}').contains(&c) { 2 } else { 1 })
            .sum::<usize>()
    };
    let layout = |column: usize| {
        (lines.iter().map(|line| width(&line[column])).max().unwrap_or(0), table.is_numeric(column))
    };
    let columns: Vec<(usize, bool)> = (0..table.headings.len()).map(layout).collect();
    let pad = |(text, &(room, is_numeric)): (&String, &(usize, bool))| {
        let padding = " ".repeat(room - width(text));
        if is_numeric { padding + text } else { format!("{text}{padding}") }
    };
    lines
        .iter()
        .map(|line| {
            line.iter().zip(&columns).map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned()
                + "\n"
        })
        .collect()
}
