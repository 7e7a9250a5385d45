//! The order of a study's page.

use std::path::Path;

use nvep_core::Result;
use nvep_core::support::count_of;
use nvep_harness::Study;

use super::context::StudyReport;
use super::shared::{kind_of_time, position_of, provenance};
use crate::render::page::{Block, Kind, Page};
use crate::render::table::terminal;

const KIND: Kind = Kind { command: "report", title: "Study: ", is_figure: is_released_figure };

fn is_released_figure(name: &str) -> bool {
    let is_numbered = |stem: &str| {
        name.strip_prefix(stem)
            .is_some_and(|number| number.len() == 2 && number.parse::<u8>().is_ok())
    };
    ["convergence", "boxes", "ecdf", "critical-difference", "design-effects"].contains(&name)
        || is_numbered("convergence-")
        || is_numbered("boxes-")
}

/// Options for [`report`](crate::report).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The solver that competitive ratios divide by; the first, unless set.
    pub baseline: Option<String>,
}

/// What a written report has to say on the terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The main results.
    pub summary: String,
    /// What else the user should be told.
    pub notes: Vec<String>,
}

/// Writes the report. `remark` is said of the instances wherever their numbers appear.
pub(crate) fn write(
    study: &Study,
    folder: &Path,
    options: &ReportOptions,
    remark: Option<&str>,
) -> Result<Report> {
    let (protocol, summary) = (&study.manifest().experiment, &study.summarise()?);
    let baseline =
        options.baseline.as_deref().map_or(Ok(0), |label| position_of(&summary.solvers, label))?;
    let report = StudyReport { protocol, summary, baseline, remark };
    let mut page = Page::new(format!("{}{}", KIND.title, protocol.name));
    page.add(report.introduction(study))?;
    let mut overview = String::new();
    if !summary.solvers.is_empty() {
        overview = format!("{}{}\n", terminal::table(&report.overview()), report.reference_note());
        report.add_results(&mut page, study)?;
    }
    page.extend(report.design()?)?;
    report.add_method(&mut page, study)?;
    Ok(Report { summary: overview, notes: page.prepare(folder, &KIND)?.apply()? })
}

impl StudyReport<'_> {
    fn introduction(&self, study: &Study) -> Block {
        Block::Paragraph(format!(
            "{}, {}, {}. A gap is the percentage by which a distance falls short of the instance's \
             reference. {}",
            count_of(self.protocol.instances.len(), "instance"),
            count_of(self.summary.solvers.len(), "solver"),
            count_of(study.runs(), "run"),
            self.reference_note()
        ))
    }

    fn add_results(&self, page: &mut Page, study: &Study) -> Result<()> {
        page.add(Block::Section("Results".into()))?;
        for table in [Self::overview, Self::gaps, Self::success_rates, Self::ratios] {
            page.add(Block::Table(table(self)))?;
        }
        page.extend(self.comparisons()?)?;
        page.extend(self.figures(study)?)
    }

    fn add_method(&self, page: &mut Page, study: &Study) -> Result<()> {
        page.add(Block::Section("How it was run".into()))?;
        page.add(Block::Paragraph(format!(
            "Seed {}; {}. Times are each run's own {} time.",
            self.protocol.seed,
            provenance(study.manifest()),
            kind_of_time(study.manifest())
        )))?;
        page.add(Block::Table(self.instances()))?;
        if !self.summary.solvers.is_empty() {
            page.extend([self.settings(), self.details()].map(Block::Table))?;
        }
        Ok(())
    }
}
