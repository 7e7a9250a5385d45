//! The paper's Tables 2 to 11 as printed, and what their columns mean.

mod table;

use std::path::Path;

use nvep_files::read::read_file;
use nvep_harness::protocol::Factor;
use nvep_harness::stats::SamplingError;
use nvep_problem::{Error, Result};
use serde::Deserialize;
pub(crate) use table::{PrintedNumber, PrintedTable};

use crate::study::design::{InstanceResponses, Response, Responses};

macro_rules! built_in {
    ($($number:literal)*) => { [$(include_str!(concat!("../../../data/published/table-", $number, ".csv"))),*] };
}
const BUILT_IN: [&str; 10] = built_in!("02" "03" "04" "05" "06" "07" "08" "09" "10" "11");
const FIRST_TABLE: usize = 2;

/// The paper's own algorithm, which its ratios and tests refer to.
pub(crate) const PROPOSED: &str = "mfwa";
/// The algorithms of Tables 5 and 6.
pub(crate) const FIREWORKS: [&str; 4] = ["fwa", "dynfwa", "edfwa", "mfwa"];
/// The solver whose printed means are the paper's best known values.
pub(crate) const STRONGEST: &str = "tbvls";

/// A factor of Table 2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrintedFactor {
    /// The factor's column in the CSV files.
    pub(crate) key: &'static str,
    /// The name of our solver's parameter.
    pub(crate) parameter: &'static str,
    /// The paper's symbol, with its subscript.
    pub(crate) symbol: &'static str,
    pub(crate) subscript: Option<&'static str>,
}

pub(crate) const FACTORS: [PrintedFactor; 4] = [
    PrintedFactor { key: "n", parameter: "population", symbol: "N", subscript: None },
    PrintedFactor { key: "n_s", parameter: "sparks", symbol: "N", subscript: Some("s") },
    PrintedFactor { key: "n_g", parameter: "gaussian_sparks", symbol: "N", subscript: Some("g") },
    PrintedFactor { key: "a_max", parameter: "max_amplitude", symbol: "A", subscript: Some("max") },
];
/// Section 3.1: the instance of the DOE.
pub(crate) const DESIGN_INSTANCE: &str = "13-19";
/// The number of runs behind each printed mean.
pub(crate) const RUNS: usize = 20;
/// The budget of each of those runs.
pub(crate) const EVALUATIONS: f64 = 10_000.0;

/// A solver's name as the paper writes it.
pub(crate) fn display_name(label: &str) -> String {
    match label {
        "dynfwa" => "dynFWA".to_owned(),
        "edfwa" => "edFWA".to_owned(),
        "tbvls-budgeted" => "budgeted TBVLS".to_owned(),
        "fwa" | "mfwa" | "h1" | "h2" | "h3" | "h4" | "pso" | "wwo" | "tbvls" => {
            label.to_uppercase()
        }
        _ => label.to_owned(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Quantity {
    Mean,
    Deviation,
    Seconds,
}

impl Quantity {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Deviation => "deviation",
            Self::Seconds => "time",
        }
    }
}

/// A column of Tables 5 to 10.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrintedColumn<'a> {
    pub(crate) table: &'a PrintedTable,
    pub(crate) key: &'a str,
    pub(crate) solver: &'a str,
    pub(crate) quantity: Quantity,
    /// Whether the column holds the quantity's ratio to the proposed algorithm's.
    pub(crate) is_ratio: bool,
}

