//! Tells the user which records the experiment has no runs for.

use std::collections::BTreeSet;
use std::path::Path;

use nvep_problem::message::{count_of, quoted};
use nvep_problem::wording::RUN;

use super::files::RETIRED_FILE;
use crate::run_list::{RunKey, RunList};

const MAX_LISTED: usize = 6;

/// A count of such records, with the labels that the experiment lacks.
#[derive(Debug, Default)]
pub(crate) struct Unplanned {
    count: usize,
    instances: BTreeSet<String>,
    solvers: BTreeSet<String>,
    /// The solvers that the experiment has, but with fewer runs.
    with_fewer_runs: BTreeSet<String>,
}

impl Unplanned {
    pub(super) fn add(&mut self, key: RunKey<'_>, run_list: &RunList<'_>) {
        let (labels, label) = if !run_list.has_solver(key.solver) {
            (&mut self.solvers, key.solver)
        } else if run_list.number(RunKey { run: 1, ..key }).is_none() {
            (&mut self.instances, key.instance)
        } else {
            (&mut self.with_fewer_runs, key.solver)
        };
        labels.insert(label.to_owned());
        self.count += 1;
    }

    /// Such as "ignored 8 records, because the experiment does not list the solver `mine`".
    pub(super) fn describe(&self, verb: &str, destination: &str) -> Option<String> {
        let reason = |(start, labels): (&str, &BTreeSet<String>)| {
            let listed = Vec::from_iter(labels.iter().take(MAX_LISTED).map(|label| quoted(label)));
            let plural = if labels.len() > 1 { "s" } else { "" };
            let more = match labels.len() - listed.len() {
                0 => String::new(),
                others => format!(" and {others} more"),
            };
            (!listed.is_empty()).then(|| format!("{start}{plural} {}{more}", listed.join(", ")))
        };
        let reasons = [
            ("does not list the instance", &self.instances),
            ("does not list the solver", &self.solvers),
            ("has fewer runs of the solver", &self.with_fewer_runs),
        ];
        let reasons = Vec::from_iter(reasons.into_iter().filter_map(reason)).join(", and ");
        let records = count_of(self.count, "record");
        (self.count > 0)
            .then(|| format!("{verb} {records}{destination}, because the experiment {reasons}"))
    }

    /// A note on moving the records within the store in `folder`. `verb` is "moved" or "would move".
    pub(crate) fn describe_move(&self, verb: &str, folder: &Path) -> Option<String> {
        let note = self.describe(verb, &format!(" to {}", folder.join(RETIRED_FILE).display()))?;
        Some(format!(
            "{note}. Reports leave them out. {RUN} restores them if the experiment has their runs again"
        ))
    }
}
