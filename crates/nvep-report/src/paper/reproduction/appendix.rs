//! The order of the appendix, and its account of the method.

use nvep_problem::Result;

use super::data::Reproduction;
use crate::paper::claims::rule;
use crate::paper::printed::PROPOSED;
use crate::render::figure::Figure;
use crate::render::page::Block;
use crate::study::provenance;

/// What we noticed in the paper, but the audit does not compute.
const REMARKS: [&str; 4] = [
    "An instance's label is its number and its size: 13-19 is instance 13, with 19 vehicles.",
    "Eq. 11 is printed for minimisation, although the problem is to maximise. It also lacks the maximum amplitude.",
    "Section 3.2.4 quotes times for “problem 9”. We assume that it means 4-9, the instance with 9 vehicles, because \
     that row has the quoted times.",
    "The setting that the paper chooses is not one of the nine trials in Table 3. Its mean in Table 5 is below the \
     means of five trials, but each of these means has a standard error of about 0.4.",
];

impl Reproduction<'_> {
    /// `convergence` holds the curves over all instances, and then those of single instances.
    pub(super) fn appendix(&self, convergence: Vec<Figure>) -> Result<Vec<Block>> {
        let [_, _, oddities] = self.audit.findings();
        let mut blocks = vec![
            Block::Appendix,
            Block::Section("More results of this run".into()),
            Block::Paragraph(self.source_note()),
            Block::Table(self.gap_table()),
            Block::Table(self.optima()?),
            Block::Figures(vec![self.main_effects()?]),
        ];
        blocks.extend(self.convergence_blocks(convergence));
        blocks.extend([
            Block::Section("The rule for verdicts".into()),
            Block::List(rule::in_words()),
        ]);
        blocks.extend(self.evidence());
        blocks.extend(self.stored_study_in_detail()?);
        blocks.extend([
            Block::Section("The rest of the audit".into()),
            Block::Paragraph(self.audit.other_checks()),
            Block::Table(oddities),
            Block::List(REMARKS.map(String::from).into()),
            Block::Collapsed("The checks that confirm the paper".into()),
            Block::Table(self.audit.agreements()),
            Block::EndCollapsed,
            Block::Section("Method".into()),
            Block::List(self.method()),
        ]);
        Ok(blocks)
    }

    fn method(&self) -> Vec<String> {
        let stored = self.replication;
        let budget = stored.budgets.get(PROPOSED);
        vec![
            format!(
                "Tables 3 to 11 come from {} runs with the seed {}, made with {}. {}",
                self.study.runs(),
                self.protocol.seed,
                provenance(self.study),
                self.agreement
            ),
            format!(
                "The stored study has {} runs, made with {}.{} {} The file replication-in-full.csv has every effect, \
                 interval and p-value.",
                stored.runs,
                stored.made_by,
                budget.map_or(String::new(), |budget| format!(" Each run of MFWA was limited to {budget}.")),
                match stored.unproved {
                    0 => "Every gap is measured from a proved optimum.".to_owned(),
                    open => format!("On {open} of its fleets, the gap is measured from the best known distance."),
                }
            ),
            "The vector path is the processor's SIMD instruction set that nvep used. It affects only the running times."
                .to_owned(),
            "The paper takes its instances from its references 15 and 18, which we could not obtain. Our stand-ins \
             come from the generator of the Generalized Min-Sum Scheduling Instance Library of TU Berlin's COGA group."
                .to_owned(),
            "The manual's page on algorithms separates what the paper states from what we decided.".to_owned(),
        ]
    }
}
