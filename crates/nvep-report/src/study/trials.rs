//! A study's design of experiments.

use nvep_core::Result;
use nvep_core::support::count_of;

use super::context::StudyReport;
use super::design::{Measure, Responses, effects_figure, effects_table};
use crate::render::figure::Figure;
use crate::render::page::Block;
use crate::render::table::{Cell, Format, Heading, Table};

impl StudyReport<'_> {
    pub(super) fn design(&self) -> Result<Vec<Block>> {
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
                .map(|(factor, &level)| Cell::number(factor.levels[level], Format::Plain));
            let response = Cell::number(responses.pooled(trial).mean, Format::Significant(6));
            [Cell::count(trial + 1)].into_iter().chain(values).chain([response]).collect()
        });
        let over = format!(
            "The response is the {response} on {}.",
            count_of(responses.instances.len(), "instance")
        );
        let headings = Heading::all(&[&["trial"], &names[..], &["response"]].concat());
        let effects = responses.effects();
        let svg = effects_figure("Main effects", response, &effects)?;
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
