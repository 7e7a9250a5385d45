//! Runs that other programs made, checked against the study's fleets.

mod header;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use header::Header;
use nvep_core::support::{Notation, Row, decode, quoted, read_file, unknown_name};
use nvep_core::{Error, Fleet, Result};

use super::Study;
use crate::experiment::{MAX_RUNS, label};
use crate::stats::ties;
use crate::store::parse_trace;

const MAX_GUESTS: usize = 1_000;

#[derive(Clone, Debug)]
pub(super) struct Imported {
    pub(super) instance: usize,
    pub(super) guest: usize,
    run: Option<u64>,
    pub(super) distance: f64,
    pub(super) evaluations: Option<u64>,
    pub(super) seconds: Option<f64>,
    pub(super) trace: Option<Vec<(u64, f64)>>,
}

/// Adds the file's runs to the study, all or none, and returns notes.
pub(super) fn read(study: &mut Study, path: &Path, encoding: Option<&str>) -> Result<Vec<String>> {
    let bytes = read_file(path)?;
    let decoded = decode(&bytes, encoding)?;
    let header = Header::find(&decoded.text)?;
    let mut decimals = Vec::new();
    header.each_row(&decoded.text, |row| {
        decimals.extend(
            ["distance", "seconds"]
                .into_iter()
                .filter_map(|name| Some((header.cell(row, name)?.to_owned(), row.line))),
        );
        Ok(())
    })?;
    let notation = Notation::detect(
        decimals.iter().map(|(cell, line)| (&**cell, *line)),
        None,
        Some(header.delimiter),
    )?;

    let protocol = &study.manifest.experiment;
    let instances: HashMap<&str, usize> =
        protocol.instances.iter().map(|instance| &*instance.label).zip(0..).collect();
    let (mut guests, mut runs, room) =
        (study.guests.clone(), Vec::new(), (MAX_RUNS as usize).saturating_sub(study.runs()));
    let mut seen: HashSet<_> =
        study.imported.iter().map(|run| (run.instance, run.guest, run.run)).collect();
    header.each_row(&decoded.text, |row| {
        let (instance, solver) =
            (header.required(row, "instance")?, header.required(row, "solver")?);
        let labels = protocol.instances.iter().map(|instance| &*instance.label);
        let instance =
            *instances.get(instance).ok_or_else(|| unknown_name("instance", instance, labels))?;
        label::check(solver)?;
        if protocol.solvers.iter().any(|entry| entry.label == solver) {
            return Err(Error::input(format!(
                "the study has a solver {} of its own; give these runs another label",
                quoted(solver)
            )));
        }
        let guest = guests.iter().position(|guest| guest == solver).unwrap_or_else(|| {
            guests.push(solver.to_owned());
            guests.len() - 1
        });
        if guests.len() > MAX_GUESTS || runs.len() == room {
            return Err(Error::input(format!(
                "the limit is {MAX_GUESTS} included solvers and {MAX_RUNS} runs in a study"
            )));
        }
        let run = parse_run(&header, row, &notation, (instance, guest), &study.fleets[instance])?;
        if let (Some(number), false) = (run.run, seen.insert((instance, guest, run.run))) {
            return Err(Error::input(format!(
                "run {number} of {} on this instance is listed twice",
                quoted(solver)
            )));
        }
        runs.push(run);
        Ok(())
    })?;
    if runs.is_empty() {
        return Err(Error::input("there are no runs under the header").at_line(header.line));
    }
    study.guests = guests;
    study.imported.extend(runs);
    Ok(decoded.note.into_iter().collect())
}

fn parse_run(
    header: &Header,
    row: &Row,
    notation: &Notation,
    (instance, guest): (usize, usize),
    fleet: &Fleet,
) -> Result<Imported> {
    if row.width() > header.width {
        return Err(Error::input(format!(
            "{} cells where {} are expected; separate an order's rows by spaces",
            row.width(),
            header.width
        )));
    }
    let number = |name, is_whole: bool| {
        let Some(cell) = header.cell(row, name) else { return Ok(None) };
        match notation.parse(name, cell)? {
            value if value >= 0.0 && (!is_whole || value.fract() == 0.0) => Ok(Some(value)),
            _ => Err(Error::input(format!(
                "{name} {} must be a {}number from 0 up",
                quoted(cell),
                if is_whole { "whole " } else { "" }
            ))),
        }
    };
    let written = header.required(row, "distance")?;
    let distance = verify(
        fleet,
        header.required(row, "order")?,
        notation.parse("distance", written)?,
        written,
    )?;
    let evaluations = number("evaluations", true)?.map(|count| count as u64);
    let trace = header.cell(row, "trace").map(|trace| {
        let cause = "the trace must be rising `evaluation:distance` pairs, from evaluation 1 to the run's distance";
        parse_trace(trace, distance, evaluations.unwrap_or(u64::MAX), 1e-4).ok_or_else(|| Error::input(cause))
    });
    let run = number("run", true)?.map(|run| run as u64);
    Ok(Imported {
        instance,
        guest,
        run,
        distance,
        evaluations,
        seconds: number("seconds", false)?,
        trace: trace.transpose()?,
    })
}

/// The order's true distance, if `claimed` is that, or that rounded to five digits or more.
fn verify(fleet: &Fleet, order: &str, claimed: f64, written: &str) -> Result<f64> {
    let rows = order
        .trim_matches(['[', ']', '(', ')'])
        .split([' ', ',', ';'])
        .filter(|row| !row.is_empty());
    let vehicle = |row: &str| match row.parse::<usize>() {
        Ok(0) => Err(Error::input("the order names row 0, but rows count from 1")),
        Ok(row) => Ok(row - 1),
        Err(_) => {
            Err(Error::input(format!("the order holds {}, which is not a row number", quoted(row))))
        }
    };
    let mut order = rows.map(vehicle).collect::<Result<Vec<_>>>()?;
    let mantissa = written.split(['e', 'E']).next().unwrap_or("");
    let digits = mantissa
        .chars()
        .filter(char::is_ascii_digit)
        .skip_while(|&digit| digit == '0')
        .count()
        .clamp(5, 17);
    let agrees = |distance: f64| {
        ties(distance, claimed) || format!("{distance:.*e}", digits - 1).parse() == Ok(claimed)
    };
    let distance = fleet.distance(&order)?;
    if agrees(distance) {
        return Ok(distance);
    }
    order.reverse();
    let hint = if agrees(2.0 * distance) {
        "; that is the one-way distance, so halve it"
    } else if agrees(fleet.distance(&order)?) {
        "; it would if reversed, so list the first to stop first"
    } else {
        ""
    };
    Err(Error::input(format!("the order gives the distance {distance}, not {written}{hint}")))
}
