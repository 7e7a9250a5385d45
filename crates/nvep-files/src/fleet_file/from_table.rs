//! Reads a fleet from a table in text.

use nvep_problem::Result;

use super::cells::{Delimiter, Row, Rows};
use super::layout::{self, Layout, SAMPLE_ROWS, Sample};
use super::numbers::Collector;
use super::reader::{FleetFile, FleetReader};

pub(super) struct TableReading {
    pub(super) file: FleetFile,
    pub(super) has_header: bool,
}

/// `table` is the file's `text`, or a conversion of it in which every line keeps its number.
pub(super) fn read(table: &str, text: &str, reader: &FleetReader) -> Result<TableReading> {
    let read_as = |layout: Layout| {
        let mut rows = Rows::new(table, layout.delimiter.expect("a text has a delimiter"));
        let (has_header, mut row) = (layout.has_header(), Row::default());
        let mut collector = Collector::new(layout, reader);
        while rows.read_into(&mut row)? {
            collector.take(&row)?;
        }
        let entries = collector.finish();
        let lines = entries.audit.lines_to_check(text);
        let file = entries.into_fleet(lines, reader)?;
        Ok(TableReading { file, has_header })
    };
    read_as(find_layout(table, &Delimiter::candidates(table), reader)?).or_else(|error| {
        // Someone who switches between input methods types a separator in both of its widths.
        let separators = [(&['，', '、'][..], b','), (&['；'], b';')];
        let mut present = separators.into_iter().filter(|&(wide, _)| table.contains(wide));
        let retry = |(_, ascii)| {
            find_layout(table, &[Delimiter::FullWidth(ascii)], reader).and_then(read_as).ok()
        };
        present.find_map(retry).ok_or(error)
    })
}

fn find_layout(text: &str, delimiters: &[Delimiter], reader: &FleetReader) -> Result<Layout> {
    let head = |delimiter: Delimiter, count| Rows::new(text, delimiter).head(count);
    let sample =
        |&delimiter| Sample { delimiter: Some(delimiter), rows: head(delimiter, SAMPLE_ROWS) };
    let samples = Vec::from_iter(delimiters.iter().map(sample));
    if let Some(layout) = layout::find(&samples, reader)? {
        return Ok(layout);
    }
    if samples.iter().all(|sample| sample.rows.iter().all(|row| row.filled_count() < 2)) {
        // A sample ends without a word at a row that cannot be split.
        Rows::new(text, delimiters[0]).read_into(&mut Row::default())?;
    }
    for &delimiter in delimiters {
        layout::refuse_late_header(|count| head(delimiter, count), reader)?;
    }
    Err(layout::explain_failure(&samples, reader))
}
