//! A few sentences on the run that was just made. They open the page, and end the command.

use nvep_harness::stats::mean;
use nvep_problem::Result;
use nvep_problem::message::count_of;

use super::data::{Reproduction, percent};
use super::output::Output;
use crate::paper::claims::list::{ALGORITHMS, PAPER_CLAIMS};
use crate::paper::claims::rule::Verdict;
use crate::paper::claims::tables::verdict_of;
use crate::paper::printed::{PROPOSED, display_name};
use crate::render::and_list;

/// Such as "Tables 3 and 4, and Figure 3". `None` if no output has this result.
fn names(outputs: &[Output], agrees: bool) -> Option<String> {
    let of_kind = |kind: &str| {
        let chosen = outputs.iter().filter(|output| output.comparison.agrees == Some(agrees));
        let numbers =
            chosen.filter(|output| output.kind == kind).map(|output| output.number.to_string());
        match &Vec::from_iter(numbers)[..] {
            [] => None,
            [one] => Some(format!("{kind} {one}")),
            several => Some(format!("{kind}s {}", and_list(several))),
        }
    };
    let kinds = Vec::from_iter(["Table", "Figure"].into_iter().filter_map(of_kind));
    (!kinds.is_empty()).then(|| kinds.join(", and in "))
}

fn agreement(outputs: &[Output]) -> Option<String> {
    Some(match (names(outputs, true), names(outputs, false)) {
        (Some(same), Some(different)) => {
            format!(
                "Our rankings and tests agree with the paper's in {same}, but differ in {different}."
            )
        }
        (Some(same), None) => format!("Our rankings and tests agree with the paper's in {same}."),
        (None, different) => {
            format!("Our rankings and tests differ from the paper's in {}.", different?)
        }
    })
}

impl Reproduction<'_> {
    pub(super) fn summary(&self, outputs: &[Output]) -> Result<Vec<String>> {
        let sentences = [
            Some(format!(
                "This run repeated the paper's experiment on {}; on each, MFWA had {}.",
                self.fleets(),
                self.limits_of(PROPOSED)?
            )),
            Some(self.caveat()?),
            agreement(outputs),
            self.sizes_of_gaps(),
            self.under_closest_reading(),
            Some(self.stored_study()),
        ];
        Ok(sentences.into_iter().flatten().collect())
    }

    /// What the fleets are, and how easy.
    fn caveat(&self) -> Result<String> {
        let matches = self.matches_printed_optimum()?;
        let fleets = match (self.stand_ins, matches.iter().flatten().count()) {
            (0, 0) => "These fleets do not have the paper's labels".to_owned(),
            (0, labelled) => format!(
                "The optimum equals the paper's best distance on {} of the {} with the paper's labels",
                matches.iter().filter(|&&is_equal| is_equal == Some(true)).count(),
                count_of(labelled, "fleet")
            ),
            _ => "The stand-ins are generated fleets, because we could not obtain the paper's instances".to_owned(),
        };
        let optimal = 100.0 * mean(self.runs(PROPOSED)?.iter().map(|runs| runs.success()));
        let target =
            if self.summary.unproved() > 0 { "as good as the best known order" } else { "optimal" };
        let how_often = match optimal {
            80.0..99.5 => format!("almost always {target} ({optimal:.0}% of its runs)"),
            _ => format!("{target} in {optimal:.0}% of its runs"),
        };
        Ok(format!("{fleets}; on them our MFWA is {how_often}."))
    }

    /// MFWA's gap, and that of the rival whose gap is farthest from the printed one.
    fn sizes_of_gaps(&self) -> Option<String> {
        let gaps = |solver| {
            Some((
                solver,
                self.our_evidence.mean_gap(solver)?,
                self.printed_evidence.mean_gap(solver)?,
            ))
        };
        let rivals = ALGORITHMS.into_iter().filter(|&solver| solver != PROPOSED).filter_map(gaps);
        let rival = rivals.max_by(|a, b| (a.1 - a.2).abs().total_cmp(&(b.1 - b.2).abs()))?;
        let (_, ours, printed) = gaps(PROPOSED)?;
        Some(format!(
            "MFWA's mean gap to the optimum is {} here and {} in the paper; the rival that differs most is our \
             reconstruction of {}, with {} against {}.",
            percent(ours),
            percent(printed),
            display_name(rival.0),
            percent(rival.1),
            percent(rival.2)
        ))
    }

    fn under_closest_reading(&self) -> Option<String> {
        Some(format!(
            "With another interpretation of the paper's algorithms, the four fireworks algorithms' gaps {}, but MFWA {}.",
            self.closeness()?,
            self.closest_against_swarms()?
        ))
    }

    fn stored_study(&self) -> String {
        let scope = self.replication.main_scope();
        let holding = PAPER_CLAIMS
            .into_iter()
            .filter(|&claim| verdict_of(claim, &scope.claims) == Some(Verdict::Holds));
        let unaffected = self.claims_that_always_hold().len();
        let settings = match self.replication.variants[..] {
            [] => String::new(),
            _ => format!(", {unaffected} of them with every valid setting that we tried"),
        };
        format!(
            "In a stored study of {}, which was not run again, {} of the {} claims that we selected hold{settings}.",
            count_of(scope.instances, "fleet"),
            holding.count(),
            PAPER_CLAIMS.len()
        )
    }
}
