//! Fits a table to the width of a paper's text.
//!
//! Long text is broken into lines first, then the columns move closer, and then the font shrinks by
//! one size. A table that still does not fit is split into as few floats as possible.

use super::text::{cell_text, lines, width_of};
use crate::render::table::cell::Cell;
use crate::render::table::model::Table;

/// The text of a one-column page in LaTeX's article class, in points. That of llncs and elsarticle
/// is no narrower.
pub(crate) const DEFAULT_TEXT_WIDTH: f64 = 345.0;
const PAGE_HEIGHT: f64 = 550.0;
/// The points that a float needs for its rules and for the space around its caption.
const FLOAT_PADDING: f64 = 32.0;
/// A caption's size in points, enough for a document in 12 points.
const CAPTION_EM: f64 = 11.0;
const CAPTION_LINE_HEIGHT: f64 = 14.5;
/// The height of a larger table is not measured for each layout, because that would be slow.
const MAX_MEASURED_CELLS: usize = 4000;

/// The widths, in ems, at which the text of a cell may be broken.
const TEXT_WIDTHS: [f64; 6] = [40.0, 30.0, 22.0, 17.0, 14.0, 11.0];
/// This width breaks the usual labels of instances, so it is tried last.
const NARROWEST_TEXT: f64 = 8.0;
/// The widths at which a heading may be broken.
const HEADING_WIDTHS: [f64; 4] = [12.0, 8.0, 5.5, 3.5];
/// A word of a heading is broken only if it is wider than this.
const MAX_WORD_WIDTH: f64 = 8.0;

/// A font size, with the space between columns. All lengths are in points.
#[derive(Clone, Copy)]
pub(super) struct Density {
    pub(super) font: &'static str,
    /// LaTeX's `\tabcolsep`, which is on both sides of a column.
    pub(super) column_padding: f64,
    em: f64,
    line_height: f64,
}

/// The size is absolute, because `\footnotesize` is from 8 to 10 points, depending on the class.
const NORMAL: Density = Density {
    font: r"\fontsize{8}{9.5}\selectfont",
    column_padding: 4.0,
    em: 8.0,
    line_height: 9.5,
};
const TIGHT: Density = Density { column_padding: 2.0, ..NORMAL };
/// The letters of a 7-point font are wider than its size suggests.
const SMALL: Density =
    Density { font: r"\fontsize{7}{8}\selectfont", em: 7.5, line_height: 8.0, ..TIGHT };

