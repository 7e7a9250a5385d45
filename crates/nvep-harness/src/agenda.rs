//! The runs of an experiment, numbered in the order of their records.

use std::collections::HashMap;
use std::ops::Range;

use nvep_core::support::count_of;

use crate::protocol::{Entry, Protocol, run_seed};

/// One run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    /// Its position in [`Protocol::instances`].
    pub(crate) instance: usize,
    /// Its position in [`Protocol::entries`].
    pub(crate) entry: usize,
    /// From 1.
    pub(crate) run: usize,
}

/// The runs of one file of records: by instance, then solver, then run.
#[derive(Debug)]
pub(crate) struct Sheet<'a> {
    pub(crate) file: &'static str,
    pub(crate) numbers: Range<usize>,
    instances: Vec<usize>,
    first_entry: usize,
    /// Where each entry's runs start within an instance's, and where the last ones end.
    offsets: Vec<usize>,
    rows: HashMap<&'a str, usize>,
}

impl Sheet<'_> {
    fn runs_an_instance(&self) -> usize {
        self.offsets[self.offsets.len() - 1]
    }
}

pub(crate) const SHEET_FILES: [&str; 2] = ["runs.csv", "doe.csv"];

#[derive(Debug)]
pub(crate) struct Plan<'a> {
    pub(crate) protocol: &'a Protocol,
    pub(crate) entries: Vec<&'a Entry>,
    pub(crate) sheets: [Sheet<'a>; 2],
    entry_by_label: HashMap<&'a str, usize>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(protocol: &'a Protocol) -> Self {
        let entries: Vec<&Entry> = protocol.entries().collect();
        let sheet = |file, first: usize, instances: Vec<usize>, own: Range<usize>| {
            let mut offsets = vec![0];
            entries[own.clone()]
                .iter()
                .for_each(|entry| offsets.push(offsets[offsets.len() - 1] + entry.runs));
            let rows = instances
                .iter()
                .map(|&instance| &*protocol.instances[instance].label)
                .zip(0..)
                .collect();
            let numbers = first..first + instances.len() * offsets[own.len()];
            Sheet { file, numbers, instances, first_entry: own.start, offsets, rows }
        };
        let solvers = protocol.solvers.len();
        let main = sheet(SHEET_FILES[0], 0, (0..protocol.instances.len()).collect(), 0..solvers);
        let designed =
            protocol.design.as_ref().map_or(Vec::new(), |design| design.instances.clone());
        let design = sheet(SHEET_FILES[1], main.numbers.end, designed, solvers..entries.len());
        let entry_by_label = entries.iter().map(|entry| &*entry.label).zip(0..).collect();
        Self { protocol, entries, sheets: [main, design], entry_by_label }
    }

    pub(crate) fn len(&self) -> usize {
        self.sheets[1].numbers.end
    }

    pub(crate) fn job(&self, number: usize) -> Job {
        let sheet = &self.sheets[usize::from(number >= self.sheets[1].numbers.start)];
        let (within, width) = (number - sheet.numbers.start, sheet.runs_an_instance());
        let column = sheet.offsets.partition_point(|&offset| offset <= within % width) - 1;
        Job {
            instance: sheet.instances[within / width],
            entry: sheet.first_entry + column,
            run: within % width - sheet.offsets[column] + 1,
        }
    }

    /// The number of the run with these labels, if it is planned.
    pub(crate) fn number(&self, instance: &str, solver: &str, run: usize) -> Option<usize> {
        let entry = *self.entry_by_label.get(solver)?;
        let sheet = &self.sheets[usize::from(entry >= self.sheets[1].first_entry)];
        let first = sheet.numbers.start + sheet.rows.get(instance)? * sheet.runs_an_instance();
        (1..=self.entries[entry].runs)
            .contains(&run)
            .then(|| first + sheet.offsets[entry - sheet.first_entry] + run - 1)
    }

    /// The labels of a job's instance and solver.
    pub(crate) fn labels(&self, job: Job) -> (&'a str, &'a str) {
        (&self.protocol.instances[job.instance].label, &self.entries[job.entry].label)
    }

    pub(crate) fn seed(&self, job: Job) -> u64 {
        let (instance, solver) = self.labels(job);
        run_seed(self.protocol.seed, instance, solver, job.run)
    }

    /// Counts the `missing` runs and names the first ones.
    pub(crate) fn describe(&self, missing: &[usize]) -> String {
        const MOST_NAMED: usize = 10;
        let mut text = format!("missing {} of {}:", count_of(missing.len(), "run"), self.len());
        for job in missing.iter().take(MOST_NAMED).map(|&number| self.job(number)) {
            let (instance, solver) = self.labels(job);
            text += &format!("\n  instance {instance}, solver {solver}, run {}", job.run);
        }
        if missing.len() > MOST_NAMED {
            text += &format!("\n  and {} more", missing.len() - MOST_NAMED);
        }
        text
    }
}
