//! A report as one value, written as Markdown, as HTML, and as a file for each table and figure.
//!
//! [`Page::add`] renders the files of each [`Block`] at once. [`Page::prepare`] adds the two pages
//! and the PDFs, and checks that the folder can take all the files. Only applying its result writes
//! anything.

mod block;
mod excerpt;
mod html;
mod markdown;
mod release_0_1_0;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

pub(crate) use block::{Block, IndexRow, anchor};
pub(crate) use excerpt::Excerpt;
use nvep_files::folder::{Contents, Outputs, OwnedFolder, Update};
use nvep_files::read::read_file;
use nvep_files::write::or_here;
use nvep_problem::Result;

use crate::render::figure::{Figure, PdfWriter, is_from_pdf_writer};
use crate::render::name_list;
use crate::render::table::{self, Table, latex};

/// A larger table would only slow the browser; its files hold all of it.
const MAX_ROWS: usize = 500;
const MAX_COLUMNS: usize = 31;

/// How a kind of report recognises its files in a folder.
pub(crate) struct ReportKind {
    /// The name of the ledger that lists the files.
    pub(crate) ledger: &'static str,
    /// How the page's title started in release 0.1.0, which identifies that release's pages.
    pub(crate) title: &'static str,
    /// Whether release 0.1.0, which kept no ledger, gave a figure that name.
    pub(crate) is_figure_of_0_1_0: fn(&str) -> bool,
}

/// Which figures are also written as PDF.
#[derive(Clone, Copy)]
pub(crate) enum Pdfs {
    All,
    /// All, if the folder has PDFs already. A paper may include those, so they must neither vanish
    /// nor fall behind.
    AsBefore,
    /// The figure with this name.
    Only(&'static str),
}

/// A page under construction.
pub(crate) struct Page {
    title: String,
    blocks: Vec<Block>,
    outputs: Outputs,
    /// The names of the side-by-side tables, which come first in `tables.tex`.
    side_by_side_tables: Vec<String>,
    other_tables: Vec<String>,
    /// The names of the outputs, in the page's order.
    files: Vec<String>,
    /// The number that LaTeX gives the first table.
    pub(crate) first_table_number: usize,
    /// The width in points that the LaTeX tables must fit.
    pub(crate) text_width: f64,
    pub(crate) pdfs: Pdfs,
    /// Whether files that are in the way are replaced.
    pub(crate) force: bool,
}

/// A page that is ready to be written.
pub(crate) struct PreparedPage {
    pub(crate) update: Update,
    /// The names of its files, in the page's order.
    pub(crate) files: Vec<String>,
    /// A warning if the PDFs lack a font for some characters.
    pub(crate) missing_fonts: Option<String>,
}

impl Page {
    pub(crate) fn new(title: String) -> Self {
        let (blocks, outputs) = (Vec::new(), Outputs::default());
        Self {
            title,
            blocks,
            outputs,
            side_by_side_tables: Vec::new(),
            other_tables: Vec::new(),
            files: Vec::new(),
            first_table_number: 1,
            text_width: latex::DEFAULT_TEXT_WIDTH,
            pdfs: Pdfs::AsBefore,
            force: false,
        }
    }

    /// Shows `block` on the page. A large table is truncated there, once its files are rendered.
    pub(crate) fn add(&mut self, mut block: Block) -> Result<()> {
        match &mut block {
            Block::SideBySide { left, .. } => {
                self.attach_table(left)?;
                self.side_by_side_tables.push(left.name.clone());
                truncate(left);
            }
            Block::Table(table) => {
                self.attach_table(table)?;
                self.other_tables.push(table.name.clone());
                truncate(table);
            }
            Block::Warnings(warnings) if warnings.is_empty() => return Ok(()),
            other => other.figures().iter().try_for_each(|figure| self.attach_figure(figure))?,
        }
        self.blocks.push(block);
        Ok(())
    }

    pub(crate) fn extend(&mut self, blocks: impl IntoIterator<Item = Block>) -> Result<()> {
        blocks.into_iter().try_for_each(|block| self.add(block))
    }

    /// Adds `NAME.md`, `NAME.csv` and `NAME.tex` without showing the table on the page.
    pub(crate) fn attach_table(&mut self, table: &Table) -> Result<()> {
        self.attach(
            format!("{}.md", table.name),
            table::markdown::table(table, &table.standalone_caption()),
        )?;
        self.attach(format!("{}.csv", table.name), table::csv::table(table))?;
        self.attach(format!("{}.tex", table.name), latex::table(table, self.text_width))
    }

