//! Stage 4 makes vehicles of the cells that a layout points to.
//!
//! A [`Collector`] gathers those cells as [`Entries`], and records how it used each line.
//! [`Entries::into_fleet`] audits the lines, parses the numbers, and removes totals and the like.

mod count_line;
mod entries;
mod fleet;
mod line_audit;
mod summaries;
mod vehicle_columns;
mod vehicle_rows;

use entries::Collect;
pub(super) use entries::Entries;
pub(super) use line_audit::Usage;
use nvep_problem::Result;

use super::cells::Row;
use super::layout::{Layout, Orientation};
use super::reader::FleetReader;

/// Takes a table's rows one by one.
pub(super) struct Collector {
    entries: Entries,
    vehicles: Box<dyn Collect>,
}

impl Collector {
    pub(super) fn new(layout: Layout, reader: &FleetReader) -> Self {
        let Layout { orientation, delimiter, preamble } = layout;
        let (count, notes, decimal) = (preamble.count, preamble.notes, reader.decimal);
        let mut entries = Entries { delimiter, decimal, count, notes, ..Entries::default() };
        entries.audit.record(count.map(|count| count.line), Usage::Explained);
        entries.audit.record(preamble.header_lines.iter().copied(), Usage::Explained);
        let vehicles: Box<dyn Collect> = match orientation {
            Orientation::Rows(table) => {
                let header_line = preamble.header_lines.first().copied();
                Box::new(vehicle_rows::RowCollector::new(table, header_line, delimiter))
            }
            Orientation::Columns(table) => Box::new(vehicle_columns::ColumnCollector::new(table)),
        };
        Self { entries, vehicles }
    }

    pub(super) fn take(&mut self, row: &Row) -> Result<Usage> {
        self.entries.has_comments |= !row.is_plain && row.is_comment();
        let usage = match self.entries.audit.usage(row.line) {
            Usage::Explained => Usage::Explained,
            _ => self
                .vehicles
                .take(row, &mut self.entries)
                .map_err(|error| error.at_line(row.line))?,
        };
        self.entries.audit.record(row.line..row.line + row.extra_lines + 1, usage);
        Ok(usage)
    }

    pub(super) fn finish(mut self) -> Entries {
        self.vehicles.finish(&mut self.entries);
        self.entries
    }
}
