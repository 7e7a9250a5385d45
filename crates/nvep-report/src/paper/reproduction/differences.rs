//! The section "Why our numbers differ": the closest reading of the paper, and its PSO.

use nvep_harness::stats::mean;
use nvep_problem::message::count_of;

use super::data::{Reproduction, percent};
use super::gaps::mean_and_worst;
use super::worst_order::PoorOrders;
use crate::paper::claims::{
    CLOSEST_READING, CONFIRMATION, Evidence, LARGEST_CLAIMED, Scope, variant_label,
};
use crate::paper::printed::{FIREWORKS, PROPOSED, display_name};
use crate::render::page::Block;
use crate::render::table::{Cell, Format, Heading, Table, number};

const READINGS: &str = "The paper leaves details of its algorithms open, and the tables above use our default \
    interpretation, or reading. The closest reading, whose gaps came closest to the paper's, differs in two ways:";
const DIFFERENCES: [&str; 2] = [
    "With sparks = 10, each firework makes 9 sparks, instead of its share of the 10. Section 2.2.5 of the paper \
     suggests this, because it gives the explosion a cost of population × sparks. A run then has far fewer \
     generations, and so fewer local search moves.",
    "An order that MFWA's local search improves is only recorded as a result, and does not replace its firework.",
];
const FOUND_AFTERWARDS: &str = "We found this reading after we had seen our results, as the best of the four \
    combinations of these two choices.";
const AGAINST: &str = "Some facts speak against this reading. Eq. 5 divides the sparks among all fireworks, and \
    section 2.2.5 counts them only once for the selection.";

fn closest(solver: &str) -> String {
    variant_label(solver, CLOSEST_READING)
}

/// Such as "44% (from 17% to 82%)".
fn mean_and_range(gaps: &[f64]) -> Option<String> {
    let [least, greatest] = [f64::min, f64::max].map(|pick| gaps.iter().copied().reduce(pick));
    let mean = percent(mean(gaps.iter().copied()));
    Some(format!("{mean} (from {} to {})", percent(least?), percent(greatest?)))
}

/// On how many of its fleets `solver` has a larger mean gap than `rival`, such as "3 of 14 fleets".
fn losses(evidence: &Evidence, solver: &str, rival: &str) -> Option<String> {
    let gaps = evidence.gaps(solver)?.into_iter().zip(evidence.gaps(rival)?);
    let losses = gaps.filter(|(one, other)| one > other).count();
    Some(format!("{losses} of {}", count_of(evidence.instances, "fleet")))
}

