//! Reads the runs that other programs made, from a CSV file with one row per run.
//!
//! [`header`] finds the columns, and [`order`] parses each row's order. The order is then evaluated
//! on the study's fleet, so a report never relies on a distance that another program claims.

mod header;
mod order;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use header::Header;
use nvep_files::container::{Foreign, foreign_text};
use nvep_files::encoding::decode;
use nvep_files::read::read_file;
use nvep_files::table::{Notation, Row};
use nvep_problem::message::{plain_spaces, quoted, unknown_name};
use nvep_problem::{Error, Fleet, Result};
use sha2::{Digest, Sha256};

use crate::label;
use crate::protocol::{MAX_RUNS, Protocol};
use crate::stats::is_tie;
use crate::store::Trace;

const MAX_INCLUDED_SOLVERS: usize = 1_000;
/// Other programs may round the distances in a trace to five digits.
const TRACE_ROUNDING: f64 = 1e-4;

/// One run that another program made.
#[derive(Clone, Debug)]
pub(super) struct IncludedRun {
    pub(super) instance: usize,
    /// An index into [`IncludedRuns::labels`].
    pub(super) solver: usize,
    pub(super) run: Option<u64>,
    pub(super) distance: f64,
    pub(super) order: Box<[u32]>,
    pub(super) evaluations: Option<u64>,
    pub(super) seconds: Option<f64>,
    pub(super) trace: Option<Trace>,
}

/// All the runs that a study has from other programs.
#[derive(Clone, Debug, Default)]
pub(super) struct IncludedRuns {
    /// The labels of the included solvers.
    pub(super) labels: Vec<String>,
    pub(super) runs: Vec<IncludedRun>,
    /// The warnings that the study has not taken yet.
    pub(super) warnings: Vec<String>,
    /// A hash of each file's text, so that a file that is given twice counts once.
    file_hashes: HashSet<[u8; 32]>,
}

impl IncludedRuns {
    /// Adds the file's runs and returns notes. After an error, no run has been added.
    pub(super) fn read(
        &mut self,
        path: &Path,
        encoding: Option<&str>,
        protocol: &Protocol,
        fleets: &[Fleet],
    ) -> Result<Vec<String>> {
        let bytes = read_file(path)?;
        let decoded = decode(&bytes, encoding)?;
        let name = path.file_name().unwrap_or_default().display();
        let hash = Sha256::digest(&*decoded.text).into();
        if self.file_hashes.contains(&hash) {
            self.warnings.push(format!(
                "{name}: these runs were already included, and are counted only once"
            ));
            return Ok(Vec::new());
        }
        let text = order::join_arrays(&decoded.text);
        let header = Header::find(&text)
            .map_err(|error| foreign_text(&text).map_or(error, Foreign::refusal))?;
        let notation = header.notation(&text)?;
        let find_instance = instance_finder(protocol);
        let (mut labels, mut runs) = (self.labels.clone(), Vec::new());
        let max_new_runs = (MAX_RUNS as usize).saturating_sub(protocol.runs() + self.runs.len());
        let key = |run: &IncludedRun| (run.instance, run.solver, run.run);
        let mut seen: HashSet<_> = self.runs.iter().map(key).collect();
        header.for_each_row(&text, |row| {
            let instance_label = header.required(row, "instance")?;
            let solver_label = header.required(row, "solver")?;
            let instance = find_instance(instance_label)?;
            let solver = find_or_add_solver(&mut labels, &plain_spaces(solver_label), protocol)?;
            if runs.len() == max_new_runs {
                return Err(Error::input(format!("the limit is {MAX_RUNS} runs in a study")));
            }
            let run = parse_run(&header, row, &notation, instance, solver, &fleets[instance])?;
            if let Some(number) = run.run
                && !seen.insert(key(&run))
            {
                return Err(Error::input(format!(
                    "run {number} of {} on this instance is listed twice",
                    quoted(solver_label)
                )));
            }
            runs.push(run);
            Ok(())
        })?;
        if runs.is_empty() {
            return Err(Error::input("there are no runs under the header").at_line(header.line));
        }
        self.file_hashes.insert(hash);
        self.warnings.extend(header.warning().map(|warning| format!("{name}: {warning}")));
        self.labels = labels;
        self.runs.extend(runs);
        Ok(decoded.note.into_iter().collect())
    }
}

/// A function that finds an instance by its label, even if the label has another kind of space.
fn instance_finder(protocol: &Protocol) -> impl Fn(&str) -> Result<usize> {
    let labels = || protocol.instances.iter().map(|instance| &*instance.label);
    // The exact labels are inserted last, so that they take precedence over the normalised ones.
    let normalised = labels().map(plain_spaces).zip(0..);
    let index_by_label: HashMap<String, usize> =
        normalised.chain(labels().map(str::to_owned).zip(0..)).collect();
    move |label| {
        let index = index_by_label.get(label).or_else(|| index_by_label.get(&plain_spaces(label)));
        index.copied().ok_or_else(|| unknown_name("instance", label, labels()))
    }
}

