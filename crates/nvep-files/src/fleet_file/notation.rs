//! Parses numbers that may have decimal commas and thousands separators.

use std::borrow::Cow;

use nvep_problem::message::{quoted, unknown_name};
use nvep_problem::{Error, Result};

use super::cells::frame::Line;
use super::cells::{Delimiter, UNCALCULATED};

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

use DecimalMark::{Comma, Point};

/// From `point` or `comma`.
impl std::str::FromStr for DecimalMark {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "point" | "." => Ok(Point),
            "comma" | "," => Ok(Comma),
            _ => Err(unknown_name("decimal mark", name, ["point", "comma"])),
        }
    }
}

/// How one file writes its numbers.
#[derive(Clone, Debug)]
pub struct Notation {
    mark: DecimalMark,
    note: Option<String>,
}

impl Notation {
    /// Finds the one decimal mark that fits all `cells`, which come with their lines.
    pub fn detect<'a>(
        cells: impl Iterator<Item = (&'a str, usize)>,
        given: Option<DecimalMark>,
        delimiter: Option<Delimiter>,
    ) -> Result<Self> {
        let remedy = "write decimal points, and separate the cells with commas";
        Self::detect_with_remedy(cells, given, delimiter, remedy)
    }

    /// `remedy` says how the user can choose the mark.
    pub(super) fn detect_with_remedy<'a>(
        cells: impl Iterator<Item = (&'a str, usize)>,
        given: Option<DecimalMark>,
        delimiter: Option<Delimiter>,
        remedy: &str,
    ) -> Result<Self> {
        if let Some(mark) = given {
            return Ok(Self { mark, note: None });
        }
        // The first cell that fits only one mark, and a cell that fits both.
        let mut decisive: Option<(DecimalMark, &str, usize)> = None;
        let mut ambiguous: Option<(&str, usize)> = None;
        for (cell, line) in cells {
            let confirms_point = matches!(decisive, Some((Point, ..))) && is_plain(cell);
            if confirms_point || !cell.contains(['.', ',', '．', '，']) {
                continue;
            }
            let mark = match [Point, Comma].map(|mark| standard_form(cell, mark).is_some()) {
                [true, false] => Point,
                [false, true] => Comma,
                [false, false] => continue,
                [true, true] => {
                    // A comma is more often a thousands separator, so it is the mark to report.
                    if ambiguous.is_none_or(|(first, _)| cell.contains(',') && !first.contains(','))
                    {
                        ambiguous = Some((cell, line));
                    }
                    continue;
                }
            };
            let (first_mark, first, first_line) = *decisive.get_or_insert((mark, cell, line));
            if mark != first_mark {
                let cells =
                    format!("{} and {} on {}", quoted(cell), quoted(first), Line(first_line));
                let cause = format!(
                    "{cells} have different decimal marks; use the same mark in the whole file"
                );
                return Err(Error::input(cause).at_line(line));
            }
        }
        match (decisive, ambiguous) {
            (None, Some((cell, line))) => Self::from_delimiter(cell, line, delimiter, remedy),
            _ => Ok(Self { mark: decisive.map_or(Point, |(mark, ..)| mark), note: None }),
        }
    }

    /// If all marks are as ambiguous as that of `1.234`, chooses the usual one for the delimiter.
    fn from_delimiter(
        cell: &str,
        line: usize,
        delimiter: Option<Delimiter>,
        remedy: &str,
    ) -> Result<Self> {
        use Delimiter::{Character, FullWidth, Space, WideSpace};
        let (has_comma, cell) = (cell.contains([',', '，']), quoted(cell));
        let note = Some(format!(
            "{}: the mark in {cell} was read as a decimal mark; to \
            choose, {remedy}",
            Line(line)
        ));
        match (has_comma, delimiter) {
            (false, Some(Character(b',') | FullWidth(b',') | Space | WideSpace)) => {
                Ok(Self { mark: Point, note: None })
            }
            (true, Some(Character(b';'))) => Ok(Self { mark: Comma, note }),
            (false, _) if delimiter != Some(Character(b';')) => Ok(Self { mark: Point, note }),
            _ => {
                let cause = "is ambiguous: its mark may be a decimal mark or a thousands separator";
                Err(Error::input(format!("{cell} {cause}; {remedy}")).at_line(line))
            }
        }
    }

