//! Helpers that the workspace's crates share. They are not part of the public API.

mod draw;
mod encoding;
mod files;
pub mod folder;
mod words;

pub use crate::read::number::Notation;
pub use crate::read::rows::{Delimiter, Row, Rows};
pub use draw::Draw;
pub use encoding::{Decoded, decode};
pub use files::{
    DRAFT_PREFIX, cannot_read, cannot_write, or_here, read_file, read_file_within, read_start,
    write_atomically, write_text,
};
pub(crate) use files::{MAX_FILE_BYTES, read_bounded};
pub use words::{count_of, csv_text, from_csv_text, printable, quoted, unknown_name};
