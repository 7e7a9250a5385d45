//! Tables in LaTeX, for one column or two. They need the booktabs package and no other.
//!
//! [`Layout`] decides how wide each column is and whether the table needs several floats. This file
//! then writes the floats, with all text escaped by [`text`].

mod label;
mod layout;
mod text;

pub(crate) use layout::DEFAULT_TEXT_WIDTH;
use layout::Layout;
use text::{CHARACTER_MACRO, cell_text, escape, lines};

use super::cell::{Cell, Mark};
use super::model::{GroupSpan, Heading, Table, group_spans};

/// Beamer has no `table*`.
const WIDE_TABLE_FALLBACK: &str =
    "\\ifcsname table*\\endcsname\\else\\newenvironment{table*}{\\table}{\\endtable}\\fi%\n";

/// `text_width` is in points.
pub(crate) fn table(table: &Table, text_width: f64) -> String {
    let (layout, mut text) = (Layout::of(table, text_width), String::new());
    let (row_groups, column_groups) = (layout.row_groups(), layout.column_groups());
    let floats =
        row_groups.iter().flat_map(|rows| column_groups.iter().map(move |columns| (rows, columns)));
    let (kind, preamble) =
        if layout.fits_one_column() { ("table", "") } else { ("table*", WIDE_TABLE_FALLBACK) };
    text += preamble;
    for (index, (rows, columns)) in floats.enumerate() {
        let heading = match index {
            0 => caption(table, row_groups.len() * column_groups.len()),
            // A float without a caption still has the number of the table before it.
            _ => "Table~\\thetable, continued.\\par\n".to_owned(),
        };
        text += &format!(
            "\\begin{{{kind}}}[tbp]\n\\centering\n{heading}{}\\end{{{kind}}}\n",
            tabular(table, &layout, rows, columns)
        );
        // LaTeX fails when too many floats wait for a place.
        text += if index % 10 == 9 { "\\clearpage\n" } else { "" };
    }
    if text.contains("\\nvepchar") {
        text.insert_str(0, CHARACTER_MACRO);
    }
    text
}

fn caption(table: &Table, parts: usize) -> String {
    let split = if parts > 1 { format!(" The table has {parts} parts.") } else { String::new() };
    let caption = if table.is_numbered { table.note.clone() } else { table.standalone_caption() };
    let caption = escape(&(caption + &split)).replace("\\nvepchar", "\\protect\\nvepchar");
    format!("\\caption{{{caption}}}\n{}", label::commands(table))
}

fn tabular(table: &Table, layout: &Layout<'_>, rows: &[Vec<Cell>], columns: &[usize]) -> String {
    let alignment = |column: usize| if layout.is_numeric[column] { 'r' } else { 'l' };
    let line = |cell: &dyn Fn(usize) -> String| {
        columns.iter().map(|&column| cell(column)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let (environment, arguments) = match layout.spread_width(columns) {
        Some(width) => ("tabular*", format!("{{{width}pt}}{{@{{\\extracolsep{{\\fill}}}}")),
        None => ("tabular", "{".to_owned()),
    };
    let mut text = format!(
        "\\smallskip{}\\setlength{{\\tabcolsep}}{{{}pt}}\n\\begin{{{environment}}}{arguments}{}}}\n\\toprule\n",
        layout.density.font,
        layout.density.column_padding,
        columns.iter().map(|&column| alignment(column)).collect::<String>()
    );
    let headings = Vec::from_iter(columns.iter().map(|&column| &table.headings[column]));
    text +=
        &groups(&headings, &Vec::from_iter(columns.iter().map(|&column| layout.widths[column])));
    text += &line(&|column| match &table.headings[column] {
        Heading { title, subscript: Some(subscript), .. } => {
            format!("${}_\\mathrm{{{subscript}}}$", escape(title))
        }
        Heading { title, .. } => {
            stacked(lines(title, layout.widths[column]), 'b', alignment(column))
        }
    });
    text += "\\midrule\n";
    for row in rows {
        if table.has_totals_row && table.rows.last().is_some_and(|last| std::ptr::eq(last, row)) {
            text += "\\midrule\n";
        }
        text += &line(&|column| cell(&row[column], layout.widths[column]));
    }
    text + &format!("\\bottomrule\n\\end{{{environment}}}\n")
}

/// The row of the titles that headings share, if any do.
fn groups(headings: &[&Heading], widths: &[f64]) -> String {
    if headings.iter().all(|heading| heading.group.is_none()) {
        return String::new();
    }
    let (mut titles, mut rules, mut first) = (Vec::new(), String::new(), 1);
    for GroupSpan { title, columns: width } in group_spans(headings) {
        // A split table may have only some of the title's columns.
        let room = widths[first - 1..][..width].iter().sum::<f64>() + 1e-9;
        let text =
            if title.is_empty() { String::new() } else { stacked(lines(title, room), 'b', 'c') };
        titles.push(format!("\\multicolumn{{{width}}}{{c}}{{{text}}}"));
        if !title.is_empty() {
            rules += &format!("\\cmidrule(lr){{{first}-{}}}\n", first + width - 1);
        }
        first += width;
    }
    format!("{} \\\\\n{rules}", titles.join(" & "))
}

/// Stacks lines in one cell. nvep breaks the lines, since TeX cannot break a label such as `ga_pmx_100`.
fn stacked(lines: Vec<String>, anchor: char, alignment: char) -> String {
    match &lines[..] {
        [line] => line.clone(),
        // Later lines of a row's text are indented, so that rows stay apart.
        _ => format!(
            "\\begin{{tabular}}[{anchor}]{{@{{}}{alignment}@{{}}}}{}\\end{{tabular}}",
            lines.join(if anchor == 't' { "\\\\\\enspace " } else { "\\\\" })
        ),
    }
}

fn cell(cell: &Cell, width: f64) -> String {
    let text = if cell.is_numeric() {
        escape(&cell_text(cell)).replace("$-$", "-").replace('-', "$-$")
    } else {
        stacked(lines(&cell.shown(), width), 't', 'l')
    };
    let text = match cell.mark {
        mark if mark.is_bold() => format!("\\textbf{{{text}}}"),
        Mark::Second => format!("\\underline{{{text}}}"),
        _ => text,
    };
    match &*cell.padding() {
        "" => text,
        zeros => format!("{text}\\phantom{{{zeros}}}"),
    }
}

/// Under XeLaTeX and LuaLaTeX, the first of these fonts that is installed sets Chinese labels.
const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=15mm]{geometry}
\usepackage{booktabs}
\ifdefined\Umathchar
  \usepackage{fontspec}
  \newcommand{\tryfont}[1]{\ifdefined\nvepfont\else\IfFontExistsTF{#1}{\newfontface\nvepfont{#1}}{}\fi}
  \tryfont{FandolSong-Regular.otf}\tryfont{Noto Serif CJK SC}\tryfont{Noto Sans CJK SC}
  \tryfont{SimSun}\tryfont{Songti SC}\tryfont{WenQuanYi Zen Hei}\tryfont{DejaVu Sans}
\fi
\begin{document}
";

/// A document that sets all of `tables`, the first with the number `first_number`.
pub(crate) fn document(tables: &[String], first_number: usize) -> String {
    let inputs: String =
        tables.iter().map(|table| format!("\\input{{{table}.tex}}\n\\clearpage\n")).collect();
    format!("{PREAMBLE}\\setcounter{{table}}{{{}}}\n{inputs}\\end{{document}}\n", first_number - 1)
}
