//! The parts of a page. All text is plain; each format escapes it.

use crate::render::figure::Figure;
use crate::render::table::Table;

pub(crate) enum Block {
    Section(String),
    Subsection(String),
    Paragraph(String),
    List(Vec<String>),
    /// What a reader must know before trusting the results that follow.
    Warnings(Vec<String>),
    /// What follows is folded away under this title, up to [`Block::EndFold`].
    Fold(String),
    EndFold,
    /// Sentences, with the figure that shows them.
    Lead(Vec<String>, Figure),
    Table(Table),
    /// A table, and another to compare it with. Only the first gets files; the second is in `file`.
    Beside {
        own: Table,
        other: Table,
        file: String,
    },
    Figures(Vec<Figure>),
}
