//! Collects the entries of a table that has a column for each vehicle.
//!
//! A wide table may be printed in several *blocks*, each with its labels, or its rows may wrap.

use std::collections::BTreeMap;

use nvep_problem::message::quoted;
use nvep_problem::{Error, Result};

use super::entries::{Collect, Entries, missing_value};
use super::line_audit::Usage;
use crate::fleet_file::cells::Row;
use crate::fleet_file::cells::frame::Line;
use crate::fleet_file::layout::{RowKeys, VehicleColumns};
use crate::fleet_file::notation::looks_numeric;
use crate::fleet_file::vocabulary::{Role, SummaryLabel};

pub(super) struct ColumnCollector {
    table: VehicleColumns,
    /// The quantity that a row without a label would continue.
    current: Option<Role>,
    /// The latest other row, which may be the heading of the next block.
    heading: Option<Row>,
    /// The number of empty cells after the last name.
    empty_names: usize,
    /// The number of the first vehicle, if the headings number the vehicles.
    first_number: Option<usize>,
    numbered_vehicles: usize,
    /// The line of the first later block whose heading does not continue the numbering.
    unnumbered_block: Option<usize>,
}

impl Collect for ColumnCollector {
    fn take(&mut self, row: &Row, entries: &mut Entries) -> Result<Usage> {
        let are_equally_long = entries.quantities[0].len() == entries.quantities[1].len();
        let first_column = self.table.first_column;
        let (role, first_column) = match (self.role_of(row), self.current) {
            _ if row.is_comment() => return Ok(Usage::Unused),
            (Some(Role::Name), _) => {
                entries.names.extend(values(row, first_column).map(str::to_owned));
                entries.names_line = row.line;
                // A sheet does not distinguish an empty cell from a missing one.
                let is_sheet = entries.delimiter.is_none();
                self.empty_names =
                    if is_sheet { usize::MAX } else { row.cell_count() - row.width() };
                self.current = None;
                return Ok(Usage::Explained);
            }
            (Some(role), _) if are_equally_long => {
                self.start_block(row, entries).map(|()| (role, first_column))?
            }
            (Some(role), _) => (role, first_column),
            // Once both quantities are equally long, further numbers are something else.
            (None, Some(role)) if row.is_all_numbers() && !are_equally_long => {
                (role, row.filled_cells().next().map_or(0, |(column, _)| column))
            }
            (None, _) => {
                (self.current, self.heading) = (None, Some(row.clone()));
                let has_label = row.number_count() > 0 && !row.is_all_numbers();
                return Ok(if has_label { Usage::OtherData } else { Usage::Unused });
            }
        };
        self.current = Some(role);
        let quantity = &mut entries.quantities[role as usize];
        values(row, first_column).try_for_each(|cell| match cell {
            "" => Err(missing_value(role, quantity.len())),
            _ => quantity.push(cell, row.line),
        })?;
        Ok(Usage::Values)
    }

    fn finish(&self, entries: &mut Entries) {
        let unnamed = entries.len().saturating_sub(entries.names.len());
        if !entries.names.is_empty() && unnamed <= self.empty_names {
            entries.names.extend(vec![String::new(); unnamed]);
        }
        let names = entries.names.iter().enumerate();
        let labels = names.filter_map(|(entry, name)| Some((entry, SummaryLabel::parse(name)?)));
        let labels = BTreeMap::from_iter(labels.filter(|(_, label)| !looks_numeric(&label.text)));
        if !labels.is_empty() {
            entries.summary_labels = labels;
        }
        if let Some(line) = self.unnumbered_block {
            let note = "the labels appear again, and the values were added to the same fleet; if \
                        they are a second fleet, put it in its own file";
            entries.notes.push(format!("{}: {note}", Line(line)));
        }
        if let (numbered, count) = (self.numbered_vehicles, entries.len())
            && numbered > count
        {
            let note = format!(
                "the columns are numbered for {numbered} vehicles, but only {count} have values"
            );
            entries.notes.push(note);
        }
        for (index, values) in entries.quantities.iter_mut().enumerate() {
            let line = Line(values.lines.first().copied().unwrap_or(0));
            values.origin = match &self.table.keys {
                RowKeys::Labels(labels) => {
                    format!("the row {} on {line}", quoted(&labels[index]))
                }
                RowKeys::Lines(_) => format!("the row on {line}"),
            };
        }
    }
}

impl ColumnCollector {
    pub(super) fn new(table: VehicleColumns) -> Self {
        let (current, heading, first_number, unnumbered_block) = Default::default();
        let (empty_names, numbered_vehicles) = (0, 0);
        Self {
            table,
            current,
            heading,
            empty_names,
            first_number,
            numbered_vehicles,
            unnumbered_block,
        }
    }

    fn role_of(&self, row: &Row) -> Option<Role> {
        let index = match &self.table.keys {
            RowKeys::Lines(lines) => lines.iter().position(|&line| line == row.line),
            RowKeys::Labels(labels) => {
                labels.iter().position(|label| label == row.cell(self.table.first_column - 1))
            }
        };
        Some([Role::Fuel, Role::Consumption, Role::Name][index?])
    }

    /// Checks the heading of the block that starts with `row`, and takes its summary labels.
    fn start_block(&mut self, row: &Row, entries: &mut Entries) -> Result<()> {
        let (collected, heading) = (entries.len(), self.heading.take().unwrap_or_default());
        let number = heading.sequence_start();
        self.numbered_vehicles += number.map_or(0, |_| heading.number_count());
        match self.first_number.zip(number) {
            _ if collected == 0 => self.first_number = number,
            None => self.unnumbered_block = self.unnumbered_block.or(Some(row.line)),
            Some((first, number)) if number == first + collected => {}
            Some(_) => {
                let cause = "the vehicle numbers start again, so this is a second fleet";
                return Err(Error::input(format!("{cause}; put each fleet in its own file")));
            }
        }
        // Between spaces a heading may have no cell over the labels, so it is aligned to the right.
        let end = collected + values(row, self.table.first_column).count();
        for (entry, column) in (collected..end).rev().zip((0..heading.width()).rev()) {
            let label = SummaryLabel::parse(heading.cell(column));
            entries.summary_labels.extend(label.map(|label| (entry, label)));
        }
        Ok(())
    }
}

/// The cells from `first_column` on, except for a sign after the label.
fn values(row: &Row, first_column: usize) -> impl Iterator<Item = &str> {
    let cells = (first_column..row.width()).map(|column| row.cell(column));
    cells.filter(|cell| !matches!(*cell, "=" | ":"))
}
