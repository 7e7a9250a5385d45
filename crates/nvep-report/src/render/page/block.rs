//! The parts of a page. All text is plain, and each format's writer escapes it.

use serde::Serialize;

use crate::render::figure::Figure;
use crate::render::table::Table;

pub(crate) enum Block {
    Section(String),
    Subsection(String),
    Paragraph(String),
    /// A paragraph that states the main result.
    Finding(String),
    List(Vec<String>),
    /// What a reader must know before trusting the results that follow.
    Warnings(Vec<String>),
    /// The blocks up to [`Block::EndCollapsed`] are hidden until the reader opens this title.
    Collapsed(String),
    EndCollapsed,
    /// The remaining blocks have a Markdown file of their own, and are hidden at first in HTML.
    Appendix,
    /// A table of links to the page's headings and files.
    Index(Vec<IndexRow>),
    Table(Table),
    /// Two tables to compare. Only `left` gets files, and the page's index links to them.
    SideBySide {
        left: Table,
        right: Option<Table>,
    },
    Figures(Vec<Figure>),
}

#[derive(Serialize)]
pub(crate) struct IndexRow {
    pub(crate) title: String,
    /// The address of the row's heading, from [`anchor`].
    pub(crate) anchor: String,
    /// The text and the file of each link.
    pub(crate) files: Vec<(&'static str, String)>,
}

/// The name by which a heading is linked. It is GitHub's, so that it also works in Markdown.
pub(crate) fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_'));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

impl Block {
    pub(super) fn figures(&self) -> &[Figure] {
        match self {
            Self::Figures(figures) => figures,
            _ => &[],
        }
    }
}
