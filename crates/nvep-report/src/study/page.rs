//! The order of a study's page.

use std::collections::BTreeMap;
use std::path::Path;

use nvep_files::csv_cell::from_csv_text;
use nvep_files::read::read_file;
use nvep_files::table::{Delimiter, Rows};
use nvep_harness::Study;
use nvep_harness::summary::Summary;
use nvep_problem::message::count_of;
use nvep_problem::wording::INCLUDE;
use nvep_problem::{Error, Result};

use super::context::{Remark, StudyReport};
use super::describe::{kind_of_time, provenance};
use super::design::Measure;
use super::over_runs::RunTests;
use super::pairs::TestFamily;
use super::release_0_1_0;
use super::selection::SelectedSolvers;
use crate::render::page::{Block, Excerpt, Page, Pdfs, PreparedPage, ReportKind};
use crate::render::table::Table;

const KIND: ReportKind =
    ReportKind { ledger: "report", title: "Study: ", is_figure_of_0_1_0: release_0_1_0::is_figure };

/// Options for [`report`](crate::report).
///
/// ```
/// let mut options = nvep_report::ReportOptions::default();
/// options.solvers = vec!["mine".into(), "mfwa".into(), "hill".into()];
/// options.against_baseline = true; // Tests "mine" against each of the other two.
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The labels of the solvers to report, in this order. If it is empty, all are reported.
    pub solvers: Vec<String>,
    /// Patterns such as `power*`. Only the instances whose label matches one are reported. If there
    /// is no pattern, all are.
    pub instances: Vec<String>,
    /// How solvers are printed, by their labels. CSV files keep the labels.
    pub display_names: BTreeMap<String, String>,
    /// The width in points that the LaTeX tables must fit. The default, 345, suits one-column classes.
    pub text_width: Option<f64>,
    /// The solver that the ratios and the +/=/− marks refer to. The default is the first reported.
    pub baseline: Option<String>,
    /// Whether to test only the baseline against each other solver, instead of all pairs. Holm's
    /// correction then covers fewer tests, so each test has more power.
    pub against_baseline: bool,
    /// Whether each figure is also written as PDF. A folder that has such PDFs keeps them up to date
    /// without this option.
    pub pdf: bool,
    /// Whether to replace files that are in the way, although nvep did not write them or they were
    /// edited since.
    pub force: bool,
}

/// What [`report`](crate::report) wrote, for the terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// A few sentences: which solver is best, which solvers do not differ significantly from it,
    /// and which runs, budget and tests were used.
    pub finding: String,
    /// The finding, followed by the main results.
    pub summary: String,
    /// Why a comparison is unfair or weak. The page says the same.
    pub warnings: Vec<String>,
    /// The stems of the CSV files: the tables, and the numbers of the figures.
    pub tables: Vec<String>,
    /// The names of all the report's files.
    pub files: Vec<String>,
    /// The summary and the warnings as a fragment of HTML, for a notebook.
    #[doc(hidden)]
    pub html: String,
    /// Other messages for the user, which do not affect the results.
    pub notes: Vec<String>,
}

