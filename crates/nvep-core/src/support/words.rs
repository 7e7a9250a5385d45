//! Users' text in messages and CSV cells.

use std::borrow::Cow;

use crate::Error;

/// The error for a name that is not among `known`, with the nearest one.
pub fn unknown_name<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    const MOST_LISTED: usize = 20;
    let known: Vec<&str> = known.into_iter().collect();
    let lowered: String = name.to_lowercase().chars().take(100).collect();
    let likeness = |other: &str| {
        let other = other.to_lowercase();
        strsim::jaro_winkler(&lowered, &other)
            + strsim::normalized_damerau_levenshtein(&lowered, &other)
    };
    let hint = match known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        None => "there are none to choose from".to_owned(),
        Some(nearest) if known.len() > MOST_LISTED => format!("did you mean `{nearest}`?"),
        Some(nearest) => format!("did you mean `{nearest}`? (valid: {})", known.join(", ")),
    };
    Error::input(format!("unknown {what} {}; {hint}", quoted(name)))
}

/// `text` on one line, without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// `text` in backticks, cut short for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// "1 run", "2 runs".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A spreadsheet runs a cell that starts with one of these, but for the apostrophe, which is
/// listed so that the guard can be undone.
const GUARDED_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// `text` as one CSV cell, with an apostrophe before anything a spreadsheet would take for a formula.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    let guard = if text.starts_with(GUARDED_STARTS) { "'" } else { "" };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\"")).into()
    } else if guard.is_empty() {
        text.into()
    } else {
        format!("{guard}{text}").into()
    }
}

/// Takes the guard of [`csv_text`] off a parsed cell.
pub fn from_csv_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(GUARDED_STARTS)).unwrap_or(cell)
}
