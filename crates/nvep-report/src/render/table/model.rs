//! A table as one value.

use serde::Serialize;

use super::cell::{Cell, Content};
use super::number::Format;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// The stem of the table's files.
    pub(crate) name: String,
    pub(crate) caption: String,
    /// Whether the caption only gives the table's number. LaTeX omits it, since it numbers tables itself.
    pub(crate) is_numbered: bool,
    /// What the table's separate files add to the caption, since they are read without the page.
    pub(crate) note: String,
    pub(crate) headings: Vec<Heading>,
    pub(crate) rows: Vec<Vec<Cell>>,
    /// Where the numbers come from. CSV has no caption, so there it is a column.
    pub(crate) source: Option<&'static str>,
    /// How many columns follow `source` in CSV, because they were added after it was released.
    pub(crate) columns_after_source: u8,
    /// Whether the last row sums up the others.
    pub(crate) has_totals_row: bool,
    /// The column that the others are compared with. Each part of a split table repeats it.
    pub(crate) baseline_column: Option<usize>,
    /// The table that the CSV file holds instead, if this one has several values in a cell.
    pub(crate) csv: Option<Box<Table>>,
    /// A name for its LaTeX label, so that the tables of two reports can be in one paper.
    pub(crate) namespace: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Heading {
    /// The column's name in CSV.
    pub(crate) key: String,
    pub(crate) title: String,
    pub(crate) subscript: Option<&'static str>,
    /// A title above this column and its neighbours.
    pub(crate) group: Option<String>,
}

impl Heading {
    pub(crate) fn new(key: impl Into<String>, title: impl Into<String>) -> Self {
        Self { key: key.into(), title: title.into(), ..Self::default() }
    }

    pub(crate) fn under(self, group: &str) -> Self {
        Self { group: Some(group.to_owned()), ..self }
    }

    /// Headings whose keys are their titles in snake case.
    pub(crate) fn all(titles: &[&str]) -> Vec<Self> {
        let key = |title: &str| {
            title
                .to_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join("_")
        };
        titles.iter().map(|title| Self::new(key(title), *title)).collect()
    }
}

impl Table {
    pub(crate) fn new(
        name: &str,
        caption: impl Into<String>,
        headings: Vec<Heading>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        let (name, caption, rows) = (name.to_owned(), caption.into(), rows.into_iter().collect());
        let mut table = Self { name, caption, headings, rows, ..Self::default() };
        for column in 0..table.headings.len() {
            table.unify_format(column);
            table.align_decimals(column);
        }
        table
    }

    /// Gives one notation to all the numbers of a column that have the format of its first number.
    fn unify_format(&mut self, column: usize) {
        let numbers = self.rows.iter().filter_map(|row| match row[column].content {
            Content::Number(value, format) => Some((value, format)),
            _ => None,
        });
        let Some((_, requested)) = numbers.clone().next() else { return };
        let values = numbers.filter_map(|(value, format)| (format == requested).then_some(value));
        let unified = requested.for_column(values);
        for row in &mut self.rows {
            if let Content::Number(_, format) = &mut row[column].content
                && *format == requested
            {
                *format = unified;
            }
        }
    }

    /// Pads the numbers that were rounded to fewer decimals than others of their column.
    fn align_decimals(&mut self, column: usize) {
        let decimals = |cell: &Cell| match cell.content {
            Content::Number(_, Format::Nonzero(decimals)) => Some(decimals),
            _ => None,
        };
        let Some(most) = self.rows.iter().filter_map(|row| decimals(&row[column])).max() else {
            return;
        };
        for cell in self.rows.iter_mut().map(|row| &mut row[column]) {
            cell.missing_decimals = decimals(cell).map_or(0, |decimals| most - decimals);
        }
    }

    pub(crate) fn standalone_caption(&self) -> String {
        format!("{} {}", self.caption, self.note).trim_end().to_owned()
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].is_numeric())
    }
}

/// Neighbouring columns that share a group title.
#[derive(Serialize)]
pub(crate) struct GroupSpan<'a> {
    /// Empty for columns that are in no group.
    pub(super) title: &'a str,
    pub(super) columns: usize,
}

pub(crate) fn group_spans<'a>(headings: &[&'a Heading]) -> Vec<GroupSpan<'a>> {
    let span = |run: &[&'a Heading]| GroupSpan {
        title: run[0].group.as_deref().unwrap_or(""),
        columns: run.len(),
    };
    headings.chunk_by(|a, b| a.group == b.group).map(span).collect()
}
