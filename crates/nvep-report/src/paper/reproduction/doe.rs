//! Tables 2 to 4, and the figure of the main effects.

use nvep_harness::protocol::{Design, Factor};
use nvep_harness::stats::{SamplingError, mean};
use nvep_problem::{Error, Result};

use super::comparison::{BY_IMPORTANCE, Comparison, Ranked, compare_rankings};
use super::data::Reproduction;
use super::output::{OurTable, Output};
use crate::paper::printed::{DESIGN_INSTANCE, FACTORS, PROPOSED, PrintedFactor, display_name};
use crate::render::figure::Figure;
use crate::render::page::Block;
use crate::render::table::{Cell, Format, Heading, number};
use crate::render::{and_list, name_list};
use crate::study::design::{
    FactorEffect, Measure, Response, Responses, effects_figure, level_cell,
};

const NOT_COMPARED: &str = "Not compared: our design is not the paper's";

fn headings(first: &str) -> Vec<Heading> {
    let factors = FACTORS.map(|PrintedFactor { key, symbol, subscript, .. }| Heading {
        subscript,
        ..Heading::new(key, symbol)
    });
    [&[Heading::new(first, first)][..], &factors].concat()
}

/// The mean standard error of the level means, as the end of a sentence.
fn typical_error(effects: &[FactorEffect]) -> String {
    let errors = effects.iter().flat_map(|factor| &factor.levels).map(|level| level.standard_error);
    match errors.collect::<Option<Vec<f64>>>() {
        Some(errors) => format!(
            "each mean has a standard error of about {}",
            number::significant(mean(errors), 2)
        ),
        None => "a standard error would need more than one run".to_owned(),
    }
}

/// Pearson's correlation. `None` if a list has only one value.
fn correlation(one: &[f64], other: &[f64]) -> Option<f64> {
    let covariance = |one: &[f64], other: &[f64]| {
        let [x, y] = [one, other].map(|values| mean(values.iter().copied()));
        mean(one.iter().zip(other).map(|(a, b)| (a - x) * (b - y)))
    };
    let varies = |values: &[f64]| values.iter().any(|&value| value != values[0]);
    (varies(one) && varies(other))
        .then(|| covariance(one, other) / (covariance(one, one) * covariance(other, other)).sqrt())
}

fn compare_trials(ours: &Responses, printed: &Responses) -> Comparison {
    let [ours, printed] = [ours, printed].map(|design| {
        Vec::from_iter((0..design.trials.len()).map(|trial| design.pooled(trial).mean))
    });
    let Some(correlation) = correlation(&ours, &printed) else {
        return Comparison::remark("Not compared: all our trials have the same response");
    };
    let [our_best, printed_best] = [ours, printed].map(|means| {
        1 + (0..means.len()).rev().max_by(|&a, &b| means[a].total_cmp(&means[b])).unwrap_or(0)
    });
    let best = match our_best == printed_best {
        true => format!("Same best trial: trial {our_best} is the best here and in the paper"),
        false => format!(
            "Different best trial: trial {printed_best} is the best in the paper, and trial {our_best} here"
        ),
    };
    Comparison {
        agrees: Some(our_best == printed_best),
        sentence: format!(
            "{best}; the correlation between our responses and the paper's is {correlation:.2}"
        ),
    }
}

/// Such as "population = 20, sparks = 10".
fn setting(factors: &[Factor], values: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let pairs =
        factors.iter().zip(values).map(|(factor, value)| format!("{} = {value}", factor.name));
    Vec::from_iter(pairs).join(", ")
}

