//! Tables in LaTeX. They need the booktabs package and no other.

use super::{Cell, Heading, Mark, Table, spans};

/// A float cannot break across pages, so a larger table is written as several.
const MOST_LINES: usize = 50;
/// Characters across a page at the tables' size.
const PAGE_WIDTH: usize = 118;
/// Text that is wider than one of these is set as a paragraph: the first at which the table fits.
const WIDEST_CELLS: [usize; 3] = [56, 36, 23];

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '"' => escaped += r"\texttt{\char34}",
            '`' => escaped += r"\textasciigrave{}",
            '†' => escaped += r"\dag{}",
            '±' => escaped += r"$\pm$",
            // After `\\` or a rule, these would be read as its options.
            '[' | ']' | '*' => escaped.extend(['{', character, '}']),
            '-' if escaped.ends_with('-') => escaped += "{}-",
            _ => escaped.push(character),
        }
    }
    escaped
}

pub(crate) fn table(table: &Table) -> String {
    let widths = widths(table);
    let fits = |widest: &usize| {
        widths.iter().map(|width| width.min(widest) + 2).sum::<usize>() <= PAGE_WIDTH
    };
    let widest = WIDEST_CELLS.into_iter().find(fits).unwrap_or(WIDEST_CELLS[1]);
    let (alignments, parts) = (alignments(table, &widths, widest), parts(&widths, widest));
    let mut text = String::new();
    let floats = blocks(table, widest).flat_map(|rows| parts.iter().map(move |part| (rows, part)));
    for (index, (rows, columns)) in floats.enumerate() {
        text += &float(table, rows, columns, &alignments, index);
        // LaTeX holds only so many floats at once.
        text += if index % 10 == 9 { "\\clearpage\n" } else { "" };
    }
    text
}

/// In characters.
fn widths(table: &Table) -> Vec<usize> {
    let width = |(column, heading): (usize, &Heading)| {
        let cells = table.rows.iter().map(|row| row[column].shown().chars().count());
        cells.fold(heading.title.chars().count(), usize::max)
    };
    table.headings.iter().enumerate().map(width).collect()
}

fn alignments(table: &Table, widths: &[usize], widest: usize) -> Vec<String> {
    let alignment = |column: usize| match () {
        () if table.is_numeric(column) => "r".to_owned(),
        () if widths[column] > widest => format!("p{{{}em}}", widest / 2),
        () => "l".to_owned(),
    };
    (0..widths.len()).map(alignment).collect()
}

/// The columns in groups that fit the page. The first column is repeated in every group.
fn parts(widths: &[usize], widest: usize) -> Vec<Vec<usize>> {
    let room = |column: &usize| widths[*column].min(widest) + 2;
    let mut parts = vec![vec![0]];
    for column in 1..widths.len() {
        match parts
            .last_mut()
            .filter(|part| part.iter().chain([&column]).map(room).sum::<usize>() <= PAGE_WIDTH)
        {
            Some(part) => part.push(column),
            None => parts.push(vec![0, column]),
        }
    }
    parts
}

/// The rows in groups that fit the page.
fn blocks(table: &Table, widest: usize) -> impl Iterator<Item = &[Vec<Cell>]> {
    let mut lines = 0;
    table.rows.chunk_by(move |_, next| {
        let heights = next.iter().map(|cell| cell.shown().chars().count().div_ceil(widest));
        lines += heights.fold(1, usize::max);
        lines = if lines < MOST_LINES { lines } else { 0 };
        lines > 0
    })
}

fn float(
    table: &Table,
    rows: &[Vec<Cell>],
    columns: &[usize],
    alignments: &[String],
    index: usize,
) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let headings: Vec<&Heading> = columns.iter().map(|&column| &table.headings[column]).collect();
    // LaTeX numbers its tables itself.
    let caption = table
        .caption
        .strip_prefix("Table ")
        .and_then(|rest| rest.split_once(". "))
        .map_or(&*table.caption, |(_, rest)| rest);
    let mut text = "\\begin{table}[htbp]\n\\centering\n".to_owned();
    text += &match index {
        0 => format!("\\caption{{{}}}\n\\label{{tab:{}}}\n", escape(caption), table.name),
        _ => format!("Table~\\ref{{tab:{}}}, continued.\\par\n", table.name),
    };
    text += &format!(
        "\\smallskip\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n\\begin{{tabular}}{{{}}}\n\\toprule\n",
        columns.iter().map(|&column| &*alignments[column]).collect::<String>()
    );
    if headings.iter().any(|heading| heading.group.is_some()) {
        let (spans, mut first) = (spans(&headings), 1);
        text += &line(
            spans
                .iter()
                .map(|(title, width)| format!("\\multicolumn{{{width}}}{{c}}{{{}}}", escape(title)))
                .collect(),
        );
        for (title, width) in spans {
            if !title.is_empty() {
                text += &format!("\\cmidrule(lr){{{first}-{}}}\n", first + width - 1);
            }
            first += width;
        }
    }
    text += &line(headings.into_iter().map(heading).collect());
    text += "\\midrule\n";
    text.extend(
        rows.iter().map(|row| line(columns.iter().map(|&column| cell(&row[column])).collect())),
    );
    text + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
}

fn heading(heading: &Heading) -> String {
    match heading.subscript {
        Some(subscript) => format!("${}_\\mathrm{{{subscript}}}$", escape(&heading.title)),
        None => escape(&heading.title),
    }
}

fn cell(cell: &Cell) -> String {
    let text = escape(&cell.shown());
    match cell.mark {
        Mark::Best | Mark::Holds | Mark::Fails => format!("\\textbf{{{text}}}"),
        Mark::Second => format!("\\underline{{{text}}}"),
        Mark::Plain | Mark::Inconclusive => text,
    }
}

/// A document that sets all of `tables`, the first with the number `first_number`.
pub(crate) fn document(tables: &[String], first_number: usize) -> String {
    let inputs: String =
        tables.iter().map(|table| format!("\\input{{{table}.tex}}\n\\clearpage\n")).collect();
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=15mm]{{geometry}}\n\\usepackage{{booktabs}}\n\
         \\begin{{document}}\n\\setcounter{{table}}{{{}}}\n{inputs}\\end{{document}}\n",
        first_number - 1
    )
}
