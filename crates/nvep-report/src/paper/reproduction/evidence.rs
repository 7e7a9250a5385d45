//! The appendix's tables of verdicts, with the sizes of their effects.

use nvep_harness::stats::{is_tie, median};

use super::data::Reproduction;
use crate::paper::claims::list::{Claim, EQUAL_BUDGET_CLAIMS, PAPER_CLAIMS, main_claims};
use crate::paper::claims::rule::{EffectSize, Verdict};
use crate::paper::claims::tables::{
    self, CONTROLS_DEFINED, EFFECTS_DEFINED, effect_cell, side_by_side, with_fragile_note,
    with_fragility_in_csv,
};
use crate::paper::claims::{Evidence, Judgements};
use crate::paper::printed::{EVALUATIONS, STRONGEST};
use crate::render::page::Block;
use crate::render::table::{Cell, Format, Heading, Table};

const EFFECT_DEFINED: &str = "For “A beats B”, the effect is the number of percentage points by which A's gap is \
    smaller than B's. A positive effect favours the claim, and a value with an x is a ratio of running times. Our \
    effect is similar to the paper's if it has the same sign and is within a factor of two.";

fn effect(claim: Claim, judgements: &Judgements) -> Option<f64> {
    let judgement =
        judgements.get(&claim.id()).filter(|judgement| judgement.verdict != Verdict::Untestable)?;
    Some(judgement.deciding_effect().0)
}

fn size_cell(size: Option<EffectSize>) -> Cell {
    match size {
        Some(EffectSize::Same) => Cell::named(EffectSize::Same.word(), "similar"),
        other => Cell::text(other.map_or("", EffectSize::word)),
    }
}

/// A source of verdicts, as a column of a table.
#[derive(Clone, Copy)]
struct Column<'a> {
    /// The name from which the CSV keys are made.
    name: &'a str,
    title: &'a str,
    judgements: &'a Judgements,
}