impl PrintedColumn<'_> {
    pub(crate) fn numbers(&self) -> Vec<PrintedNumber> {
        self.table.column(self.key)
    }

    pub(crate) fn values(&self) -> Vec<f64> {
        self.numbers().iter().map(|number| number.value).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PrintedTables(Vec<PrintedTable>);

impl PrintedTables {
    pub(crate) fn built_in() -> Result<Self> {
        BUILT_IN
            .iter()
            .zip(FIRST_TABLE..)
            .map(|(text, number)| PrintedTable::parse(number, text.as_bytes(), None))
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Reads a user's copy of the tables, in which only the numbers may differ.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        let read = |original: &PrintedTable| {
            let path = folder.join(format!("{}.csv", original.name()));
            PrintedTable::parse(original.number, &read_file(&path)?, Some(original))
                .map_err(|error| error.in_file(path))
        };
        Self::built_in()?.0.iter().map(read).collect::<Result<_>>().map(Self)
    }

    /// Each built-in table's file name and text.
    pub(crate) fn built_in_files() -> impl Iterator<Item = (String, &'static str)> {
        (FIRST_TABLE..).map(|number| format!("table-{number:02}.csv")).zip(BUILT_IN)
    }

    pub(crate) fn table(&self, number: usize) -> &PrintedTable {
        &self.0[number - FIRST_TABLE]
    }

    pub(crate) fn instances(&self) -> &[String] {
        &self.table(5).labels
    }

    /// Every column of Tables 5 to 10, in order.
    pub(crate) fn results(&self) -> impl Iterator<Item = PrintedColumn<'_>> {
        (5..=10).map(|number| self.table(number)).flat_map(|table| {
            table.keys[1..].iter().map(move |key| {
                let (solver, suffix) = key.split_once('_').unwrap_or((key, ""));
                // Each table of distances is followed by its table of times.
                let quantity = match suffix {
                    "std" => Quantity::Deviation,
                    _ if table.number % 2 == 0 => Quantity::Seconds,
                    _ => Quantity::Mean,
                };
                PrintedColumn { table, key, solver, quantity, is_ratio: suffix == "ratio" }
            })
        })
    }

    /// The columns that are not ratios.
    pub(crate) fn measured(&self) -> impl Iterator<Item = PrintedColumn<'_>> {
        self.results().filter(|column| !column.is_ratio)
    }

    /// The column that first prints this quantity of this solver.
    pub(crate) fn first(&self, solver: &str, quantity: Quantity) -> Result<PrintedColumn<'_>> {
        let found =
            self.measured().find(|column| (column.solver, column.quantity) == (solver, quantity));
        found.ok_or_else(|| {
            Error::failure(format!("the paper prints no {} of {solver}", quantity.noun()))
        })
    }

    pub(crate) fn row_of(&self, instance: &str) -> Result<usize> {
        self.instances()
            .iter()
            .position(|label| label == instance)
            .ok_or_else(|| Error::failure(format!("the paper has no instance {instance}")))
    }

    /// Each instance's number of vehicles, with which its label ends.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        self.instances().iter().filter_map(|label| label.split_once('-')?.1.parse().ok()).collect()
    }

    /// Table 3's 0-based levels.
    pub(crate) fn trials(&self) -> Vec<Vec<usize>> {
        self.table(3)
            .rows
            .iter()
            .map(|row| row[..FACTORS.len()].iter().map(|level| level.value as usize - 1).collect())
            .collect()
    }

    /// The design of Tables 2 and 3. They give no deviation, so Table 5's on the same instance is used.
    pub(crate) fn responses(&self) -> Result<Responses> {
        let instance = self.row_of(DESIGN_INSTANCE)?;
        let noise = SamplingError::of_mean(
            self.first(PROPOSED, Quantity::Deviation)?.values()[instance],
            RUNS,
        );
        let factor = |(factor, levels): (&PrintedFactor, &Vec<PrintedNumber>)| {
            Factor::new(factor.parameter, levels.iter().map(|level| level.value).collect())
        };
        let responses = self
            .table(3)
            .column("response")
            .iter()
            .map(|mean| Response { mean: mean.value, error: noise })
            .collect();
        Ok(Responses {
            factors: FACTORS.iter().zip(&self.table(2).rows).map(factor).collect(),
            trials: self.trials(),
            instances: vec![InstanceResponses { instance, responses }],
        })
    }
}
