//! An *entry* is a pair of cells that may be a vehicle, or may turn out to be a total or a count.
//! The cells stay text until all are collected, because any of them may reveal the decimal mark.

use std::borrow::Cow;
use std::collections::BTreeMap;

use nvep_problem::{Error, Fleet, Result};

use super::line_audit::{LineAudit, Usage};
use crate::fleet_file::cells::frame::{Column, FIRST_LINE};
use crate::fleet_file::cells::{Delimiter, Row};
use crate::fleet_file::layout::StatedCount;
use crate::fleet_file::notation::DecimalMark;
use crate::fleet_file::vocabulary::{Role, SummaryLabel};

/// The cells of fuel, or those of consumption.
#[derive(Debug, Default)]
pub(crate) struct Values {
    /// Where the cells come from, such as "column 2".
    pub(crate) origin: String,
    /// The first cells, as far as they are whole numbers. These reveal no decimal mark, and a large
    /// file often has no others.
    whole_numbers: Vec<u32>,
    /// The remaining cells.
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<usize>,
    pub(crate) lines: Vec<usize>,
    /// The frame's column that the cells are from.
    pub(crate) column: Option<Column>,
}

impl Values {
    #[inline(always)]
    pub(crate) fn push(&mut self, cell: &str, line: usize) -> Result<()> {
        /// Summaries are among the entries too.
        const MAX_ENTRIES: usize = Fleet::MAX_VEHICLES + 1_000;
        if self.len() == MAX_ENTRIES {
            return nvep_problem::check_size(MAX_ENTRIES).map_err(|error| error.at_line(line));
        }
        // With a sign or a leading zero, the number would not give the cell back.
        if self.ends.is_empty()
            && let [b'1'..=b'9', ..] | [b'0'] = cell.as_bytes()
            && let Ok(number) = cell.parse()
        {
            self.whole_numbers.push(number);
        } else {
            self.text.push_str(cell);
            self.ends.push(self.text.len());
        }
        self.lines.push(line);
        Ok(())
    }

    /// Replaces the entries with one for each of `lines`, whose cells are only in the `column`.
    pub(crate) fn set_lines(&mut self, lines: Vec<usize>) {
        (self.lines, self.whole_numbers, self.ends) = (lines, Vec::new(), Vec::new());
    }

    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    /// The cells that were collected as text, each with its entry.
    pub(super) fn texts(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.ends.len()).map(|index| (self.whole_numbers.len() + index, self.text_at(index)))
    }

    pub(super) fn cell(&self, entry: usize) -> Cow<'_, str> {
        match (self.whole_numbers.get(entry), &self.column) {
            (Some(number), _) => number.to_string().into(),
            (_, Some(column)) if self.ends.is_empty() => {
                column.cell(self.lines[entry] - FIRST_LINE)
            }
            _ => self.text_at(entry - self.whole_numbers.len()).into(),
        }
    }

    /// The entry's value, if it is a whole number, or a frame has given it as a finite number.
    #[inline]
    pub(super) fn number(&self, entry: usize) -> Option<f64> {
        let Some(column) = &self.column else {
            return self.whole_numbers.get(entry).map(|&number| number.into());
        };
        column.number(self.lines[entry] - FIRST_LINE).filter(|number| number.is_finite())
    }

    fn text_at(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Entries {
    /// Fuel and consumption.
    pub(crate) quantities: [Values; 2],
    pub(crate) names: Vec<String>,
    /// The line of the names, if they are in one row.
    pub(crate) names_line: usize,
    /// The labels that suggest a summary, by entry.
    pub(crate) summary_labels: BTreeMap<usize, SummaryLabel>,
    pub(crate) count: Option<StatedCount>,
    /// Whether the first entry may be the number of vehicles and their optimum.
    pub(crate) may_start_with_count: bool,
    pub(crate) has_line_per_entry: bool,
    /// Whether the file is CSV, and its first line has the headers `fuel` and `consumption`.
    pub(crate) has_clean_header: bool,
    pub(crate) has_comments: bool,
    pub(crate) decimal: Option<DecimalMark>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) sheet: Option<String>,
    pub(crate) audit: LineAudit,
    pub(crate) notes: Vec<String>,
}

impl Entries {
    #[inline]
    pub(super) fn push(&mut self, [fuel, consumption]: [&str; 2], line: usize) -> Result<()> {
        self.quantities[0].push(fuel, line)?;
        self.quantities[1].push(consumption, line)
    }

    pub(crate) fn len(&self) -> usize {
        self.quantities[0].len()
    }
}

/// Collects the entries of one kind of table.
pub(super) trait Collect {
    fn take(&mut self, row: &Row, entries: &mut Entries) -> Result<Usage>;
    fn finish(&self, entries: &mut Entries);
}

pub(super) fn missing_value(role: Role, entry: usize) -> Error {
    Error::input(format!("the {} of vehicle {} is missing", role.header(), entry + 1))
}