impl Reproduction<'_> {
    fn design(&self) -> Result<(&Design, Responses)> {
        let responses = Responses::of(self.protocol, &self.summary, Measure::Distance);
        self.protocol
            .design
            .as_ref()
            .zip(responses)
            .ok_or_else(|| Error::input("Tables 3 and 4 need a design"))
    }

    /// Such as "MFWA on instance 13-19".
    fn subject(&self, design: &Design) -> String {
        let labels =
            design.instances.iter().map(|&instance| &*self.protocol.instances[instance].label);
        let noun = if design.instances.len() == 1 { "instance" } else { "instances" };
        format!(
            "{} on {noun} {}",
            display_name(&design.trials[0].solver.name),
            name_list(labels).unwrap_or_default()
        )
    }

    pub(super) fn design_tables(&self) -> Result<[Output; 3]> {
        let ((design, ours), printed) = (self.design()?, self.printed.responses()?);
        let is_papers_design = design.trials[0].solver.name == PROPOSED
            && (&ours.factors, &ours.trials) == (&printed.factors, &printed.trials);
        let importance =
            ours.effects().into_iter().zip(printed.effects()).map(|(ours, printed)| Ranked {
                name: ours.name,
                printed: printed.rank as f64,
                ours: ours.rank as f64,
            });
        let [trials, parameters] = match is_papers_design {
            true => [
                compare_trials(&ours, &printed),
                compare_rankings(&Vec::from_iter(importance), BY_IMPORTANCE),
            ],
            false => [NOT_COMPARED; 2].map(Comparison::remark),
        };
        let is_on_papers_instance =
            self.position(DESIGN_INSTANCE).is_some_and(|instance| design.instances == [instance]);
        let beside = |table, number, comparison| {
            self.beside(table, self.printed.table(number), |_| is_on_papers_instance, comparison)
        };
        Ok([
            self.table_2(&ours.factors, &printed.factors),
            beside(self.table_3(design, &ours), 3, trials),
            beside(self.table_4(&ours, &printed), 4, parameters),
        ])
    }

    fn table_2(&self, factors: &[Factor], printed: &[Factor]) -> Output {
        let row = |(factor, printed): (&Factor, PrintedFactor)| {
            [Cell::named(printed.key, &factor.name)]
                .into_iter()
                .chain(factor.levels.iter().map(level_cell))
                .collect()
        };
        let ours = OurTable {
            title: "levels of the parameters",
            description: "The levels in the design of experiments. A firework is a solution in \
                the population, and a spark is a new solution that is made from a firework."
                .to_owned(),
            details: String::new(),
            headings: Heading::all(&["parameter", "level 1", "level 2", "level 3"]),
            rows: factors.iter().zip(FACTORS).map(row).collect(),
        };
        let changed = factors.iter().zip(printed).filter(|(ours, printed)| ours != printed);
        let sentence = match &Vec::from_iter(changed.map(|(ours, _)| ours.name.clone()))[..] {
            [] => "Same levels: we use the paper's".to_owned(),
            changed => format!("Different levels for {}", and_list(changed)),
        };
        let mut output =
            self.beside(ours, self.printed.table(2), |_| true, Comparison::remark(sentence));
        // Both tables name a parameter as experiment files do, with the symbol that Tables 3 and 4 use.
        if let Block::SideBySide { left, right } = &mut output.content {
            for table in [left].into_iter().chain(right) {
                for (row, PrintedFactor { key, parameter, symbol, subscript }) in
                    table.rows.iter_mut().zip(FACTORS)
                {
                    row[0] = Cell::named(
                        key,
                        format!("{parameter} ({symbol}{})", subscript.unwrap_or("")),
                    );
                }
            }
        }
        output
    }

    fn table_3(&self, design: &Design, responses: &Responses) -> OurTable {
        let trial = |(trial, levels): (usize, &Vec<usize>)| {
            let Response { mean, error } = responses.pooled(trial);
            let numbers = [&trial].into_iter().chain(levels).map(|index| Cell::count(index + 1));
            let error = Cell::optional(error.map(SamplingError::standard_error), Format::Deviation);
            numbers.chain([Cell::number(mean, Format::Distance), error]).collect()
        };
        let levels = responses.factors.iter().map(|factor| {
            let levels: Vec<String> = factor.levels.iter().map(ToString::to_string).collect();
            format!("{} {}", factor.name, levels.join("/"))
        });
        OurTable {
            title: "design of experiments",
            description: format!(
                "The {} design for {}. A trial's response is its mean distance.",
                if design.kind == "l9" { "L9" } else { &design.kind },
                self.subject(design)
            ),
            details: format!(
                "Levels 1/2/3 of the four parameters are: {}.",
                Vec::from_iter(levels).join(", ")
            ),
            headings: [headings("trial"), Heading::all(&["response", "standard error"])].concat(),
            rows: responses.trials.iter().enumerate().map(trial).collect(),
        }
    }

    fn table_4(&self, responses: &Responses, printed: &Responses) -> OurTable {
        let effects = responses.effects();
        let row = |label: &str, cell: &dyn Fn(&FactorEffect) -> Cell| {
            [Cell::text(label)].into_iter().chain(effects.iter().map(cell)).collect::<Vec<_>>()
        };
        let means = |level: usize| {
            row(&(level + 1).to_string(), &|factor| {
                Cell::number(factor.levels[level].mean, Format::Distance)
            })
        };
        let mut rows: Vec<_> = (0..3).map(means).collect();
        rows.push(row("range", &|factor| Cell::number(factor.range, Format::Deviation)));
        rows.push(row("rank", &|factor| Cell::count(factor.rank)));
        let entry = self.protocol.solvers.iter().find(|entry| entry.label == PROPOSED);
        let used = responses.factors.iter().map_while(|factor| entry?.parameters.get(&factor.name));
        OurTable {
            title: "importance of the parameters",
            description: format!(
                "The mean distance at each level of each parameter. The parameter with the largest range has rank 1. \
                 In our table, {}; in the paper's, {}.",
                typical_error(&effects),
                typical_error(&printed.effects())
            ),
            details: format!(
                "The paper's error is estimated from its Table 5. Our best levels are {}. In Tables 5 to 11, MFWA uses {}.",
                setting(&responses.factors, responses.best_setting()),
                setting(&responses.factors, used)
            ),
            headings: headings("level"),
            rows,
        }
    }

    pub(super) fn main_effects(&self) -> Result<Figure> {
        let (design, responses) = self.design()?;
        let effects = responses.effects();
        let drawing = effects_figure(
            &format!("Main effects for {}", self.subject(design)),
            "mean distance",
            &effects,
        )?;
        let mut levels = effects.iter().flat_map(|factor| &factor.levels);
        let has_bars = levels.any(|level| level.half_width.is_some());
        let bars = if has_bars { " The bars are 95% confidence intervals." } else { "" };
        let caption =
            format!("The mean distance at each level of each parameter, from our Table 4.{bars}");
        Ok(self.figure_with_source(Figure::new("doe-main-effects", caption, drawing)))
    }
}
