//! Collects the entries of a table that has a row for each vehicle.

use std::collections::BTreeSet;

use nvep_problem::message::quoted;
use nvep_problem::wording::COLUMNS;
use nvep_problem::{Error, Result};

use super::entries::{Collect, Entries, missing_value};
use super::line_audit::Usage;
use crate::csv_cell::from_csv_text;
use crate::fleet_file::cells::workbook::column_letters;
use crate::fleet_file::cells::{Delimiter, Row, UNCALCULATED};
use crate::fleet_file::layout::VehicleRows;
use crate::fleet_file::notation::{is_amount, looks_numeric};
use crate::fleet_file::vocabulary::{
    Role, SummaryLabel, names_a_quantity, names_fleets, starts_remark,
};
use crate::short_list::ShortList;

pub(super) struct RowCollector {
    table: VehicleRows,
    header_line: Option<usize>,
    delimiter: Option<Delimiter>,
    previous_line: usize,
    /// Why the first remark is not a vehicle. This becomes an error if more vehicles follow.
    remark_error: Option<Error>,
    /// The other columns that hold numbers.
    unused_columns: BTreeSet<usize>,
    /// A column such as `instance`, and its distinct values.
    fleet_column: Option<(usize, BTreeSet<String>)>,
    /// The rows whose values may be in the wrong columns, because they have too few or many cells.
    irregular_rows: ShortList,
}

impl Collect for RowCollector {
    fn take(&mut self, row: &Row, entries: &mut Entries) -> Result<Usage> {
        let follows_gap = row.line > self.previous_line + 1;
        self.previous_line = row.line;
        let cells = self.table.columns.quantities.map(|column| row.cell(column));
        if row.line < self.table.first_line {
            return Ok(Usage::Unused);
        } else if self.is_only_quantities(row) {
            return entries.push(cells, row.line).map(|()| Usage::Values);
        } else if row.is_comment()
            && self.is_delimited()
            && is_overflow(cells[0])
            && looks_numeric(cells[1])
        {
            let cause = "the fuel is shown as `###`; widen the column in the spreadsheet, and \
                         copy the table again";
            return Err(Error::input(cause));
        } else if row.is_comment() {
            let fits = cells.into_iter().all(looks_numeric) && row.width() <= self.table.width;
            let cause = "could be the start of a comment or the name of a vehicle; put a name in \
                double quotes, or delete the line";
            let error = || Error::input(format!("{} {cause}", quoted(row.cell(0))));
            return if fits { Err(error()) } else { Ok(Usage::Unused) };
        }
        let label = self.summary_label(row);
        let is_summary = label.as_ref().is_some_and(|label| label.is_explicit);
        if !is_summary {
            if let Err(error) = self.check_vehicle(row, cells, label.is_some(), entries.len()) {
                return self.take_remark(row, cells, follows_gap, error, entries);
            }
            self.remark_error.take().map_or(Ok(()), Err)?;
        }
        entries.summary_labels.extend(label.map(|label| (entries.quantities[0].len(), label)));
        entries.push(cells, row.line)?;
        if let Some(name) = self.table.columns.name.map(|column| row.cell(column)) {
            let name = if name.starts_with(UNCALCULATED) { "" } else { from_csv_text(name) };
            entries.names.push(name.to_owned());
        }
        self.inspect_other_cells(row, is_summary);
        Ok(if is_summary { Usage::Explained } else { Usage::Values })
    }

