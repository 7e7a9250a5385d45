//! Patterns in the numbers of a row or a column.

use super::cells::Row;
use super::notation::{looks_numeric, rough_value};

impl Row {
    pub(super) fn number_count(&self) -> usize {
        self.texts().filter(|cell| looks_numeric(cell)).count()
    }

    pub(super) fn has_numbers_in(&self, columns: [usize; 2]) -> bool {
        columns.iter().all(|&column| looks_numeric(self.cell(column)))
    }

    pub(super) fn is_all_numbers(&self) -> bool {
        self.texts().all(looks_numeric)
    }

    /// The [`sequence_start`] of the row's numbers.
    pub(super) fn sequence_start(&self) -> Option<usize> {
        sequence_start(self.texts().filter(|cell| looks_numeric(cell)))
    }
}

/// The first value, if the cells are consecutive integers such as 4, 5, 6.
pub(super) fn sequence_start<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<usize> {
    let mut values = cells.into_iter().map(rough_value);
    let first = values.next()?.filter(|first| *first >= 0.0 && first.fract() == 0.0)?;
    let mut steps = values.zip(1u32..);
    steps.all(|(value, step)| value == Some(first + f64::from(step))).then_some(first as usize)
}

/// Whether `column` numbers the rows, from 0 or from 1.
pub(super) fn is_index(rows: &[&Row], column: usize) -> bool {
    matches!(sequence_start(rows.iter().map(|row| row.cell(column))), Some(0 | 1))
}
