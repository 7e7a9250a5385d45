//! Reads a fleet file in four stages.
//!
//! 1. [`Container`] tells from the bytes whether the file is text, a workbook or another format.
//! 2. [`cells`] splits the file into rows of cells, or into statements such as `a = [12 4 30]`.
//! 3. [`layout`] finds which rows and columns hold the fuel and the consumption. The words that it
//!    accepts in a header are listed in [`vocabulary`].
//! 4. [`numbers`] makes vehicles of those cells, and checks that no other number is lost in silence.
//!
//! Each `from_` module takes one kind of source through stages 2 to 4.

pub(crate) mod cells;
mod from_frame;
mod from_table;
mod from_vectors;
mod from_workbook;
mod layout;
pub(crate) mod notation;
mod numbers;
mod patterns;
mod reader;
mod vocabulary;

use std::io::Read;
use std::path::Path;

pub use notation::DecimalMark;
use nvep_problem::message::printable;
use nvep_problem::wording::Interface;
use nvep_problem::{Error, Result};
pub use reader::{FleetFile, FleetReader};

use self::cells::frame::{FIRST_LINE, Frame, Line};
use crate::container::{Container, foreign_text};
use crate::encoding::decode;
use crate::read::{MAX_FILE_BYTES, read_bounded, read_file};

impl FleetReader {
    /// Reads the fleet at `path`.
    ///
    /// # Errors
    /// If the file is unreadable, ambiguous or not a valid fleet.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<FleetFile> {
        self.parse(&read_file(path.as_ref())?, path.as_ref())
    }

    /// Reads a fleet from `source`, which messages call `name`.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read(&self, source: impl Read, name: &str) -> Result<FleetFile> {
        self.parse(&read_bounded(source, name.as_ref(), MAX_FILE_BYTES)?, name.as_ref())
    }

    /// Reads a fleet from a data frame. Not part of the public API.
    #[doc(hidden)]
    pub fn read_frame(&self, frame: Frame) -> Result<FleetFile> {
        const NAME: &str = "the data frame";
        let place = |line| {
            Some(if line < FIRST_LINE { NAME.into() } else { format!("{NAME}, {}", Line(line)) })
        };
        let read = || from_frame::read(frame, self).map_err(|error| error.with_line_as(place));
        with_name(Interface::Frame.during(read), NAME.as_ref())
    }

    fn parse(&self, bytes: &[u8], name: &Path) -> Result<FleetFile> {
        let file = match Container::of(bytes) {
            Container::Workbook(kind) => from_workbook::read(bytes, kind, self),
            _ => decode(bytes, self.encoding.as_deref()).and_then(|decoded| {
                let mut file = self.parse_text(&cells::expand_block_comments(&decoded.text))?;
                file.notes.splice(0..0, decoded.note);
                Ok(file)
            }),
        };
        with_name(file, name)
    }

    /// A table with a header is preferred, then vectors in brackets, then any table, then vectors.
    fn parse_text(&self, text: &str) -> Result<FleetFile> {
        let table = match from_table::read(text, text, self) {
            Ok(table) if table.has_header => return Ok(table.file),
            Err(_) if let Some(tabbed) = cells::latex::as_tabbed(text) => {
                return Ok(from_table::read(&tabbed, text, self)?.file);
            }
            table => table.map(|table| table.file),
        };
        let file = match from_vectors::read(text, self) {
            Some(vectors) if vectors.is_bracketed || table.is_err() => vectors.file,
            _ => table,
        };
        let json_form = ". nvep reads a fleet from JSON only if it has two lists of finite numbers, \
                         as in {\"fuel\": [12, 4], \"consumption\": [2, 1]}";
        let hint = if text.trim_start().starts_with('{') { json_form } else { "" };
        file.map_err(|error| {
            let is_wrapped = |line: &str| line.trim().starts_with("Columns 1 through ");
            if let Some(index) = text.lines().position(is_wrapped) {
                let cause = "MATLAB has wrapped this vector over several lines; paste the output \
                             of mat2str instead, as in `a = [12 4 30]`";
                return Error::input(cause).at_line(index + 1);
            }
            foreign_text(text).map_or(error, |format| format.refusal().with_more(hint))
        })
    }
}

/// Starts the error or each note with the `name` of the source.
fn with_name(file: Result<FleetFile>, name: &Path) -> Result<FleetFile> {
    let mut file = file.map_err(|error| error.in_file(name))?;
    for note in &mut file.notes {
        *note = printable(&format!("{}: {note}", name.display()));
    }
    Ok(file)
}
