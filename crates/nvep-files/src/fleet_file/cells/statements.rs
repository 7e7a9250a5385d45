//! Splits code into statements, and parses the vectors that programs and papers write:
//! `a = [12 4 30];`, `b = (2, 1, 6)` or `"a": [12, 4, 30]`.
//!
//! Nothing is calculated. A vector that is more than a list of numbers gets a *fault*, which becomes
//! an error only if the fleet needs that vector.

use nvep_problem::wording::{DECIMAL_COMMA, DECIMAL_POINT};

use crate::fleet_file::notation::{DecimalMark, looks_numeric, to_half_width};

#[derive(Debug, Default)]
pub(crate) struct Statement<'a> {
    pub(crate) line: usize,
    pub(crate) text: &'a str,
    /// The target of an assignment. Empty for any other statement.
    pub(crate) name: &'a str,
    /// The rest of the statement.
    value: &'a str,
    /// Whether it has numbers or strings, and a name or brackets. Only then are `rows` filled in.
    pub(crate) is_vector: bool,
    pub(crate) is_bracketed: bool,
    /// Whether it has semicolons, and no option says what its commas mean.
    pub(crate) has_semicolons: bool,
    /// The values, in the rows that inner brackets, semicolons and line ends make.
    pub(crate) rows: Vec<Vec<String>>,
    pub(crate) fault: Option<Fault>,
}

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];
const QUOTES: [char; 2] = ['"', '\''];

/// Why a vector is not a list of numbers. It prints as the words that follow the vector's name.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Ellipsis,
    Expression,
    AmbiguousCommas,
    Matrix,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&match self {
            Self::Ellipsis => "contains `...`, so values are missing; write all the values".into(),
            Self::Expression => "is not a plain list of numbers, and nvep does not calculate \
                expressions; write the values as numbers"
                .into(),
            Self::AmbiguousCommas => format!(
                "has ambiguous commas. If they are decimal marks, pass {DECIMAL_COMMA}. If they \
                 separate the values, pass {DECIMAL_POINT}. If they are thousands separators, \
                 remove them"
            ),
            Self::Matrix => format!(
                "has several rows and columns; pass {DECIMAL_COMMA} if its commas are decimal marks"
            ),
        })
    }
}

impl Statement<'_> {
    pub(crate) fn values(&self) -> impl Iterator<Item = &String> {
        self.rows.iter().flatten()
    }

    /// The values as text. Between quotes, a value may contain brackets and separators.
    pub(crate) fn strings(&self) -> Vec<String> {
        if self.value.contains(QUOTES) { quoted_strings(self.value) } else { self.rows.concat() }
    }

    /// The statement's lines, except for comments and blank lines.
    pub(crate) fn lines(&self) -> impl Iterator<Item = usize> {
        let lines = (self.line..).zip(self.text.lines());
        lines.filter(|(_, text)| !text.trim().is_empty()).map(|(line, _)| line)
    }

    /// The name without an index or a unit.
    pub(crate) fn variable(&self) -> &str {
        self.name.split(OPENERS).next().unwrap_or("").trim()
    }

    /// Whether this is code that mentions `variable`, other than to calculate another variable.
    pub(crate) fn may_change(&self, variable: &str) -> bool {
        let (text, is_in_word) = (self.text, |c: char| c.is_alphanumeric() || c == '_');
        let mut signs = text.rmatch_indices('=').take(8).map(|(at, _)| at);
        let sign = signs.find(|&at| is_outside_brackets(&text[..at]));
        // Prose has a space before a bracket, and a call or an index has none.
        let is_code = text.starts_with('{')
            || text.match_indices(['(', '[']).any(|(at, _)| text[..at].ends_with(is_in_word));
        let is_change = |(at, _)| {
            let (before, after) = (&text[..at], &text[at + variable.len()..]);
            let calls_method =
                is_code && after.starts_with('.') && after[1..].starts_with(is_in_word);
            let is_whole_word = !before.ends_with(is_in_word) && !after.starts_with(is_in_word);
            is_whole_word && (calls_method || sign.map_or(is_code, |sign| at < sign))
        };
        !variable.is_empty() && text.match_indices(variable).any(is_change)
    }
}

