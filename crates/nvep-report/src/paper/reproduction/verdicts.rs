//! The page's one table of verdicts, and what those verdicts depend on.

use nvep_harness::stats::mean;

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
    quoted_list(PAPER_CLAIMS.into_iter().filter(is_lost))
}

fn quoted_list(claims: impl IntoIterator<Item = Claim>) -> Option<String> {
    let claims = Vec::from_iter(claims.into_iter().map(|claim| format!("“{}”", claim.sentence())));
    (!claims.is_empty()).then(|| and_list(&claims))
}

impl Reproduction<'_> {
    pub(super) fn verdicts(&self) -> Vec<Block> {
        let too_few = (self.protocol.instances.len() < MIN_FLEETS).then(|| {
            format!("This run has fewer than {MIN_FLEETS} fleets, which is too few to test a claim about two algorithms.")
        });
        let remarks = [
            too_few,
            self.verdicts_of_a_stronger_mfwa(),
            quoted_list(self.claims_that_always_hold())
                .filter(|_| !self.replication.variants.is_empty())
                .map(|claims| {
                    format!(
                        "In the stored study, {claims} hold with every valid setting that we tried."
                    )
                }),
            self.dynfwa_settings(),
            self.sorted_rows(),
            self.hill_climbing(),
            Some(format!(
                "Our runs cannot test “{}”, because the paper does not say when TBVLS stops. The verdict on dynFWA's time \
                 applies only to our programs.",
                TIME_CLAIM.sentence()
            )),
        ];
        vec![
            Block::Section("Verdicts on the paper's claims".into()),
            Block::Paragraph(format!(
                "These {} claims are our selection from the paper. A claim holds if a statistical test supports it, \
                 fails if the test supports the opposite, and is otherwise inconclusive. The test is corrected for the number of \
                 claims, so it is stricter than Table 11. The appendix has the exact rule.",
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
            ("stored sorted", Some("stored study"), "sorted vehicles", sorted),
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

    /// The claims that hold in the stored study, also with each variant and with sorted vehicles.
    pub(super) fn claims_that_always_hold(&self) -> Vec<Claim> {
        let (scope, variants) = (self.replication.main_scope(), &self.replication.variants);
        let scopes = [scope].into_iter().chain(self.replication.scope(SORTED));
        let always_holds = |&claim: &Claim| {
            scopes.clone().all(|scope| verdict_of(claim, &scope.claims) == Some(Verdict::Holds))
                && variants
                    .iter()
                    .all(|variant| is_wrong(variant) || variant.change(scope, claim).is_none())
        };
        PAPER_CLAIMS.into_iter().filter(always_holds).collect()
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
            "Some claims hold against our rivals only because our default MFWA is stronger than the paper's. {lists} They may still be true of the authors' rivals, whose PSO and WWO had \
             far larger gaps."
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
            "The numbering of the vehicles matters, and we do not know the paper's. In the stored study, sorting the \
             vehicles by fuel/consumption changes MFWA's mean gap {}, and that of \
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
             study, with a mean gap of {} against {}.",
            gap("hill")?,
            gap(PROPOSED)?
        ))
    }
}
