//! Enforces the rule that every line with numbers is used, or is named in a note.
//!
//! The audit sees the file's own lines, so it does not depend on the delimiter or the layout.

use nvep_problem::message::{count_of, quoted};
use nvep_problem::{Error, Result};

use crate::fleet_file::cells::frame::Line;
use crate::fleet_file::notation::looks_numeric;
use crate::short_list::ShortList;

/// What the reader did with a line. If several apply, the later variant counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Usage {
    /// The line is named if it has a digit or an ellipsis.
    Unused,
    /// Text under the table. It is always named, since it could be a vehicle without values.
    Remark,
    /// Numbers that are recognised as something else, such as a labelled row of prices.
    OtherData,
    /// A header, or a line that has its own note.
    Explained,
    /// The line has fuel or consumption.
    Values,
}

/// The usage of each line, by line number.
#[derive(Debug, Default)]
pub(crate) struct LineAudit(Vec<Usage>);

impl LineAudit {
    pub(crate) fn record(&mut self, lines: impl IntoIterator<Item = usize>, usage: Usage) {
        for line in lines {
            if line >= self.0.len() {
                self.0.resize(2 * line + 1, Usage::Unused);
            }
            self.0[line] = self.0[line].max(usage);
        }
    }

    pub(crate) fn usage(&self, line: usize) -> Usage {
        self.0.get(line).copied().unwrap_or(Usage::Unused)
    }

    /// The lines of `text`, with their numbers, as far as [`check`](Self::check) needs them.
    pub(crate) fn lines_to_check<'a>(
        &self,
        text: &'a str,
    ) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let count = memchr::memchr_iter(b'\n', text.trim_end().as_bytes()).count() + 1;
        let last = (1..=count).rfind(|&line| self.usage(line) < Usage::Explained);
        (1..=last.unwrap_or(0)).zip(text.lines())
    }

    /// Returns the note that names the skipped `lines`.
    ///
    /// # Errors
    /// If the skipped lines that could be vehicles outnumber the used ones, which means that the
    /// layout is probably wrong. That is allowed if the user chose the columns.
    pub(super) fn check<'a>(
        &self,
        lines: impl Iterator<Item = (usize, &'a str)>,
        user_chose_columns: bool,
    ) -> Result<Option<String>> {
        let (mut skipped, mut lost_vehicles) = (ShortList::default(), 0);
        for (line, text) in lines.filter(|&(line, _)| self.usage(line) < Usage::Explained) {
            let has_numbers =
                text.contains(|c: char| c.is_numeric() || c == '…') || text.contains("...");
            if has_numbers || (self.usage(line) == Usage::Remark && !text.is_empty()) {
                skipped.push(format_args!("{} ({})", Line(line), quoted(text.trim())));
                lost_vehicles +=
                    usize::from(self.usage(line) < Usage::OtherData && could_be_vehicle(text));
            }
        }
        let used = Vec::from_iter(
            (0..self.0.len()).filter(|&line| self.0[line] == Usage::Values).take(lost_vehicles),
        );
        if user_chose_columns || used.is_empty() || used.len() == lost_vehicles {
            return Ok(skipped.between("skipped ", ""));
        }
        let start = format!(
            "nvep can read vehicles from only {}, starting here, and would have to skip ",
            count_of(used.len(), "line")
        );
        let advice = "; use one separator in the whole file, and put `#` before each line that \
            is not a vehicle";
        Err(Error::input(skipped.between(&start, advice).unwrap_or_default()).at_line(used[0]))
    }
}

/// Whether a line has two numbers, under any delimiter, and is not a comment.
fn could_be_vehicle(line: &str) -> bool {
    // These characters stay within a word, so that a date or a time is not taken for numbers.
    let words = line.split(|c: char| !c.is_alphanumeric() && !".-/:_".contains(c));
    let numbers = words.filter(|word| word.contains(char::is_numeric) && looks_numeric(word));
    !["#", "%", "//"].iter().any(|mark| line.trim_start().starts_with(mark)) && numbers.count() >= 2
}
