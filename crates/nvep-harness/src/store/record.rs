//! One run as a line of CSV.

use std::borrow::Cow;
use std::fmt::Write;

use nvep_core::Fleet;
use nvep_core::support::{csv_text, from_csv_text};
use nvep_solvers::Outcome;

pub(super) const HEADER: &str =
    "instance,solver,run,seed,distance,evaluations,seconds,order,trace\n";

/// A parsed line. The long cells stay text until they are needed.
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
}

/// A finished run's line. The trace is rounded, which halves a store; `distance` never is.
pub(crate) fn format_record(
    (instance, solver): (&str, &str),
    run: usize,
    seed: u64,
    seconds: f64,
    outcome: &Outcome,
) -> String {
    let Outcome { distance, evaluations, .. } = outcome;
    let mut line = format!(
        "{},{},{run},{seed},{distance:?},{evaluations},{seconds:.9},",
        csv_text(instance),
        csv_text(solver)
    );
    for vehicle in &outcome.order {
        let _ = write!(line, "{} ", vehicle + 1);
    }
    line.pop();
    let mut separator = ',';
    for step in &outcome.improvements {
        let rounded = format!("{:.6e}", step.distance);
        let _ = write!(line, "{separator}{}:{}", step.evaluation, rounded.trim_end_matches("e0"));
        separator = ' ';
    }
    line + "\n"
}

impl<'a> Record<'a> {
    /// Parses a line without its end.
    pub(super) fn parse(line: &'a str) -> Option<Self> {
        let (instance, rest) = split_label(line)?;
        let (solver, rest) = split_label(rest)?;
        let mut cells = rest.split(',');
        let record = Self {
            instance,
            solver,
            run: cells.next()?.parse().ok()?,
            seed: cells.next()?.parse().ok()?,
            distance: cells.next()?.parse().ok()?,
            evaluations: cells.next()?.parse().ok()?,
            seconds: cells.next()?.parse().ok().filter(|seconds: &f64| seconds.is_finite())?,
            order: cells.next()?,
            trace: cells.next()?,
        };
        cells.next().is_none().then_some(record)
    }

    /// Whether the order gives the distance and the trace ends at it, which damage does not survive.
    pub(super) fn is_sound(&self, fleet: &Fleet) -> bool {
        self.order().is_some_and(|order| fleet.distance(&order) == Ok(self.distance))
            && self.trace().is_some()
    }

    /// 0-based.
    pub(crate) fn order(&self) -> Option<Vec<usize>> {
        self.order.split(' ').map(|row| row.parse::<usize>().ok()?.checked_sub(1)).collect()
    }

    pub(crate) fn trace(&self) -> Option<Vec<(u64, f64)>> {
        parse_trace(self.trace, self.distance, self.evaluations, 1e-6)
    }
}

/// The `evaluation:distance` steps of a run, if they rise from evaluation 1 to `distance`, within
/// a relative `tolerance`. The last step gets the exact distance.
pub(crate) fn parse_trace(
    text: &str,
    distance: f64,
    evaluations: u64,
    tolerance: f64,
) -> Option<Vec<(u64, f64)>> {
    let step = |step: &str| {
        let (evaluation, reached) = step.split_once(':')?;
        Some((evaluation.parse().ok()?, reached.parse().ok()?))
    };
    let mut trace: Vec<(u64, f64)> = text.split_whitespace().map(step).collect::<Option<_>>()?;
    let (first, last) = (*trace.first()?, *trace.last()?);
    let rises =
        first.0 == 1 && first.1 >= 0.0 && trace.is_sorted_by(|a, b| a.0 < b.0 && a.1 <= b.1);
    trace
        .iter_mut()
        .for_each(|step| step.1 = if step.0 == last.0 { distance } else { step.1.min(distance) });
    (rises && last.0 <= evaluations && (last.1 - distance).abs() <= tolerance * distance)
        .then_some(trace)
}

/// The first cell, and what follows its comma. Lines are split one by one, not by a CSV reader, so
/// that a damaged quote cannot swallow the records after it.
fn split_label(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let Some(quoted) = text.strip_prefix('"') else {
        return text.split_once(',').map(|(cell, rest)| (from_csv_text(cell).into(), rest));
    };
    let mut end = quoted.find('"')?;
    while quoted[end + 1..].starts_with('"') {
        end += 2 + quoted[end + 2..].find('"')?;
    }
    Some((
        from_csv_text(&quoted[..end]).replace("\"\"", "\"").into(),
        quoted[end + 1..].strip_prefix(',')?,
    ))
}
