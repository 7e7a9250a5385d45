//! A page in GitHub's Markdown.

use super::block::{Block, IndexRow};
use crate::render::figure::Figure;
use crate::render::table::Table;
use crate::render::table::markdown::{self, escape};

/// The name and the text of each Markdown file.
pub(super) fn render(title: &str, blocks: &[Block]) -> Vec<(&'static str, String)> {
    let title = escape(title);
    let mut parts = blocks
        .split(|block| matches!(block, Block::Appendix))
        .map(|blocks| blocks.iter().map(|block| render_block(block) + "\n\n").collect::<String>());
    let (main, appendix) = (parts.next().unwrap_or_default(), parts.next());
    let link =
        if appendix.is_some() { "## Appendix\n\nSee [appendix.md](appendix.md).\n\n" } else { "" };
    let end = "nvep wrote this page. [report.html](report.html) is the same in one file.\n";
    let appendix = appendix.map(|blocks| {
        ("appendix.md", format!("# Appendix to [{title}](README.md)\n\n{blocks}{end}"))
    });
    [("README.md", format!("# {title}\n\n{main}{link}{end}"))].into_iter().chain(appendix).collect()
}

fn render_block(block: &Block) -> String {
    match block {
        Block::Section(title) => format!("## {}", escape(title)),
        Block::Subsection(title) => format!("### {}", escape(title)),
        Block::Paragraph(text) | Block::Finding(text) => escape(text),
        Block::List(items) => list(items),
        Block::Warnings(warnings) => {
            let quote = |warning: &String| format!("> **Warning:** {}.", escape(warning));
            warnings.iter().map(quote).collect::<Vec<_>>().join("\n>\n")
        }
        Block::Collapsed(title) => format!("<details><summary>{}</summary>", escape(title)),
        Block::EndCollapsed => "</details>".to_owned(),
        Block::Appendix => String::new(),
        Block::Index(rows) => index(rows),
        Block::Table(table) => linked_table(table),
        Block::SideBySide { left, right } => {
            let tables = [left].into_iter().chain(right);
            let tables = tables.map(|table| markdown::table(table, &table.caption));
            Vec::from_iter(tables).join("\n").trim_end().to_owned()
        }
        Block::Figures(figures) => figures.iter().map(image).collect::<Vec<_>>().join("\n\n"),
    }
}

fn list(items: &[String]) -> String {
    items.iter().map(|item| format!("- {}", escape(item))).collect::<Vec<_>>().join("\n")
}

fn index(rows: &[IndexRow]) -> String {
    let row = |IndexRow { title, anchor, files }: &IndexRow| {
        let links = Vec::from_iter(files.iter().map(|(text, file)| format!("[{text}]({file})")));
        format!("\n| [{}](#{anchor}) | {} |", escape(title), links.join(", "))
    };
    format!("| on this page | files |\n| --- | --- |{}", rows.iter().map(row).collect::<String>())
}

/// The table, with links to its files.
fn linked_table(table: &Table) -> String {
    let body = match table.headings[..] {
        [] => escape(&table.caption) + "\n",
        _ => markdown::table(table, &table.caption),
    };
    format!("{body}\n[CSV]({0}.csv), [LaTeX]({0}.tex)", table.name)
}

fn image(figure: &Figure) -> String {
    format!("![{}]({})\n\n{}", figure.name, figure.file(), escape(&figure.caption))
}