    fn attach_figure(&mut self, figure: &Figure) -> Result<()> {
        if let Some(data) = figure.standalone_data() {
            self.attach(format!("{}.csv", figure.name), data)?;
        }
        self.attach(figure.file(), figure.standalone_svg())
    }

    pub(crate) fn attach(&mut self, file: String, content: impl AsRef<[u8]>) -> Result<()> {
        self.files.push(file.clone());
        self.outputs.add(file, content)
    }

    /// Adds `README.md`, `report.html`, `tables.tex` and the PDFs, and checks that `folder` can take
    /// all the files.
    pub(crate) fn prepare(mut self, folder: &Path, kind: &ReportKind) -> Result<PreparedPage> {
        let tables = [&self.side_by_side_tables[..], &self.other_tables].concat();
        self.attach("tables.tex".into(), latex::document(&tables, self.first_table_number))?;
        for (file, text) in markdown::render(&self.title, &self.blocks) {
            self.attach(file.into(), text)?;
        }
        self.attach("report.html".into(), html::render(&self.title, &self.blocks)?)?;
        let mut owned = OwnedFolder::open(folder, kind.ledger)?.force(self.force);
        if !owned.has_ledger() {
            release_0_1_0::adopt(&mut owned, folder, kind.title, kind.is_figure_of_0_1_0);
        }
        let mut missing_fonts = None;
        if !matches!(self.pdfs, Pdfs::AsBefore) || self.has_pdfs(&owned, folder) {
            let (mut writer, pdfs) = (PdfWriter::default(), self.pdfs);
            let is_wanted =
                |figure: &&Figure| !matches!(pdfs, Pdfs::Only(name) if name != figure.name);
            for figure in
                std::mem::take(&mut self.blocks).iter().flat_map(Block::figures).filter(is_wanted)
            {
                self.attach(figure.pdf_file(), writer.convert(&figure.standalone_svg())?)?;
            }
            missing_fonts = writer.missing_fonts();
        }
        let leftovers = self.leftovers(&owned, folder);
        let mut update = owned.prepare(self.outputs, Contents::Results)?;
        leftovers.into_iter().for_each(|note| update.add_note(note));
        Ok(PreparedPage { update, files: self.files, missing_fonts })
    }

    /// A note on the tables and figures of an earlier report, which stay if the ledger is lost.
    fn leftovers(&self, owned: &OwnedFolder, folder: &Path) -> Option<String> {
        let entries = fs::read_dir(or_here(folder)).ok().filter(|_| !owned.has_ledger())?;
        let files = entries.flatten().filter_map(|entry| entry.file_name().into_string().ok());
        let files = BTreeSet::from_iter(files);
        let known = BTreeSet::from_iter(owned.names().chain(self.files.iter().map(String::as_str)));
        let unknown = files.iter().filter(|file| !known.contains(file.as_str()));
        // Each table and figure has its numbers in a CSV file, which sets it apart from other files.
        let stems = unknown
            .filter_map(|file| file.strip_suffix(".svg").or(file.strip_suffix(".tex")))
            .filter(|stem| files.contains(&format!("{stem}.csv")));
        Some(format!(
            "{}: these tables or figures seem to be from an earlier report, and were neither \
             updated nor deleted: {}",
            folder.display(),
            name_list(stems)?
        ))
    }

    /// Whether `folder` holds a PDF that nvep wrote. If the ledger is lost, the content shows that.
    fn has_pdfs(&self, owned: &OwnedFolder, folder: &Path) -> bool {
        if owned.has_ledger() {
            return owned.names().any(|name| name.ends_with(".pdf") && folder.join(name).exists());
        }
        let paths = self
            .blocks
            .iter()
            .flat_map(Block::figures)
            .map(|figure| folder.join(figure.pdf_file()));
        paths
            .filter(|path| path.is_file())
            .any(|path| read_file(&path).is_ok_and(|pdf| is_from_pdf_writer(&pdf)))
    }
}

/// Keeps what a page can show, and points to the CSV file for the rest.
fn truncate(table: &mut Table) {
    table.csv = None;
    let (rows, columns, name) = (table.rows.len(), table.headings.len(), &table.name);
    if columns > MAX_COLUMNS {
        table.caption +=
            &format!(" Its {columns} columns are too many for a page; see {name}.csv.");
        (table.rows, table.headings) = (Vec::new(), Vec::new());
    } else if rows > MAX_ROWS {
        table.caption += &format!(" {} more rows are in {name}.csv.", rows - MAX_ROWS);
        table.rows = table.rows[..MAX_ROWS].to_vec();
        table.has_totals_row = false;
    }
}
