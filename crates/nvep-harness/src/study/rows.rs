//! A study's runs and their recorded values, one by one. The study need not be finished.

use std::collections::HashMap;

use nvep_problem::Result;

use super::records::Study;
use crate::run_list::{RunKey, RunList, Task};
use crate::store::{Index, Record, Trace};

/// A stored or an included run. An included run has only the values that its file gives.
#[derive(Clone, Debug)]
pub struct RunRow<'a> {
    /// The instance's label.
    pub instance: &'a str,
    /// The solver's label.
    pub solver: &'a str,
    /// The run's number, from 1.
    pub run: u64,
    /// The run's seed.
    pub seed: Option<u64>,
    /// The best distance that the run found.
    pub distance: f64,
    /// The distance's shortfall, in percent of the instance's reference. It is NaN until the study
    /// has computed that reference.
    pub gap: f64,
    /// The evaluations that the run used.
    pub evaluations: Option<u64>,
    /// The seconds that the run took.
    pub seconds: Option<f64>,
    /// Why the run ended. Release 0.1.0 did not record the reason.
    pub ending: Option<&'static str>,
    /// The best order, with vehicles counted from 0.
    pub order: Vec<usize>,
    /// The evaluation and the distance of each new best order.
    pub trace: Vec<(u64, f64)>,
}

/// The values that one run recorded under one name: the instance, the solver, the run's number,
/// the name, the evaluation counts and the values.
pub type RecordedSeries<'a> = (&'a str, &'a str, usize, String, Vec<u64>, Vec<f64>);

fn steps(trace: Option<&Trace>) -> Vec<(u64, f64)> {
    let steps = trace.iter().flat_map(|trace| trace.steps());
    steps.map(|step| (step.evaluation, step.distance)).collect()
}

impl Study {
    /// Every run, including those of a design, and notes. Not part of the public API.
    #[doc(hidden)]
    pub fn rows(&self) -> Result<(Vec<RunRow<'_>>, Vec<String>)> {
        let (mut rows, mut notes) = self.map_stored(|task, key, record| {
            let row = RunRow {
                instance: key.instance,
                solver: key.solver,
                run: key.run as u64,
                seed: Some(record.seed),
                distance: record.distance,
                gap: f64::NAN,
                evaluations: Some(record.evaluations),
                seconds: Some(record.seconds),
                ending: record.ending.map(|ending| ending.name()),
                order: record.order().unwrap_or_default(),
                trace: steps(record.trace().as_ref()),
            };
            (task.instance, row)
        })?;
        let (instances, mut counts) = (&self.manifest().experiment.instances, HashMap::new());
        rows.extend(self.included_runs().iter().map(|run| {
            let count = counts.entry((run.instance, run.solver)).and_modify(|count| *count += 1);
            let row = RunRow {
                instance: &instances[run.instance].label,
                solver: &self.included_labels()[run.solver],
                run: run.run.unwrap_or(*count.or_insert(1)),
                seed: None,
                distance: run.distance,
                gap: f64::NAN,
                evaluations: run.evaluations,
                seconds: run.seconds,
                ending: None,
                order: run.order.iter().map(|&vehicle| vehicle as usize).collect(),
                trace: steps(run.trace.as_ref()),
            };
            (run.instance, row)
        }));

        let mut best = vec![0.0f64; instances.len()];
        rows.iter().for_each(|(instance, row)| best[*instance] = best[*instance].max(row.distance));
        let references = (instances.iter().zip(best))
            .map(|(instance, best)| self.reference(&instance.label, best))
            .collect::<Result<Vec<_>>>()?;
        if rows.iter().any(|&(instance, _)| references[instance].is_none()) {
            notes.push("some gaps are NaN, because a study computes its optima last".into());
        }
        let with_gap = |(instance, row): (usize, _)| {
            let RunRow { distance, .. } = row;
            RunRow { gap: references[instance].map_or(f64::NAN, |best| best.gap(distance)), ..row }
        };
        Ok((rows.into_iter().map(with_gap).collect(), notes))
    }

    /// The values that the stored runs recorded, and notes. Not part of the public API.
    #[doc(hidden)]
    pub fn recorded(&self) -> Result<(Vec<RecordedSeries<'_>>, Vec<String>)> {
        let (runs, notes) = self.map_stored(|_, RunKey { instance, solver, run }, record| {
            record.recorded().unwrap_or_default().into_series().map(move |(name, entries)| {
                let (evaluations, values) = entries.into_iter().unzip();
                (instance, solver, run, name, evaluations, values)
            })
        })?;
        Ok((runs.into_iter().flatten().collect(), notes))
    }

    /// Converts each stored run, in the order of the experiment. The notes say what is missing.
    fn map_stored<'a, T>(
        &'a self,
        convert: impl Fn(Task, RunKey<'a>, &Record<'_>) -> T,
    ) -> Result<(Vec<T>, Vec<String>)> {
        let (run_list, mut items) = (RunList::new(&self.manifest().experiment), Vec::new());
        let index =
            Index::build_and_visit(&[self.folder()], &run_list, self.fleets(), |task, record| {
                let key = run_list.key(task);
                items.push((run_list.number(key), convert(task, key, record)));
            })?;
        // A journal has the runs in the order in which they ended.
        items.sort_by_key(|&(number, _)| number);
        let mut notes = index.ignored_lines(self.folder());
        if items.len() < run_list.len() {
            let (stored, all) = (items.len(), run_list.len());
            let state = format!("the study is unfinished: it has {stored} of its {all} runs");
            notes.push(self.unfinished_error(&state).to_string().replace('\n', "; "));
        }
        Ok((items.into_iter().map(|(_, item)| item).collect(), notes))
    }
}
