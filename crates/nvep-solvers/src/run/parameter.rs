//! The parameters of solvers, and their validated values.

use std::collections::BTreeMap;

use nvep_problem::{Error, Result};

use crate::orders::interval::Interval;

/// A numeric parameter of a solver, with its default and its inclusive range.
///
/// ```
/// use nvep_solvers::Parameter;
///
/// const RESTARTS: Parameter = Parameter::whole("restarts", 5, [0, 100], "number of restarts");
/// assert!(RESTARTS.check(20.0).is_ok());
/// assert!(RESTARTS.check(2.5).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its key in experiment files.
    pub name: &'static str,
    /// Its value when none is given.
    pub default: f64,
    /// The least valid value.
    pub min: f64,
    /// The greatest valid value.
    pub max: f64,
    /// Whether it must be a whole number.
    pub whole: bool,
    /// What it means, in a line.
    pub about: &'static str,
}

impl Parameter {
    /// A real number.
    pub const fn real(
        name: &'static str,
        default: f64,
        [min, max]: [f64; 2],
        about: &'static str,
    ) -> Self {
        Self { name, default, min, max, whole: false, about }
    }

    /// A whole number.
    pub const fn whole(
        name: &'static str,
        default: u32,
        [min, max]: [u32; 2],
        about: &'static str,
    ) -> Self {
        Self { name, default: default as f64, min: min as f64, max: max as f64, whole: true, about }
    }

    /// The valid values, in words.
    pub fn range(&self) -> String {
        let kind = if self.whole { "a whole number" } else { "a number" };
        format!("{kind} from {:?} to {:?}", self.min, self.max)
            .replace(".0 ", " ")
            .trim_end_matches(".0")
            .to_owned()
    }

    /// Accepts or refuses `value`.
    ///
    /// # Errors
    /// If it is out of range, or not whole where it must be.
    pub fn check(&self, value: f64) -> Result<()> {
        if (self.min..=self.max).contains(&value) && (!self.whole || value.fract() == 0.0) {
            Ok(())
        } else {
            Err(Error::input(format!("`{}` must be {}, but is {value}", self.name, self.range())))
        }
    }
}

/// A valid value for each parameter of a solver.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings(pub(crate) BTreeMap<&'static str, f64>);

impl Settings {
    /// The value of `parameter`; its default if the solver does not list it.
    pub fn get(&self, parameter: &Parameter) -> f64 {
        self.0.get(parameter.name).copied().unwrap_or(parameter.default)
    }

    /// The value of a whole-numbered `parameter`.
    pub fn count(&self, parameter: &Parameter) -> usize {
        self.get(parameter) as usize
    }

    /// Every name and value, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.0.iter().map(|(&name, &value)| (name, value))
    }

    /// Whether a parameter that is 0 or 1 is 1.
    pub(crate) fn is_on(&self, parameter: &Parameter) -> bool {
        self.get(parameter) != 0.0
    }

    /// The interval between the values of two parameters.
    pub(crate) fn interval(&self, low: &Parameter, high: &Parameter) -> Result<Interval> {
        let (min, max) = (self.get(low), self.get(high));
        if min > max {
            return Err(Error::input(format!(
                "`{}` ({min}) must not exceed `{}` ({max})",
                low.name, high.name
            )));
        }
        Ok(Interval { min, max })
    }
}
