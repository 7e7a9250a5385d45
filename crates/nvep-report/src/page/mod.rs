//! A report as one value, written as Markdown, as HTML, and as its tables' and figures' own files.

mod html;

use std::path::Path;

use nvep_core::Result;
use nvep_core::support::write_text;
use nvep_harness::analysis::Manifest;

use crate::figure::Figure;
use crate::table::markdown::{self, escape};
use crate::table::{Table, latex};

/// All text is plain; each format escapes it.
pub(crate) enum Block {
    Section(String),
    Subsection(String),
    Paragraph(String),
    List(Vec<String>),
    Table(Table),
    /// One of our tables, and the paper's. Only ours gets files.
    Beside(Table, Table),
    Figures(Vec<Figure>),
}

pub(crate) struct Page {
    pub(crate) title: String,
    pub(crate) blocks: Vec<Block>,
}

impl Page {
    /// Writes `README.md`, `report.html`, `tables.tex`, and every table and figure.
    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        let (mut mirrored, mut others) = (Vec::new(), Vec::new());
        for block in &self.blocks {
            match block {
                Block::Beside(table, _) => mirrored.push(table),
                Block::Table(table) => others.push(table),
                Block::Figures(figures) => figures
                    .iter()
                    .try_for_each(|figure| write_text(&folder.join(figure.file()), &figure.svg))?,
                _ => {}
            }
        }
        // The paper's tables come first, so that they keep its numbers.
        let first_number = if mirrored.is_empty() { 1 } else { 3 };
        let tables = [mirrored, others].concat();
        tables.iter().try_for_each(|table| table.write(folder))?;
        write_text(&folder.join("tables.tex"), &latex::document(&tables, first_number))?;
        write_text(&folder.join("README.md"), &self.markdown())?;
        write_text(&folder.join("report.html"), &html::render(self)?)
    }

    fn markdown(&self) -> String {
        let with_links = |table: &Table| {
            format!("{}\n[CSV]({1}.csv), [LaTeX]({1}.tex)", markdown::table(table), table.name)
        };
        let figure = |figure: &Figure| {
            format!("![{}]({})\n\n{}", figure.name, figure.file(), escape(&figure.caption))
        };
        let block = |block: &Block| match block {
            Block::Section(title) => format!("## {}", escape(title)),
            Block::Subsection(title) => format!("### {}", escape(title)),
            Block::Paragraph(text) => escape(text),
            Block::List(items) => items
                .iter()
                .map(|item| format!("- {}", escape(item)))
                .collect::<Vec<_>>()
                .join("\n"),
            Block::Table(table) => with_links(table),
            Block::Beside(table, _) => {
                format!("{}, [as printed](published/{}.csv)", with_links(table), table.name)
            }
            Block::Figures(figures) => figures.iter().map(figure).collect::<Vec<_>>().join("\n\n"),
        };
        let blocks: String = self.blocks.iter().map(|own| block(own) + "\n\n").collect();
        format!(
            "# {}\n\n{blocks}This page is generated. [report.html](report.html) is the same in one file.\n",
            escape(&self.title)
        )
    }
}

/// Which program ran a store, and where.
pub(crate) fn provenance(manifest: &Manifest) -> String {
    let machine = &manifest.machine;
    let processor =
        machine.processor.as_ref().map_or(String::new(), |processor| format!("{processor}, "));
    format!(
        "{} on {processor}{}, vector path {}",
        manifest.program, machine.system, machine.vector_path
    )
}
