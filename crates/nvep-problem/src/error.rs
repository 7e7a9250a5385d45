//! The one error type of the workspace.

use std::path::Path;
use std::{fmt, io};

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The category of an [`Error`], which tells whether the user can correct it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or an argument is wrong.
    Input,
    /// The input is fine but the work failed, as on a full disk.
    Failure,
    /// The user asked to stop.
    Interrupted,
}

/// A fault for which a caller has further advice. Not part of the public API.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// An experiment names this solver, which does not exist.
    UnknownSolver(String),
    /// A path or a pattern in an experiment matches no file.
    NoMatchingFile,
}

/// An error message, with the file and the line where they are known.
///
/// ```
/// use nvep_problem::{Error, ErrorKind};
///
/// let error = Error::input("the fuel is missing").at_line(3).in_file("fleet.csv");
/// assert_eq!(error.to_string(), "fleet.csv, line 3: the fuel is missing");
/// assert_eq!(error.kind(), ErrorKind::Input);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
    reason: Option<Reason>,
}

impl Error {
    /// An error of any kind.
    pub fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self { kind, file: None, line: None, cause: cause.to_string(), io_kind: None, reason: None }
    }

    /// An error in what the user supplied.
    pub fn input(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    /// A failure that is not the input's fault.
    pub fn failure(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Failure, cause)
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| file.as_ref().display().to_string());
        self
    }

    /// Names the 1-based line, unless a line or a file is named already.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        if self.file.is_none() {
            self.line.get_or_insert(line);
        }
        self
    }

    /// The category of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The kind of the I/O error, if a file could not be read or written.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io_kind
    }

    /// Records the kind of the I/O error behind this one.
    #[doc(hidden)]
    pub fn caused_by(self, cause: &io::Error) -> Self {
        Self { io_kind: Some(cause.kind()), ..self }
    }

    /// Records which fault this is.
    #[doc(hidden)]
    pub fn because(self, reason: Reason) -> Self {
        Self { reason: Some(reason), ..self }
    }

    /// Which fault this is, if that was recorded.
    #[doc(hidden)]
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// For input that is not a file: replaces the line with the name that `place` gives it.
    #[doc(hidden)]
    pub fn with_line_as(self, place: impl FnOnce(usize) -> Option<String>) -> Self {
        match self.line.filter(|_| self.file.is_none()).and_then(place) {
            Some(place) => Self { file: Some(place), line: None, ..self },
            None => self,
        }
    }

    /// Appends `words` to the cause.
    #[doc(hidden)]
    pub fn with_more(mut self, words: &str) -> Self {
        self.cause.push_str(words);
        self
    }

    /// The 1-based line, if the error has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// File names and causes can hold text from any file. So every control character is shown as a
/// space, except for the line breaks of the cause.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file.as_deref().map(printable), self.line) {
            (Some(file), Some(line)) => write!(out, "{file}, line {line}: ")?,
            (Some(file), None) => write!(out, "{file}: ")?,
            (None, Some(line)) => write!(out, "line {line}: ")?,
            (None, None) => {}
        }
        out.write_str(&Vec::from_iter(self.cause.split('\n').map(printable)).join("\n"))
    }
}

impl std::error::Error for Error {}

/// Replaces each control character with a space, so that `text` is one line and cannot give a
/// terminal commands.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}
