//! A study's design of experiments, and its winner.

use nvep_harness::protocol::Level;
use nvep_problem::Result;
use nvep_problem::message::count_of;

use super::context::StudyReport;
use super::design::{Measure, Response, Responses, effects_figure, effects_table, level_cell};
use super::pairs::SIGNIFICANCE_LEVEL;
use crate::render::page::{Block, Page};
use crate::render::table::number::p_value;
use crate::render::table::{Cell, Heading, Table};

const MAX_EXCERPT_ROWS: usize = 10;

/// A design's trials, the best first.
struct Ranking {
    responses: Responses,
    /// The response's name, and its unit if it has one.
    response: (&'static str, &'static str),
    /// Each trial's index in the design, with its response.
    trials: Vec<(usize, Response)>,
}

impl StudyReport<'_> {
    /// The finding of a study that has only a design.
    pub(super) fn design_winner(&self) -> String {
        self.ranking().map_or(String::new(), |ranking| ranking.winner())
    }

    /// Adds the design's section, if there is one, and returns its best trials for the excerpt.
    pub(super) fn add_design(&self, page: &mut Page) -> Result<Option<Table>> {
        let Some(ranking) = self.ranking() else { return Ok(None) };
        let instances = count_of(ranking.responses.instances.len(), "instance");
        let over = format!("{} on {instances}", ranking.heading());
        let (winner, effects) = (ranking.winner(), ranking.responses.effects());
        let mut trials = ranking.table(&over);
        let means = format!(
            "The main effect of each parameter (factor). For each of its values (levels), the \
             {over} is averaged over all trials with that value."
        );
        let caption = format!(
            "{means} The range is the difference between a factor's best and worst level. The \
             factor with rank 1 has the largest range."
        );
        let intervals = match effects[0].levels[0].half_width {
            Some(_) => "The bars are 95% confidence intervals, from the variance between runs.",
            None => {
                "There are no confidence intervals, because there is only one run per instance."
            }
        };
        let drawing = effects_figure("Main effects", &ranking.heading(), &effects)?;
        page.extend([
            Block::Section("Design of experiments".into()),
            Block::Paragraph(winner.clone()),
            self.table(trials.clone()),
            self.table(effects_table("design-effects", caption, &effects)),
            Block::Figures(vec![self.figure(
                "design-effects",
                format!("{means} {intervals}"),
                drawing,
            )]),
        ])?;
        trials.rows.truncate(MAX_EXCERPT_ROWS);
        // Without solvers to compare, the winner is the finding, which the excerpt shows already.
        let note = if self.summary.solvers.is_empty() { String::new() } else { winner };
        Ok(Some(Table { note, ..trials }))
    }

    fn ranking(&self) -> Option<Ranking> {
        let (measure, response, sign) = match self.protocol.design.as_ref()?.instances[..] {
            [_] => (Measure::Distance, ("mean distance", ""), -1.0),
            _ => (Measure::Gap, ("mean gap", "%"), 1.0),
        };
        let responses = Responses::of(self.protocol, self.summary, measure)?;
        let mut trials: Vec<_> =
            (0..responses.trials.len()).map(|trial| (trial, responses.pooled(trial))).collect();
        trials.sort_by(|(_, a), (_, b)| (sign * a.mean).total_cmp(&(sign * b.mean)));
        Some(Ranking { responses, response, trials })
    }
}

impl Ranking {
    /// The response as a table or an axis names it.
    fn heading(&self) -> String {
        match self.response {
            (name, "") => name.to_owned(),
            (name, unit) => format!("{name} ({unit})"),
        }
    }

    /// Each factor's name and value in a trial.
    fn setting(&self, trial: usize) -> impl Iterator<Item = (&str, &Level)> {
        let factors = self.responses.factors.iter().zip(&self.responses.trials[trial]);
        factors.map(|(factor, &level)| (&*factor.name, &factor.levels[level]))
    }

    fn table(&self, over: &str) -> Table {
        let row = |&(trial, response): &(usize, Response)| {
            let values = self.setting(trial).map(|(_, value)| level_cell(value));
            // Neither a distance nor a gap can be negative.
            let (low, high) = response.interval().map(|(low, high)| (low.max(0.0), high)).unzip();
            let results = [Some(response.mean), low, high]
                .map(|value| Cell::optional(value, response.format()));
            [Cell::count(trial + 1)].into_iter().chain(values).chain(results).collect()
        };
        let names: Vec<&str> = self.setting(0).map(|(name, _)| name).collect();
        let mut headings = Heading::all(&[&["trial"], &names[..]].concat());
        let response = self.heading();
        let results = [("response", &*response), ("95_from", "CI low"), ("95_to", "CI high")];
        headings.extend(results.map(|(key, title)| Heading::new(key, title)));
        let caption = format!(
            "The {over} for each trial, which is one combination of parameter values. The best \
             trial is first. CI is the mean's 95% confidence interval, from the variance between \
             runs."
        );
        Table::new("design-trials", caption, headings, self.trials.iter().map(row))
    }

    /// Names the best trial, and says whether its lead is significant.
    fn winner(&self) -> String {
        let [(trial, best), (second, next), ..] = self.trials[..] else { return String::new() };
        let setting: Vec<String> =
            self.setting(trial).map(|(name, value)| format!("{name} = {value}")).collect();
        let lead = Response::weighted([(best, 1.0), (next, -1.0)].into_iter());
        let second = second + 1;
        let certainty = match lead.error.map(|error| error.p_value(lead.mean)) {
            _ if lead.mean == 0.0 => format!("Trial {second} is equally good."),
            None => "The difference from the next best trial cannot be tested, because there is \
                only one run per instance."
                .to_owned(),
            Some(None) => format!(
                "The difference from the next best, trial {second}, cannot be tested, because the \
                 runs of neither trial vary."
            ),
            Some(Some(p)) => format!(
                "The difference from the next best, trial {second}, is {}significant (Welch's \
                 t-test, p = {}). This p-value is not corrected for choosing the best of several \
                 trials.",
                if p < SIGNIFICANCE_LEVEL { "" } else { "not " },
                p_value(p)
            ),
        };
        let (response, unit) = self.response;
        format!(
            "The best combination of parameter values is trial {} ({}), with a {response} of {}{unit}. {certainty}",
            trial + 1,
            setting.join(", "),
            best.format().show(best.mean)
        )
    }
}