impl Reproduction<'_> {
    pub(super) fn differences(&self) -> Vec<Block> {
        let join = |sentences: &[Option<String>]| {
            Block::Paragraph(Vec::from_iter(sentences.iter().flatten().cloned()).join(" "))
        };
        vec![
            Block::Section("Why our numbers differ".into()),
            join(&[self.priority_rule(), Some(READINGS.into())]),
            Block::List(DIFFERENCES.map(String::from).into()),
            Block::Table(self.readings_table()),
            join(&[
                self.closeness()
                    .map(|how| format!("In this run, the closest reading's four mean gaps {how}.")),
                Some(FOUND_AFTERWARDS.into()),
                self.confirmation(),
            ]),
            join(&[
                Some(AGAINST.into()),
                self.against_h2(),
                Some("We do not know how the authors' program worked.".into()),
            ]),
            join(&[self.printed_pso()]),
            join(&[self.unexplained()]),
        ]
    }

    /// The largest factor between a fireworks algorithm's mean gap and its printed one.
    fn largest_factor(&self, mean_gap: impl Fn(&str) -> Option<f64>) -> Option<String> {
        let factor = |solver: &str| {
            let ratio = mean_gap(solver)? / self.printed_evidence.mean_gap(solver)?;
            Some(ratio.max(1.0 / ratio))
        };
        let largest =
            FIREWORKS.into_iter().try_fold(1.0, |most, one| Some(factor(one)?.max(most)))?;
        largest.is_finite().then(|| number::significant(largest, 2))
    }

    /// How near the closest reading's gaps are to the paper's, as the end of a sentence about them.
    pub(super) fn closeness(&self) -> Option<String> {
        let closest = self.largest_factor(|solver| self.our_evidence.mean_gap(&closest(solver)))?;
        let default = self.largest_factor(|solver| self.our_evidence.mean_gap(solver));
        let default = default.map_or(String::new(), |factor| format!(" instead of {factor}"));
        Some(format!("differ from the paper's by a factor of at most {closest}{default}"))
    }

    /// A sign of how easy the fleets are.
    fn priority_rule(&self) -> Option<String> {
        let optimal =
            self.our_evidence.gaps("priority")?.into_iter().filter(|&gap| gap == 0.0).count();
        (2 * optimal > self.our_evidence.instances).then(|| {
            format!(
                "Our fleets may be easier than the paper's: a simple priority rule is optimal on {optimal} of our {}.",
                self.fleets()
            )
        })
    }

    fn confirmation_scope(&self) -> Option<&Scope> {
        self.replication.scope(CONFIRMATION).filter(|scope| !scope.closest_reading.is_empty())
    }

    fn confirmation(&self) -> Option<String> {
        let scope = self.confirmation_scope()?;
        Some(format!(
            "We then tested it unchanged on {} with new seeds, as part of the stored study. There the factor is {}.",
            scope.fleets(),
            self.largest_factor(|solver| scope.mean_gaps.get(&closest(solver)).copied())?
        ))
    }

    fn against_h2(&self) -> Option<String> {
        Some(format!(
            "This reading's MFWA loses to H2 on {} in this run, and the paper's MFWA on {}.",
            losses(&self.our_evidence, &closest(PROPOSED), "h2")?,
            losses(&self.printed_evidence, PROPOSED, "h2")?
        ))
    }

    /// How the closest reading's MFWA does against PSO and WWO, as the end of a sentence.
    pub(super) fn closest_against_swarms(&self) -> Option<String> {
        let [pso, wwo] =
            ["pso", "wwo"].map(|rival| losses(&self.our_evidence, &closest(PROPOSED), rival));
        Some(match (pso?, wwo?) {
            (pso, wwo) if pso == wwo => format!("loses to PSO and to WWO on {pso}"),
            (pso, wwo) => format!("loses to PSO on {pso} and to WWO on {wwo}"),
        })
    }

    fn readings_table(&self) -> Table {
        let mut columns = vec![
            ("paper", "paper", &self.printed_evidence, false),
            ("default", "this run: default", &self.our_evidence, false),
        ];
        if self.our_evidence.has_closest_reading() {
            columns.push(("closest", "this run: closest", &self.our_evidence, true));
        }
        let mut headings = Heading::all(&["algorithm"]);
        let mut rows = FIREWORKS.map(|solver| vec![Cell::named(solver, display_name(solver))]);
        for (key, title, evidence, is_closest) in columns {
            let heading = |what| Heading::new(format!("{key}_{what}_gap"), what).under(title);
            headings.extend(["mean", "worst"].map(heading));
            for (row, solver) in rows.iter_mut().zip(FIREWORKS) {
                let label = if is_closest { closest(solver) } else { solver.to_owned() };
                row.extend(mean_and_worst(&evidence.gaps(&label).unwrap_or_default()));
            }
        }
        if let Some(scope) = self.confirmation_scope() {
            headings
                .push(Heading::new("confirmation_mean_gap", "mean").under("stored study: closest"));
            for (row, solver) in rows.iter_mut().zip(FIREWORKS) {
                row.push(Cell::optional(
                    scope.mean_gaps.get(&closest(solver)).copied(),
                    Format::GAP,
                ));
            }
        }
        let caption = format!(
            "Gaps in percent, in the paper and under both readings: the mean over the fleets, and the mean on the \
             worst fleet. This run used {}.",
            self.fleets()
        );
        self.with_source(Table::new("closest-reading", caption, headings, rows))
    }

    fn printed_pso(&self) -> Option<String> {
        let fleets = self.study.fleets().iter().zip(&self.summary.references);
        // The paper's fleets are no larger, and the worst order of a larger one takes long to find.
        let small = fleets.filter(|(fleet, _)| fleet.vehicles() <= LARGEST_CLAIMED);
        let (worst, random): (Vec<f64>, Vec<f64>) = small
            .map(|(fleet, reference)| {
                let PoorOrders { worst, random } = PoorOrders::of(fleet);
                (reference.gap(worst), reference.gap(random))
            })
            .unzip();
        let printed = self.printed_evidence.gaps("pso")?;
        let mut text = format!(
            "The paper's PSO has a mean gap of {}, and ours has {}.",
            mean_and_range(&printed)?,
            percent(self.our_evidence.mean_gap("pso")?)
        );
        if let Some((worst_gaps, random_gaps)) = mean_and_range(&worst).zip(mean_and_range(&random))
        {
            let which = match worst.len() {
                all if all == self.protocol.instances.len() => {
                    format!("this run's {}", self.fleets())
                }
                _ => format!("this run's fleets of up to {LARGEST_CLAIMED} vehicles"),
            };
            text += &format!(
                " On {which}, the worst order has a mean gap of {worst_gaps}, and one random order has {random_gaps}."
            );
            let is_near =
                |gaps: Vec<f64>| (1.0 / 1.5..1.5).contains(&(mean(gaps) / mean(printed.clone())));
            let programs = [(worst, "minimises the distance"), (random, "returns a random order")];
            let programs =
                programs.into_iter().filter_map(|(gaps, does)| is_near(gaps).then_some(does));
            if let programs @ [_, ..] = &Vec::from_iter(programs)[..] {
                text += &format!(
                    " So a program that {} would have a mean gap of about this size.",
                    programs.join(" or ")
                );
            }
        }
        Some(
            text + " The PSO that the paper cites minimises a makespan, but we do not know what the authors' program did.",
        )
    }

    fn unexplained(&self) -> Option<String> {
        Some(format!(
            "Still unexplained are the paper's ranking of the parameters, its running times, and its gap for WWO \
             ({}, against our {}).",
            percent(self.printed_evidence.mean_gap("wwo")?),
            percent(self.our_evidence.mean_gap("wwo")?)
        ))
    }
}
