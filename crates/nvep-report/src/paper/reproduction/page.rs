//! The order of the reproduction's page.

use std::path::Path;

use nvep_files::folder::Update;
use nvep_problem::Result;

use super::data::Reproduction;
use super::figures::FIGURE_3;
use super::output::Output;
use super::result_tables::MARKS;
use crate::paper::printed::PrintedTables;
use crate::render::page::{Block, Page, Pdfs, ReportKind};
use crate::render::wrapped;

const TITLE: &str = "Reproduction of the memetic fireworks algorithm (MFWA)";
const INTRODUCTION: &str = "The paper is Liu et al., “Memetic fireworks algorithm for solving N-vehicle exploration \
    problem”, Control and Decision 33(10), 2018, doi:10.13195/j.kzyjc.2017.0564. In that problem, vehicles hand \
    over fuel and stop one by one. An algorithm chooses their order, so that the last vehicle reaches the greatest \
    distance.";
const GAPS_AND_TIMES: &str = "A gap is the percentage by which a distance is below the optimum. The paper gives no \
    optima, so we measure its gaps from its best algorithm, TBVLS. Distances can be compared only on the paper's own instances. Times describe programs more than algorithms: \
    ours are in Rust, and the paper's in MATLAB.";

const KIND: ReportKind = ReportKind {
    ledger: "paper",
    title: "Does the memetic fireworks algorithm reproduce?",
    is_figure_of_0_1_0: crate::paper::release_0_1_0::is_figure,
};

impl Reproduction<'_> {
    /// Makes every file, and checks that `folder` can take them. Also returns the summary for the terminal.
    pub(in crate::paper) fn prepare(&self, folder: &Path, force: bool) -> Result<(String, Update)> {
        let (figure_3, convergence) = self.figures()?;
        let mut outputs = Vec::from(self.design_tables()?);
        outputs.extend(self.result_tables()?);
        outputs.extend([self.table_11()?, figure_3]);
        let summary = self.summary(&outputs)?;

        let mut page = Page::new(TITLE.to_owned());
        // LaTeX then gives the paper's tables the paper's numbers.
        page.first_table_number = 2;
        (page.pdfs, page.force) = (Pdfs::Only(FIGURE_3), force);
        page.extend([
            Block::Paragraph(INTRODUCTION.into()),
            Block::Section("Summary".into()),
            Block::List(summary.clone()),
            Block::Warnings(self.warnings()),
            Block::Section("Index".into()),
            Block::Index(outputs.iter().map(Output::index_row).collect()),
            Block::Section("The paper's tables and figure".into()),
            Block::Paragraph(format!("{GAPS_AND_TIMES} {MARKS}")),
        ])?;
        page.extend(outputs.into_iter().flat_map(Output::blocks))?;
        page.extend(self.differences())?;
        page.extend(self.verdicts())?;
        let [conclusions, other_errors, _] = self.audit.findings();
        page.extend([
            Block::Section("Errors in the paper".into()),
            Block::Paragraph(self.audit.headline()),
            Block::Table(conclusions),
            Block::Table(other_errors),
        ])?;
        page.extend(self.appendix(convergence)?)?;
        page.attach_table(&self.replication.in_full())?;
        page.attach_table(&self.audit.differences())?;
        for (name, text) in PrintedTables::built_in_files() {
            page.attach(format!("published/{name}"), text)?;
        }
        Ok((wrapped(&summary.join(" ")), page.prepare(folder, &KIND)?.update))
    }

    fn warnings(&self) -> Vec<String> {
        let warning = match self.replication {
            old if old.is_from_release_0_1_0() => {
                "the stored study's summary is from release 0.1.0, which pooled all sizes, used t intervals and marked no \
                 verdict as fragile; run \"nvep claims\" on that study's folder to update the summary"
            }
            large if !large.main_scope().is_within_claims() => {
                "every fleet of the stored study is larger than the paper's fleets"
            }
            _ => return Vec::new(),
        };
        vec![warning.to_owned()]
    }
}
