//! A page as one self-contained HTML file.

use minijinja::Environment;
use minijinja::value::Serde;
use nvep_problem::{Error, Result};
use serde_json::{Value, json};

use super::block::{Block, anchor};
use crate::render::figure::Figure;
use crate::render::table::{Cell, Table, group_spans};

/// A column with longer text is prose, which the browser may break into lines.
const MAX_UNBROKEN_CHARACTERS: usize = 22;

pub(super) fn render(title: &str, blocks: &[Block]) -> Result<String> {
    let block = |block: &Block| match block {
        Block::Section(title) => json!({ "section": title, "anchor": anchor(title) }),
        Block::Subsection(title) => json!({ "subsection": title, "anchor": anchor(title) }),
        Block::Paragraph(text) => json!({ "paragraph": text }),
        Block::Finding(text) => json!({ "finding": text }),
        Block::List(items) => json!({ "list": items }),
        Block::Warnings(warnings) => json!({ "warnings": warnings }),
        Block::Collapsed(title) => json!({ "collapsed": title }),
        Block::EndCollapsed => json!({ "end_collapsed": true }),
        Block::Appendix => json!({ "appendix": true }),
        Block::Index(rows) => json!({ "index": rows }),
        Block::Table(table) => json!({ "tables": [table_json(table)] }),
        Block::SideBySide { left, right } => {
            json!({ "tables": Vec::from_iter([left].into_iter().chain(right).map(table_json)) })
        }
        Block::Figures(figures) => {
            json!({ "figures": figures.iter().map(figure_json).collect::<Vec<_>>() })
        }
    };
    let main_blocks = blocks.iter().take_while(|block| !matches!(block, Block::Appendix)).count();
    let blocks = Vec::from_iter(blocks.iter().map(block));
    let context = json!({ "title": title, "blocks": blocks, "main_blocks": main_blocks });
    fill_template(include_str!("page.html"), &context)
}

pub(super) fn fill_template(template: &str, context: &Value) -> Result<String> {
    // The name's extension turns on HTML escaping.
    let context = minijinja::Value::from(Serde(context));
    let rendered = Environment::new().render_named_str("page.html", template, context);
    rendered.map_err(|cause| Error::failure(format!("cannot render the page: {cause}")))
}

fn figure_json(figure @ Figure { caption, drawing, .. }: &Figure) -> Value {
    json!({ "file": figure.file(), "caption": caption, "svg": drawing.svg, "width": drawing.width })
}

pub(super) fn table_json(table: &Table) -> Value {
    let groups = group_spans(&table.headings.iter().collect::<Vec<_>>());
    let kind = |column: usize| match () {
        () if table.is_numeric(column) => "number",
        () if table
            .rows
            .iter()
            .any(|row| row[column].shown().chars().count() > MAX_UNBROKEN_CHARACTERS) =>
        {
            "prose"
        }
        () => "word",
    };
    let is_padded = |column: usize| table.rows.iter().any(|row| !row[column].padding().is_empty());
    let cell =
        |cell: &Cell| json!({ "text": cell.shown(), "mark": cell.mark, "padding": cell.padding() });
    json!({
        "name": table.name,
        "caption": table.caption,
        "note": table.note,
        "groups": if groups.len() > 1 { groups } else { Vec::new() },
        "headings": table.headings,
        "has_totals_row": table.has_totals_row,
        "kinds": (0..table.headings.len()).map(kind).collect::<Vec<_>>(),
        "padded": (0..table.headings.len()).map(is_padded).collect::<Vec<_>>(),
        "rows": table.rows.iter().map(|row| row.iter().map(cell).collect()).collect::<Vec<Value>>(),
    })
}
