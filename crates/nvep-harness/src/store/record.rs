//! Parses and validates one line of a record file. [`columns`](super::columns) defines the cells.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use nvep_files::csv_cell::from_csv_text;
use nvep_problem::Fleet;
use nvep_solvers::Ending;

use super::columns::{RunCells, columns_added_since};
use super::recorded::Recorded;
use super::trace::Trace;
use crate::run_list::RunKey;

/// The relative error of a trace's distances, which are stored with seven digits.
const TRACE_ROUNDING: f64 = 1e-6;
/// A record starts with two labels, the only cells that may be quoted.
const LABEL_COUNT: usize = 2;

/// One stored run. The long cells stay text until they are needed.
#[derive(Clone, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) instance: Cow<'a, str>,
    pub(crate) solver: Cow<'a, str>,
    pub(crate) run: usize,
    pub(crate) seed: u64,
    pub(crate) distance: f64,
    pub(crate) evaluations: u64,
    pub(crate) seconds: f64,
    order: &'a str,
    trace: &'a str,
    /// The evaluation at which the run first tied its distance. The rounded trace cannot show it.
    reached: Option<u64>,
    pub(crate) ending: Option<Ending>,
    pub(crate) is_optimal: bool,
    trace_seconds: &'a str,
    recorded: &'a str,
}

/// What a run found, without its times. It is small, because a study can have ten million runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResultDigest {
    hash: u64,
    /// The records of format 1 have no ending.
    pub(crate) ending: Option<Ending>,
}

impl ResultDigest {
    /// The digest of a run that has not been stored.
    pub(crate) fn of(cells: &RunCells) -> Option<Self> {
        let line = cells.to_line(RunKey { instance: "", solver: "", run: 1 }, 0);
        Some(Record::parse(line.trim_end())?.digest())
    }

    pub(crate) fn agrees_with(self, other: Self) -> bool {
        self.hash == other.hash && self.ending.zip(other.ending).is_none_or(|(a, b)| a == b)
    }
}

impl<'a> Record<'a> {
    /// Parses a line that any release wrote, without its line end.
    pub(super) fn parse(line: &'a str) -> Option<Self> {
        let (instance, rest) = split_label(line)?;
        let (solver, rest) = split_label(rest)?;
        let (mut cells, mut count) = (rest.split(','), LABEL_COUNT);
        // A column that an older record lacks is read as an empty cell.
        let mut next = || cells.next().inspect(|_| count += 1).unwrap_or("");
        let record = Self {
            instance,
            solver,
            run: next().parse().ok()?,
            seed: next().parse().ok()?,
            distance: next().parse().ok()?,
            evaluations: next().parse().ok()?,
            seconds: next().parse().ok()?,
            order: next(),
            trace: next(),
            reached: parse_optional(next(), |cell| cell.parse().ok())?,
            ending: parse_optional(next(), Ending::named)?,
            is_optimal: parse_optional(next(), |cell| cell.parse().ok())? == Some(true),
            trace_seconds: next(),
            recorded: next(),
        };
        columns_added_since(count + cells.count()).map(|_| record)
    }

    pub(super) fn key(&self) -> RunKey<'_> {
        RunKey { instance: &self.instance, solver: &self.solver, run: self.run }
    }

    pub(crate) fn digest(&self) -> ResultDigest {
        let mut hasher = DefaultHasher::new();
        (self.distance.to_bits(), self.evaluations, self.order, self.trace).hash(&mut hasher);
        ResultDigest { hash: hasher.finish(), ending: self.ending }
    }

    /// Whether a run on `fleet` within `budget` can have given this record. The order is evaluated
    /// again, so a damaged record is very unlikely to pass.
    pub(super) fn is_valid(&self, fleet: &Fleet, budget: Option<u64>) -> bool {
        let has_final_distance_at = |trace: &Trace, evaluation: u64| {
            let step = trace.steps().iter().find(|step| step.evaluation == evaluation);
            step.is_some_and(|step| step.distance >= self.distance * (1.0 - TRACE_ROUNDING))
        };
        (0.0..f64::INFINITY).contains(&self.seconds)
            && budget.is_none_or(|budget| self.evaluations <= budget)
            && self.order().is_some_and(|order| fleet.distance(&order) == Ok(self.distance))
            && self.recorded().is_some()
            && self.rounded_trace().is_some_and(|trace| {
                trace.first().evaluation == 1
                    && self.reached.is_none_or(|reached| has_final_distance_at(&trace, reached))
            })
    }

    /// The order, with vehicles counted from 0.
    pub(crate) fn order(&self) -> Option<Vec<usize>> {
        self.order.split(' ').map(|row| row.parse::<usize>().ok()?.checked_sub(1)).collect()
    }

    /// The trace, which ends at exactly the run's distance.
    pub(crate) fn trace(&self) -> Option<Trace> {
        Some(self.rounded_trace()?.ending_at(self.distance, self.reached))
    }

    pub(crate) fn recorded(&self) -> Option<Recorded> {
        Recorded::parse(self.recorded)
    }

    fn rounded_trace(&self) -> Option<Trace> {
        Trace::parse(self.trace, self.distance, self.evaluations, TRACE_ROUNDING)?
            .with_seconds(self.trace_seconds)
    }
}

/// The empty cells that a valid `line` of an older release needs in order to have every column.
pub(super) fn padding(line: &str) -> String {
    let after_labels = split_label(line).and_then(|(_, rest)| split_label(rest));
    let count = after_labels.map(|(_, rest)| LABEL_COUNT + rest.split(',').count());
    ",".repeat(count.and_then(columns_added_since).unwrap_or(0))
}

/// The solver's label in a `line`, even if the rest of the line is damaged.
pub(super) fn solver_in(line: &str) -> Option<Cow<'_, str>> {
    Some(split_label(split_label(line)?.1)?.0)
}

/// Gives `Some(None)` for an empty cell, and `None` for a cell that `parse` refuses.
fn parse_optional<T>(cell: &str, parse: impl Fn(&str) -> Option<T>) -> Option<Option<T>> {
    if cell.is_empty() { Some(None) } else { parse(cell).map(Some) }
}

/// Splits `text` into its first cell and the rest. A CSV reader is not used, because one damaged
/// quote would make it swallow the records on later lines.
fn split_label(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let Some(quoted) = text.strip_prefix('"') else {
        return text.split_once(',').map(|(cell, rest)| (from_csv_text(cell).into(), rest));
    };
    let mut end = quoted.find('"')?;
    while quoted[end + 1..].starts_with('"') {
        end += 2 + quoted[end + 2..].find('"')?;
    }
    let label = from_csv_text(&quoted[..end]).replace("\"\"", "\"");
    Some((label.into(), quoted[end + 1..].strip_prefix(',')?))
}
