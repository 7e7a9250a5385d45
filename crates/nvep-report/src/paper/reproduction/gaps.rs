//! The tables that the paper does not have: gaps and optima.

use nvep_harness::stats::mean;
use nvep_problem::Result;

use super::data::Reproduction;
use crate::paper::claims::list::{ALGORITHMS, CONTROLS};
use crate::paper::claims::tables::CONTROLS_DEFINED;
use crate::paper::printed::{PrintedNumber, Quantity, STRONGEST, display_name};
use crate::render::table::{Cell, Format, Heading, Table};

pub(super) fn mean_and_worst(gaps: &[f64]) -> [Cell; 2] {
    [
        Cell::number(mean(gaps.iter().copied()), Format::GAP),
        Cell::optional(gaps.iter().copied().reduce(f64::max), Format::GAP),
    ]
}

impl Reproduction<'_> {
    pub(super) fn gap_table(&self) -> Table {
        let row = |solver: &&str| {
            let runs = self.runs(solver).ok()?;
            let printed = self.printed_evidence.gaps(solver).unwrap_or_default();
            let ours: Vec<f64> = runs.iter().map(|runs| runs.gap()).collect();
            let success = Cell::number(
                100.0 * mean(runs.iter().map(|runs| runs.success())),
                Format::Decimals(1),
            );
            let evaluations =
                Cell::number(mean(runs.iter().filter_map(|runs| runs.evaluations)), Format::WHOLE);
            Some(
                [
                    &[Cell::named(solver, display_name(solver))][..],
                    &mean_and_worst(&printed),
                    &mean_and_worst(&ours),
                    &[success, evaluations],
                ]
                .concat(),
            )
        };
        let headings = vec![
            Heading::new("algorithm", "algorithm"),
            Heading::new("paper_mean_gap", "mean %").under("paper"),
            Heading::new("paper_worst_gap", "worst %").under("paper"),
            Heading::new("our_mean_gap", "mean %").under("ours"),
            Heading::new("our_worst_gap", "worst %").under("ours"),
            Heading::new("our_optimal_runs", "optimal runs %").under("ours"),
            Heading::new("our_evaluations", "evaluations").under("ours"),
        ];
        let caption = format!(
            "Each algorithm's gap: the mean over the instances, and the mean on its worst instance. The paper's gaps \
            are measured from its TBVLS column, and ours from the optimum. Optimal runs: the share of runs that \
            reached the optimum. Evaluations: the mean per run. Budgeted TBVLS and the controls are not in the paper. \
            {CONTROLS_DEFINED}"
        );
        self.with_source(Table::new(
            "table-gaps",
            caption,
            headings,
            ALGORITHMS.iter().chain(&CONTROLS).filter_map(row),
        ))
    }

    /// The paper's best distance for each of our instances that has one of the paper's labels.
    fn printed_bests(&self) -> Result<Vec<Option<PrintedNumber>>> {
        let numbers = self.printed.first(STRONGEST, Quantity::Mean)?.numbers();
        let rows =
            self.protocol.instances.iter().map(|instance| self.printed.row_of(&instance.label));
        Ok(rows.map(|row| Some(numbers[row.ok()?])).collect())
    }

    /// For each instance, whether its optimum is the paper's best distance. `None` for other labels.
    pub(super) fn matches_printed_optimum(&self) -> Result<Vec<Option<bool>>> {
        let pairs = self.printed_bests()?.into_iter().zip(&self.summary.references);
        Ok(pairs.map(|(best, reference)| Some(best?.is_rounding_of(reference.distance))).collect())
    }

    /// Each instance's optimum, and whether it is the paper's best value.
    pub(super) fn optima(&self) -> Result<Table> {
        let instances = self.protocol.instances.iter().zip(&self.summary.references);
        let rows = instances.zip(self.printed_bests()?).map(|((instance, reference), best)| {
            let outcome = match (best, reference.distance) {
                (None, _) => "not in the paper",
                (Some(best), optimum) if best.is_rounding_of(optimum) => "yes",
                (Some(best), optimum) if best.is_rounding_of(2.0 * optimum) => {
                    "no, but twice the optimum is equal (a one-way trip)"
                }
                (Some(best), optimum) if optimum > best.value => "no, greater",
                _ => "no, smaller",
            };
            let unproved = if reference.proved { "" } else { " (best known, not proved)" };
            vec![
                Cell::text(&instance.label),
                Cell::count(instance.vehicles),
                Cell::number(reference.distance, Format::Distance),
                best.map(PrintedNumber::cell).unwrap_or_default(),
                Cell::text(format!("{outcome}{unproved}")),
            ]
        });
        let caption = "The optimum of each of our instances, and the paper's best distance (TBVLS). \
 The two should be equal only if the instance is the paper's own.";
        Ok(self.with_source(Table::new(
            "table-optima",
            caption,
            Heading::all(&["instance", "vehicles", "optimum", "printed TBVLS", "equal"]),
            rows,
        )))
    }
}
