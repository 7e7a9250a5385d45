//! Each solver's results on each instance, summarised with polars.

use std::collections::HashMap;

use nvep_core::support::quoted;
use nvep_core::{Error, Result};
use polars::prelude::{Column as Series, DataFrame, PolarsResult};

use super::Study;
use crate::protocol::Entry;
use crate::stats::{mean, ties};

/// What an instance's gaps are measured against.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// The optimum, or else the best distance that the exact solver or any run found.
    pub distance: f64,
    /// Whether it is proved optimal.
    pub proved: bool,
    /// No order goes farther.
    pub upper_bound: f64,
}

impl Reference {
    /// The percentage by which `distance` falls short. Rounding is no shortfall.
    pub fn gap(&self, distance: f64) -> f64 {
        if ties(distance, self.distance) { 0.0 } else { 100.0 * (1.0 - distance / self.distance) }
    }
}

/// One solver's runs on one instance.
#[derive(Clone, Debug)]
pub struct RunSet {
    /// The mean distance.
    pub mean: f64,
    /// The sample standard deviation; 0 for a single run.
    pub deviation: f64,
    /// The mean CPU time, unless the runs were imported without it.
    pub seconds: Option<f64>,
    /// The mean number of evaluations, likewise.
    pub evaluations: Option<f64>,
    /// Each run's gap in percent, ascending.
    pub gaps: Vec<f64>,
}

impl RunSet {
    /// The mean gap in percent.
    pub fn gap(&self) -> f64 {
        mean(self.gaps.iter().copied())
    }

    /// The share of the runs that reached the reference.
    pub fn success(&self) -> f64 {
        self.gaps.partition_point(|&gap| gap <= 0.0) as f64 / self.gaps.len() as f64
    }
}

/// One solver's cells.
#[derive(Clone, Debug)]
pub struct SolverRuns {
    /// Its label.
    pub label: String,
    /// Its settings; `None` if it ran elsewhere.
    pub entry: Option<Entry>,
    cells: HashMap<usize, RunSet>,
}

impl SolverRuns {
    /// Its cell on that instance, if it ran there.
    pub fn get(&self, instance: usize) -> Option<&RunSet> {
        self.cells.get(&instance)
    }
}

/// Columns side by side.
pub type Grid = Vec<SolverRuns>;

/// All that tables are made from.
#[derive(Clone, Debug)]
pub struct Summary {
    /// One for each instance.
    pub references: Vec<Reference>,
    /// The experiment's solvers, then the imported ones.
    pub solvers: Grid,
    /// The design's trials.
    pub trials: Grid,
}

impl Summary {
    /// How many references are only best known values.
    pub fn unproved(&self) -> usize {
        self.references.iter().filter(|reference| !reference.proved).count()
    }
}

impl Study {
    /// Reads and summarises every record. Not part of the public API.
    #[doc(hidden)]
    pub fn summarise(&self) -> Result<Summary> {
        let protocol = &self.manifest.experiment;
        let instances = protocol.instances.len();
        let (mut keys, mut distances, mut seconds, mut evaluations) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut best = vec![0.0f64; instances];
        self.each_run(|run| {
            keys.push((run.column * instances + run.instance) as u64);
            distances.push(run.distance);
            seconds.push(run.seconds);
            evaluations.push(run.evaluations.map(|count| count as f64));
            best[run.instance] = best[run.instance].max(run.distance);
        })?;
        let mut references = Vec::new();
        for (instance, best) in protocol.instances.iter().zip(best) {
            let found = self
                .manifest
                .optima
                .get(&instance.label)
                .ok_or_else(|| self.unfinished("the optima are not all computed"))?;
            if !found.allows(best) {
                return Err(self.unfinished(&format!(
                    "the manifest is damaged: its optimum of instance {} is below a run's {best}",
                    quoted(&instance.label)
                )));
            }
            let distance = if found.optimal { found.distance } else { found.distance.max(best) };
            references.push(Reference {
                distance,
                proved: found.optimal,
                upper_bound: found.upper_bound,
            });
        }

        let own = |entry: &Entry| SolverRuns {
            label: entry.label.clone(),
            entry: Some(entry.clone()),
            cells: HashMap::new(),
        };
        let guests = self.guests.labels.iter().map(|label| SolverRuns {
            label: label.clone(),
            entry: None,
            cells: HashMap::new(),
        });
        let mut solvers: Grid = protocol.entries().map(own).collect();
        solvers.splice(protocol.solvers.len()..protocol.solvers.len(), guests);
        // Shares of the reference can be squared in any units.
        let scale = |key: usize| references[key % instances].distance.max(f64::MIN_POSITIVE);
        let shares: Vec<f64> = keys
            .iter()
            .zip(&distances)
            .map(|(&key, distance)| distance / scale(key as usize))
            .collect();
        let values = [
            Series::new("share".into(), shares),
            Series::new("key".into(), &keys),
            Series::new("distance".into(), &distances),
            Series::new("seconds".into(), seconds),
            Series::new("evaluations".into(), evaluations),
        ];
        for (key, cell) in aggregate(values.into())
            .map_err(|cause| Error::failure(format!("cannot summarise the runs: {cause}")))?
        {
            solvers[key / instances]
                .cells
                .insert(key % instances, RunSet { deviation: cell.deviation * scale(key), ..cell });
        }
        for (key, distance) in keys.into_iter().map(|key| key as usize).zip(distances) {
            let gap = references[key % instances].gap(distance);
            solvers[key / instances]
                .cells
                .entry(key % instances)
                .and_modify(|cell| cell.gaps.push(gap));
        }
        solvers
            .iter_mut()
            .flat_map(|column| column.cells.values_mut())
            .for_each(|cell| cell.gaps.sort_by(f64::total_cmp));
        let trials = solvers.split_off(protocol.solvers.len() + self.guests.labels.len());
        Ok(Summary { references, solvers, trials })
    }
}

/// Each key's cell, without gaps and with its deviation as a share.
#[expect(deprecated, reason = "the lazy API that replaces these triples the build time")]
fn aggregate(columns: Vec<Series>) -> PolarsResult<Vec<(usize, RunSet)>> {
    let frame = DataFrame::new_infer_height(columns)?;
    let groups = frame.group_by_stable(["key"])?;
    let means = groups.clone().select(["distance", "seconds", "evaluations"]).mean()?;
    let deviations = groups.select(["share"]).std(1)?;
    let numbers = |frame: &DataFrame, name| -> PolarsResult<Vec<Option<f64>>> {
        Ok(frame.column(name)?.f64()?.iter().collect())
    };
    let (distances, deviations) =
        (numbers(&means, "distance_mean")?, numbers(&deviations, "share_agg_std")?);
    let (seconds, evaluations) =
        (numbers(&means, "seconds_mean")?, numbers(&means, "evaluations_mean")?);
    let cell = |(row, key): (usize, Option<u64>)| {
        let mean = distances[row]?;
        // Orders that tie can differ in the last bit, and that is no spread.
        let deviation = deviations[row].filter(|deviation| *deviation > 1e-12).unwrap_or(0.0);
        Some((
            key? as usize,
            RunSet {
                mean,
                deviation,
                seconds: seconds[row],
                evaluations: evaluations[row],
                gaps: Vec::new(),
            },
        ))
    };
    Ok(means.column("key")?.u64()?.iter().enumerate().filter_map(cell).collect())
}