/// Removes comments and LaTeX markup, and makes punctuation ASCII. Every line keeps its number.
pub(crate) fn normalize(text: &str) -> String {
    let to_ascii = |c: char| match c {
        '、' => ',',
        '【' => '[',
        '】' => ']',
        '。' => ';',
        other => to_half_width(other),
    };
    let lines = text.lines().filter_map(|line| line.split(['%', '#']).next()?.split("//").next());
    let code = String::from_iter(lines.flat_map(|line| line.chars().map(to_ascii).chain(['\n'])));
    let code = code.replace("\\{", "{").replace("\\}", "}").replace('$', "").replace("<-", "=");
    // The braces around a JSON object or a Python dict only hold its members together.
    let is_object = code.trim_start().starts_with('{') && code.contains(':');
    if is_object { code.replacen('{', " ", 1) } else { code }
}

/// Parses the result of [`normalize`].
pub(crate) fn parse(code: &str, decimal: Option<DecimalMark>) -> Vec<Statement<'_>> {
    let parse_statement = |(line, text)| {
        let (name, value) = split_assignment(text).unwrap_or(("", text));
        let name = name.trim_matches(|c: char| c.is_whitespace() || "\"'\\".contains(c));
        let is_bracketed = value.contains(OPENERS)
            && (!name.is_empty() || value.starts_with(OPENERS) || value.contains("array("));
        let is_vector = (is_bracketed || !name.is_empty())
            && value.contains(|c: char| c.is_ascii_digit() || QUOTES.contains(&c));
        let has_semicolons = value.contains(';') && decimal.is_none();
        let (rows, fault) = if is_vector { parse_values(value, decimal) } else { (vec![], None) };
        Statement { line, text, name, value, is_vector, is_bracketed, has_semicolons, rows, fault }
    };
    split_statements(code).into_iter().map(parse_statement).collect()
}

/// Returns the line and text of each statement. Outside brackets, a statement ends at a line end, a
/// semicolon or a comma, unless more of its values follow.
fn split_statements(code: &str) -> Vec<(usize, &str)> {
    let (mut statements, mut start, mut line) = (Vec::new(), 0, 1);
    let (mut depth, mut has_brackets) = (0usize, false);
    for (at, c) in code.char_indices().chain([(code.len(), '\n')]) {
        depth += usize::from(OPENERS.contains(&c));
        depth = depth.saturating_sub(usize::from(CLOSERS.contains(&c)));
        has_brackets |= depth > 0;
        let (text, rest) = (&code[start..at], code.get(at + 1..).unwrap_or(""));
        let continues = || {
            let next = rest.trim_start_matches([' ', '\t']);
            (next.starts_with(OPENERS) && (c != '\n' || text.trim_end().ends_with([',', '=', ':'])))
                || (!has_brackets
                    && next.starts_with(|c| matches!(c, '0'..='9' | '.' | '\n'))
                    && text.trim_start().starts_with(|c: char| !c.is_ascii_digit()))
        };
        if at == code.len() || (matches!(c, '\n' | ';' | ',') && depth == 0 && !continues()) {
            let indent = &text[..text.len() - text.trim_start().len()];
            statements.push((line + indent.matches('\n').count(), text.trim()));
            line += text.matches('\n').count() + usize::from(c == '\n');
            (start, has_brackets) = ((at + 1).min(code.len()), false);
        }
    }
    statements
}

/// Returns the name and the value.
fn split_assignment(statement: &str) -> Option<(&str, &str)> {
    let first_line = statement.lines().next()?;
    let mut signs = ['=', ':'].into_iter().filter_map(|sign| first_line.find(sign));
    let at = signs.find(|&at| is_outside_brackets(&first_line[..at]))?;
    // In `Example 1: a = …` the name is between the colon and the equals sign.
    let name = statement[..at].trim_end_matches([':', ' ']).rsplit(':').next()?;
    Some((name, statement[at + 1..].trim()))
}

fn is_outside_brackets(before: &str) -> bool {
    before.matches(OPENERS).count() == before.matches(CLOSERS).count()
}