    fn finish(&self, entries: &mut Entries) {
        let (table, columns) = (&self.table, self.table.columns.quantities);
        let has_standard_headers =
            Role::QUANTITIES.into_iter().zip(columns).all(|(role, column)| {
                table
                    .headers
                    .get(column)
                    .is_some_and(|header| header.eq_ignore_ascii_case(role.header()))
            });
        let is_csv = self.delimiter == Some(Delimiter::Character(b','));
        entries.has_clean_header = has_standard_headers && is_csv && self.header_line == Some(1);
        entries.has_line_per_entry = true;
        entries.may_start_with_count = entries.count.is_none()
            && self.header_line.is_none()
            && (columns, table.width) == ([0, 1], 2);
        for (values, column) in entries.quantities.iter_mut().zip(columns) {
            values.origin = self.column_name(column);
        }
        let notes = &mut entries.notes;
        if table.headers.is_empty() {
            notes.push(format!(
                "the table has no header; to choose other columns, give their numbers with {COLUMNS}"
            ));
        }
        let advice = if has_standard_headers {
            "".into()
        } else {
            format!("; to choose other columns, use {COLUMNS}")
        };
        let unused =
            ShortList::from_iter(self.unused_columns.iter().map(|&at| self.column_name(at)));
        notes.extend(unused.between("skipped the numbers in ", &advice));
        let (line, width) = (self.header_line.unwrap_or(table.first_line), table.width);
        let advice = "; check that the values are in the correct columns";
        notes.extend(
            self.irregular_rows.between(&format!("line {line} has {width} cells, but "), advice),
        );
        if let Some((column, values)) = self.fleet_column.as_ref().filter(|(_, set)| set.len() > 1)
        {
            let (column, count) = (self.column_name(*column), values.len());
            notes.push(format!(
                "{column} has {count} different values, but all rows were read as one fleet; put \
                 each fleet in its own file"
            ));
        }
    }
}

impl RowCollector {
    pub(super) fn new(
        table: VehicleRows,
        header_line: Option<usize>,
        delimiter: Option<Delimiter>,
    ) -> Self {
        let fleet_column = table.headers.iter().position(|header| names_fleets(header));
        let fleet_column =
            fleet_column.filter(|&at| table.columns.positions().all(|used| used != at));
        Self {
            previous_line: table.first_line,
            table,
            header_line,
            delimiter,
            remark_error: None,
            unused_columns: BTreeSet::new(),
            fleet_column: fleet_column.map(|column| (column, BTreeSet::new())),
            irregular_rows: ShortList::default(),
        }
    }

    /// Whether the row has the two numbers and nothing else, so that it passes every other check.
    fn is_only_quantities(&self, row: &Row) -> bool {
        row.is_plain
            && (row.cell_count(), self.table.width) == (2, 2)
            && matches!(self.table.columns.quantities, [0, 1] | [1, 0])
            && self.table.columns.name.is_none()
            && self.remark_error.is_none()
    }

    /// The label may be the first cell, any other cell before the numbers, or the name.
    fn summary_label(&self, row: &Row) -> Option<SummaryLabel> {
        let ([fuel, consumption], name) = (self.table.columns.quantities, self.table.columns.name);
        let cells = row.filled_cells().enumerate();
        let leading =
            cells.take_while(|&(at, (column, _))| at == 0 || column < fuel.min(consumption));
        let leading = leading.map(|(_, (column, _))| column).filter(|&column| Some(column) != name);
        let labels = leading.chain(name).filter_map(|column| SummaryLabel::parse(row.cell(column)));
        labels.max_by_key(|label| label.is_explicit)
    }

    /// Checks that a row has the form of a vehicle. A summary may lack one of its values.
    fn check_vehicle(
        &self,
        row: &Row,
        cells: [&str; 2],
        may_be_summary: bool,
        entry: usize,
    ) -> Result<()> {
        let (width, expected) = (row.width(), self.table.width);
        let empty = cells.iter().position(|cell| cell.is_empty());
        Err(Error::input(if !self.is_delimited() && width < expected {
            format!("a cell is missing: this row has {width}, but {expected} are expected")
        } else if self.delimiter.is_some() && width > expected {
            format!(
                "this row has {width} cells, but {expected} are expected; put quotes around a \
                 number or a name that contains the separator"
            )
        } else if let Some(empty) = empty.filter(|_| !may_be_summary || cells == [""; 2]) {
            let is_unsplit =
                row.cell_count() == 1 && row.cell(0).contains([',', ';', '|', '\t', ' ']);
            let hint = if is_unsplit {
                "; this row may use a different separator from the first row"
            } else {
                ""
            };
            return Err(missing_value(Role::QUANTITIES[empty], entry).with_more(hint));
        } else if !cells[0].starts_with(char::is_alphabetic) || looks_numeric(cells[0]) {
            return Ok(());
        } else if names_a_quantity(cells[0]) || self.is_fuel_header(cells[0]) {
            "this line is a header, but rows of numbers come before it; if the rows below belong \
             to the same fleet, delete this line, or else put each fleet in its own file"
                .to_owned()
        } else {
            format!("fuel {} is not a number", quoted(cells[0]))
        }))
    }