impl Reproduction<'_> {
    pub(super) fn evidence(&self) -> Vec<Block> {
        let [printed, ours, stored] = self.sources();
        let stored_fleets =
            format!("the stored study's {}", self.replication.main_scope().fleets());
        let effects = |name, source: &str, judgements| {
            let caption = format!("The numbers behind the verdicts on {source}.");
            Table {
                note: EFFECTS_DEFINED.to_owned(),
                ..tables::effects(name, caption, &main_claims(), judgements)
            }
        };
        let caption = format!(
            "Verdicts on the claim that the algorithm in the row beats the control in the column. The columns \
             “replication” are for {stored_fleets}."
        );
        let controls = tables::controls("verdicts-controls", caption, &[ours, stored]);
        let table = |table| Block::Table(with_fragile_note(table));
        vec![
            Block::Section("The sizes of the effects".into()),
            Block::Paragraph(format!(
                "The files call the stored study the replication. All tables here use the default reading. {EFFECT_DEFINED}"
            )),
            table(self.verdicts_by_source()),
            table(self.verdicts_by_size()),
            Block::List(
                [self.evaluations_of_tbvls(), self.equal_heuristics()]
                    .into_iter()
                    .flatten()
                    .collect(),
            ),
            Block::Collapsed("Intervals, p-values and the controls".into()),
            Block::Paragraph(EFFECTS_DEFINED.into()),
            table(effects("verdicts-printed", "the paper's printed tables", printed.1)),
            table(self.with_source(effects(
                "verdicts-instances",
                &format!("this run's {}", self.fleets()),
                ours.1,
            ))),
            table(effects("verdicts-replication", &stored_fleets, stored.1)),
            table(Table { note: CONTROLS_DEFINED.to_owned(), ..controls }),
            Block::EndCollapsed,
        ]
    }

    /// The printed tables, our instances and the stored study, each with its verdicts.
    fn sources(&self) -> [(&'static str, &Judgements); 3] {
        [
            ("printed tables", &self.printed_verdicts),
            (self.source(), &self.our_verdicts),
            ("replication", &self.replication.main_scope().claims),
        ]
    }

    fn effect_size(&self, claim: Claim, judgements: &Judgements) -> Option<EffectSize> {
        Some(EffectSize::of(effect(claim, judgements)?, effect(claim, &self.printed_verdicts)?))
    }

    fn verdicts_by_size(&self) -> Table {
        let (main, sizes) = (self.replication.main_scope(), self.replication.main_sizes());
        let names: Vec<String> = sizes.iter().map(|size| size.vehicles()).collect();
        let sizes = Vec::from_iter(sizes.iter().zip(&names).map(|(size, name)| Column {
            name,
            title: name,
            judgements: &size.claims,
        }));
        let mut verdicts = sizes.clone();
        if names != [main.vehicles()] {
            verdicts.push(Column { name: "pooled", title: "pooled", judgements: &main.claims });
        }
        let caption =
            format!("The verdicts and effects of the stored study's {}, by size.", main.fleets());
        self.verdict_table("verdicts-by-size", caption, &PAPER_CLAIMS, &verdicts, &sizes)
    }

    fn verdicts_by_source(&self) -> Table {
        let caption = format!(
            "The verdicts and effects of the paper's tables, of this run's {}, and of the stored study's {}. The last \
             {} rows are not claims of the paper: budgeted TBVLS is TBVLS with a limit on its evaluations.",
            self.fleets(),
            self.replication.main_scope().fleets(),
            EQUAL_BUDGET_CLAIMS.len()
        );
        let titles = [
            "paper's tables",
            if self.stand_ins > 0 { "stand-ins" } else { "supplied" },
            "stored study",
        ];
        let columns = self.sources().into_iter().zip(titles);
        let columns = Vec::from_iter(columns.map(|((name, judgements), title)| Column {
            name,
            title,
            judgements,
        }));
        self.verdict_table("verdicts", caption, &main_claims(), &columns, &columns[1..])
    }

    /// The `verdicts` on `claims`, which are the first of the main claims. Then the paper's effects,
    /// `ours`, and how their sizes compare.
    fn verdict_table(
        &self,
        name: &str,
        caption: String,
        claims: &[Claim],
        verdicts: &[Column<'_>],
        ours: &[Column<'_>],
    ) -> Table {
        let (printed, judgements) = self.sources()[0];
        let effects = [&[Column { name: printed, title: "paper", judgements }], ours].concat();
        let sources =
            Vec::from_iter(verdicts.iter().map(|column| (column.name, column.judgements)));
        let mut table = side_by_side(name, caption, &sources);
        table.rows.truncate(claims.len());
        table.headings.truncate(1);
        table.note = EFFECT_DEFINED.to_owned();
        for (group, prefix, columns) in [
            ("our verdict", "", verdicts),
            ("effect", "effect", &effects),
            ("our effect against the paper's", "size", ours),
        ] {
            table.headings.extend(columns.iter().map(|column| {
                let key = Heading::all(&[&format!("{prefix} {}", column.name)]).remove(0).key;
                Heading::new(key, column.title).under(group)
            }));
        }
        for (row, &claim) in table.rows.iter_mut().zip(claims) {
            row.extend(
                effects.iter().map(|column| effect_cell(claim, effect(claim, column.judgements))),
            );
            let sizes = ours.iter().map(|column| self.effect_size(claim, column.judgements));
            row.extend(sizes.map(size_cell));
        }
        with_fragility_in_csv(table, &sources)
    }

    /// What the printed times imply about the length of a run of TBVLS.
    fn evaluations_of_tbvls(&self) -> Option<String> {
        let seconds = |solver, instance| self.printed_evidence.result(solver, instance)?.seconds;
        let implied = (0..self.printed_evidence.instances).filter_map(|instance| {
            Some(EVALUATIONS * seconds(STRONGEST, instance)? / seconds("fwa", instance)?)
        });
        let used = self.runs(STRONGEST).ok()?.into_iter().filter_map(|runs| runs.evaluations);
        Some(format!(
            "If an evaluation took as long in TBVLS as in FWA, the paper's times correspond to about {} evaluations \
             of TBVLS. Our TBVLS makes about {}. Both are medians over the instances.",
            Format::RoundedWhole(2).show(median(implied)?),
            Format::RoundedWhole(2).show(median(used)?)
        ))
    }

    /// A sign of how unlike the paper's instances ours may be.
    fn equal_heuristics(&self) -> Option<String> {
        let ties = |evidence: &Evidence| {
            let gaps = evidence.gaps("h3")?.into_iter().zip(evidence.gaps("h4")?);
            let ties = gaps.filter(|(h3, h4)| is_tie(100.0 - h3, 100.0 - h4)).count();
            Some(format!("{ties} of {}", evidence.instances))
        };
        Some(format!(
            "H3 and H4 give equal distances on {} instances in the paper, and on {} in this run. A large difference \
             suggests that our instances or our heuristics are unlike the authors'.",
            ties(&self.printed_evidence)?,
            ties(&self.our_evidence)?
        ))
    }
}
