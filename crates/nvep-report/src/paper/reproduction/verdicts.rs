//! The page's one table of verdicts, and what those verdicts depend on.

use nvep_harness::stats::mean;
use nvep_problem::message::count_of;

use super::data::{Reproduction, percent};
use crate::paper::claims::list::{Claim, PAPER_CLAIMS, TIME_CLAIM};
use crate::paper::claims::rule::{MIN_FLEETS, Verdict};
use crate::paper::claims::tables::{
    FRAGILE_DEFINED, side_by_side, verdict_of, with_fragility_in_csv,
};
use crate::paper::claims::{Judgements, SORTED, Variant, variant_label};
use crate::paper::printed::PROPOSED;
use crate::render::and_list;
use crate::render::page::Block;
use crate::render::table::Table;

/// The variant of dynFWA that has the population and sparks of NiaPy's dynFWA.
const NIAPY_SETTINGS: &str = "niapy-settings";
/// The paper's algorithms that work only on random keys, with no local search.
const ON_RANDOM_KEYS: [&str; 5] = ["fwa", "dynfwa", "edfwa", "pso", "wwo"];

/// Whether the variant is a wrong program, and not a setting that we could have chosen.
fn is_wrong(variant: &Variant) -> bool {
    variant.settings.contains_key("write_inverse")
}

/// MFWA's claims that hold by default but not under the closest reading, in quotation marks.
fn lost_under_closest_reading(default: &Judgements, closest: &Judgements) -> Option<String> {
    let is_lost = |claim: &Claim| {
        claim.favours(PROPOSED)
            && verdict_of(*claim, default) == Some(Verdict::Holds)
            && verdict_of(*claim, closest).is_some_and(|verdict| verdict != Verdict::Holds)
    };
    let lost =
        PAPER_CLAIMS.into_iter().filter(is_lost).map(|claim| format!("“{}”", claim.sentence()));
    Some(and_list(&Vec::from_iter(lost))).filter(|list| !list.is_empty())
}

