//! What every part of a study's report reads.

use nvep_harness::Study;
use nvep_harness::protocol::{Implementation, Protocol};
use nvep_harness::stats::mean;
use nvep_harness::summary::{Selection, SolverRuns, Summary};
use nvep_problem::Result;
use nvep_problem::message::count_of;

use super::determinism::Determinism;
use super::fairness::{Fairness, implementation, is_compiled};
use super::pairs::{Pair, TestFamily};
use super::selection::SelectedSolvers;
use crate::render::figure::{Drawing, Figure, Name};
use crate::render::page::{Block, Page};
use crate::render::table::{Cell, Heading, Table};
use crate::render::{name_in_sentence, name_list};

/// A statement about a study's instances that must appear wherever their numbers do.
pub(crate) struct Remark {
    pub(crate) sentence: String,
    /// The statement in a word or two, for a figure.
    pub(crate) source: &'static str,
}

pub(super) struct StudyReport<'a> {
    pub(super) study: &'a Study,
    pub(super) protocol: &'a Protocol,
    pub(super) selected: &'a SelectedSolvers,
    /// The summary of the selected solvers.
    pub(super) summary: &'a Summary,
    /// One for each solver.
    pub(super) names: Vec<Name>,
    /// The baseline, and the pairs that are tested over instances.
    pub(super) family: TestFamily,
    /// One for each solver.
    pub(super) determinism: Vec<Determinism>,
    /// The solvers and instances of every comparison over instances.
    pub(super) shared: Selection,
    pub(super) fairness: Fairness,
    pub(super) remark: Option<Remark>,
}

impl<'a> StudyReport<'a> {
    pub(super) fn new(
        study: &'a Study,
        selected: &'a SelectedSolvers,
        names: Vec<Name>,
        family: TestFamily,
        remark: Option<Remark>,
    ) -> Self {
        let (protocol, summary) = (study.protocol(), selected.summary());
        let determinism: Vec<Determinism> =
            summary.solvers.iter().map(|solver| Determinism::of_runs(solver, protocol)).collect();
        let shared = summary.comparable();
        let fairness = Fairness::of(study, summary, &shared, &determinism);
        Self {
            study,
            protocol,
            selected,
            summary,
            names,
            family,
            determinism,
            shared,
            fairness,
            remark,
        }
    }

    /// The solver's name as it is printed.
    pub(super) fn name(&self, solver: usize) -> &str {
        &self.names[solver].shown
    }

    pub(super) fn solver_cell(&self, solver: usize) -> Cell {
        match &self.names[solver] {
            Name { key, shown } if key == shown => Cell::text(key),
            Name { key, shown } => Cell::named(key, shown),
        }
    }

    /// A sentence if the report has only some of the study's instances.
    pub(super) fn instance_selection(&self) -> Option<String> {
        let (shown, all) = (self.protocol.instances.len(), self.study.all_instances());
        (shown < all).then(|| {
            format!("These results are for a selection of {shown} of the study's {all} instances.")
        })
    }

    /// A sentence if some solvers know more about a fleet than others.
    pub(super) fn knowledge_note(&self) -> Option<String> {
        let readers = self.names_of(|solver| {
            solver.entry.as_ref().is_some_and(|entry| self.study.reads_fleet(entry))
        });
        // Nothing is known of included runs, or of a user's solver in Rust.
        let others = self.names_of(|solver| {
            matches!(implementation(solver), Implementation::BuiltIn | Implementation::Python)
                && solver.entry.as_ref().is_some_and(|entry| !self.study.reads_fleet(entry))
        });
        let verb = |names: &[&str], one, several| if names.len() == 1 { one } else { several };
        let (read, call) = (verb(&readers, "reads", "read"), verb(&others, "calls", "call"));
        let others = match others.len() {
            count @ 4.. => format!("{count} other solvers"),
            _ => name_list(others)?,
        };
        Some(format!(
            "Note that {} {read} the vehicles' fuel and consumption, while {others} only {call} \
             the objective function.",
            name_list(readers)?
        ))
    }

    /// A sentence, with a space before it, if running times compare Python with compiled code.
    pub(super) fn language_note(&self) -> String {
        let compiled = self.names_of(is_compiled);
        let python = self.names_of(|solver| implementation(solver) == Implementation::Python);
        name_list(python).filter(|_| !compiled.is_empty()).map_or(String::new(), |python| {
            format!(
                " The times compare Python ({python}) with compiled code, so they are not a \
                     comparison of the algorithms alone."
            )
        })
    }

    fn names_of(&self, is_wanted: impl Fn(&SolverRuns) -> bool) -> Vec<&str> {
        let solvers = self.summary.solvers.iter().zip(&self.names);
        solvers.filter(|(solver, _)| is_wanted(solver)).map(|(_, name)| &*name.shown).collect()
    }

