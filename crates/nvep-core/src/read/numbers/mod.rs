//! Collects the cells that a layout points to, and turns them into vehicles.

use super::headers::{is_economy, is_summary, is_unit};
use super::layout::{Columns, Layout};
use super::number::{DecimalMark, Notation, looks_numeric};
use super::reader::FleetFile;
use super::rows::{Delimiter, Row};
use crate::fleet::{check_size, check_vehicle};
use crate::support::{from_csv_text, quoted};
use crate::{Error, Fleet, Result};

/// One quantity as text. Numbers are parsed last, since any cell may reveal the decimal mark.
#[derive(Default)]
struct Quantity {
    text: String,
    /// Where each cell ends in `text`, and its line.
    cells: Vec<(usize, usize)>,
}

impl Quantity {
    fn push(&mut self, what: &str, cell: &str, line: usize) -> Result<()> {
        if cell.is_empty() {
            let vehicle = self.cells.len() + 1;
            return Err(
                Error::input(format!("the {what} of vehicle {vehicle} is missing")).at_line(line)
            );
        }
        self.text.push_str(cell);
        self.cells.push((self.text.len(), line));
        check_size(self.cells.len()).map_err(|error| error.at_line(line))
    }

    fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        self.cells.iter().scan(0, |start, &(end, line)| {
            Some((&self.text[std::mem::replace(start, end)..end], line))
        })
    }
}

pub(super) struct Cells {
    layout: Layout,
    /// `None` for a worksheet.
    delimiter: Option<Delimiter>,
    found: Found,
}

#[derive(Default)]
struct Found {
    fuel: Quantity,
    consumption: Quantity,
    names: Vec<String>,
    notes: Vec<String>,
}

impl Cells {
    pub(super) fn new(layout: Layout, delimiter: Option<Delimiter>) -> Self {
        let mut found = Found::default();
        found.notes.extend(match &layout {
            Layout::Columns(columns) => columns.note.clone(),
            Layout::Rows { fuel, consumption, .. } => Some(format!("each column is a vehicle, with its fuel on line {fuel} and its consumption on line {consumption}")),
        });
        Self { layout, delimiter, found }
    }

    pub(super) fn take(&mut self, row: &Row) -> Result<()> {
        let found = &mut self.found;
        let taken = match self.layout {
            Layout::Columns(ref columns) => found.take_vehicle(row, columns, self.delimiter),
            Layout::Rows { fuel, consumption, name } => {
                let mut values = row
                    .cells()
                    .take(row.width())
                    .skip(1)
                    .filter(|cell| !matches!(*cell, "=" | ":"));
                if row.line == fuel {
                    values.try_for_each(|cell| found.fuel.push("fuel", cell, row.line))?;
                } else if row.line == consumption {
                    values.try_for_each(|cell| {
                        found.consumption.push("consumption", cell, row.line)
                    })?;
                } else if Some(row.line) == name {
                    found.names = values.map(str::to_owned).collect();
                }
                Ok(())
            }
        };
        taken.map_err(|error| error.at_line(row.line))
    }