pub(super) struct Layout<'a> {
    table: &'a Table,
    text_width: f64,
    pub(super) density: Density,
    /// The width of each column's text, in ems.
    pub(super) widths: Vec<f64>,
    /// The indent of later lines, in each column whose cells are broken into lines.
    indents: Vec<f64>,
    /// Kept for each column, because finding out takes a pass over all the rows.
    pub(super) is_numeric: Vec<bool>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(table: &'a Table, text_width: f64) -> Self {
        let columns: Vec<Column> =
            (0..table.headings.len()).map(|index| Column::of(table, index)).collect();
        let layout = |density, max_text, max_heading| {
            let widths = columns.iter().map(|column| column.width(max_text, max_heading)).collect();
            let is_numeric = columns.iter().map(|column| column.is_numeric).collect();
            let is_broken = |column: &Column| !column.is_numeric && column.widest_cell > max_text;
            let indent = |column| if is_broken(column) { 0.5 } else { 0.0 };
            let indents = columns.iter().map(indent).collect();
            Self { table, text_width, density, widths, indents, is_numeric }
        };
        let mut candidates = Vec::new();
        for text_widths in [&TEXT_WIDTHS[..], &[NARROWEST_TEXT]] {
            for density in [NORMAL, TIGHT, SMALL] {
                for &max_text in text_widths {
                    candidates
                        .extend(HEADING_WIDTHS.map(|max_heading| (density, max_text, max_heading)));
                }
            }
        }
        // The candidates start with the most readable one, which wins a tie.
        let mut best = layout(NORMAL, TEXT_WIDTHS[0], HEADING_WIDTHS[0]);
        let mut least = best.cost();
        for (density, max_text, max_heading) in candidates {
            if least == (0, 1) {
                break;
            }
            let candidate = layout(density, max_text, max_heading);
            let cost = candidate.cost();
            if cost < least {
                (best, least) = (candidate, cost);
            }
        }
        best
    }

    /// The points by which the table runs past the margin, and then its number of floats.
    fn cost(&self) -> (usize, usize) {
        let parts = self.column_groups();
        let width = |part: &Vec<usize>| part.iter().map(|&column| self.outer_width(column)).sum();
        let excess = parts.iter().map(width).fold(0.0, f64::max) - self.text_width;
        let is_measured = self.table.rows.len() * self.widths.len() <= MAX_MEASURED_CELLS;
        let row_groups = if is_measured { self.row_groups().len() } else { 1 };
        (excess.ceil() as usize, parts.len() * row_groups)
    }

    /// The width of one column, if the paper has two.
    fn column_width(&self) -> f64 {
        match self.text_width {
            // So narrow a text is one column of a two-column paper.
            width @ ..300.0 => width,
            // This text has one column, or it is the default. The article class has narrow columns.
            ..400.0 => 229.0,
            width => (width - 24.0) / 2.0,
        }
    }

    pub(super) fn fits_one_column(&self) -> bool {
        self.total_width().min(self.text_width) <= self.column_width()
    }

    /// The width to which TeX may spread `columns`, if they were moved closer. The estimates of
    /// width are generous, so there is usually room left.
    pub(super) fn spread_width(&self, columns: &[usize]) -> Option<f64> {
        let removed = 2.0 * (NORMAL.column_padding - self.density.column_padding);
        let limit = if self.fits_one_column() { self.column_width() } else { self.text_width };
        let width: f64 = columns.iter().map(|&column| self.outer_width(column) + removed).sum();
        (removed > 0.0).then(|| width.min(limit).floor())
    }

    fn total_width(&self) -> f64 {
        (0..self.widths.len()).map(|column| self.outer_width(column)).sum()
    }

    /// A column's width in points, with its padding.
    fn outer_width(&self, column: usize) -> f64 {
        self.density.em * (self.widths[column] + self.indents[column])
            + 2.0 * self.density.column_padding
    }

    /// The rows in groups that each fit a page, under the caption and the headings.
    pub(super) fn row_groups(&self) -> Vec<&'a [Vec<Cell>]> {
        let (rows, max_lines) = (&self.table.rows, self.max_row_lines());
        let (mut groups, mut first, mut used) = (Vec::new(), 0, 0);
        for (index, row) in rows.iter().enumerate() {
            let texts = row.iter().zip(&self.widths).filter(|(cell, _)| !cell.is_numeric());
            let height =
                texts.map(|(cell, &width)| lines(&cell.shown(), width).len()).max().unwrap_or(1);
            if used + height > max_lines && index > first {
                groups.push(&rows[first..index]);
                (first, used) = (index, 0);
            }
            used += height;
        }
        groups.push(&rows[first..]);
        groups
    }

    /// How many lines a page has left for the rows.
    fn max_row_lines(&self) -> usize {
        let headings = &self.table.headings;
        let float_width =
            if self.fits_one_column() { self.column_width() } else { self.text_width };
        let caption_lines =
            (CAPTION_EM * width_of(&self.table.standalone_caption()) / float_width).ceil();
        let height = PAGE_HEIGHT - FLOAT_PADDING - CAPTION_LINE_HEIGHT * caption_lines;
        let titles = headings
            .iter()
            .zip(&self.widths)
            .map(|(heading, &width)| lines(&heading.title, width).len());
        let has_groups = headings.iter().any(|heading| heading.group.is_some());
        let heading_lines = titles.max().unwrap_or(1) + usize::from(has_groups);
        ((height / self.density.line_height) as usize).saturating_sub(heading_lines)
    }

    /// The columns in groups that each fit a page and are about equally wide. The columns that name
    /// a row, and the baseline's column, are repeated in every group.
    pub(super) fn column_groups(&self) -> Vec<Vec<usize>> {
        let first_numeric = self.is_numeric.iter().position(|&is_numeric| is_numeric);
        let names = first_numeric.unwrap_or(1).clamp(1, 3);
        let (repeated, others): (Vec<usize>, Vec<usize>) = (0..self.widths.len())
            .partition(|&column| column < names || Some(column) == self.table.baseline_column);
        let repeated_width: f64 = repeated.iter().map(|&column| self.outer_width(column)).sum();
        let (available, needed) =
            (self.text_width - repeated_width, self.total_width() - repeated_width);
        let even_share = needed / (needed / available - 1e-9).ceil().max(1.0);
        let (mut groups, mut group, mut used) = (Vec::new(), repeated.clone(), 0.0);
        for column in others {
            let width = self.outer_width(column);
            if used > 0.0 && (used >= even_share || used + width > available + 1e-9) {
                groups.push(std::mem::replace(&mut group, repeated.clone()));
                used = 0.0;
            }
            used += width;
            group.push(column);
        }
        groups.push(group);
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups
    }
}

/// The widths of a column's contents in ems, before any text is broken.
struct Column {
    is_numeric: bool,
    widest_cell: f64,
    title: f64,
    widest_title_word: f64,
    /// Its share of the title that it has with its neighbours, which is never broken.
    group_share: f64,
}

impl Column {
    fn of(table: &Table, index: usize) -> Self {
        const BOLD_FACTOR: f64 = 1.15;
        let cell_width = |cell: &Cell| {
            width_of(&cell_text(cell)) * if cell.mark.is_bold() { BOLD_FACTOR } else { 1.0 }
                + width_of(&cell.padding())
        };
        let heading = &table.headings[index];
        let group_size =
            || table.headings.iter().filter(|other| other.group == heading.group).count();
        Self {
            group_share: heading
                .group
                .as_deref()
                .map_or(0.0, |title| width_of(title) / group_size() as f64),
            is_numeric: table.is_numeric(index),
            widest_cell: table.rows.iter().map(|row| cell_width(&row[index])).fold(0.0, f64::max),
            title: width_of(&heading.title) + heading.subscript.map_or(0.0, width_of),
            widest_title_word: heading
                .title
                .split_inclusive([' ', '-', '_', '/'])
                .map(width_of)
                .fold(0.0, f64::max),
        }
    }

    /// The width when text and heading are broken at these widths. A number is never broken.
    fn width(&self, max_text: f64, max_heading: f64) -> f64 {
        let cells = if self.is_numeric { self.widest_cell } else { self.widest_cell.min(max_text) };
        cells
            .max(self.group_share)
            .max(self.title.min(max_heading.max(self.widest_title_word.min(MAX_WORD_WIDTH))))
    }
}