impl Reproduction<'_> {
    pub(super) fn verdicts(&self) -> Vec<Block> {
        let too_few = (self.protocol.instances.len() < MIN_FLEETS).then(|| {
            format!("This run has fewer than {MIN_FLEETS} fleets, which is too few to test a claim about two algorithms.")
        });
        let remarks = [
            too_few,
            self.verdicts_of_a_stronger_mfwa(),
            self.dynfwa_settings(),
            self.sorted_rows(),
            self.hill_climbing(),
            Some(format!(
                "Our runs cannot test “{}”, because the paper does not say when TBVLS stops. Our other verdict on \
                 time applies only to our programs.",
                TIME_CLAIM.sentence()
            )),
        ];
        vec![
            Block::Section("Verdicts on the paper's claims".into()),
            Block::Paragraph(format!(
                "These {} claims are our selection from the paper. A claim holds if a statistical test supports it, \
                 fails if the test supports the opposite, and is otherwise inconclusive. The appendix has the exact \
                 rule, and the size of each effect.",
                PAPER_CLAIMS.len()
            )),
            Block::Table(self.verdict_summary()),
            Block::List(remarks.into_iter().flatten().collect()),
        ]
    }

    fn verdict_summary(&self) -> Table {
        let (stored, none) = (self.replication.main_scope(), Judgements::new());
        let sorted = self.replication.scope(SORTED).map_or(&none, |scope| &scope.claims);
        let mut columns = vec![
            ("paper", None, "paper's tables", &self.printed_verdicts),
            ("run default", Some("this run"), "default reading", &self.our_verdicts),
            ("run closest", Some("this run"), "closest reading", &self.closest_verdicts),
            ("stored default", Some("stored study"), "default reading", &stored.claims),
            ("stored closest", Some("stored study"), "closest reading", &stored.closest_reading),
            ("stored sorted", Some("stored study"), "sorted rows", sorted),
        ];
        columns.retain(|column| !column.3.is_empty());
        let caption = format!(
            "Our verdicts on the paper's own tables, on this run's {}, and on a stored study of {}. {FRAGILE_DEFINED}",
            self.fleets(),
            stored.fleets()
        );
        let sources = Vec::from_iter(columns.iter().map(|column| (column.0, column.3)));
        let mut table = side_by_side("verdicts-summary", caption, &sources);
        table.rows.truncate(PAPER_CLAIMS.len());
        for (heading, (_, group, title, _)) in table.headings[1..].iter_mut().zip(columns) {
            (heading.title, heading.group) = (title.to_owned(), group.map(String::from));
        }
        with_fragility_in_csv(table, &sources)
    }

    /// Whether a variant, or sorting the rows, changes the claim's verdict in the stored study.
    pub(super) fn depends_on_a_setting(&self, claim: Claim) -> bool {
        let scope = self.replication.main_scope();
        let mut variants = self.replication.variants.iter().filter(|variant| !is_wrong(variant));
        let sorted =
            self.replication.scope(SORTED).and_then(|sorted| verdict_of(claim, &sorted.claims));
        variants.any(|variant| variant.change(scope, claim).is_some())
            || sorted.is_some_and(|verdict| Some(verdict) != verdict_of(claim, &scope.claims))
    }

    fn verdicts_of_a_stronger_mfwa(&self) -> Option<String> {
        let stored = self.replication.main_scope();
        let lists = match (
            lost_under_closest_reading(&self.our_verdicts, &self.closest_verdicts),
            lost_under_closest_reading(&stored.claims, &stored.closest_reading),
        ) {
            (Some(run), Some(stored)) if run == stored => {
                format!("In this run and in the stored study, these are {run}.")
            }
            (Some(run), Some(stored)) => {
                format!("In this run, these are {run}. In the stored study, they are {stored}.")
            }
            (Some(run), None) => format!("In this run, these are {run}."),
            (None, stored) => format!("In the stored study, these are {}.", stored?),
        };
        Some(format!(
            "Some claims hold only because our default MFWA is stronger than the printed one: they do not hold under \
             the closest reading. {lists}"
        ))
    }

    fn dynfwa_settings(&self) -> Option<String> {
        let (scope, claim) = (self.replication.main_scope(), Claim::Beats("edfwa", "dynfwa"));
        let variant =
            self.replication.variants.iter().find(|variant| variant.name == NIAPY_SETTINGS)?;
        let verdict = variant
            .change(scope, claim)
            .map(|change| change.to)
            .or(verdict_of(claim, &scope.claims))?;
        let gap = |label: &str| scope.mean_gaps.get(label).copied().map(percent);
        Some(format!(
            "Our dynFWA has MFWA's population and sparks, because the paper gives no others. With those of the \
             library NiaPy, its mean gap in the stored study is {} instead of {}, against edFWA's {}. The verdict on \
             “{}” is then “{}”.",
            gap(&variant_label("dynfwa", NIAPY_SETTINGS))?,
            gap("dynfwa")?,
            gap("edfwa")?,
            claim.sentence(),
            verdict.word()
        ))
    }

    fn sorted_rows(&self) -> Option<String> {
        let scopes = [self.replication.main_scope(), self.replication.scope(SORTED)?];
        let change = |solvers: &[&str]| {
            let [before, after] = scopes.map(|scope| {
                let gaps = solvers.iter().map(|&solver| scope.mean_gaps.get(solver).copied());
                gaps.collect::<Option<Vec<_>>>().map(mean).map(percent)
            });
            Some(format!("from {} to {}", before?, after?))
        };
        Some(format!(
            "The order of a fleet's rows matters, and we do not know the paper's. Sorting the rows of the stored \
             study's fleets by fuel/consumption (the column “sorted rows”) changes MFWA's mean gap {}, and that of \
             FWA, dynFWA, edFWA, PSO and WWO together {}.",
            change(&[PROPOSED])?,
            change(&ON_RANDOM_KEYS)?
        ))
    }

    fn hill_climbing(&self) -> Option<String> {
        let (scope, budgets) = (self.replication.main_scope(), &self.replication.budgets);
        let is_better =
            verdict_of(Claim::Beats(PROPOSED, "hill"), &scope.claims) == Some(Verdict::Fails);
        let gap = |label: &str| scope.mean_gaps.get(label).copied().map(percent);
        (is_better && budgets.get("hill") == budgets.get(PROPOSED)).then_some(format!(
            "Hill climbing, which is MFWA's local search alone and is not in the paper, beats MFWA in the stored \
             study: over its {}, the mean gaps are {} and {}.",
            count_of(scope.instances, "fleet"),
            gap("hill")?,
            gap(PROPOSED)?
        ))
    }
}