    pub(super) fn into_fleet(self, decimal: Option<DecimalMark>) -> Result<FleetFile> {
        let Found { fuel, consumption, mut names, mut notes } = self.found;
        let counts = (fuel.cells.len(), consumption.cells.len());
        if counts.0 != counts.1 {
            let shorter = if counts.0 < counts.1 { &fuel } else { &consumption };
            let error = Error::input(format!(
                "a cell is missing: {} values of fuel, but {} of consumption",
                counts.0, counts.1
            ));
            return Err(shorter
                .cells
                .first()
                .into_iter()
                .fold(error, |error, cell| error.at_line(cell.1)));
        }
        let notation =
            Notation::detect(fuel.iter().chain(consumption.iter()), decimal, self.delimiter)?;
        notes.extend(notation.note());
        let mut vehicles = Vec::with_capacity(counts.0);
        for ((a, line), (b, other_line)) in fuel.iter().zip(consumption.iter()) {
            let a = notation.parse("fuel", a).map_err(|error| error.at_line(line))?;
            let b = notation.parse("consumption", b).map_err(|error| error.at_line(other_line))?;
            check_vehicle(a, 1.0).map_err(|cause| Error::input(cause).at_line(line))?;
            check_vehicle(0.0, b).map_err(|cause| Error::input(cause).at_line(other_line))?;
            vehicles.push((a, b));
        }
        if matches!(self.layout, Layout::Rows { .. })
            && names.len() == vehicles.len()
            && names.last().is_some_and(|name| is_summary(name))
        {
            notes.push("the last column is a summary, not a vehicle".to_owned());
            names.pop();
            vehicles.pop();
        }
        if let (true, Some(&(_, line))) = (ends_in_sums(&vehicles), fuel.cells.last()) {
            let suspicion = "the last vehicle equals the sum of the others";
            if names.len() > 1 && names.iter().position(String::is_empty) == Some(names.len() - 1) {
                let cause =
                    format!("{suspicion} and alone has no name; name it, or label it `Total`");
                return Err(Error::input(cause).at_line(line));
            }
            notes.push(format!("line {line}: {suspicion}; delete it if it is a total"));
        }
        Ok(FleetFile { fleet: Fleet::new(vehicles)?.with_names(names), notes })
    }
}

impl Found {
    fn take_vehicle(
        &mut self,
        row: &Row,
        columns: &Columns,
        delimiter: Option<Delimiter>,
    ) -> Result<()> {
        if row.line < columns.first_line {
            return Ok(());
        }
        let (fuel, consumption) = (row.cell(columns.fuel), row.cell(columns.consumption));
        if row.is_comment() {
            if looks_numeric(fuel) && looks_numeric(consumption) && row.width() <= columns.width {
                return Err(Error::input(format!(
                    "{} could start a comment or name a vehicle; put the name in double quotes, or delete the line",
                    quoted(row.cell(0))
                )));
            }
            return Ok(());
        }
        if self.fuel.cells.is_empty()
            && is_unit(fuel)
            && is_unit(consumption)
            && !is_economy(consumption)
        {
            self.notes.push(format!("line {}: read as units, not a vehicle", row.line));
            return Ok(());
        }
        let name = columns.name.map(|column| row.cell(column));
        let label = row.cells().find(|cell| !cell.is_empty());
        if let Some(label) = label.into_iter().chain(name).find(|label| is_summary(label)) {
            if self.notes.len() < 10 {
                self.notes.push(format!(
                    "line {}: {} is a summary, not a vehicle",
                    row.line,
                    quoted(label)
                ));
            }
            return Ok(());
        }
        // A surplus or, between spaces, a lack of cells shifts values into the wrong column.
        match delimiter {
            Some(Delimiter::Space | Delimiter::WideSpace) if row.width() < columns.width => {
                return Err(Error::input(format!(
                    "a cell is missing: {} where {} are expected",
                    row.width(),
                    columns.width
                )));
            }
            Some(_) if row.width() > columns.width => {
                return Err(Error::input(format!(
                    "{} cells where {} are expected; put quotes around a number or name that holds the separator",
                    row.width(),
                    columns.width
                )));
            }
            _ => {}
        }
        self.fuel.push("fuel", fuel, row.line)?;
        self.consumption.push("consumption", consumption, row.line)?;
        self.names.extend(name.map(|name| from_csv_text(name).to_owned()));
        Ok(())
    }
}

fn ends_in_sums(vehicles: &[(f64, f64)]) -> bool {
    let Some((last, rest @ [_, _, ..])) = vehicles.split_last() else { return false };
    let sums =
        rest.iter().fold((0.0, 0.0), |sums, vehicle| (sums.0 + vehicle.0, sums.1 + vehicle.1));
    (sums.0 - last.0).abs() <= 1e-9 * last.0 && (sums.1 - last.1).abs() <= 1e-9 * last.1
}
