//! Splits a text into rows of cells.

use std::borrow::Cow;

use nvep_problem::{Error, Result};

use super::row::Row;

/// A long row is legitimate only when each vehicle is a column.
const MAX_CELLS: usize = nvep_problem::Fleet::MAX_VEHICLES + 1;

/// The separator between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One character, with CSV quoting.
    Character(u8),
    /// A full-width comma or semicolon, as Chinese input methods type them, or its ASCII form.
    FullWidth(u8),
    /// Two or more spaces, so that cells may hold single ones.
    WideSpace,
    /// Any white space.
    Space,
}

impl Delimiter {
    /// The delimiters to try, the least ambiguous first, or the one that a `sep=` line declares.
    pub fn candidates(text: &str) -> Vec<Self> {
        match declared_delimiter(text) {
            Some(character) => vec![Self::Character(character)],
            None => {
                let (spaces, wide) = ([Self::WideSpace, Self::Space], b";,".map(Self::FullWidth));
                [&b"\t;,|".map(Self::Character)[..], &spaces, &wide].concat()
            }
        }
    }
}

fn declared_delimiter(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches(['"', ' ']).as_bytes() {
        [key @ .., b'=', character] if key.eq_ignore_ascii_case(b"sep") && character.is_ascii() => {
            Some(*character)
        }
        _ => None,
    }
}

/// The rows of a text whose lines end in `\n`.
#[derive(Debug)]
pub struct Rows<'a> {
    text: &'a str,
    delimiter: Delimiter,
    /// The number of lines before `text`.
    line: usize,
    /// Built at the first quoted cell, because building it costs more than reading a small file.
    parser: Option<csv_core::Reader>,
    unquoted: Vec<u8>,
}

impl<'a> Rows<'a> {
    /// Starts at the top, or after a `sep=` line.
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        let mut rows = Self { text, delimiter, line: 0, parser: None, unquoted: Vec::new() };
        if declared_delimiter(text).is_some() {
            rows.advance(rows.line_length());
        }
        rows
    }

    /// The first rows, as far as they can be read.
    pub fn head(mut self, count: usize) -> Vec<Row> {
        let next = || {
            let mut row = Row::default();
            self.read_into(&mut row).is_ok_and(|found| found).then_some(row)
        };
        std::iter::from_fn(next).take(count).collect()
    }

    /// Puts the next row in `row`, or returns false at the end.
    pub fn read_into(&mut self, row: &mut Row) -> Result<bool> {
        row.is_plain = self.split_plain(row).is_some();
        if row.is_plain {
            return Ok(true);
        }
        while !self.text.is_empty() {
            let mut length = self.line_length();
            let line = self.text[..length].trim_end_matches('\n');
            (row.line, row.extra_lines) = (self.line + 1, 0);
            row.starts_quoted = line.starts_with('"');
            row.cells.clear();
            match self.delimiter {
                _ if is_rule(line) => {}
                Delimiter::Character(separator)
                    if line.contains('"') && !line.starts_with(['#', '%']) =>
                {
                    length = self.split_quoted(row, separator)?;
                }
                Delimiter::Character(b'|') => fill(row, line.split('|').map(without_bold)),
                Delimiter::Character(separator) => fill(row, line.split(char::from(separator))),
                Delimiter::FullWidth(b',') => fill(row, line.split([',', '，', '、'])),
                Delimiter::FullWidth(_) => fill(row, line.split([';', '；'])),
                Delimiter::WideSpace => {
                    fill(row, line.split("  ").filter(|cell| !cell.trim().is_empty()))
                }
                Delimiter::Space => fill(row, words(line)),
            }
            if row.cells.len() > MAX_CELLS {
                return Err(Error::input(format!("a row may have at most {MAX_CELLS} cells"))
                    .at_line(row.line));
            }
            self.advance(length);
            if row.width() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Splits the next line in one pass, if it is [plain](Row::is_plain), as most lines of a large
    /// file are.
    fn split_plain(&mut self, row: &mut Row) -> Option<()> {
        const MAX_LENGTH: usize = 1_000;
        let Delimiter::Character(separator) = self.delimiter else { return None };
        let mut start = 0;
        row.cells.clear();
        for (at, byte) in self.text.bytes().enumerate().take(MAX_LENGTH) {
            if byte == separator || byte == b'\n' {
                row.cells.push_field(Some(&self.text[start..at]).filter(|cell| !cell.is_empty())?);
                start = at + 1;
            } else if !byte.is_ascii_digit() && byte != b'.' {
                return None;
            }
            if byte == b'\n' {
                (self.line, self.text) = (self.line + 1, &self.text[start..]);
                (row.line, row.extra_lines, row.starts_quoted) = (self.line, 0, false);
                return Some(());
            }
        }
        None
    }

    fn line_length(&self) -> usize {
        self.text.find('\n').map_or(self.text.len(), |end| end + 1)
    }

    fn advance(&mut self, length: usize) {
        self.line += self.text[..length].bytes().filter(|&byte| byte == b'\n').count();
        self.text = &self.text[length..];
    }

    /// Parses one record, which may span lines, and returns its length.
    fn split_quoted(&mut self, row: &mut Row, separator: u8) -> Result<usize> {
        use csv_core::ReadFieldResult::{End, Field};
        let (mut length, mut buffer) = (0, [0; 256]);
        let build = || csv_core::ReaderBuilder::new().delimiter(separator).build();
        let parser = self.parser.get_or_insert_with(build);
        parser.reset();
        while row.cells.len() <= MAX_CELLS {
            let (result, read, written) =
                parser.read_field(&self.text.as_bytes()[length..], &mut buffer);
            length += read;
            self.unquoted.extend_from_slice(&buffer[..written]);
            if let Field { .. } = result {
                row.cells.push_field(&String::from_utf8_lossy(&self.unquoted));
                self.unquoted.clear();
            }
            if matches!(result, Field { record_end: true } | End) {
                break;
            }
        }
        // After a stray quote, the following rows end up in one cell.
        let holds_rows = |cell: &str| {
            let separators = cell.bytes().filter(|&byte| byte == separator).count();
            cell.contains('\n') && separators >= row.cells.len().saturating_sub(1).max(1)
        };
        if row.cells.iter().any(holds_rows) {
            let cause = "a quotation mark on this line is not closed in the same row; close it \
                or remove it";
            return Err(Error::input(cause).at_line(row.line));
        }
        row.extra_lines = row.cells.as_slice().matches('\n').count();
        Ok(length)
    }
}

fn fill<'a>(row: &mut Row, cells: impl Iterator<Item = &'a str>) {
    row.cells.extend(cells.take(MAX_CELLS + 1));
}

