//! The reader's options and its result.

use nvep_problem::Fleet;

use super::notation::DecimalMark;
use super::vocabulary::Role;

/// A fleet, with notes on how its file was read.
///
/// ```
/// let text = "name,fuel,consumption\nvan,12,2\ncar,4,1\nTotal,16,3\n";
/// let file = nvep_files::FleetReader::default().read(text.as_bytes(), "f.csv")?;
/// assert_eq!(file.notes[1], "f.csv: skipped as a summary: line 4 (`Total`)");
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FleetFile {
    /// The fleet.
    pub fleet: Fleet,
    /// What was read, assumed and skipped, to be shown to the user.
    pub notes: Vec<String>,
}

/// Reads fleets from tables in text, from vectors such as `a = [12 4 30]`, and from workbooks.
/// Every option that is `None` is detected from the file.
///
/// ```
/// let mut reader = nvep_files::FleetReader::default();
/// reader.fuel_column = Some("Diesel".into());
/// let file = reader.read("Diesel;Rate\n12,5;2\n4;1\n".as_bytes(), "example")?;
/// assert_eq!(file.fleet.fuel(), [12.5, 4.0]);
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FleetReader {
    /// The text encoding, such as `gbk`.
    pub encoding: Option<String>,
    /// The fuel column's header, or its 1-based number.
    pub fuel_column: Option<String>,
    /// The consumption column's header, or its 1-based number.
    pub consumption_column: Option<String>,
    /// The name column's header, or its 1-based number.
    pub name_column: Option<String>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
}

impl FleetReader {
    /// The header or number that the user gave for the column of `role`.
    pub(super) fn column_option(&self, role: Role) -> Option<&str> {
        match role {
            Role::Fuel => self.fuel_column.as_deref(),
            Role::Consumption => self.consumption_column.as_deref(),
            Role::Name => self.name_column.as_deref(),
        }
    }

    /// The 0-based columns of fuel and of consumption, if the user gave numbers for both.
    pub(super) fn quantity_indices(&self) -> Option<[usize; 2]> {
        Some([self.column_index(Role::Fuel)?, self.column_index(Role::Consumption)?])
    }

    /// The 0-based column of `role`, if the user gave a number.
    pub(super) fn column_index(&self, role: Role) -> Option<usize> {
        self.column_option(role)?.parse::<usize>().ok()?.checked_sub(1)
    }
}
