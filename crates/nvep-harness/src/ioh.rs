//! Export to the format of IOHprofiler, for IOHanalyzer and iohinspector.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use nvep_core::support::write_text;
use nvep_core::{Error, Result};
use serde_json::json;

use crate::Study;

/// Its readers keep ids and dimensions in 16 bits, and drop a file that exceeds them.
const LARGEST_ID: usize = u16::MAX as usize;

/// One solver's runs on one instance.
#[derive(Default)]
struct Log {
    data: String,
    /// Evaluations used, and the last improvement.
    runs: Vec<(u64, (u64, f64))>,
}

/// Writes a folder for each solver, in which each instance is a function to be maximised.
/// Returns the number of runs written: a design's trials and runs without a trace are left out.
///
/// # Errors
/// If the store is not finished, exceeds the format's 65,535 instances or vehicles, or a write fails.
pub fn export_ioh(study: &Study, folder: impl AsRef<Path>) -> Result<usize> {
    let (protocol, solvers) = (&study.manifest().experiment, study.solver_labels());
    if protocol.instances.len() > LARGEST_ID
        || protocol.instances.iter().any(|instance| instance.vehicles > LARGEST_ID)
    {
        return Err(Error::input(format!(
            "the IOHprofiler format holds at most {LARGEST_ID} instances, of as many vehicles"
        )));
    }
    let mut logs: BTreeMap<(usize, usize), Log> = BTreeMap::new();
    study.each_run(|run| {
        let Some(trace) = (run.column < solvers.len()).then(run.trace).flatten() else { return };
        let (log, best) =
            (logs.entry((run.column, run.instance)).or_default(), trace[trace.len() - 1]);
        let used = run.evaluations.unwrap_or(best.0);
        // Readers start a new run at each evaluation 1, so the last row must not repeat one.
        log.data += "evaluations raw_y\n";
        for (evaluation, distance) in
            trace.into_iter().chain((used > best.0).then_some((used, best.1)))
        {
            let _ = writeln!(log.data, "{evaluation} {distance}");
        }
        log.runs.push((used, best));
    })?;
    for (&(solver, index), log) in &logs {
        // Paths are made of numbers alone, since a label may hold anything.
        let (instance, id, folder) = (
            &protocol.instances[index],
            index + 1,
            folder.as_ref().join(format!("solver-{}", solver + 1)),
        );
        let data = format!("data_f{id}/IOHprofiler_f{id}_DIM{}.dat", instance.vehicles);
        let run = |&(used, (at, distance)): &(u64, (u64, f64))| json!({ "instance": 1, "evals": used, "best": { "evals": at, "y": distance, "x": [] } });
        let about = json!({
            "version": "0.3.18",
            "suite": protocol.name,
            "function_id": id,
            "function_name": instance.label,
            "maximization": true,
            "algorithm": { "name": solvers[solver], "info": study.manifest().program },
            "attributes": ["evaluations", "raw_y"],
            "scenarios": [{ "dimension": instance.vehicles, "path": data, "runs": log.runs.iter().map(run).collect::<Vec<_>>() }],
        });
        write_text(&folder.join(data), &log.data)?;
        write_text(&folder.join(format!("IOHprofiler_f{id}.json")), &format!("{about}\n"))?;
    }
    Ok(logs.values().map(|log| log.runs.len()).sum())
}