/// Puts `%` before each line of a block comment, which MATLAB writes between `%{` and `%}`.
pub(crate) fn expand_block_comments(text: &str) -> Cow<'_, str> {
    if !text.contains("%}") && !text.contains("#}") {
        return text.into();
    }
    let mut depth = 0usize;
    let expand = |line: &str| {
        depth = depth.saturating_sub(usize::from(matches!(line.trim(), "%}" | "#}")));
        let mark = if depth > 0 { "%" } else { "" };
        depth += usize::from(matches!(line.trim(), "%{" | "#{"));
        format!("{mark}{line}\n")
    };
    text.lines().map(expand).collect()
}

/// Whether a line is a horizontal rule or a code fence, as in Markdown.
fn is_rule(line: &str) -> bool {
    let has_dashes =
        || ["---", "===", ":-", "-:", "|--|"].iter().any(|dashes| line.contains(dashes));
    let is_fence = || {
        line.strip_prefix("```")
            .is_some_and(|language| language.bytes().all(|byte| byte.is_ascii_alphabetic()))
    };
    (line.bytes().all(|byte| b"-=+|: ".contains(&byte)) && has_dashes()) || is_fence()
}

/// Markdown sets a cell in bold between stars.
fn without_bold(cell: &str) -> &str {
    cell.trim().strip_prefix("**").and_then(|rest| rest.strip_suffix("**")).unwrap_or(cell)
}

/// Splits at white space, but keeps "quoted text" whole and a (unit) with the word before it.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line.trim();
    std::iter::from_fn(move || {
        let (mut closer, mut after_space) = (None, false);
        let starts_vector =
            |at: usize| rest[at + 1..].starts_with(|c| matches!(c, '0'..='9' | ' '));
        let end = rest.char_indices().find(|&(at, c)| {
            match (closer, c) {
                (Some(awaited), _) => closer = (c != awaited).then_some(awaited),
                (None, '(') => closer = Some(')'),
                (None, '[') if !starts_vector(at) => closer = Some(']'),
                (None, '"') if at == 0 => closer = Some('"'),
                (None, _) if after_space && !c.is_whitespace() => return true,
                _ => {}
            }
            after_space = closer.is_none() && c.is_whitespace();
            false
        });
        let (word, after) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
        rest = after;
        (!word.is_empty()).then_some(word)
    })
}
