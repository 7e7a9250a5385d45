//! One of the paper's tables, or its Figure 3, as the page and its index show it.

use nvep_problem::message::count_of;

use super::comparison::Comparison;
use super::data::Reproduction;
use crate::paper::printed::{PrintedTable, display_name};
use crate::render::page::{Block, IndexRow, anchor};
use crate::render::table::{Cell, Heading, Table};

pub(super) struct Output {
    /// "Table" or "Figure".
    pub(super) kind: &'static str,
    pub(super) number: usize,
    pub(super) title: &'static str,
    pub(super) description: String,
    pub(super) content: Block,
    /// The text and the file of each link in the index.
    pub(super) files: Vec<(&'static str, String)>,
    pub(super) comparison: Comparison,
}

impl Output {
    fn heading(&self) -> String {
        format!("{} {}: {}", self.kind, self.number, self.title)
    }

    pub(super) fn index_row(&self) -> IndexRow {
        let title = self.heading();
        IndexRow { anchor: anchor(&title), title, files: self.files.clone() }
    }

    pub(super) fn blocks(self) -> [Block; 4] {
        [
            Block::Subsection(self.heading()),
            Block::Paragraph(self.description),
            self.content,
            Block::Finding(self.comparison.sentence + "."),
        ]
    }
}

/// Our version of a printed table.
pub(super) struct OurTable {
    pub(super) title: &'static str,
    pub(super) description: String,
    /// What only the table's own files add, because they are read without the page.
    pub(super) details: String,
    pub(super) headings: Vec<Heading>,
    pub(super) rows: Vec<Vec<Cell>>,
}

impl Reproduction<'_> {
    /// Our table beside the printed rows that `is_shown` selects by their labels. The printed table
    /// gets our headings, as far as it has columns.
    pub(super) fn beside(
        &self,
        ours: OurTable,
        printed: &PrintedTable,
        is_shown: impl Fn(&str) -> bool,
        comparison: Comparison,
    ) -> Output {
        let OurTable { title, description, details, headings, rows } = ours;
        let (name, number) = (printed.name(), printed.number);
        let shown = printed.labels.iter().zip(&printed.rows).filter(|(label, _)| is_shown(label));
        let printed_rows = shown.map(|(label, numbers)| {
            let cells = numbers.iter().map(|number| number.cell());
            [Cell::text(display_name(label))].into_iter().chain(cells).collect()
        });
        let caption = match self.audit.errors_in(&format!("Table {number}")) {
            0 => format!("Table {number} as printed in the paper."),
            errors => format!(
                "Table {number} as printed in the paper, with {} (listed below).",
                count_of(errors, "error")
            ),
        };
        let right =
            Table::new(&name, caption, headings[..printed.keys.len()].to_vec(), printed_rows);
        let left = Table {
            is_numbered: true,
            note: format!("{description} {details}").trim_end().to_owned(),
            ..Table::new(
                &name,
                format!("Table {number}, ours ({}).", self.source()),
                headings,
                rows,
            )
        };
        let formats = [("CSV", "csv"), ("LaTeX", "tex"), ("Markdown", "md")];
        let files = formats.map(|(text, extension)| (text, format!("{name}.{extension}")));
        Output {
            kind: "Table",
            number,
            title,
            description,
            files: [&files[..], &[("the paper's CSV", format!("published/{name}.csv"))]].concat(),
            content: Block::SideBySide {
                left: self.with_source(left),
                right: Some(right).filter(|table| !table.rows.is_empty()),
            },
            comparison,
        }
    }
}