    /// What was assumed, if anything.
    pub fn note(&self) -> Option<String> {
        self.note.clone()
    }

    /// The finite number in `cell`; messages call it `what`.
    pub fn parse(&self, what: &str, cell: &str) -> Result<f64> {
        if let Some(name) = cell.strip_prefix(UNCALCULATED) {
            return Err(Error::input(format!(
                "the {what} in cell {name} is a formula that was never calculated; open the \
                 workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) \
                 and save it. If the cell should be empty, delete the formula"
            )));
        }
        let refuse = |cause: &str| Error::input(format!("{what} {} {cause}", quoted(cell)));
        let text = standard_form(cell, self.mark).unwrap_or_default();
        let mut mantissa = text.chars().take_while(|c| !matches!(c, 'e' | 'E'));
        match text.parse::<f64>() {
            Ok(0.0) if mantissa.any(|digit| matches!(digit, '1'..='9')) => {
                Err(refuse("is so small that it would be rounded to zero; use other units"))
            }
            Ok(value) if value.is_finite() => Ok(value),
            Ok(_) => Err(refuse("is not a finite number")),
            Err(_) => Err(refuse("is not a number")),
        }
    }
}

/// The cell's value under the first decimal mark that fits, for use before the mark is known.
pub(super) fn rough_value(cell: &str) -> Option<f64> {
    standard_form(cell, Point).or_else(|| standard_form(cell, Comma))?.parse().ok()
}

/// Half a unit in the last place that `cell` shows.
pub(super) fn rounding_error(cell: &str) -> f64 {
    let (digits, power) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let decimals = digits.rsplit_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
    0.5 * libm::exp10(power.parse().unwrap_or(0.0) - decimals as f64)
}

/// Whether `cell` is meant as a number, finite or not.
pub(super) fn looks_numeric(cell: &str) -> bool {
    cell.parse::<f64>().is_ok()
        || cell.starts_with(UNCALCULATED)
        || standard_form(cell, Point).is_some()
        || standard_form(cell, Comma).is_some()
}

/// Whether `cell` is a finite number, a percentage or a price, which a note must name if it is skipped.
pub(super) fn is_amount(cell: &str) -> bool {
    cell.contains(char::is_numeric) && looks_numeric(cell.trim_matches(['%', '$', '€', '¥', ' ']))
}

/// The ASCII form of a full-width character, which Chinese input methods type.
pub(super) fn to_half_width(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
}

/// Whether `cell` is digits with at most one point. This is the fast path for large files.
fn is_plain(cell: &str) -> bool {
    let digits = cell.bytes().filter(u8::is_ascii_digit).count();
    digits > 0 && (digits == cell.len() || (digits + 1 == cell.len() && cell.contains('.')))
}

/// `cell` as Rust writes numbers, if it is one under `mark`.
fn standard_form(cell: &str, mark: DecimalMark) -> Option<Cow<'_, str>> {
    if mark == Point && is_plain(cell) {
        return Some(cell.into());
    }
    if !cell.is_ascii() && cell.contains(|c| ('０'..='９').contains(&c)) {
        let ascii = String::from_iter(cell.chars().map(to_half_width));
        return Some(standard_form(&ascii, mark)?.into_owned().into());
    }
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (decimal, grouping) = if mark == Point { ('.', ',') } else { (',', '.') };
    let unsigned = cell.strip_prefix(['-', '+', '−']).unwrap_or(cell);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let power = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    let has_digits = !power.is_empty() && whole.len() + fraction.len() > 0;
    if !has_digits || !is_digits(fraction) || !is_digits(power) {
        return None;
    } else if !is_digits(whole) {
        let mut groups = whole.split([grouping, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']);
        let first = groups.next().filter(|first| is_digits(first) && !first.starts_with('0'))?;
        let is_grouped = groups.all(|group| group.len() == 3 && is_digits(group));
        if !is_grouped || !(1..=3).contains(&first.len()) || mantissa != unsigned {
            return None;
        }
    } else if mark == Point && cell.is_ascii() {
        return Some(cell.into());
    }
    let sign = if cell.starts_with(['-', '−']) { "-" } else { "" };
    let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
    Some(format!("{sign}0{whole}.{fraction}e{exponent}").into())
}