    /// The baseline's name, for a sentence.
    pub(super) fn baseline_name(&self) -> String {
        name_in_sentence(self.name(self.family.baseline))
    }

    /// The level and the correction, as the end of a sentence about the tests of `family`.
    pub(super) fn correction(&self, family: TestFamily) -> String {
        let pairs = match family.pairs().len() {
            0 | 1 => return "at the 5% level".to_owned(),
            count if family.against_baseline => {
                format!("{} with {count} other solvers", self.baseline_name())
            }
            count => format!("all {count} pairs of solvers"),
        };
        format!("at the 5% level, with Holm's correction for comparing {pairs}")
    }

    pub(super) fn pair_cells(&self, pair: Pair) -> [Cell; 2] {
        [pair.solver, pair.rival].map(|solver| self.solver_cell(solver))
    }

    /// The headings of a table with a row for each instance and a column for each solver.
    pub(super) fn solver_headings(&self) -> Vec<Heading> {
        let solvers = self.names.iter().map(|name| Heading::new(&name.key, &name.shown));
        Heading::all(&["instance"]).into_iter().chain(solvers).collect()
    }

    /// A solver's mean gap over the shared instances, or NaN if it ran on none of them.
    pub(super) fn mean_gap(&self, solver: usize) -> f64 {
        let runs = &self.summary.solvers[solver];
        mean(self.shared.instances.iter().filter_map(|&instance| Some(runs.get(instance)?.gap())))
    }

    pub(super) fn instance_cell(&self, instance: usize) -> Cell {
        let mark = if self.summary.references[instance].proved { "" } else { " †" };
        Cell::text(format!("{}{mark}", self.protocol.instances[instance].label))
    }

    /// What a reader must know of the instances.
    pub(super) fn reference_note(&self) -> String {
        let note = match self.summary.unproved() {
            0 => "All gaps are measured from proved optima.".to_owned(),
            unproved => format!(
                "No optimum was proved for {}, marked †. Gaps there are measured from the best \
                 known distance, so the true gaps may be larger.",
                count_of(unproved, "instance")
            ),
        };
        self.remark.as_ref().map_or(note.clone(), |remark| format!("{note} {}", remark.sentence))
    }

    /// The shared instances, in words.
    pub(super) fn shared_instances(&self) -> String {
        let selected = if self.instance_selection().is_some() { "selected " } else { "" };
        match self.shared.instances.len() {
            1 if self.protocol.instances.len() == 1 => format!("the one {selected}instance"),
            1 => "the one shared instance".to_owned(),
            all if all == self.protocol.instances.len() => format!("all {all} {selected}instances"),
            some => format!("the {some} shared instances"),
        }
    }

    /// Repeats the note on the instances in the table's separate files.
    pub(super) fn table(&self, table: Table) -> Block {
        let is_plain = self.summary.unproved() == 0;
        let remark = self.remark.as_ref().map_or(String::new(), |remark| remark.sentence.clone());
        let instances = if is_plain { remark } else { self.reference_note() };
        let has_times = table.headings.iter().any(|heading| heading.key == "seconds");
        let languages = if has_times { self.language_note() } else { String::new() };
        let selection = self.instance_selection().unwrap_or_default();
        let notes = [selection, instances, table.note.clone(), languages];
        Block::Table(Table {
            note: Vec::from_iter(
                notes.iter().map(|note| note.trim()).filter(|note| !note.is_empty()),
            )
            .join(" "),
            namespace: Some(self.protocol.name.clone()),
            ..table
        })
    }

    /// Adds a table that compares solvers, with what makes that unfair in its caption.
    pub(super) fn add_comparison(&self, page: &mut Page, mut table: Table) -> Result<()> {
        if let Some(caution) = self.fairness.caution(&self.names) {
            table.caption += &format!(" Warning: {caution}.");
        }
        page.add(self.table(table))
    }

    pub(super) fn figure(
        &self,
        name: impl Into<String>,
        caption: String,
        drawing: Drawing,
    ) -> Figure {
        Figure {
            source: self.remark.as_ref().map(|remark| remark.source),
            ..Figure::new(name, caption, drawing)
        }
    }

    /// The solvers that figures show: all, or else the baseline and those with the least mean gap.
    pub(super) fn drawn(&self) -> Vec<usize> {
        /// More curves than this cannot be told apart.
        const MAX_DRAWN: usize = 45;
        // A solver without shared instances has no mean, and comes last.
        let priority = |solver: usize| {
            if solver == self.family.baseline { -1.0 } else { self.mean_gap(solver).min(100.0) }
        };
        let priorities: Vec<f64> = (0..self.summary.solvers.len()).map(priority).collect();
        let mut drawn: Vec<usize> = (0..priorities.len()).collect();
        drawn.sort_by(|&a, &b| priorities[a].total_cmp(&priorities[b]));
        drawn.truncate(MAX_DRAWN);
        drawn.sort_unstable();
        drawn
    }
}