/// Writes the report. `remark` is said of the instances wherever their numbers appear.
pub(crate) fn write(
    study: &Study,
    folder: &Path,
    options: &ReportOptions,
    remark: Option<Remark>,
) -> Result<Report> {
    if let Some(width) = options.text_width.filter(|width| !(200.0..=2000.0).contains(width)) {
        return Err(Error::input(format!(
            "the text width must be from 200 to 2000 points, but is {width}; in LaTeX, \\the\\textwidth prints it"
        )));
    }
    let selected = SelectedSolvers::new(study.summarise()?, &options.solvers)?;
    let baseline = selected.baseline(options.baseline.as_deref())?;
    let family =
        TestFamily::over_instances(selected.indices.len(), baseline, options.against_baseline);
    let names = selected.names(&options.display_names)?;
    let report = StudyReport::new(study, &selected, names, family, remark);
    let (over_instances, over_runs) = (report.test_over_instances(), report.test_over_runs());
    let has_solvers = !selected.indices.is_empty();
    let finding = if has_solvers {
        report.finding(&over_instances, &over_runs)
    } else {
        report.design_winner()
    };
    let mut warnings = report.fairness.warnings(&report.names);
    warnings.extend(over_runs.too_few_runs.clone());

    let mut page = Page::new(format!("{}{}", KIND.title, study.protocol().name));
    page.pdfs = if options.pdf { Pdfs::All } else { Pdfs::AsBefore };
    page.force = options.force;
    page.text_width = options.text_width.unwrap_or(page.text_width);
    page.extend([
        Block::Finding(finding.clone()),
        Block::Warnings(warnings.clone()),
        report.introduction(),
    ])?;
    let mut excerpt = Excerpt { finding, tables: Vec::new() };
    if has_solvers {
        excerpt.tables.push(report.add_results(&mut page, &over_runs)?);
        report.add_breakdowns(&mut page)?;
        report.add_tests_over_instances(&mut page, &over_instances)?;
        report.add_tests_over_runs(&mut page, &over_runs)?;
        report.add_figures(&mut page, !options.instances.is_empty())?;
    }
    excerpt.tables.extend(report.add_design(&mut page)?);
    report.add_method(&mut page)?;

    warnings.extend(over_instances.too_few_instances);
    warnings.extend(solvers_gone(folder, &selected.whole));
    let PreparedPage { update, files, missing_fonts } = page.prepare(folder, &KIND)?;
    warnings.extend(missing_fonts);
    let stems = files.iter().filter_map(|file| file.strip_suffix(".csv"));
    Ok(Report {
        summary: excerpt.text(),
        html: excerpt.html(&warnings)?,
        finding: excerpt.finding,
        warnings,
        tables: stems.map(str::to_owned).collect(),
        files,
        notes: [selected.whole.notes.clone(), update.apply()?].concat(),
    })
}

/// A warning if the report that is in `folder` has solvers that the study now lacks.
fn solvers_gone(folder: &Path, summary: &Summary) -> Option<String> {
    let last = String::from_utf8(read_file(&folder.join("overview.csv")).ok()?).ok()?;
    let rows = Rows::new(last.strip_prefix("solver,instances,")?, Delimiter::Character(b','));
    let rows = rows.head(usize::MAX);
    let labels = rows.iter().skip(1).map(|row| from_csv_text(row.cell(0)));
    let gone: Vec<&str> = labels
        .filter(|label| summary.solvers.iter().all(|solver| solver.label != *label))
        .collect();
    (!gone.is_empty()).then(|| {
        format!(
            "the previous report in this folder had {}, but the new report does not; to keep the \
             runs of another program, pass {INCLUDE} for every report",
            gone.join(", ")
        )
    })
}

impl StudyReport<'_> {
    fn introduction(&self) -> Block {
        let sets = self
            .summary
            .solvers
            .iter()
            .chain(&self.summary.trials)
            .flat_map(|solver| solver.sets());
        Block::Paragraph(format!(
            "This report covers {}, {} and {}. A gap is the percentage by which a distance is \
             below the instance's reference. The reference is the optimum if that is proved, and \
             otherwise the best known distance. {}",
            count_of(self.protocol.instances.len(), "instance"),
            count_of(self.summary.solvers.len(), "solver"),
            count_of(sets.map(|(_, runs)| runs.gaps.len()).sum(), "run"),
            self.reference_note()
        ))
    }

    /// Adds the main tables, and returns the overview for the excerpt.
    fn add_results(&self, page: &mut Page, tests: &RunTests) -> Result<Table> {
        let overview = self.overview()?;
        page.add(Block::Section("Results".into()))?;
        self.add_comparison(page, overview.clone())?;
        for measure in [Measure::Gap, Measure::Distance] {
            self.add_comparison(page, self.comparison(tests, measure))?;
        }
        for table in [Self::gaps, Self::success_rates, Self::ratios] {
            self.add_comparison(page, table(self))?;
        }
        Ok(Table { note: self.reference_note(), ..overview })
    }

    fn add_method(&self, page: &mut Page) -> Result<()> {
        page.add(Block::Section("Experimental setup".into()))?;
        page.add(Block::Paragraph(format!(
            "The seed is {}, and the runs were made with {}. Each run was timed separately, in {} time.",
            self.protocol.seed,
            provenance(self.study), kind_of_time(self.study)
        )))?;
        page.add(self.table(self.instances()))?;
        if !self.summary.solvers.is_empty() {
            page.extend([
                self.table(self.settings()),
                Block::Collapsed("Each solver on each instance".into()),
            ])?;
            page.extend([self.table(self.details()), Block::EndCollapsed])?;
        }
        Ok(())
    }
}
