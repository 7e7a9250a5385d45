//! The columns of `runs.csv` and of the store's other record files.
//!
//! To add a column, append one entry to [`RESULT_COLUMNS`], and describe it in docs/formats.md.
//! The header, the writer and `--include` follow that table, and older records get an empty cell.
//! If nvep must also read the value back, give [`Record`](super::record::Record) a field for it.
//! A new column needs no new store format, but its release must be added to [`RELEASED_COLUMN_COUNTS`].

use std::fmt::Write;
use std::sync::LazyLock;

use nvep_files::csv_cell::csv_text;
use nvep_solvers::Outcome;

use super::recorded::Recorded;
use super::trace::Trace;
use crate::release_0_1_0;
use crate::run_list::RunKey;
use crate::stats::is_tie;

/// The first columns, which say which run a record belongs to.
const KEY_COLUMNS: [&str; 4] = ["instance", "solver", "run", "seed"];

/// The remaining columns, in the order of the file. Released columns never move.
const RESULT_COLUMNS: &[Column] = &[
    Column { name: "distance", cell: |run| format!("{:?}", run.outcome.distance) },
    Column { name: "evaluations", cell: |run| run.outcome.evaluations.to_string() },
    Column { name: "seconds", cell: |run| format!("{:.9}", run.seconds) },
    Column { name: "order", cell: |run| one_based_order(run.outcome) },
    Column { name: "trace", cell: |run| Trace::format_steps(&run.outcome.improvements) },
    Column { name: "reached", cell: |run| first_tying_evaluation(run.outcome).to_string() },
    Column { name: "ending", cell: |run| run.outcome.ending.name().to_owned() },
    Column { name: "optimal", cell: |run| run.outcome.optimal.to_string() },
    Column { name: "trace_seconds", cell: |run| Trace::format_seconds(&run.outcome.improvements) },
    Column { name: "recorded", cell: |run| run.recorded.to_string() },
];

const COLUMN_COUNT: usize = KEY_COLUMNS.len() + RESULT_COLUMNS.len();
/// The number of columns in the stores of each release. Their records must stay readable.
const RELEASED_COLUMN_COUNTS: [usize; 2] = [release_0_1_0::COLUMN_COUNT, 13];

/// The first line of a record file, without its line end.
pub(super) static HEADER: LazyLock<String> =
    LazyLock::new(|| column_names().collect::<Vec<_>>().join(","));

struct Column {
    name: &'static str,
    /// Formats the cell. The text must not contain a comma.
    cell: fn(&FinishedRun<'_>) -> String,
}

struct FinishedRun<'a> {
    outcome: &'a Outcome,
    seconds: f64,
    recorded: &'a Recorded,
}

/// The cells of a run's record from `distance` on. They are text, so that a worker process can
/// send them.
#[derive(Clone, Debug)]
pub struct RunCells(pub String);

impl RunCells {
    /// The cells of a run that gave `outcome` and took `seconds`.
    pub fn new(outcome: &Outcome, seconds: f64, recorded: &Recorded) -> Self {
        let run = FinishedRun { outcome, seconds, recorded };
        let cells = RESULT_COLUMNS.iter().map(|column| (column.cell)(&run));
        Self(cells.collect::<Vec<_>>().join(","))
    }

    /// The whole record, with its line end.
    pub(crate) fn to_line(
        &self,
        RunKey { instance, solver, run }: RunKey<'_>,
        seed: u64,
    ) -> String {
        format!("{},{},{run},{seed},{}\n", csv_text(instance), csv_text(solver), self.0)
    }
}

pub(crate) fn column_names() -> impl Iterator<Item = &'static str> {
    KEY_COLUMNS.into_iter().chain(RESULT_COLUMNS.iter().map(|column| column.name))
}

/// How many columns were added after a record with `count` cells was written, or `None` if no
/// release wrote that many cells.
pub(super) fn columns_added_since(count: usize) -> Option<usize> {
    (count == COLUMN_COUNT || RELEASED_COLUMN_COUNTS.contains(&count)).then(|| COLUMN_COUNT - count)
}

/// Whether `line` is the header of any release, or the start of one that a crash cut short.
pub(super) fn is_header(line: &[u8]) -> bool {
    let text = String::from_utf8_lossy(line);
    let names = text.trim_start_matches('\u{feff}').trim_end();
    let count = names.split(',').count();
    let is_complete =
        columns_added_since(count).is_some() && column_names().take(count).eq(names.split(','));
    is_complete || (!text.ends_with('\n') && HEADER.starts_with(names.trim_end_matches('\0')))
}

fn one_based_order(outcome: &Outcome) -> String {
    let mut text = String::new();
    for vehicle in &outcome.order {
        let _ = write!(text, "{} ", vehicle + 1);
    }
    text.pop();
    text
}

/// The first evaluation whose distance ties the run's final distance.
fn first_tying_evaluation(outcome: &Outcome) -> u64 {
    let step = outcome.improvements.iter().find(|step| is_tie(step.distance, outcome.distance));
    step.map_or(outcome.evaluations, |step| step.evaluation)
}
