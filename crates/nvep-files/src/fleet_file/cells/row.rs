//! A row of trimmed cells, from a text or a sheet.

/// One row that is not blank.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The 1-based line on which the row starts.
    pub line: usize,
    /// The number of line breaks inside quoted cells.
    pub(crate) extra_lines: usize,
    pub(super) cells: csv::StringRecord,
    /// A sheet's row keeps only its filled cells, and lists their columns here. One stray cell far
    /// to the right would otherwise cost thousands of empty ones.
    columns: Option<Vec<usize>>,
    pub(crate) starts_quoted: bool,
    /// Whether each cell is known to have digits or points, and nothing else.
    pub(crate) is_plain: bool,
}

impl Row {
    /// A sheet's row, from the column and text of each cell.
    pub(super) fn sparse(line: usize, filled: &[(usize, String)]) -> Self {
        let mut filled = Vec::from_iter(filled.iter().filter(|(_, cell)| !trim(cell).is_empty()));
        filled.sort_by_key(|&(column, _)| column);
        Self {
            line,
            extra_lines: 0,
            cells: filled.iter().map(|(_, cell)| cell).collect(),
            columns: Some(filled.iter().map(|&&(column, _)| column).collect()),
            // In a sheet, `#1` beside other cells is a name and not a comment.
            starts_quoted: filled.len() > 1,
            is_plain: false,
        }
    }

    /// A row that is never a comment.
    pub(super) fn quoted(line: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { line, cells: cells.into_iter().collect(), starts_quoted: true, ..Self::default() }
    }

    /// The cell in that 0-based column; empty beyond the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        if self.is_plain {
            return self.cells.get(column).unwrap_or("");
        }
        let search = |columns: &Vec<usize>| columns.binary_search(&column).ok();
        let index = self.columns.as_ref().map_or(Some(column), search);
        trim(index.and_then(|index| self.cells.get(index)).unwrap_or(""))
    }

    /// Every cell.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.cell_count()).map(|column| self.cell(column))
    }

    /// The cells that are not empty, each with its column.
    pub(crate) fn filled_cells(&self) -> impl DoubleEndedIterator<Item = (usize, &str)> {
        let column = |index| self.columns.as_ref().map_or(index, |columns| columns[index]);
        let cells = (0..self.cells.len()).map(move |at| (column(at), trim(&self.cells[at])));
        cells.filter(|(_, cell)| !cell.is_empty())
    }

    /// The cells that are not empty.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(trim).filter(|cell| !cell.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.filled_cells().next_back().map_or(0, |(last, _)| last + 1)
    }

    /// The number of cells, including empty ones at the end.
    pub(crate) fn cell_count(&self) -> usize {
        if self.columns.is_some() { self.width() } else { self.cells.len() }
    }

    pub(crate) fn filled_count(&self) -> usize {
        self.texts().count()
    }

    /// The first filled cells, joined by spaces.
    pub(crate) fn text(&self) -> String {
        Vec::from_iter(self.texts().take(30)).join(" ")
    }

    /// Whether the row starts with `#`, `%` or `//`, other than as a spreadsheet's error value.
    pub fn is_comment(&self) -> bool {
        const ERROR_VALUES: [&str; 5] = ["#N/A", "#NV", "#NAME?", "#DIV/0!", "#BEZUG!"];
        let first = self.cell(0);
        let is_error_value = || {
            ERROR_VALUES.contains(&first)
                || (first.ends_with(['!', '?'])
                    && !first.contains(|c: char| c == ' ' || c.is_lowercase()))
                || (first.len() > 3
                    && first.bytes().all(|byte| byte == b'#')
                    && self.filled_count() > 1)
        };
        !self.starts_quoted
            && (first.starts_with(['#', '%']) || first.starts_with("//"))
            && !is_error_value()
    }

    /// The row without its comment mark; `drop_empty_cell` drops a cell that held only the mark.
    pub(crate) fn uncommented(&self, drop_empty_cell: bool) -> Self {
        let first = self.cell(0).trim_start_matches(['#', '%', '/']);
        let first = (!(drop_empty_cell && first.is_empty())).then_some(first);
        let cells = first.into_iter().chain(self.cells().skip(1)).collect();
        Self { line: self.line, cells, ..Self::default() }
    }
}

pub(crate) fn trim(cell: &str) -> &str {
    if let [b'#'..=b'~', .., b'#'..=b'~'] = cell.as_bytes() {
        return cell;
    }
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    // The CSV reader leaves the quotes on a cell that has a space before them.
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}