/// The text between the outer brackets, if at most a constructor and a transpose surround them.
fn inside_brackets(value: &str) -> Option<&str> {
    const CONSTRUCTORS: [&str; 8] =
        ["", "c", "array", "asarray", "list", "tuple", "Series", "tensor"];
    let value = value.trim_end_matches(|c: char| c.is_whitespace() || matches!(c, '.' | ',' | ';'));
    let Some(first) = value.find(OPENERS) else { return Some(value.trim_end_matches('}')) };
    let constructor = value[..first].rsplit('.').next()?.trim();
    let last = value.rfind(CLOSERS).filter(|&last| last > first)?;
    let is_plain = CONSTRUCTORS.contains(&constructor)
        && ["", "'", ".'", ".T", "^T", "T", "ᵀ"].contains(&value[last + 1..].trim());
    value[first + 1..last].split("dtype").next().filter(|_| is_plain)
}

/// Joins a line that ends in a comma or in MATLAB's `...` to the next. Dots that have a line to
/// themselves stay, because NumPy prints them in place of rows.
fn join_continued_lines(text: &str) -> String {
    let mut joined = String::new();
    for line in text.split('\n') {
        let is_ellipsis = line.trim() == "..." && joined.ends_with('\n');
        match line.trim_end().strip_suffix("...") {
            Some(start) if !is_ellipsis => joined.extend([start, " "]),
            _ => joined.extend([line, "\n"]),
        }
    }
    joined.replace(",\n", ", ")
}

/// Returns the rows and the fault.
fn parse_values(value: &str, mark: Option<DecimalMark>) -> (Vec<Vec<String>>, Option<Fault>) {
    let Some(inside) = inside_brackets(value) else { return (Vec::new(), Some(Fault::Expression)) };
    let inside = join_continued_lines(inside);
    let is_nested = inside.trim_start().starts_with(OPENERS);
    let ends_row = |c: char| CLOSERS.contains(&c) || (!is_nested && matches!(c, ';' | '\n'));
    let separators = if mark == Some(DecimalMark::Comma) { "[({;" } else { "[({;," };
    let parse_row = |text: &str| -> Vec<String> {
        if text.contains(QUOTES) {
            return text.split(QUOTES).skip(1).step_by(2).map(str::to_owned).collect();
        }
        let values = text.split(|c: char| c.is_whitespace() || separators.contains(c));
        let values = values.map(|value| value.trim_matches(','));
        values.filter(|value| !value.is_empty()).map(str::to_owned).collect()
    };
    let rows = Vec::from_iter(inside.split(ends_row).map(parse_row).filter(|row| !row.is_empty()));
    let mut unquoted = inside.split(QUOTES).step_by(2);
    let is_expression = (!is_nested && inside.contains(OPENERS))
        || (inside.contains(QUOTES) && unquoted.any(|text| text.contains(char::is_alphanumeric)));
    let fault = match rows.iter().flatten().find(|value| !looks_numeric(value)) {
        Some(value) if value == "..." || value == "…" => Some(Fault::Ellipsis),
        word if word.is_some() || is_expression => Some(Fault::Expression),
        _ => (mark.is_none() && has_ambiguous_commas(&inside)).then_some(Fault::AmbiguousCommas),
    };
    (rows, fault)
}

/// The text between each pair of equal quotes.
fn quoted_strings(mut text: &str) -> Vec<String> {
    let next = || {
        let start = text.find(QUOTES)?;
        let (string, rest) = text[start + 1..].split_once(&text[start..=start])?;
        text = rest;
        Some(string.to_owned())
    };
    std::iter::from_fn(next).collect()
}

/// Whether a comma between digits occurs beside other separators, as in `1,5 2,5` or `1,200, 40`.
fn has_ambiguous_commas(text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let digits_meet =
        |left: &str, right: &str| left.ends_with(is_digit) && right.starts_with(is_digit);
    let commas = text.match_indices(',').map(|(at, _)| (&text[..at], &text[at + 1..]));
    let mut inner_commas = commas.filter(|(left, right)| digits_meet(left, right)).peekable();
    let is_space_separated = |line: &str| {
        let words = || line.split_whitespace();
        words().zip(words().skip(1)).any(|(left, right)| digits_meet(left, right))
    };
    inner_commas.peek().is_some()
        && (text.lines().any(is_space_separated)
            || (text.contains(", ")
                && !text.contains(OPENERS)
                && inner_commas.all(|(_, right)| right.find(|c| !is_digit(c)) == Some(3))))
}
