//! The parts of a page. All text is plain; each format escapes it.

use crate::render::figure::Figure;
use crate::render::table::Table;

pub(crate) enum Block {
    Section(String),
    Subsection(String),
    Paragraph(String),
    List(Vec<String>),
    Table(Table),
    /// A table, and another to compare it with. Only the first gets files; the second's is `link`.
    Beside {
        own: Table,
        other: Table,
        link: Link,
    },
    Figures(Vec<Figure>),
}

pub(crate) struct Link {
    pub(crate) text: &'static str,
    pub(crate) file: String,
}
