//! The order of the reproduction's page.

use std::path::Path;

use nvep_core::Result;
use nvep_core::support::folder::Update;

use super::context::Reproduction;
use crate::paper::claims::list::main_claims;
use crate::paper::claims::{rule, tables};
use crate::paper::printed::Printed;
use crate::render::figure::Figure;
use crate::render::page::{Block, Kind, Page};
use crate::study::design::{effects_figure, effects_table};
use crate::study::{kind_of_time, provenance};

const PAPER: &str = "Liu, Liu, Feng, Deng, Liu and Ren, \"Memetic fireworks algorithm for solving N-vehicle exploration problem\", Control and Decision 33(10), 2018, doi 10.13195/j.kzyjc.2017.0564";

const KIND: Kind = Kind {
    command: "paper",
    title: "Does the memetic fireworks algorithm reproduce?",
    is_figure: is_released_figure,
};

fn is_released_figure(name: &str) -> bool {
    let instance = name.strip_prefix("convergence-").and_then(|label| label.split_once('-'));
    ["convergence-all", "doe-main-effects", "figure-03", "replication-doe"].contains(&name)
        || instance
            .is_some_and(|(number, size)| number.parse::<u8>().and(size.parse::<u8>()).is_ok())
}

impl Reproduction<'_> {
    /// Makes every file, and checks that `folder` can take them.
    pub(in crate::paper) fn prepare(&self, folder: &Path) -> Result<Update> {
        let mut page = Page::new(KIND.title.to_owned());
        // LaTeX then gives the paper's tables the paper's numbers.
        page.first_table_number = 3;
        page.extend(self.blocks()?)?;
        page.attach_table(&self.replication.in_full())?;
        for (name, text) in Printed::built_in_files() {
            page.attach(format!("published/{name}"), text)?;
        }
        page.prepare(folder, &KIND)
    }

    fn blocks(&self) -> Result<Vec<Block>> {
        let curves = self.study.curves(
            &self.summary.references,
            &Vec::from_iter(0..self.summary.solvers.len()),
            self.protocol.instances.len(),
        )?;
        let (overall, each) = self.convergence(&curves)?;
        let instances = match self.stand_ins {
            0 => "This run used instances that its user supplied.",
            _ => {
                "Its instances are unpublished, so we use generated stand-ins of the same sizes: gaps and ranks can be compared with the paper's, raw distances cannot."
            }
        };
        let mut blocks = vec![
            Block::Paragraph(format!(
                "A reproduction of {PAPER}. {instances} The paper only names H1 to H4, PSO, WWO and TBVLS, so ours are reconstructions. \
                 A claim that fails here may still be true of the authors' instances and code."
            )),
            Block::Section("Verdicts".into()),
            Block::Table(self.verdict_table()),
            Block::List(self.findings()),
            Block::Paragraph(format!("The rule, fixed beforehand: {}", rule::in_words())),
            Block::Section("Audit".into()),
            Block::Paragraph(format!(
                "This part uses the printed figures alone, so it does not depend on our instances or code. {}",
                self.audit.tally()
            )),
        ];
        blocks.extend(self.audit.tables().map(Block::Table));
        blocks.push(Block::Section("Tables".into()));
        blocks.extend(self.doe()?);
        blocks.extend(self.result_tables()?);
        blocks.extend([self.gap_table(), self.optima()?].map(Block::Table));
        blocks.extend([
            Block::Section("Figures".into()),
            Block::Figures(vec![self.figure_3(&curves)?, overall]),
            Block::Subsection("Each instance".into()),
            Block::Figures(each),
        ]);
        blocks.extend(self.evidence());
        blocks.extend(self.replication()?);
        blocks.extend([Block::Section("How it was run".into()), Block::List(self.method())]);
        Ok(blocks)
    }

    fn evidence(&self) -> Vec<Block> {
        let [printed, ours, replication] = self.sources();
        let effects = |name, (source, judgements)| {
            tables::effects(
                name,
                format!(
                    "The verdicts on the {source}. Effects are in percentage points, or ratios of time."
                ),
                &main_claims(),
                judgements,
            )
        };
        let caption = "Whether each algorithm beats random sampling and hill climbing at the common budget, and the one-pass priority rule.";
        vec![
            Block::Section("Evidence".into()),
            Block::Table(effects("verdicts-printed", printed)),
            Block::Table(self.sourced(effects("verdicts-instances", ours))),
            Block::Table(effects("verdicts-replication", replication)),
            Block::Table(tables::controls(
                "verdicts-controls",
                caption.into(),
                &[ours, replication],
            )),
        ]
    }

    fn replication(&self) -> Result<Vec<Block>> {
        let replication = self.replication;
        let references = match replication.unproved {
            0 => "Every gap is to a proved optimum.".to_owned(),
            open => format!("On {open} fleets the gap is to the best known value."),
        };
        let mut blocks = vec![
            Block::Section("Replication".into()),
            Block::Paragraph(format!(
                "This part is not computed afresh: it comes from the committed summary of experiments/replication.toml, which \"make replicate\" renews. \
                 It covers {} generated fleets and {} runs, with a budget of {} evaluations. {references} The file replication-in-full.csv has every effect, interval and p-value.",
                replication.overall().instances,
                replication.runs,
                replication.evaluations
            )),
            Block::Table(replication.by_scope()),
            Block::Table(replication.mean_gaps()),
        ];
        if !replication.design.is_empty() {
            let svg = effects_figure(
                "Main effects for MFWA in the replication",
                "mean gap (%)",
                &replication.design,
            )?;
            blocks.push(Block::Table(effects_table(
                "replication-doe",
                "The DOE over the replication's fleets: mean gap in percent.".into(),
                &replication.design,
            )));
            blocks.push(Block::Figures(vec![Figure {
                name: "replication-doe".into(),
                caption: "The same level means, with 95% intervals from the noise between runs."
                    .into(),
                svg,
            }]));
        }
        blocks.extend([
            Block::Subsection("Sensitivity".into()),
            Block::Table(replication.sensitivity()),
        ]);
        Ok(blocks)
    }

    fn method(&self) -> Vec<String> {
        vec![
            format!("\"make reproduce\" made {} runs from the seed {}, with {}.", self.study.runs(), self.protocol.seed, provenance(self.study.manifest())),
            format!("The replication was made with {}.", self.replication.made_by),
            format!("Times are each run's own {} time. They compare our implementations, which score a local move incrementally, and not the authors' MATLAB programs.", kind_of_time(self.study.manifest())),
            "A run's seed is a hash of the experiment's seed, the instance, the solver and the run's number, so all but the times are the same on any machine.".to_owned(),
            "The records are in results/paper. The manual's page on algorithms separates what the paper states from what we decided.".to_owned(),
        ]
    }
}
