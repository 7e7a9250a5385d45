//! A design's responses, and what each factor does to them.

use nvep_harness::protocol::{Factor, Level, Protocol};
use nvep_harness::stats::{SamplingError, is_tie, mean};
use nvep_harness::summary::Summary;
use nvep_problem::Result;
use serde::{Deserialize, Serialize};

use crate::render::figure::{Drawing, Estimate, Panel, effects_plot};
use crate::render::table::{Cell, Format, Heading, Table};

/// The mean of one trial's runs, and how much that would vary with other seeds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    pub(crate) mean: f64,
    /// `None` for a single run.
    pub(crate) error: Option<SamplingError>,
}

impl Response {
    /// The sum of independent responses, each times its weight.
    pub(crate) fn weighted(parts: impl Iterator<Item = (Self, f64)> + Clone) -> Self {
        Self {
            mean: parts.clone().map(|(part, weight)| weight * part.mean).sum(),
            error: parts.map(|(part, weight)| Some(part.error?.scaled(weight))).sum(),
        }
    }

    fn average(parts: &[Self]) -> Self {
        let weight = 1.0 / parts.len() as f64;
        let error = Self::weighted(parts.iter().map(|&part| (part, weight))).error;
        Self { mean: mean(parts.iter().map(|part| part.mean)), error }
    }

    /// The format that shows the digits which the sampling error supports.
    pub(super) fn format(self) -> Format {
        Format::for_estimate(self.mean, self.error.map_or(0.0, SamplingError::standard_error))
    }

    /// The 95% interval of the mean.
    pub(crate) fn interval(self) -> Option<(f64, f64)> {
        self.error
            .map(SamplingError::half_width)
            .map(|half_width| (self.mean - half_width, self.mean + half_width))
    }
}

/// The results of a design.
#[derive(Clone, Debug)]
pub(crate) struct Responses {
    pub(crate) factors: Vec<Factor>,
    /// Each trial's 0-based levels.
    pub(crate) trials: Vec<Vec<usize>>,
    pub(crate) instances: Vec<InstanceResponses>,
}

#[derive(Clone, Debug)]
pub(crate) struct InstanceResponses {
    /// The instance's index in the experiment.
    pub(crate) instance: usize,
    /// One response for each trial.
    pub(crate) responses: Vec<Response>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Distance,
    /// The gap in percent, which can be pooled over instances. Smaller is better.
    Gap,
}

/// The main effect of one factor, as in the paper's Table 4.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FactorEffect {
    pub(crate) name: String,
    pub(crate) levels: Vec<LevelMean>,
    /// The greatest level mean minus the smallest.
    pub(crate) range: f64,
    /// 1 for the factor with the greatest range. Tied ranges share a rank.
    pub(crate) rank: usize,
}

impl FactorEffect {
    pub(crate) fn level_means(&self) -> Vec<f64> {
        self.levels.iter().map(|level| level.mean).collect()
    }
}

/// The mean response at one level of a factor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LevelMean {
    pub(crate) value: Level,
    pub(crate) mean: f64,
    /// The mean's standard error, from the variance between runs. `None` for a single run.
    pub(crate) standard_error: Option<f64>,
    /// Half the width of the mean's 95% interval, by Student's t. Release 0.1.0 did not store it.
    #[serde(default, rename = "reach")]
    pub(crate) half_width: Option<f64>,
}

impl Responses {
    pub(crate) fn of(protocol: &Protocol, summary: &Summary, measure: Measure) -> Option<Self> {
        let design = protocol.design.as_ref().filter(|design| !design.instances.is_empty())?;
        let on = |&instance: &usize| {
            let reference = summary.references[instance].distance;
            let responses = summary.trials.iter().map(|trial| {
                let runs = trial.get(instance)?;
                Some(match measure {
                    Measure::Distance => Response { mean: runs.mean, error: runs.sampling_error() },
                    Measure::Gap => {
                        let deviation = percent_of(runs.deviation, reference);
                        Response {
                            mean: runs.gap(),
                            error: SamplingError::of_mean(deviation, runs.gaps.len()),
                        }
                    }
                })
            });
            Some(InstanceResponses { instance, responses: responses.collect::<Option<_>>()? })
        };
        let trials = design.trials.iter().map(|trial| trial.levels.clone()).collect();
        Some(Self {
            factors: design.factors.clone(),
            trials,
            instances: design.instances.iter().map(on).collect::<Option<_>>()?,
        })
    }

