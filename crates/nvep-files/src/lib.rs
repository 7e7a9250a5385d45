//! Reads fleets from the files that people have: CSV and other tables in text, vectors from
//! MATLAB or Python, and workbooks.
//!
//! ```
//! let text = "name,fuel,consumption\nTruck,12,2\nVan,4,1\n";
//! let file = nvep_files::FleetReader::default().read(text.as_bytes(), "fleet.csv")?;
//! assert_eq!(file.fleet.consumption(), [2.0, 1.0]);
//! assert_eq!(file.fleet.name(1), Some("Van"));
//! # Ok::<(), nvep_problem::Error>(())
//! ```
//!
//! A [`FleetReader`] detects the encoding, the separator and the layout. Every line that holds
//! numbers is used, or is named in the [notes](FleetFile::notes), or the file is refused:
//!
//! ```
//! let text = "fuel,consumption\n12,2\n4;1\n";
//! let error = nvep_files::FleetReader::default().read(text.as_bytes(), "fleet.csv").unwrap_err();
//! assert_eq!(error.line(), Some(3));
//! ```
//!
//! The crate also holds the code with which nvep writes its files and folders safely.

// The hidden modules serve nvep's other crates, and may change in any release.
#[doc(hidden)]
pub mod container;
#[doc(hidden)]
pub mod csv_cell;
#[doc(hidden)]
pub mod encoding;
mod fleet_file;
#[doc(hidden)]
pub mod folder;
#[doc(hidden)]
pub mod read;
mod short_list;
#[doc(hidden)]
pub mod write;

/// Data frames, and rows of delimited text with their numbers.
#[doc(hidden)]
pub mod table {
    pub use crate::fleet_file::cells::frame::{Column, Frame};
    pub use crate::fleet_file::cells::{Delimiter, Row, Rows};
    pub use crate::fleet_file::notation::Notation;
}

pub use fleet_file::{DecimalMark, FleetFile, FleetReader};
