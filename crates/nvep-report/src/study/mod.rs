//! The report of any study.

mod comparisons;
mod figures;
mod tables;

use std::path::Path;

use nvep_core::Result;
use nvep_core::support::count_of;
use nvep_harness::Study;
use nvep_harness::analysis::{Column, Protocol, Summary};

use crate::design::{Measure, Responses, effects_table};
use crate::figure::{Figure, effects_plot};
use crate::page::{Block, Page, provenance};
use crate::table::{Cell, Heading, Table, number, terminal};

/// What every part of the report reads.
struct Results<'a> {
    protocol: &'a Protocol,
    summary: &'a Summary,
    baseline: usize,
    /// How many instances are the stand-ins for the paper's.
    stand_ins: usize,
}

/// Options for [`write_report`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The solver that competitive ratios divide by; the first, unless set.
    pub baseline: Option<String>,
}

/// Writes a study's tables, figures, `README.md` and `report.html` to `folder`, and returns a
/// short summary for the terminal.
///
/// # Errors
/// If the store is not finished, the baseline is unknown, or a write fails.
pub fn write_report(
    study: &Study,
    folder: impl AsRef<Path>,
    options: &ReportOptions,
) -> Result<String> {
    let (protocol, summary) = (&study.manifest().experiment, &study.summarise()?);
    let baseline = options
        .baseline
        .as_deref()
        .map_or(Ok(0), |label| crate::position_of(&summary.solvers, label))?;
    let is_stand_in = crate::paper::stand_in_test()?;
    let stand_ins = protocol.instances.iter().filter(|instance| is_stand_in(instance)).count();
    let results = Results { protocol, summary, baseline, stand_ins };
    let size = [
        (protocol.instances.len(), "instance"),
        (summary.solvers.len(), "solver"),
        (study.runs(), "run"),
    ]
    .map(|(count, noun)| count_of(count, noun));
    let mut blocks = vec![Block::Paragraph(format!(
        "{}. A gap is the percentage by which a distance falls short of the instance's reference. {}",
        size.join(", "),
        results.reference_note()
    ))];
    let mut overview = String::new();
    if !summary.solvers.is_empty() {
        let table = results.overview();
        overview = format!("{}{}\n", terminal::table(&table), results.reference_note());
        blocks.extend([Block::Section("Results".into()), Block::Table(table)]);
        blocks
            .extend([results.gaps(), results.success_rates(), results.ratios()].map(Block::Table));
        blocks.extend(results.comparisons()?);
        blocks.extend(results.figures(study)?);
    }
    blocks.extend(results.design()?);
    blocks.push(Block::Section("How it was run".into()));
    blocks.push(Block::Paragraph(format!(
        "Seed {}; {}. Times are each run's own CPU time.",
        protocol.seed,
        provenance(study.manifest())
    )));
    blocks.push(Block::Table(results.instances()));
    if !summary.solvers.is_empty() {
        blocks.extend([results.settings(), results.details()].map(Block::Table));
    }
    Page { title: format!("Study: {}", protocol.name), blocks }.write(folder.as_ref())?;
    Ok(overview)
}

impl Results<'_> {
    /// What a reader must know of the instances, for captions.
    fn reference_note(&self) -> String {
        let mut note = match self.summary.unproved() {
            0 => "Every reference is a proved optimum.".to_owned(),
            open => format!(
                "On {}, marked †, the reference is only the best known value, so true gaps may be larger.",
                count_of(open, "instance")
            ),
        };
        if self.stand_ins > 0 {
            note += &format!(" Instances that are stand-ins, not the paper's: {}.", self.stand_ins);
        }
        note
    }

    /// The instances that `solver` ran on, with its cells.
    fn cells<'c>(
        &self,
        solver: &'c Column,
    ) -> impl Iterator<Item = (usize, &'c nvep_harness::analysis::Cell)> + use<'c> {
        (0..self.protocol.instances.len())
            .filter_map(|instance| Some((instance, solver.get(instance)?)))
    }

    fn design(&self) -> Result<Vec<Block>> {
        let is_single =
            self.protocol.design.as_ref().is_some_and(|design| design.instances.len() == 1);
        let (measure, response) = if is_single {
            (Measure::Distance, "mean distance")
        } else {
            (Measure::Gap, "mean gap (%)")
        };
        let Some(responses) = Responses::of(self.protocol, self.summary, measure) else {
            return Ok(Vec::new());
        };
        let names: Vec<&str> = responses.factors.iter().map(|factor| &*factor.name).collect();
        let rows = responses.trials.iter().enumerate().map(|(trial, levels)| {
            let values = responses
                .factors
                .iter()
                .zip(levels)
                .map(|(factor, &level)| Cell::number(factor.levels[level], number::plain));
            let response =
                Cell::number(responses.pooled(trial).mean, |mean| number::significant(mean, 6));
            [Cell::count(trial + 1)].into_iter().chain(values).chain([response]).collect()
        });
        let over = format!(
            "The response is the {response} on {}.",
            count_of(responses.instances.len(), "instance")
        );
        let headings = Heading::all(&[&["trial"], &names[..], &["response"]].concat());
        let effects = responses.effects();
        let svg = effects_plot("Main effects", response, &effects)?;
        Ok(vec![
            Block::Section("Design of experiments".into()),
            Block::Table(Table::new(
                "design-trials",
                format!("The design's trials. {over}"),
                headings,
                rows,
            )),
            Block::Table(effects_table(
                "design-effects",
                format!("Main effects, ranked by the range of their level means. {over}"),
                &effects,
            )),
            Block::Figures(vec![Figure {
                name: "design-effects".into(),
                caption: "Level means, with 95% intervals from the noise between runs.".into(),
                svg,
            }]),
        ])
    }
}
