//! A page in GitHub's Markdown.

use super::block::Block;
use crate::render::figure::Figure;
use crate::render::table::Table;
use crate::render::table::markdown::{self, escape};

pub(super) fn render(title: &str, blocks: &[Block]) -> String {
    let blocks: String = blocks.iter().map(|own| block(own) + "\n\n").collect();
    format!(
        "# {}\n\n{blocks}nvep wrote this page. [report.html](report.html) is the same in one file.\n",
        escape(title)
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Section(title) => format!("## {}", escape(title)),
        Block::Subsection(title) => format!("### {}", escape(title)),
        Block::Paragraph(text) => escape(text),
        Block::List(items) => {
            items.iter().map(|item| format!("- {}", escape(item))).collect::<Vec<_>>().join("\n")
        }
        Block::Table(own) => table(own),
        Block::Beside { own, link, .. } => {
            format!("{}, [{}]({})", table(own), link.text, link.file)
        }
        Block::Figures(figures) => figures.iter().map(figure).collect::<Vec<_>>().join("\n\n"),
    }
}

fn table(table: &Table) -> String {
    let body = match table.headings[..] {
        [] => escape(&table.caption) + "\n",
        _ => markdown::table(table),
    };
    format!("{body}\n[CSV]({0}.csv), [LaTeX]({0}.tex)", table.name)
}

fn figure(figure: &Figure) -> String {
    format!("![{}]({})\n\n{}", figure.name, figure.file(), escape(&figure.caption))
}
