//! Checks the paper's printed numbers against each other. This needs none of its instances.
//!
//! Each module recomputes one kind of number and returns a [`Check`] for each comparison.

mod check;
mod columns;
mod design;
mod duplicate_instances;
mod heuristics;
mod implausible_means;
mod random_start;
mod significance;
mod statements;

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

pub use check::{Check, FindingKind};
use nvep_problem::Result;
use nvep_problem::message::count_of;
use serde::Serialize;

use crate::paper::printed::PrintedTables;
use crate::render::table::{Cell, Heading, Table};
use crate::render::wrapped;

/// Each kind of finding, with the name and the title of its table.
const KINDS: [(FindingKind, &str, &str); 3] = [
    (FindingKind::ChangesConclusion, "audit-conclusions", "Errors that change a conclusion"),
    (FindingKind::OtherError, "audit-other-errors", "Other errors"),
    (
        FindingKind::Oddity,
        "audit-oddities",
        "Oddities, which may be chance or have a harmless cause",
    ),
];
const TITLES: [&str; 5] = ["place", "subject", "printed", "recomputed", "what follows"];

/// Every check of the printed tables. The value displays as the text of `nvep audit`.
///
/// ```
/// let audit = nvep_report::Audit::of_paper()?;
/// let mut differences = audit.checks.iter().filter(|check| !check.agrees);
/// assert!(differences.any(|check| check.subject == "p against H1"));
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// The tables' checks, then the text's, then those on the instances, the means and H1 to H4.
    pub checks: Vec<Check>,
}

impl Audit {
    /// Audits the tables as the paper prints them.
    ///
    /// # Errors
    /// Only if the built-in data are damaged.
    pub fn of_paper() -> Result<Self> {
        Self::of(&PrintedTables::built_in()?)
    }

    /// Audits a copy of `paper-tables/published`, in which numbers may have been changed.
    ///
    /// # Errors
    /// If a table is missing, or has other rows or columns than the paper's.
    pub fn of_folder(folder: impl AsRef<Path>) -> Result<Self> {
        Self::of(&PrintedTables::open(folder.as_ref())?)
    }

    pub(crate) fn of(printed: &PrintedTables) -> Result<Self> {
        let checks = [
            design::check(printed)?,
            columns::check_repeats(printed)?,
            columns::check_ratios(printed),
            significance::check(printed)?,
            statements::check(printed)?,
            duplicate_instances::check(printed)?,
            implausible_means::check(printed)?,
            heuristics::check(printed)?,
        ];
        Ok(Self { checks: checks.concat() })
    }

    /// The findings of one kind. `None` selects the checks that agree.
    fn of_kind(&self, kind: Option<FindingKind>) -> impl Iterator<Item = &Check> {
        self.checks.iter().filter(move |check| check.kind == kind)
    }

    /// The number of errors at `place`, such as `Table 9`.
    pub(crate) fn errors_in(&self, place: &str) -> usize {
        let errors = self
            .checks
            .iter()
            .filter(|check| !matches!(check.kind, None | Some(FindingKind::Oddity)));
        errors.filter(|check| check.place == place).count()
    }

    /// The result in a sentence, which counts only the errors that are certain.
    pub(crate) fn headline(&self) -> String {
        let [serious, other, _] = KINDS.map(|(kind, ..)| self.of_kind(Some(kind)).count());
        if serious + other == 0 {
            return "Our audit finds no error in the paper's tables and text.".to_owned();
        }
        let conclusions =
            self.checks.iter().filter_map(|check| check.conclusion.map(str::to_owned));
        let conclusions = Vec::from_iter(BTreeSet::from_iter(conclusions));
        format!(
            "Our audit recomputes the paper's numbers from its own tables. It finds {}. {}",
            count_of(serious + other, "error"),
            match conclusions.len() {
                0 => "No conclusion changes.".to_owned(),
                count => format!(
                    "Together they change {}: {}.",
                    count_of(count, "conclusion"),
                    conclusions.join(", and ")
                ),
            }
        )
    }

    /// The checks that the headline does not count.
    pub(crate) fn other_checks(&self) -> String {
        let oddities = self.of_kind(Some(FindingKind::Oddity)).count();
        format!(
            "The audit also finds {oddities} {}, which we do not count as errors. Of all {} checks, {} confirm the paper.",
            if oddities == 1 { "oddity" } else { "oddities" },
            self.checks.len(),
            self.of_kind(None).count()
        )
    }

    /// A table for each kind of finding.
    pub(crate) fn findings(&self) -> [Table; 3] {
        KINDS.map(|(kind, name, title)| {
            let rows = self.of_kind(Some(kind)).map(cells);
            Table::new(name, format!("{title}."), Heading::all(&TITLES), rows)
        })
    }

    /// All findings in one table, with their kind in the last column.
    pub(crate) fn differences(&self) -> Table {
        let rows = self.checks.iter().filter_map(|check| {
            let kind = match check.kind? {
                FindingKind::ChangesConclusion => {
                    Cell::named("changes_conclusion", "changes a conclusion")
                }
                FindingKind::OtherError => Cell::named("other_error", "other error"),
                FindingKind::Oddity => Cell::text("oddity"),
            };
            Some([cells(check), vec![kind]].concat())
        });
        let headings = Heading::all(&[&TITLES[..], &["kind"]].concat());
        Table::new(
            "audit-differences",
            "All errors and oddities that the audit finds in the paper.",
            headings,
            rows,
        )
    }

    pub(crate) fn agreements(&self) -> Table {
        // A check that agrees has no consequence.
        let width = TITLES.len() - 1;
        let rows = self.of_kind(None).map(|check| cells(check)[..width].to_vec());
        let caption = "Printed numbers that the audit confirms.";
        Table::new("audit-agreements", caption, Heading::all(&TITLES[..width]), rows)
    }
}

fn cells(Check { place, subject, printed, recomputed, consequence, .. }: &Check) -> Vec<Cell> {
    [place, subject, printed, recomputed, consequence].map(Cell::text).into()
}

impl fmt::Display for Audit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Confirmed")?;
        for Check { place, subject, printed, recomputed, .. } in self.of_kind(None) {
            writeln!(out, "  {place}, {subject}: printed {printed}; recomputed {recomputed}")?;
        }
        for (kind, _, title) in KINDS {
            writeln!(out, "\n{title}: {}", self.of_kind(Some(kind)).count())?;
            for Check { place, subject, printed, recomputed, consequence, .. } in
                self.of_kind(Some(kind))
            {
                writeln!(
                    out,
                    "\n  {place}, {subject}\n    printed     {printed}\n    recomputed  {recomputed}\n    {consequence}"
                )?;
            }
        }
        write!(out, "\n{}", wrapped(&format!("{} {}", self.headline(), self.other_checks())))
    }
}
