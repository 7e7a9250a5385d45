//! Tables, figures and pages. Nothing here knows a study or the paper.

pub(crate) mod figure;
pub(crate) mod page;
pub(crate) mod plan;
pub(crate) mod table;
mod wrap;

/// The items joined for a sentence, or "none".
pub(crate) fn or_none(items: &[String], separator: &str) -> String {
    if items.is_empty() { "none".to_owned() } else { items.join(separator) }
}

/// A paragraph in lines for the terminal.
pub(crate) fn wrapped(text: &str) -> String {
    wrap::wrap_by(text, |line| line.chars().count() <= 100).join("\n") + "\n"
}
