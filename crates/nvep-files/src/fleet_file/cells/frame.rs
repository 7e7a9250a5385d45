//! A table that is given as columns in memory, such as a data frame.

use std::borrow::Cow;
use std::fmt;

use nvep_problem::wording::Interface;

use super::row::Row;

/// The header counts as line 1, even if there is none.
pub(crate) const FIRST_LINE: usize = 2;

/// A line as a message names it: by its number in a file, or by its row in a frame.
pub(crate) struct Line(pub(crate) usize);

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (Interface::current(), self.0.checked_sub(FIRST_LINE)) {
            (Interface::Frame, Some(row)) => write!(out, "row {row} (counting from 0)"),
            (Interface::Frame, None) => out.write_str("the column names"),
            _ => write!(out, "line {}", self.0),
        }
    }
}

/// The values of one column.
#[derive(Clone, Debug)]
pub enum Column {
    /// Whole numbers.
    Integers(Vec<i64>),
    /// Real numbers.
    Floats(Vec<f64>),
    /// Any other cells, as text.
    Texts(Vec<String>),
}

/// Columns of one length.
#[derive(Clone, Debug)]
pub struct Frame {
    /// A header for each column, or none at all.
    pub headers: Vec<String>,
    /// The columns, without the index.
    pub columns: Vec<Column>,
    /// The name and the labels of each level of the index.
    pub index: Vec<(String, Column)>,
}

impl Column {
    /// The cell as a file would show it.
    pub(crate) fn cell(&self, row: usize) -> Cow<'_, str> {
        match self {
            Self::Integers(values) => values[row].to_string().into(),
            Self::Floats(values) => format!("{:?}", values[row]).to_lowercase().into(),
            Self::Texts(texts) if texts[row].contains('\r') => {
                texts[row].replace("\r\n", "\n").replace('\r', "\n").into()
            }
            Self::Texts(texts) => texts[row].as_str().into(),
        }
    }

    pub(crate) fn number(&self, row: usize) -> Option<f64> {
        match self {
            Self::Integers(values) => Some(values[row] as f64),
            Self::Floats(values) => Some(values[row]),
            Self::Texts(_) => None,
        }
    }

    /// Empty for a column of numbers.
    pub(crate) fn texts(&self) -> &[String] {
        if let Self::Texts(texts) = self { texts } else { &[] }
    }
}

impl Frame {
    pub(crate) fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| match column {
            Column::Integers(values) => values.len(),
            Column::Floats(values) => values.len(),
            Column::Texts(texts) => texts.len(),
        })
    }

    /// The header, followed by those of `rows` that are not blank.
    pub(crate) fn rows(&self, rows: impl IntoIterator<Item = usize>) -> impl Iterator<Item = Row> {
        let row = |row| Row::quoted(FIRST_LINE + row, self.columns.iter().map(|at| at.cell(row)));
        let header = Row::quoted(FIRST_LINE - 1, &self.headers);
        [header].into_iter().chain(rows.into_iter().map(row)).filter(|row| row.width() > 0)
    }
}
