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
        Block::List(items) => list(items),
        Block::Warnings(warnings) => {
            let quote = |warning: &String| format!("> **Warning:** {}.", escape(warning));
            warnings.iter().map(quote).collect::<Vec<_>>().join("\n>\n")
        }
        Block::Fold(title) => format!("<details><summary>{}</summary>", escape(title)),
        Block::EndFold => "</details>".to_owned(),
        Block::Lead(sentences, own) => format!("{}\n\n{}", list(sentences), figure(own)),
        Block::Table(own) => table(own),
        Block::Beside { own, other, file } => {
            format!("{}\n\n{}\n[CSV]({file})", table(own), markdown::table(other, &other.caption))
        }
        Block::Figures(figures) => figures.iter().map(figure).collect::<Vec<_>>().join("\n\n"),
    }
}

fn list(items: &[String]) -> String {
    items.iter().map(|item| format!("- {}", escape(item))).collect::<Vec<_>>().join("\n")
}

fn table(table: &Table) -> String {
    let body = match table.headings[..] {
        [] => escape(&table.caption) + "\n",
        _ => markdown::table(table, &table.caption),
    };
    format!("{body}\n[CSV]({0}.csv), [LaTeX]({0}.tex)", table.name)
}

fn figure(figure: &Figure) -> String {
    format!("![{}]({})\n\n{}", figure.name, figure.file(), escape(&figure.caption))
}