    /// A trial's response over all the instances.
    pub(crate) fn pooled(&self, trial: usize) -> Response {
        Response::average(&self.instances.iter().map(|on| on.responses[trial]).collect::<Vec<_>>())
    }

    /// Each factor's value at its first level with the greatest mean response.
    pub(crate) fn best_setting(&self) -> Vec<Level> {
        let best_value = |effect: &FactorEffect| {
            let greatest = effect.level_means().into_iter().fold(f64::MIN, f64::max);
            let best = effect.levels.iter().find(|level| is_tie(level.mean, greatest));
            best.unwrap_or(&effect.levels[0]).value.clone()
        };
        self.effects().iter().map(best_value).collect()
    }

    /// The main effect of each factor.
    pub(crate) fn effects(&self) -> Vec<FactorEffect> {
        let levels: Vec<Vec<LevelMean>> =
            (0..self.factors.len()).map(|factor| self.levels(factor)).collect();
        let ranges: Vec<f64> = levels.iter().map(|levels| range_of_means(levels)).collect();
        let effect = |((factor, levels), &range): ((&Factor, Vec<LevelMean>), &f64)| {
            let greater = ranges.iter().filter(|&&other| other > range && !is_tie(other, range));
            FactorEffect { name: factor.name.clone(), levels, range, rank: 1 + greater.count() }
        };
        self.factors.iter().zip(levels).zip(&ranges).map(effect).collect()
    }

    /// The mean response of the trials at each level of a factor.
    fn levels(&self, factor: usize) -> Vec<LevelMean> {
        let level = |(level, value): (usize, &Level)| {
            let trials =
                (0..self.trials.len()).filter(|&trial| self.trials[trial][factor] == level);
            let responses: Vec<Response> = trials.map(|trial| self.pooled(trial)).collect();
            let Response { mean, error } = Response::average(&responses);
            LevelMean {
                value: value.clone(),
                mean,
                standard_error: error.map(SamplingError::standard_error),
                half_width: error.map(SamplingError::half_width),
            }
        };
        self.factors[factor].levels.iter().enumerate().map(level).collect()
    }
}

fn range_of_means(levels: &[LevelMean]) -> f64 {
    let means = || levels.iter().map(|level| level.mean);
    let (smallest, greatest) = (means().fold(f64::MAX, f64::min), means().fold(f64::MIN, f64::max));
    if is_tie(smallest, greatest) { 0.0 } else { greatest - smallest }
}

/// A fleet without fuel has a reference of zero. All its distances are zero, and count as 0%.
pub(crate) fn percent_of(value: f64, reference: f64) -> f64 {
    if reference > 0.0 { 100.0 * value / reference } else { 0.0 }
}

pub(crate) fn level_cell(level: &Level) -> Cell {
    match level.number() {
        Some(number) => Cell::number(number, Format::Plain),
        None => Cell::text(level.to_string()),
    }
}

/// A row for each level of each factor.
pub(crate) fn effects_table(name: &str, caption: String, effects: &[FactorEffect]) -> Table {
    let rows = effects.iter().flat_map(|factor| {
        let errors = factor.levels.iter().filter_map(|level| level.standard_error);
        let largest_error = errors.fold(0.0, f64::max);
        let estimate = move |value| Cell::number(value, Format::for_estimate(value, largest_error));
        factor.levels.iter().map(move |level| {
            vec![
                Cell::text(&factor.name),
                level_cell(&level.value),
                estimate(level.mean),
                Cell::optional(level.standard_error, Format::Compact(2)),
                estimate(factor.range),
                Cell::count(factor.rank),
            ]
        })
    });
    Table::new(
        name,
        caption,
        Heading::all(&["factor", "level", "mean", "standard error", "range", "rank"]),
        rows,
    )
}

/// The level means with their intervals, as SVG.
pub(crate) fn effects_figure(
    title: &str,
    response: &str,
    effects: &[FactorEffect],
) -> Result<Drawing> {
    let estimate = |level: &LevelMean| Estimate {
        label: level.value.to_string(),
        mean: level.mean,
        half_width: level.half_width.unwrap_or(0.0),
    };
    let panel = |factor: &FactorEffect| Panel {
        name: factor.name.clone(),
        is_numeric: factor.levels.iter().all(|level| level.value.number().is_some()),
        levels: factor.levels.iter().map(estimate).collect(),
    };
    effects_plot(title, response, &effects.iter().map(panel).collect::<Vec<_>>())
}
