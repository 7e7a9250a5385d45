//! The numbers that a solver records about itself, such as its diversity or its step size.
//!
//! They are the last cell of the run's record, so they follow the run wherever its line goes:
//! `diversity=20:0.31 40:0.27;step=20:1.5` has the evaluation count before each value.

use std::collections::BTreeMap;
use std::fmt;

use nvep_problem::message::quoted;
use nvep_problem::{Error, Result};

/// This many values make a record of about 3 MB.
const MAX_VALUES: usize = 100_000;
const MAX_NAME_LENGTH: usize = 64;

/// The values that one run has recorded.
#[derive(Clone, Debug, Default)]
pub struct Recorded {
    by_name: BTreeMap<String, Vec<(u64, f64)>>,
    count: usize,
}

impl Recorded {
    /// Adds a value that was recorded after `evaluations` evaluations.
    ///
    /// # Errors
    /// If the name cannot be stored, or the run has too many values.
    pub fn add(&mut self, name: &str, evaluations: u64, value: f64) -> Result<()> {
        if self.count == MAX_VALUES {
            return Err(Error::input(format!(
                "a run can record at most {MAX_VALUES} values; record less often, for example \
                 once per generation"
            )));
        }
        if let Some(values) = self.by_name.get_mut(name) {
            values.push((evaluations, value));
        } else if is_name(name) {
            self.by_name.insert(name.to_owned(), vec![(evaluations, value)]);
        } else {
            return Err(Error::input(format!(
                "cannot record {}: a name starts with a letter, and has at most \
                 {MAX_NAME_LENGTH} letters, digits, spaces and the characters _ - . /",
                quoted(name)
            )));
        }
        self.count += 1;
        Ok(())
    }

    /// Each name, with the evaluation count and the value of each of its entries.
    pub fn into_series(self) -> impl Iterator<Item = (String, Vec<(u64, f64)>)> {
        self.by_name.into_iter()
    }

    pub(super) fn parse(cell: &str) -> Option<Self> {
        let mut recorded = Self::default();
        for series in cell.split_terminator(';') {
            let (name, entries) = series.split_once('=')?;
            for entry in entries.split(' ') {
                let (evaluations, value) = entry.split_once(':')?;
                recorded.add(name, evaluations.parse().ok()?, value.parse().ok()?).ok()?;
            }
        }
        Some(recorded)
    }
}

/// Such a name needs no quotes in a CSV file, and no spreadsheet takes it for a formula.
fn is_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().count() <= MAX_NAME_LENGTH
        && name.chars().all(|letter| letter.is_alphanumeric() || "_-./ ".contains(letter))
}

impl fmt::Display for Recorded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (name, entries)) in self.by_name.iter().enumerate() {
            write!(out, "{}{name}", if index == 0 { "" } else { ";" })?;
            for (index, (evaluations, value)) in entries.iter().enumerate() {
                write!(out, "{}{evaluations}:{value:?}", if index == 0 { '=' } else { ' ' })?;
            }
        }
        Ok(())
    }
}
