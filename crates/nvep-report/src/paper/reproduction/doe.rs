//! Tables 3 and 4, and the figure of the main effects.

use nvep_core::{Error, Result};
use nvep_harness::analysis::mean;

use super::context::Reproduction;
use super::mirror::side_by_side;
use crate::paper::printed::{FACTORS, PROPOSED};
use crate::render::figure::Figure;
use crate::render::page::Block;
use crate::render::table::{Cell, Format, Heading, number};
use crate::study::design::{FactorEffect, Measure, Responses, effects_figure};

fn headings(first: &str) -> Vec<Heading> {
    let factors = FACTORS
        .map(|(key, _, symbol, subscript)| Heading { subscript, ..Heading::new(key, symbol) });
    [&[Heading::new(first, first)][..], &factors].concat()
}

fn typical_error(effects: &[FactorEffect]) -> f64 {
    mean(effects.iter().flat_map(|factor| &factor.levels).map(|level| level.standard_error))
}

impl Reproduction<'_> {
    fn responses(&self) -> Result<Responses> {
        Responses::of(self.protocol, &self.summary, Measure::Distance)
            .ok_or_else(|| Error::input("Tables 3 and 4 need a design"))
    }

    pub(super) fn doe(&self) -> Result<Vec<Block>> {
        let responses = self.responses()?;
        let effects = responses.effects();
        let labels: Vec<&str> = responses
            .instances
            .iter()
            .map(|(instance, _)| &*self.protocol.instances[*instance].label)
            .collect();
        let subject = format!("MFWA on instance {}", labels.join(", "));

        let trial = |(trial, levels): (usize, &Vec<usize>)| {
            let response = responses.pooled(trial);
            let numbers = [trial]
                .into_iter()
                .chain(levels.iter().copied())
                .map(|index| Cell::count(index + 1));
            numbers
                .chain([
                    Cell::number(response.mean, Format::Distance),
                    Cell::number(response.variance.sqrt(), Format::Deviation),
                ])
                .collect()
        };
        let levels: Vec<String> = responses
            .factors
            .iter()
            .map(|factor| {
                format!(
                    "{} {}",
                    factor.name,
                    factor.levels.iter().map(f64::to_string).collect::<Vec<_>>().join("/")
                )
            })
            .collect();
        let caption = format!(
            "The L9 design for {subject}; the response is the mean distance. Levels: {}.",
            levels.join(", ")
        );
        let columns = [headings("trial"), Heading::all(&["response", "standard error"])].concat();
        let (trials, printed_trials) = self.beside(
            self.printed.table(3),
            &caption,
            columns,
            responses.trials.iter().enumerate().map(trial).collect(),
        );

        let row = |label: &str, cell: &dyn Fn(&FactorEffect) -> Cell| {
            [Cell::text(label)].into_iter().chain(effects.iter().map(cell)).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = (0..3)
            .map(|level| {
                row(&(level + 1).to_string(), &|factor| {
                    Cell::number(factor.levels[level].mean, Format::Distance)
                })
            })
            .collect();
        rows.extend([
            row("range", &|factor| Cell::number(factor.range, Format::Deviation)),
            row("rank", &|factor| Cell::count(factor.rank)),
        ]);
        let caption = format!(
            "Mean response by level; a level mean's standard error is about {}. {}",
            number::significant(typical_error(&effects), 2),
            self.choice(&responses)
        );
        let (means, mut printed_means) =
            self.beside(self.printed.table(4), &caption, headings("level"), rows);
        let printed_error = typical_error(&self.printed.responses()?.effects());
        printed_means.caption += &format!(
            " With MFWA's deviation in Table 5, a level mean's standard error is about {printed_error:.2}."
        );

        let svg = effects_figure(
            &format!("Main effects for {subject} ({})", self.source()),
            "mean distance",
            &effects,
        )?;
        let caption = format!(
            "The DOE's level means, with 95% intervals from the noise between runs. {}",
            self.source_note()
        );
        Ok(vec![
            side_by_side(trials, printed_trials),
            side_by_side(means, printed_means),
            Block::Figures(vec![Figure { name: "doe-main-effects".into(), caption, svg }]),
        ])
    }

    /// The setting that our DOE picks, beside the one that the later tables use.
    fn choice(&self, responses: &Responses) -> String {
        let entry = self.protocol.solvers.iter().find(|entry| entry.label == PROPOSED);
        let used: Vec<String> = responses
            .factors
            .iter()
            .filter_map(|factor| Some(entry?.parameters.get(&factor.name)?.to_string()))
            .collect();
        let best: Vec<String> = responses.best_setting().iter().map(f64::to_string).collect();
        format!(
            "This DOE picks the setting ({}); Tables 5 to 11 use ({}).",
            best.join(", "),
            used.join(", ")
        )
    }
}
