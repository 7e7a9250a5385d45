//! Tables, figures and pages. Nothing here knows a study or the paper.

pub(crate) mod figure;
pub(crate) mod page;
pub(crate) mod plan;
pub(crate) mod table;

/// The items joined for a sentence, or "none".
pub(crate) fn or_none(items: &[String], separator: &str) -> String {
    if items.is_empty() { "none".to_owned() } else { items.join(separator) }
}
