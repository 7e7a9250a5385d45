//! Names commands and options in a message as the user would type them.
//!
//! ```
//! use nvep_problem::wording::{FRESH, Interface};
//!
//! assert_eq!(format!("pass {FRESH}"), "pass --fresh");
//! assert_eq!(Interface::Python.during(|| format!("pass {FRESH}")), "pass fresh=True");
//! ```

use std::cell::Cell;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::printable;

/// The way in which the user has given nvep its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// The `nvep` command, or a Rust program.
    Command,
    /// The Python package.
    Python,
    /// A data frame in Python, which has rows instead of lines.
    Frame,
    /// An experiment, in which the options of the fleet reader are keys.
    Experiment,
}

static IS_PYTHON: AtomicBool = AtomicBool::new(false);
thread_local!(static OVERRIDE: Cell<Option<Interface>> = const { Cell::new(None) });

/// Chooses between [`Interface::Python`] and [`Interface::Command`], for all threads.
pub fn set_python(is_python: bool) {
    IS_PYTHON.store(is_python, Ordering::Relaxed);
}

impl Interface {
    /// The interface for which this thread words its messages.
    pub fn current() -> Self {
        let default = if IS_PYTHON.load(Ordering::Relaxed) { Self::Python } else { Self::Command };
        OVERRIDE.get().unwrap_or(default)
    }

    /// Calls `work`, whose messages are worded for this interface.
    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let previous = OVERRIDE.replace(Some(self));
        let result = work();
        OVERRIDE.set(previous);
        result
    }
}

/// A command or options, spelt as in Python. They print in the words of the current [`Interface`].
#[derive(Clone, Copy, Debug)]
pub enum Term<'a> {
    /// A subcommand, which is a function in Python.
    Command(&'a str),
    /// An option that takes no value.
    Flag(&'a str),
    /// Options, without their values.
    Options(&'a [&'a str]),
    /// Options with their values, which are numbers or words.
    Settings(&'a [(&'a str, &'a str)]),
    /// The option that discards the runs of the solver with this label.
    FreshSolver(&'a str),
}

macro_rules! terms {
    ($($name:ident = $term:expr;)*) => {$(
        #[doc = concat!("`", stringify!($term), "`")]
        pub const $name: Term<'static> = $term;
    )*};
}

terms! {
    RUN = Term::Command("run");
    MERGE = Term::Command("merge");
    FRESH = Term::Flag("fresh");
    FORCE = Term::Flag("force");
    OUT = Term::Options(&["out"]);
    INCLUDE = Term::Options(&["include"]);
    ENCODING = Term::Options(&["encoding"]);
    SHEET = Term::Options(&["sheet"]);
    COLUMNS = Term::Options(&["fuel_column", "consumption_column"]);
    DECIMAL_POINT = Term::Settings(&[("decimal", "point")]);
    DECIMAL_COMMA = Term::Settings(&[("decimal", "comma")]);
}

impl fmt::Display for Term<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let interface = Interface::current();
        let is_command = interface == Interface::Command;
        let flag = |name: &str| format!("--{}", name.replace('_', "-"));
        let option = |name: &&str| if is_command { flag(name) } else { format!("`{name}`") };
        let setting = |&(name, value): &(&str, &str)| match interface {
            Interface::Command => format!("{} {value}", flag(name)),
            Interface::Experiment => format!("{name} = {value:?}"),
            _ if value.parse::<usize>().is_ok() => format!("{name}={value}"),
            _ => format!("{name}={value:?}"),
        };
        match *self {
            Self::Command(name) if is_command => write!(out, "`nvep {name}`"),
            Self::Command(name) => write!(out, "`nvep.{name}`"),
            Self::Flag(name) if is_command => out.write_str(&flag(name)),
            Self::Flag(name) => write!(out, "{name}=True"),
            Self::Options(names) => {
                out.write_str(&Vec::from_iter(names.iter().map(option)).join(" and "))
            }
            Self::Settings(settings) => {
                let separator = if is_command { " " } else { ", " };
                write!(out, "`{}`", Vec::from_iter(settings.iter().map(setting)).join(separator))
            }
            Self::FreshSolver(label) if is_command => {
                write!(out, "--fresh-solver='{}'", printable(label).replace('\'', r"'\''"))
            }
            Self::FreshSolver(label) => {
                let escaped = printable(label).replace('\\', r"\\").replace('"', "\\\"");
                write!(out, "fresh=[\"{escaped}\"]")
            }
        }?;
        let is_key = interface == Interface::Experiment;
        out.write_str(if is_key { " in an [[instance]] table" } else { "" })
    }
}
