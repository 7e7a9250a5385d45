//! Tables, figures and pages. This layer knows nothing of studies or of the paper.
//!
//! A caller builds [`table::Table`] and [`figure::Figure`] values from plain text and numbers, and
//! adds them to a [`page::Page`]. The page has each value written in every format, and each
//! format's writer escapes the text.

pub(crate) mod figure;
pub(crate) mod page;
pub(crate) mod plan;
pub(crate) mod table;
mod wrap;

/// The items joined for a sentence, or "none".
pub(crate) fn or_none(items: &[String], separator: &str) -> String {
    if items.is_empty() { "none".to_owned() } else { items.join(separator) }
}

/// The items as "a, b and c".
pub(crate) fn and_list(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The names as "a, b and c", or `None` if there are none. A long list ends in a count.
pub(crate) fn name_list<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    const MAX_NAMES: usize = 12;
    let mut names: Vec<String> = names.into_iter().map(name_in_sentence).collect();
    if names.len() > MAX_NAMES {
        let others = names.split_off(MAX_NAMES - 1).len();
        names.push(format!("{others} others"));
    }
    (!names.is_empty()).then(|| and_list(&names))
}

/// A name that has a space or a comma is put in quotation marks, so that it reads as one name.
pub(crate) fn name_in_sentence(name: &str) -> String {
    if name.contains([' ', ',']) { format!("“{name}”") } else { name.to_owned() }
}

/// Breaks a paragraph into lines for the terminal.
pub(crate) fn wrapped(text: &str) -> String {
    wrap::wrap_by(text, |line| line.chars().count() <= 100).join("\n") + "\n"
}
