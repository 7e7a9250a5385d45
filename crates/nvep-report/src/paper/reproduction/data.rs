//! The data that every part of the reproduction's page is made from.

use nvep_harness::Study;
use nvep_harness::protocol::{Instance, Protocol};
use nvep_harness::summary::{RunSet, Summary};
use nvep_problem::message::count_of;
use nvep_problem::{Error, Result};

use crate::paper::agreement::Agreement;
use crate::paper::audit::Audit;
use crate::paper::claims::{
    Evidence, Judgements, Verdicts, judge, judge_closest_reading, mark_fragile,
};
use crate::paper::experiment::{check_fills_tables, stand_in_test};
use crate::paper::printed::PrintedTables;
use crate::render::figure::Figure;
use crate::render::table::{Table, number};
use crate::study::position_of;

/// A gap in a sentence.
pub(super) fn percent(gap: f64) -> String {
    match gap {
        0.0005.. => number::significant(gap, 2) + "%",
        _ if gap > 0.0 => "under 0.001%".into(),
        _ => "0%".into(),
    }
}

/// The paper's numbers, our runs and the replication.
pub(in crate::paper) struct Reproduction<'a> {
    pub(super) study: &'a Study,
    pub(super) protocol: &'a Protocol,
    pub(super) summary: Summary,
    pub(super) printed: PrintedTables,
    pub(super) printed_evidence: Evidence,
    pub(super) printed_verdicts: Judgements,
    pub(super) our_evidence: Evidence,
    pub(super) our_verdicts: Judgements,
    /// Empty if the experiment lacks the closest reading.
    pub(super) closest_verdicts: Judgements,
    pub(super) replication: &'a Verdicts,
    pub(super) audit: Audit,
    pub(in crate::paper) agreement: Agreement,
    /// How many of the instances are generated rather than supplied.
    pub(super) stand_ins: usize,
}

impl<'a> Reproduction<'a> {
    pub(in crate::paper) fn of(study: &'a Study, replication: &'a Verdicts) -> Result<Self> {
        let (printed, protocol) = (PrintedTables::built_in()?, study.protocol());
        check_fills_tables(protocol, &printed)?;
        let (summary, is_shipped) = (study.summarise()?, stand_in_test()?);
        let is_stand_in = |instance: &&Instance| instance.family.is_some() || is_shipped(instance);
        let judged = |evidence: &Evidence, judge: fn(&Evidence, &[usize]) -> Judgements| {
            let mut judgements = judge(evidence, &Vec::from_iter(0..evidence.instances));
            mark_fragile(&mut judgements);
            judgements
        };
        let printed_evidence = Evidence::printed(&printed)?;
        let our_evidence = Evidence::computed(protocol, &summary);
        Ok(Self {
            study,
            protocol,
            printed_verdicts: judged(&printed_evidence, judge),
            our_verdicts: judged(&our_evidence, judge),
            closest_verdicts: judged(&our_evidence, judge_closest_reading),
            our_evidence,
            agreement: Agreement::of(study)?,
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

    /// What our instances are, as a sentence for captions.
    pub(super) fn source_note(&self) -> String {
        let mut note = match self.stand_ins {
            0 => "Supplied instances, not stand-ins, were used.".to_owned(),
            all if all == self.protocol.instances.len() => {
                "Stand-in instances were used, not the paper's own.".to_owned()
            }
            some => format!("Supplied instances were used, and {some} of them are stand-ins."),
        };
        if self.summary.unproved() > 0 {
            note +=
                " Where the optimum is not proved, gaps are measured from the best known distance.";
        }
        note
    }

    /// Marks a table of our numbers with the instances that they come from.
    pub(super) fn with_source(&self, table: Table) -> Table {
        let note = format!("{} {}", table.note, self.source_note()).trim_start().to_owned();
        Table { note, source: Some(self.source()), ..table }
    }

    pub(super) fn figure_with_source(&self, figure: Figure) -> Figure {
        Figure { source: Some(self.source()), ..figure }
    }

    /// Such as "14 stand-ins".
    pub(super) fn fleets(&self) -> String {
        match (self.stand_ins, self.protocol.instances.len()) {
            (0, count) => count_of(count, "supplied fleet"),
            (some, count) if some == count => count_of(count, "stand-in"),
            (some, count) => format!("{count} fleets, including {}", count_of(some, "stand-in")),
        }
    }

    /// The index of our instance with that label.
    pub(super) fn position(&self, label: &str) -> Option<usize> {
        self.protocol.instances.iter().position(|instance| instance.label == label)
    }

    /// Such as "20 runs of 10000 evaluations".
    pub(super) fn limits_of(&self, solver: &str) -> Result<String> {
        let entry = &self.protocol.solvers[position_of(&self.summary.solvers, solver)?];
        let runs = count_of(entry.runs, "run");
        Ok(match (entry.evaluations, entry.time_limit) {
            (None, None) => format!("{runs} with no limit"),
            _ => format!("{runs} of {}", entry.budget()),
        })
    }
}