    /// Whether the separator is other than spaces, so that a cell can be empty.
    fn is_delimited(&self) -> bool {
        !matches!(self.delimiter, Some(Delimiter::Space | Delimiter::WideSpace))
    }

    fn is_fuel_header(&self, cell: &str) -> bool {
        self.table
            .headers
            .get(self.table.columns.quantities[0])
            .is_some_and(|header| header == cell)
    }

    /// Accepts a row that is not a vehicle if it is a remark under the table, or returns `error`.
    fn take_remark(
        &mut self,
        row: &Row,
        cells: [&str; 2],
        follows_gap: bool,
        error: Error,
        entries: &Entries,
    ) -> Result<Usage> {
        let (column, first) = row.filled_cells().next().unwrap_or_default();
        if self.delimiter.is_none() && self.table.columns.positions().all(|used| column > used + 1)
        {
            return Ok(Usage::OtherData);
        } else if entries.len() == 0 && row.number_count() == 0 && row.filled_count() > 1 {
            return Err(
                error.with_more("; if this row is part of the header, keep only one header row")
            );
        }
        let is_prose = first.ends_with([':', '：'])
            || (row.filled_count() == 1 && first.contains([':', '：']))
            || row.text().split(' ').count() > 4;
        let is_value = |cell: &str| cell.starts_with(|c: char| c.is_numeric() || c == UNCALCULATED);
        let is_header = self.is_fuel_header(cells[0]) || Role::Fuel.matches(cells[0]);
        let is_text = !is_header && !cells.into_iter().any(is_value);
        let is_remark = is_text && (follows_gap || is_prose || self.remark_error.is_some());
        if entries.len() == 0 || !(is_remark || starts_remark(first)) {
            return Err(error);
        }
        self.remark_error.get_or_insert(error.at_line(row.line));
        Ok(Usage::Remark)
    }

    fn inspect_other_cells(&mut self, row: &Row, is_summary: bool) {
        let (table, cell_count) = (&self.table, row.cell_count());
        let is_used = |column| table.columns.positions().any(|used| used == column);
        for (column, cell) in row.filled_cells().filter(|&(column, _)| !is_used(column)) {
            if !self.unused_columns.contains(&column) && is_amount(cell) {
                self.unused_columns.insert(column);
            }
        }
        if let Some((column, values)) = self.fleet_column.as_mut().filter(|_| !is_summary) {
            values.extend(Some(row.cell(*column).to_owned()).filter(|value| !value.is_empty()));
        }
        // Values can shift unnoticed only if the header or the row goes on after the quantities.
        let last_label = || table.headers.iter().rposition(|header| !header.is_empty());
        let last_column = || last_label().unwrap_or(table.width - 1).max(row.width() - 1);
        let may_be_shifted = || table.columns.quantities.iter().all(|&used| used < last_column());
        if cell_count != table.width && self.delimiter.is_some() && !is_summary && may_be_shifted()
        {
            self.irregular_rows.push(format_args!("line {} has {cell_count}", row.line));
        }
    }

    fn column_name(&self, column: usize) -> String {
        let position = self.delimiter.map_or(column_letters(column), |_| (column + 1).to_string());
        match self.table.headers.get(column).filter(|header| !header.is_empty()) {
            Some(header) => format!("column {position} ({})", quoted(header)),
            None => format!("column {position}"),
        }
    }
}

/// Whether `cell` is what a spreadsheet shows for a number that is too wide for its column.
fn is_overflow(cell: &str) -> bool {
    cell.len() > 2 && cell.bytes().all(|byte| byte == b'#')
}
