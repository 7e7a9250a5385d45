//! Stage 2 splits a text, a sheet or a frame into rows of cells, and code into statements.

pub(crate) mod frame;
pub(super) mod latex;
mod row;
pub(super) mod statements;
mod text;
pub(super) mod workbook;

pub use row::Row;
pub(super) use row::trim;
pub(super) use text::expand_block_comments;
pub use text::{Delimiter, Rows};

/// Marks a formula that was never calculated, and is followed by the cell's name. Decoded text
/// never holds this character.
pub(super) const UNCALCULATED: char = '\0';

/// The number of columns in a spreadsheet.
pub(super) const MAX_COLUMNS: usize = 16_384;
