//! The findings in sentences, all generated from the verdicts.

use nvep_core::Result;

use super::Reproduction;
use crate::claims::Judgements;
use crate::claims::list::{
    ALGORITHMS, AT_EQUAL_BUDGET, CONTROLS, Claim, OF_THE_PAPER, main_claims,
};
use crate::claims::rule::Verdict;
use crate::claims::tables::{side_by_side, verdict_of};
use crate::printed::{PROPOSED, display_name};
use crate::table::{Table, terminal};

fn with_verdict(claims: &[Claim], judgements: &Judgements, verdict: Verdict) -> Vec<String> {
    claims
        .iter()
        .filter(|&&claim| verdict_of(claim, judgements) == Some(verdict))
        .map(|claim| claim.sentence())
        .collect()
}

fn or_none(items: &[String], separator: &str) -> String {
    if items.is_empty() { "none".to_owned() } else { items.join(separator) }
}

impl Reproduction<'_> {
    pub(super) fn sources(&self) -> [(&'static str, &Judgements); 3] {
        [
            ("printed tables", &self.printed_verdicts),
            (self.source(), &self.our_verdicts),
            ("replication", &self.replication.overall().claims),
        ]
    }

    pub(super) fn verdict_table(&self) -> Table {
        let caption = format!(
            "The paper's claims, judged by one rule on its printed tables, on our {} instances ({}), and on the replication's {} fleets. \
             The last {} rows are ours: they give TBVLS the same budget as MFWA.",
            self.protocol.instances.len(),
            self.source(),
            self.replication.overall().instances,
            AT_EQUAL_BUDGET.len()
        );
        side_by_side("verdicts", caption, &self.sources())
    }

    pub(super) fn findings(&self) -> Vec<String> {
        let (overall, total) = (self.replication.overall(), OF_THE_PAPER.len());
        let holding = self.sources().map(|(source, judgements)| {
            format!("{} ({source})", with_verdict(&OF_THE_PAPER, judgements, Verdict::Holds).len())
        });
        let replicated = |claims: &[Claim], verdict| {
            or_none(&with_verdict(claims, &overall.claims, verdict), "; ")
        };
        let gap = |solver: &str| {
            overall.mean_gaps.get(solver).map(|gap| format!("{} {gap:.2}%", display_name(solver)))
        };
        let gaps: Vec<String> = [PROPOSED].into_iter().chain(CONTROLS).filter_map(gap).collect();
        let beating = CONTROLS.map(|control| {
            let winners = ALGORITHMS.into_iter().filter(|algorithm| {
                verdict_of(Claim::Beats(algorithm, control), &overall.claims)
                    == Some(Verdict::Holds)
            });
            format!(
                "Better than {control}: {}.",
                or_none(&winners.map(display_name).collect::<Vec<_>>(), ", ")
            )
        });
        let is_fragile = |claim: &Claim| {
            self.replication
                .variants
                .iter()
                .flat_map(|variant| &variant.changes)
                .any(|change| change.scope == overall.name && change.claim == claim.id())
        };
        let fragile: Vec<String> =
            main_claims().into_iter().filter(is_fragile).map(Claim::sentence).collect();
        vec![
            format!("Claims that hold, of the paper's {total}: {}.", holding.join(", ")),
            format!(
                "Claims that fail in the replication: {}. Inconclusive there: {}.",
                replicated(&OF_THE_PAPER, Verdict::Fails),
                replicated(&OF_THE_PAPER, Verdict::Inconclusive)
            ),
            format!(
                "At equal budget, this holds in the replication: {}. This fails: {}.",
                replicated(&AT_EQUAL_BUDGET, Verdict::Holds),
                replicated(&AT_EQUAL_BUDGET, Verdict::Fails)
            ),
            format!(
                "Mean gaps in the replication, beside our three simple controls: {}. {}",
                gaps.join(", "),
                beating.join(" ")
            ),
            format!(
                "Verdicts that change when a decision of ours is varied: {}.",
                or_none(&fragile, "; ")
            ),
            self.audit.tally(),
        ]
    }

    pub(super) fn terminal_summary(&self) -> Result<String> {
        let mut text = terminal::table(&self.verdict_table());
        if self.protocol.instances.iter().any(|instance| instance.family.is_none()) {
            text += &format!("\n{}", terminal::table(&self.optima()?));
        }
        Ok(format!(
            "{text}\n{} The replication is from its saved summary.\n{}\n",
            self.source_note(),
            self.audit.tally()
        ))
    }
}
