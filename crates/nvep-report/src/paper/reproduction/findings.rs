//! The findings in sentences, all generated from the verdicts.

use nvep_core::Result;

use super::context::Reproduction;
use crate::paper::claims::list::{
    ALGORITHMS, AT_EQUAL_BUDGET, CONTROLS, Claim, OF_THE_PAPER, main_claims,
};
use crate::paper::claims::rule::Verdict;
use crate::paper::claims::tables::{side_by_side, verdict_of};
use crate::paper::claims::{Judgements, SIZE_PREFIX};
use crate::paper::printed::{PROPOSED, display_name};
use crate::render::or_none;
use crate::render::table::{Table, terminal};

fn with_verdict(claims: &[Claim], judgements: &Judgements, verdict: Verdict) -> Vec<String> {
    claims
        .iter()
        .filter(|&&claim| verdict_of(claim, judgements) == Some(verdict))
        .map(|claim| claim.sentence())
        .collect()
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
        let replicated =
            |verdict| or_none(&with_verdict(&OF_THE_PAPER, &overall.claims, verdict), "; ");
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
        let is_fragile = |&claim: &Claim| {
            self.replication.variants.iter().any(|variant| variant.change(overall, claim).is_some())
        };
        let fragile: Vec<String> =
            main_claims().into_iter().filter(is_fragile).map(Claim::sentence).collect();
        let at_equal_budget = AT_EQUAL_BUDGET.map(|claim| {
            format!(
                "{} ({})",
                claim.sentence(),
                verdict_of(claim, &overall.claims).map_or("no data", Verdict::word)
            )
        });
        vec![
            format!("Claims that hold, of the paper's {total}: {}.", holding.join(", ")),
            format!(
                "Claims that fail in the replication: {}. Inconclusive there: {}.",
                replicated(Verdict::Fails),
                replicated(Verdict::Inconclusive)
            ),
            format!(
                "Verdicts that reverse with the fleet's size: {}.",
                or_none(
                    &main_claims()
                        .into_iter()
                        .filter_map(|claim| self.reversal(claim))
                        .collect::<Vec<_>>(),
                    "; "
                )
            ),
            format!(
                "At equal budget, in the replication: {}. Time claims are judged on our implementations.",
                at_equal_budget.join("; ")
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

    /// The claim with the sizes at which it holds and fails, if it does both.
    fn reversal(&self, claim: Claim) -> Option<String> {
        let [holds, fails] = [Verdict::Holds, Verdict::Fails].map(|verdict| {
            let scopes = self
                .replication
                .scopes
                .iter()
                .filter(|scope| verdict_of(claim, &scope.claims) == Some(verdict));
            scopes
                .filter_map(|scope| scope.name.strip_prefix(SIZE_PREFIX))
                .collect::<Vec<_>>()
                .join(", ")
        });
        (!holds.is_empty() && !fails.is_empty())
            .then(|| format!("{} (holds at {holds} vehicles, fails at {fails})", claim.sentence()))
    }

    pub(in crate::paper) fn terminal_summary(&self) -> Result<String> {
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
