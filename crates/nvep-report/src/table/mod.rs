//! A table as one value, and one writer for each format.

mod csv;
pub(crate) mod latex;
pub(crate) mod markdown;
pub(crate) mod number;
pub(crate) mod terminal;

use std::path::Path;

use nvep_core::Result;
use nvep_core::support::write_text;
use nvep_harness::analysis::{SignedRank, ties};
use serde::Serialize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// The stem of its files.
    pub(crate) name: String,
    pub(crate) caption: String,
    pub(crate) headings: Vec<Heading>,
    pub(crate) rows: Vec<Vec<Cell>>,
    /// Where the numbers come from. CSV has no caption, so there it is a last column.
    pub(crate) source: Option<&'static str>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Heading {
    /// The column's name in CSV.
    pub(crate) key: String,
    pub(crate) title: String,
    pub(crate) subscript: Option<&'static str>,
    /// A title that it shares with its neighbours.
    pub(crate) group: Option<String>,
}

impl Heading {
    pub(crate) fn new(key: impl Into<String>, title: impl Into<String>) -> Self {
        Self { key: key.into(), title: title.into(), ..Self::default() }
    }

    pub(crate) fn under(self, group: &str) -> Self {
        Self { group: Some(group.to_owned()), ..self }
    }

    /// Headings whose keys are their titles in snake case.
    pub(crate) fn all(titles: &[&str]) -> Vec<Self> {
        let key = |title: &str| {
            title
                .to_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join("_")
        };
        titles.iter().map(|title| Self::new(key(title), *title)).collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    #[default]
    Plain,
    Best,
    Second,
    Holds,
    Fails,
    Inconclusive,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Cell {
    /// What people read.
    pub(crate) text: String,
    /// What CSV holds in place of the text, if the cell is a name.
    pub(crate) key: Option<String>,
    /// The same, if it is a number.
    pub(crate) value: Option<f64>,
    pub(crate) mark: Mark,
}

impl Cell {
    pub(crate) fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub(crate) fn named(key: &str, text: impl Into<String>) -> Self {
        Self { key: Some(key.to_owned()), ..Self::text(text) }
    }

    pub(crate) fn number(value: f64, format: impl Fn(f64) -> String) -> Self {
        Self::optional(Some(value), format)
    }

    /// Empty if there is no value, or none that is finite.
    pub(crate) fn optional(value: Option<f64>, format: impl Fn(f64) -> String) -> Self {
        let value = value.filter(|value| value.is_finite());
        Self { text: value.map(format).unwrap_or_default(), value, ..Self::default() }
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::number(count as f64, number::plain)
    }

    /// A test's wins, ties, losses, R+ and R-.
    pub(crate) fn signed_rank(test: &SignedRank) -> impl Iterator<Item = Self> {
        let sums = [test.r_plus, test.r_minus].map(|sum| Self::number(sum, number::plain));
        test.record.map(Self::count).into_iter().chain(sums)
    }

    /// A p-value; there is none if every pair is tied.
    pub(crate) fn p_value(p: Option<f64>) -> Self {
        p.map_or(Self::named("", "none: all tied"), |p| Self::number(p, number::p_value))
    }
}

/// Marks the best and the second of `cells`. Values that tie, or that read alike, are marked alike.
pub(crate) fn mark_leaders<'a>(
    cells: impl IntoIterator<Item = &'a mut Cell>,
    greater_is_better: bool,
) {
    let sign = if greater_is_better { -1.0 } else { 1.0 };
    let mut ranked: Vec<(f64, &mut Cell)> =
        cells.into_iter().filter_map(|cell| Some((sign * cell.value?, cell))).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (alike, mark) in ranked
        .chunk_by_mut(|a, b| ties(a.0, b.0) || a.1.text == b.1.text)
        .zip([Mark::Best, Mark::Second])
    {
        alike.iter_mut().for_each(|(_, cell)| cell.mark = mark);
    }
}

impl Table {
    pub(crate) fn new(
        name: &str,
        caption: impl Into<String>,
        headings: Vec<Heading>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            caption: caption.into(),
            headings,
            rows: rows.into_iter().collect(),
            source: None,
        }
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].value.is_some())
    }

    /// Writes `NAME.md`, `NAME.csv` and `NAME.tex`.
    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        let files =
            [("md", markdown::table(self)), ("csv", csv::table(self)), ("tex", latex::table(self))];
        files.iter().try_for_each(|(extension, text)| {
            write_text(&folder.join(format!("{}.{extension}", self.name)), text)
        })
    }
}

/// Each run of neighbouring headings that share a group, as its title and width.
pub(crate) fn spans<'a>(headings: &[&'a Heading]) -> Vec<(&'a str, usize)> {
    headings
        .chunk_by(|a, b| a.group == b.group)
        .map(|run| (run[0].group.as_deref().unwrap_or(""), run.len()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_are_marked_alike() {
        let mut cells = [3.0, 5.0, 5.0 + 1e-12, 4.0, 4.000_001]
            .map(|value| Cell::number(value, number::distance));
        mark_leaders(&mut cells, true);
        assert_eq!(
            cells.map(|cell| cell.mark),
            [Mark::Plain, Mark::Best, Mark::Best, Mark::Second, Mark::Second]
        );
    }
}
