//! The reproduction of Liu et al. 2018: its tables and figures from our records, and the page.

mod doe;
mod figures;
mod findings;
mod gaps;
mod mirror;
mod page;

use std::path::Path;

use nvep_core::{Error, Result};
use nvep_harness::analysis::{Cell as Runs, Instance, Protocol, Summary};
use nvep_harness::{Experiment, Study};
use nvep_solvers::Registry;

use crate::claims::{Evidence, Judgements, judge};
use crate::printed::Printed;
use crate::table::Table;
use crate::{Audit, Verdicts, position_of};

/// The paper's experiment on the stand-in instances: a built-in copy of `experiments/paper.toml`.
///
/// # Errors
/// Only if the built-in data are damaged.
pub fn paper_experiment() -> Result<Experiment> {
    Experiment::parse(include_str!("../../data/paper.toml"), "paper.toml", &Registry::default())
}

/// Tells whether an instance is one of the shipped stand-ins, whatever its label or file.
pub(crate) fn stand_in_test() -> Result<impl Fn(&Instance) -> bool> {
    let shipped = paper_experiment()?.protocol().instances.clone();
    Ok(move |instance: &Instance| shipped.iter().any(|own| own.fingerprint == instance.fingerprint))
}

/// Writes Tables 3 to 11, the figures, `README.md` and `report.html` to `folder`, and returns a
/// short summary for the terminal.
///
/// # Errors
/// If the study lacks an instance, a solver or the design of the paper, or a write fails.
pub fn write_paper(
    study: &Study,
    replication: &Verdicts,
    folder: impl AsRef<Path>,
) -> Result<String> {
    let (folder, printed, summary) = (folder.as_ref(), Printed::built_in()?, study.summarise()?);
    let protocol = &study.manifest().experiment;
    if !protocol.instances.iter().map(|instance| &instance.label).eq(printed.instances()) {
        return Err(Error::input(format!(
            "the paper's tables need the instances {}, in that order",
            printed.instances().join(", ")
        )));
    }
    let is_shipped = stand_in_test()?;
    let stand_ins = protocol
        .instances
        .iter()
        .filter(|instance| instance.family.is_some() || is_shipped(instance))
        .count();
    let judged =
        |evidence: Evidence| (judge(&evidence, &Vec::from_iter(0..evidence.instances)), evidence);
    let (printed_verdicts, printed_evidence) = judged(Evidence::printed(&printed)?);
    let (our_verdicts, _) = judged(Evidence::computed(protocol, &summary));
    let audit = Audit::of(&printed)?;
    let reproduction = Reproduction {
        study,
        protocol,
        summary,
        printed,
        printed_evidence,
        printed_verdicts,
        our_verdicts,
        replication,
        audit,
        stand_ins,
    };
    reproduction.page()?.write(folder)?;
    replication.in_full().write(folder)?;
    Printed::write_built_in(&folder.join("published"))?;
    reproduction.terminal_summary()
}

/// All that the page is made from.
struct Reproduction<'a> {
    study: &'a Study,
    protocol: &'a Protocol,
    summary: Summary,
    printed: Printed,
    printed_evidence: Evidence,
    printed_verdicts: Judgements,
    our_verdicts: Judgements,
    replication: &'a Verdicts,
    audit: Audit,
    /// How many of the instances are generated rather than supplied.
    stand_ins: usize,
}

impl Reproduction<'_> {
    /// A solver's runs on each instance.
    fn runs(&self, solver: &str) -> Result<Vec<&Runs>> {
        let column = &self.summary.solvers[position_of(&self.summary.solvers, solver)?];
        let runs: Option<_> =
            (0..self.protocol.instances.len()).map(|instance| column.get(instance)).collect();
        runs.ok_or_else(|| Error::input(format!("{solver} did not run on every instance")))
    }

    /// What our instances are, in a word or two.
    fn source(&self) -> &'static str {
        match self.stand_ins {
            0 => "supplied instances",
            all if all == self.protocol.instances.len() => "stand-ins",
            _ => "partly stand-ins",
        }
    }

    /// The same as a sentence, for captions.
    fn source_note(&self) -> String {
        let mut note = match self.stand_ins {
            0 => "Supplied instances, not stand-ins.".to_owned(),
            all if all == self.protocol.instances.len() => {
                "Stand-in instances, not the paper's.".to_owned()
            }
            some => format!("Supplied instances, of which {some} are stand-ins."),
        };
        if self.summary.unproved() > 0 {
            note += " Some optima are unproved; gaps there are to the best known value.";
        }
        note
    }

    /// Says on a table of our numbers which instances they are from.
    fn sourced(&self, table: Table) -> Table {
        Table {
            caption: format!("{} {}", table.caption, self.source_note()),
            source: Some(self.source()),
            ..table
        }
    }
}
