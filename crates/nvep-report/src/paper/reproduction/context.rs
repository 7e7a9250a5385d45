//! What every part of the reproduction's page reads.

use nvep_core::{Error, Result};
use nvep_harness::Study;
use nvep_harness::analysis::{Instance, Protocol, RunSet, Summary};

use crate::paper::audit::Audit;
use crate::paper::claims::{Evidence, Judgements, Verdicts, judge};
use crate::paper::experiment::{check_fills_tables, stand_in_test};
use crate::paper::printed::Printed;
use crate::render::table::Table;
use crate::study::position_of;

/// All that the page is made from.
pub(in crate::paper) struct Reproduction<'a> {
    pub(super) study: &'a Study,
    pub(super) protocol: &'a Protocol,
    pub(super) summary: Summary,
    pub(super) printed: Printed,
    pub(super) printed_evidence: Evidence,
    pub(super) printed_verdicts: Judgements,
    pub(super) our_verdicts: Judgements,
    pub(super) replication: &'a Verdicts,
    pub(super) audit: Audit,
    /// How many of the instances are generated rather than supplied.
    pub(super) stand_ins: usize,
}

impl<'a> Reproduction<'a> {
    pub(in crate::paper) fn of(study: &'a Study, replication: &'a Verdicts) -> Result<Self> {
        let (printed, protocol) = (Printed::built_in()?, &study.manifest().experiment);
        check_fills_tables(protocol, &printed)?;
        let (summary, is_shipped) = (study.summarise()?, stand_in_test()?);
        let is_stand_in = |instance: &&Instance| instance.family.is_some() || is_shipped(instance);
        let judged = |evidence: &Evidence| judge(evidence, &Vec::from_iter(0..evidence.instances));
        let printed_evidence = Evidence::printed(&printed)?;
        Ok(Self {
            study,
            protocol,
            printed_verdicts: judged(&printed_evidence),
            our_verdicts: judged(&Evidence::computed(protocol, &summary)),
            audit: Audit::of(&printed)?,
            stand_ins: protocol.instances.iter().filter(is_stand_in).count(),
            summary,
            printed,
            printed_evidence,
            replication,
        })
    }

    /// A solver's runs on each instance.
    pub(super) fn runs(&self, solver: &str) -> Result<Vec<&RunSet>> {
        let column = &self.summary.solvers[position_of(&self.summary.solvers, solver)?];
        let runs: Option<_> =
            (0..self.protocol.instances.len()).map(|instance| column.get(instance)).collect();
        runs.ok_or_else(|| Error::input(format!("{solver} did not run on every instance")))
    }

    /// What our instances are, in a word or two.
    pub(super) fn source(&self) -> &'static str {
        match self.stand_ins {
            0 => "supplied instances",
            all if all == self.protocol.instances.len() => "stand-ins",
            _ => "partly stand-ins",
        }
    }

    /// The same as a sentence, for captions.
    pub(super) fn source_note(&self) -> String {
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
    pub(super) fn sourced(&self, table: Table) -> Table {
        Table {
            caption: format!("{} {}", table.caption, self.source_note()),
            source: Some(self.source()),
            ..table
        }
    }
}
