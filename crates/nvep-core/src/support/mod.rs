//! Helpers that the workspace's crates share. They are not part of the public API.

mod code_page;
pub(crate) mod container;
mod draw;
mod encoding;
mod files;
pub mod folder;
mod words;

pub use crate::read::cells::{Delimiter, Row, Rows};
pub use crate::read::notation::Notation;
pub use container::{Foreign, foreign_text};
pub use draw::Draw;
pub use encoding::{Decoded, decode};
pub use files::{
    DRAFT_PREFIX, cannot_read, cannot_write, or_here, read_file, read_file_within, read_start,
    write_atomically, write_text,
};
pub(crate) use files::{MAX_FILE_BYTES, read_bounded};
pub use words::{
    count_of, csv_text, from_csv_text, is_near_miss, plain_spaces, printable, quoted, unknown_name,
};
