//! Fleet files as people save them.
//!
//! Bytes become rows (`rows`, `xlsx`), the first rows show the layout (`layout`, `headers`), and
//! the cells that it points to become vehicles (`cells`, `number`).

mod cells;
mod headers;
mod layout;
pub(crate) mod number;
mod reader;
pub(crate) mod rows;
mod xlsx;

use std::io::Read;
use std::path::Path;

use cells::Cells;
use layout::{HEAD_ROWS, Layout};
pub use number::DecimalMark;
pub use reader::{FleetFile, FleetReader};
use rows::{Delimiter, Row, Rows};

use crate::support::{MAX_FILE_BYTES, decode, read_bounded, read_file};
use crate::{Error, Result};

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

    fn parse(&self, bytes: &[u8], name: &Path) -> Result<FleetFile> {
        let read =
            if xlsx::is_workbook(bytes) { xlsx::read(bytes, self) } else { self.parse_text(bytes) };
        let mut file = read.map_err(|error| error.in_file(name))?;
        for note in &mut file.notes {
            *note = format!("{}: {note}", name.display());
        }
        Ok(file)
    }

    fn parse_text(&self, bytes: &[u8]) -> Result<FleetFile> {
        let decoded = decode(bytes, self.encoding.as_deref())?;
        let (delimiter, layout) = self.detect(&decoded.text)?;
        let mut cells = Cells::new(layout, Some(delimiter));
        let (mut rows, mut row) = (Rows::new(&decoded.text, delimiter), Row::default());
        while rows.read_into(&mut row)? {
            cells.take(&row)?;
        }
        let mut file = cells.into_fleet(self.decimal)?;
        file.notes.splice(0..0, decoded.note);
        Ok(file)
    }

    /// The delimiter is the one under which the first rows make sense; labels outrank bare numbers.
    fn detect(&self, text: &str) -> Result<(Delimiter, Layout)> {
        let heads: Vec<(Delimiter, Vec<Row>)> = Delimiter::candidates(text)
            .into_iter()
            .map(|delimiter| (delimiter, Rows::new(text, delimiter).head(HEAD_ROWS)))
            .collect();
        for find in [Layout::labelled, Layout::bare] {
            for (delimiter, head) in &heads {
                if let Some(layout) = find(head, self)? {
                    return Ok((*delimiter, layout));
                }
            }
        }
        let splits = |head: &[Row]| head.iter().any(|row| row.filled() > 1 && !row.is_comment());
        match heads.iter().find(|(_, head)| splits(head)).or(heads.first()) {
            Some((delimiter, head)) if head.is_empty() => {
                Rows::new(text, *delimiter).read_into(&mut Row::default())?;
                Err(layout::explain(head, self))
            }
            Some((_, head)) => Err(layout::explain(head, self)),
            None => Err(Error::input("no column separator fits")),
        }
    }
}
