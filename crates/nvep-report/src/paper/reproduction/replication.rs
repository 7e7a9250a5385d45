//! The appendix's section on the replication, which the page calls the stored study.

use nvep_problem::Result;

use super::data::Reproduction;
use crate::paper::claims::tables::{side_by_side, with_fragile_note};
use crate::paper::printed::display_name;
use crate::render::figure::{Axis, Figure, dot_plot};
use crate::render::page::Block;
use crate::study::design::{effects_figure, effects_table};

/// The rows of the figure. MFWA and the controls that challenge it come first.
const DRAWN: [&str; 14] = [
    "mfwa", "hill", "priority", "random", "fwa", "dynfwa", "edfwa", "h1", "h2", "h3", "h4", "pso",
    "wwo", "tbvls",
];

impl Reproduction<'_> {
    pub(super) fn stored_study_in_detail(&self) -> Result<Vec<Block>> {
        let stored = self.replication;
        let mut blocks = vec![
            Block::Section("The stored study in detail".into()),
            Block::Paragraph(format!(
                "The stored study tests the paper's claims on {}. The report's main page uses those of up to 20 vehicles. The study may also have sorted \
                 copies of these, and new confirmation fleets for the closest reading. It was not run again for this report: its results \
                 come from a summary that “nvep claims” wrote.",
                stored.overall().fleets()
            )),
            Block::Figures(vec![self.effect_sizes()?]),
            Block::Table(stored.mean_gaps()),
        ];
        blocks.extend(stored.larger_fleets().map(|beyond| {
            let sources = [stored.main_scope(), beyond].map(|scope| (&*scope.name, &scope.claims));
            let caption = format!(
                "The verdicts by the number of vehicles n. The last column is for {}. The paper makes no claim about \
                 fleets of that size.",
                beyond.fleets()
            );
            Block::Table(with_fragile_note(side_by_side("verdicts-beyond", caption, &sources)))
        }));
        blocks.push(Block::Table(with_fragile_note(stored.by_scope())));
        blocks.extend(self.replicated_design()?);
        blocks.push(Block::Table(stored.sensitivity()));
        blocks.extend(self.local_search().map(Block::Table));
        Ok(blocks)
    }

    fn effect_sizes(&self) -> Result<Figure> {
        let count = self.printed_evidence.instances;
        let mut sources = vec![(
            format!("the paper, on its {count} instances"),
            DRAWN.map(|solver| self.printed_evidence.mean_gap(solver)),
        )];
        sources.extend(self.replication.main_sizes().into_iter().map(|size| {
            (
                format!("stored study, on {}", size.fleets()),
                DRAWN.map(|solver| size.mean_gaps.get(solver).copied()),
            )
        }));
        if self.stand_ins == 0 {
            let gaps = DRAWN.map(|solver| self.our_evidence.mean_gap(solver));
            sources.push((format!("this run, on {}", self.fleets()), gaps));
        }
        let (legend, gaps): (Vec<String>, Vec<_>) = sources.into_iter().unzip();
        let item = |(row, solver): (usize, &str)| {
            let name = match solver {
                "hill" => "hill climbing".to_owned(),
                "priority" => "priority rule".to_owned(),
                "random" => "random sampling".to_owned(),
                _ => display_name(solver),
            };
            (name, gaps.iter().map(|source| source[row]).collect())
        };
        let items: Vec<(String, Vec<Option<f64>>)> =
            DRAWN.into_iter().enumerate().map(item).collect();
        let x = Axis::fitting(
            "mean gap (%); smaller is better",
            gaps.iter().flatten().flatten().copied(),
        );
        let drawing = dot_plot("Each algorithm's mean gap", &x, &legend, &items)?;
        let scale = if x.is_logarithmic() { ", on a logarithmic axis" } else { "" };
        let caption = format!(
            "Each algorithm's mean gap{scale}. Our gaps are measured from the optimum. The paper gives no optima, so \
            its gaps are measured from its best algorithm, TBVLS. Hill climbing, the priority rule and random sampling \
            are not in the paper."
        );
        Ok(Figure::new("effect-sizes", caption, drawing))
    }

    fn replicated_design(&self) -> Result<Vec<Block>> {
        let effects = &self.replication.design;
        if effects.is_empty() {
            return Ok(Vec::new());
        }
        let solver = self.replication.design_solver.as_deref();
        let title = solver.map_or("Main effects".to_owned(), |solver| {
            format!("Main effects for {}", display_name(solver))
        });
        let drawing =
            effects_figure(&format!("{title} in the stored study"), "mean gap (%)", effects)?;
        let has_intervals = effects
            .iter()
            .flat_map(|factor| &factor.levels)
            .all(|level| level.half_width.is_some());
        let intervals =
            if has_intervals { ", with 95% intervals from the variation between runs" } else { "" };
        let caption = format!(
            "{title} over the stored study's fleets of all sizes: the mean gap in percent at each level of each parameter. \
 The parameter with the largest range has rank 1."
        );
        Ok(vec![
            Block::Table(effects_table("replication-doe", caption, effects)),
            Block::Figures(vec![Figure::new(
                "replication-doe",
                format!("The stored study's mean gap at each level of each parameter{intervals}."),
                drawing,
            )]),
        ])
    }
}
