//! A table as one value, and one writer for each format.

mod cell;
pub(crate) mod csv;
pub(crate) mod latex;
pub(crate) mod markdown;
mod model;
pub(crate) mod number;
pub(crate) mod terminal;

pub(crate) use cell::{Cell, Mark, mark_leaders};
pub(crate) use model::{Heading, Table, spans};
pub(crate) use number::Format;