/// The index of `solver` among the included `labels`, to which it is added if it is new.
fn find_or_add_solver(
    labels: &mut Vec<String>,
    solver: &str,
    protocol: &Protocol,
) -> Result<usize> {
    if let Some(index) = labels.iter().position(|label| label == solver) {
        return Ok(index);
    }
    label::check(solver)?;
    if protocol.solvers.iter().any(|entry| plain_spaces(&entry.label) == solver) {
        return Err(Error::input(format!(
            "the study already has a solver {}; give these runs another label",
            quoted(solver)
        )));
    }
    if labels.len() == MAX_INCLUDED_SOLVERS {
        return Err(Error::input(format!("the limit is {MAX_INCLUDED_SOLVERS} included solvers")));
    }
    labels.push(solver.to_owned());
    Ok(labels.len() - 1)
}

fn parse_run(
    header: &Header,
    row: &Row,
    notation: &Notation,
    instance: usize,
    solver: usize,
    fleet: &Fleet,
) -> Result<IncludedRun> {
    if row.width() > header.width {
        return Err(Error::input(format!(
            "this line has {} cells, but the header has {}; separate the numbers of an order by \
             spaces",
            row.width(),
            header.width
        )));
    }
    let optional = |name, kind: &str, is_of_kind: fn(f64) -> bool| {
        let Some(cell) = header.cell(row, name) else { return Ok(None) };
        match notation.parse(name, cell)? {
            value if value >= 0.0 && is_of_kind(value) => Ok(Some(value)),
            _ => {
                Err(Error::input(format!("{name} {} must be a non-negative {kind}", quoted(cell))))
            }
        }
    };
    let count = |name| -> Result<Option<u64>> {
        Ok(optional(name, "whole number", |value| value.fract() == 0.0)?.map(|value| value as u64))
    };
    let written = header.required(row, "distance")?;
    let order = order::parse(header.required(row, "order")?)?;
    let distance = verify_distance(fleet, &order, notation.parse("distance", written)?, written)?;
    let evaluations = count("evaluations")?;
    let trace_seconds = header.cell(row, "trace_seconds").unwrap_or("");
    let trace = header.cell(row, "trace");
    Ok(IncludedRun {
        instance,
        solver,
        run: count("run")?,
        distance,
        order: order.iter().map(|&vehicle| vehicle as u32).collect(),
        evaluations,
        seconds: optional("seconds", "number", |_| true)?,
        trace: trace
            .map(|steps| parse_trace(steps, trace_seconds, distance, evaluations))
            .transpose()?,
    })
}

fn parse_trace(
    steps: &str,
    seconds: &str,
    distance: f64,
    evaluations: Option<u64>,
) -> Result<Trace> {
    let bad_steps = "the trace must be `evaluation:distance` pairs in increasing order, and must \
        end at the run's distance";
    let bad_seconds = "trace_seconds must have a time for each step of the trace, in order";
    let trace = Trace::parse(steps, distance, evaluations.unwrap_or(u64::MAX), TRACE_ROUNDING)
        .ok_or_else(|| Error::input(bad_steps))?
        .with_seconds(seconds)
        .ok_or_else(|| Error::input(bad_seconds))?;
    let first_tie = trace.steps().iter().find(|step| is_tie(step.distance, distance));
    let reached = first_tie.map(|step| step.evaluation);
    Ok(trace.ending_at(distance, reached))
}

/// Returns the order's true distance. The `claimed` distance must equal it, after rounding to the
/// number of digits that were `written`, and to no fewer than five.
fn verify_distance(fleet: &Fleet, order: &[usize], claimed: f64, written: &str) -> Result<f64> {
    let mantissa = written.split(['e', 'E']).next().unwrap_or("");
    let digits = mantissa
        .chars()
        .filter(char::is_ascii_digit)
        .skip_while(|&digit| digit == '0')
        .count()
        .clamp(5, 17);
    let agrees = |distance: f64| {
        is_tie(distance, claimed) || format!("{distance:.*e}", digits - 1).parse() == Ok(claimed)
    };
    let distance = fleet.distance(order)?;
    if agrees(distance) {
        return Ok(distance);
    }
    let reversed = Vec::from_iter(order.iter().rev().copied());
    let hint = if agrees(2.0 * distance) {
        "; the file has the one-way distance, so divide it by 2"
    } else if agrees(fleet.distance(&reversed)?) {
        "; the reversed order gives that distance, so start the order with the vehicle that stops \
         first"
    } else {
        ""
    };
    Err(Error::input(format!("the order gives the distance {distance}, not {written}{hint}")))
}
