//! Verdicts as tables.

use std::fmt;

use super::evidence::variant_label;
use super::judge::{Judgement, Judgements};
use super::list::{ALGORITHMS, CONTROLS, Claim, against_controls, all_claims, main_claims};
use super::rule::Verdict;
use super::summary::{Change, Scope, Variant, Verdicts};
use crate::paper::printed::display_name;
use crate::render::table::{Cell, Format, Heading, Mark, Table, terminal};
use crate::render::{or_none, wrapped};

/// Defines the controls' labels, for captions.
pub(crate) const CONTROLS_DEFINED: &str = "Our three controls are random sampling (random), hill climbing \
    (hill) and a rule that builds one order without search (priority).";
/// Defines a fragile verdict, for captions.
pub(crate) const FRAGILE_DEFINED: &str = "A fragile verdict depends on a choice in the analysis: the \
    pooling of fleet sizes, the decision rule, or the correction for multiple tests.";
/// Defines the columns of [`effects`].
pub(crate) const EFFECTS_DEFINED: &str = "The effect is the Hodges-Lehmann estimate of the difference, in percentage \
    points. The mean difference, with its t interval, is shown for comparison. Values with an x are ratios of running \
    times. If the claim is untestable, the ratio describes only our programs and gives no verdict.";
const FAMILIES_DEFINED: &str = "A family is a way to generate fleets, and the number in its name is its \
    parameter; the manual's page on algorithms defines the families.";
/// The settings that the replication varies.
const SETTINGS: [(&str, &str); 12] = [
    ("key_min", "is the lower limit of the random keys that encode an order"),
    ("key_max", "is the upper limit of the random keys"),
    ("draw_per_key", "is 1 if each key gets its own random shift"),
    ("pick_probability", "is the probability that a spark changes a key"),
    ("local_search_moves", "is the number of local search moves per generation"),
    ("min_spark_share", "is the least share of the sparks that a firework makes"),
    ("max_spark_share", "is the greatest such share"),
    ("inertia_start", "is PSO's first inertia weight"),
    ("inertia_end", "is PSO's last inertia weight"),
    ("write_back", "is 0 if an improved order is not put back into the population"),
    (
        "local_search_start",
        "is 1 if the local search changes the run's best order, and 2 if it changes the best spark",
    ),
    (
        "write_inverse",
        "is 1 if the inverse permutation of an improved order is stored, which is wrong",
    ),
];

/// Defines a fragile verdict in the table's separate files, which are read without the page.
pub(crate) fn with_fragile_note(table: Table) -> Table {
    Table { note: format!("{FRAGILE_DEFINED} {}", table.note).trim_end().to_owned(), ..table }
}

/// In CSV the cell holds only the verdict. The reasons for fragility have their own column.
fn verdict_cell(judgement: Option<&Judgement>) -> Cell {
    let Some(Judgement { verdict, fragile, .. }) = judgement else { return Cell::text("no data") };
    let word = verdict.word();
    match verdict {
        _ if !fragile.is_empty() => {
            Cell::named(word, format!("{word} (fragile)")).marked(Mark::Inconclusive)
        }
        Verdict::Holds => Cell::text(word).marked(Mark::Holds),
        Verdict::Fails => Cell::text(word).marked(Mark::Fails),
        Verdict::Inconclusive | Verdict::Untestable => Cell::text(word).marked(Mark::Inconclusive),
    }
}

fn fragility_cell(judgement: Option<&Judgement>) -> Cell {
    let reasons = judgement.iter().flat_map(|judgement| &judgement.fragile);
    Cell::text(reasons.map(|reason| reason.word()).collect::<Vec<_>>().join(", "))
}

/// Adds a column `fragile_SOURCE` for each source to the CSV file of a [`side_by_side`] table.
pub(crate) fn with_fragility_in_csv(table: Table, sources: &[(&str, &Judgements)]) -> Table {
    let mut csv = table.clone();
    for (name, judgements) in sources {
        csv.headings.push(scope_heading(&format!("fragile {name}")));
        for (row, claim) in csv.rows.iter_mut().zip(main_claims()) {
            row.push(fragility_cell(judgements.get(&claim.id())));
        }
    }
    Table { csv: Some(Box::new(csv)), ..table }
}

/// The CSV key spells out the comparison, so that `n <= 20`, `n > 20` and `n = 20` get different keys.
fn scope_heading(name: &str) -> Heading {
    let words = name.replace("<=", "up to").replace('>', "above");
    Heading { title: name.replace("<=", "≤"), ..Heading::all(&[&words]).remove(0) }
}

pub(crate) fn verdict_of(claim: Claim, judgements: &Judgements) -> Option<Verdict> {
    judgements.get(&claim.id()).map(|judgement| judgement.verdict)
}

/// A row for each of the main claims, and a column of verdicts for each source.
pub(crate) fn side_by_side(name: &str, caption: String, sources: &[(&str, &Judgements)]) -> Table {
    let headings = Heading::all(&["claim"])
        .into_iter()
        .chain(sources.iter().map(|source| scope_heading(source.0)));
    let row = |claim: Claim| {
        [claim.cell()]
            .into_iter()
            .chain(sources.iter().map(|source| verdict_cell(source.1.get(&claim.id()))))
            .collect()
    };
    Table::new(name, caption, headings.collect(), main_claims().into_iter().map(row))
}

/// The numbers behind the verdicts on `claims`.
pub(crate) fn effects(
    name: &str,
    caption: String,
    claims: &[Claim],
    judgements: &Judgements,
) -> Table {
    let row = |claim: &Claim| {
        let judgement: &Judgement = judgements.get(&claim.id())?;
        let numbers = |(effect, interval): (f64, Option<(f64, f64)>)| {
            let (low, high) = interval.unzip();
            [Some(effect), low, high].map(|value| effect_cell(*claim, value))
        };
        let mut row = vec![claim.cell(), verdict_cell(Some(judgement))];
        row.extend(numbers(judgement.deciding_effect()));
        row.push(Cell::optional(judgement.p_holm, Format::Probability));
        row.extend(numbers((judgement.effect, judgement.interval)));
        row.push(fragility_cell(Some(judgement)));
        Some(row)
    };
    let interval = |group, keys: [&str; 3]| {
        let titles = keys.into_iter().zip(["value", "95% from", "95% to"]);
        Vec::from_iter(titles.map(|(key, title)| Heading::new(key, title).under(group)))
    };
    let headings = [
        Heading::all(&["claim", "verdict"]),
        interval("effect", ["effect", "95_from", "95_to"]),
        Heading::all(&["Holm p"]),
        interval("mean difference", ["mean", "t_from", "t_to"]),
        vec![Heading::new("fragile", "fragile because of")],
    ]
    .concat();
    Table {
        columns_after_source: 1,
        ..Table::new(name, caption, headings, claims.iter().filter_map(row))
    }
}

pub(crate) fn effect_cell(claim: Claim, effect: Option<f64>) -> Cell {
    Cell::optional(
        effect,
        if matches!(claim, Claim::Slower(..)) { Format::Times } else { Format::GAP },
    )
}

/// Whether each algorithm beats each control, in each source.
pub(crate) fn controls(name: &str, caption: String, sources: &[(&str, &Judgements)]) -> Table {
    let columns = || {
        sources
            .iter()
            .flat_map(|&(source, judgements)| CONTROLS.map(|control| (source, control, judgements)))
    };
    let headings = columns().map(|(source, control, _)| {
        Heading::new(format!("{source} {control}").replace([' ', '-'], "_"), control).under(source)
    });
    let row = |algorithm| {
        let verdicts = columns().map(|(_, control, judgements)| {
            verdict_cell(judgements.get(&Claim::Beats(algorithm, control).id()))
        });
        [Cell::text(display_name(algorithm))].into_iter().chain(verdicts).collect()
    };
    Table::new(
        name,
        caption,
        Heading::all(&["algorithm"]).into_iter().chain(headings).collect(),
        ALGORITHMS.map(row),
    )
}

impl Verdicts {
    pub(crate) fn by_scope(&self) -> Table {
        let sources: Vec<(&str, &Judgements)> =
            self.scopes.iter().map(|scope| (&*scope.name, &scope.claims)).collect();
        side_by_side(
            "replication-scopes",
            format!(
                "The stored study's verdicts on groups of fleets: all fleets, each family with all its sizes, and each \
                 number of vehicles n.{} {FAMILIES_DEFINED}",
                self.separate_scopes_defined()
            ),
            &sources,
        )
    }

    fn separate_scopes_defined(&self) -> &'static str {
        match self.scopes.iter().any(Scope::is_separate) {
            true => " The sorted fleets and the confirmation fleets are in no other column.",
            false => "",
        }
    }

    /// Every judgement of every scope.
    pub(crate) fn in_full(&self) -> Table {
        let claims = all_claims();
        let mut all = effects(
            "replication-in-full",
            format!(
                "Every verdict of the stored study, for each group of fleets (scope). {EFFECTS_DEFINED} {FRAGILE_DEFINED}"
            ),
            &[],
            &Judgements::new(),
        );
        all.headings.insert(0, Heading::new("scope", "scope"));
        for scope in &self.scopes {
            let rows = effects("", String::new(), &claims, &scope.claims).rows;
            all.rows
                .extend(rows.into_iter().map(|row| [vec![Cell::text(&scope.name)], row].concat()));
        }
        all
    }

    pub(crate) fn mean_gaps(&self) -> Table {
        let scopes = self.scopes.iter().map(|scope| scope_heading(&scope.name));
        let headings = Heading::all(&["algorithm"]).into_iter().chain(scopes).collect();
        let row = |label: &str| {
            let gaps = self
                .scopes
                .iter()
                .map(|scope| Cell::optional(scope.mean_gaps.get(label).copied(), Format::GAP));
            [Cell::text(display_name(label))].into_iter().chain(gaps).collect()
        };
        let table = Table::new(
            "replication-gaps",
            format!(
                "The stored study's mean gaps in percent: on all fleets, by family, and by the number of vehicles n.{} \
                 TBVLS and budgeted TBVLS use different seeds, so budgeted TBVLS can have the smaller gap by chance.",
                self.separate_scopes_defined()
            ),
            headings,
            ALGORITHMS.into_iter().chain(CONTROLS).map(row),
        );
        Table { note: CONTROLS_DEFINED.to_owned(), ..table }
    }

    /// A row for each variant, with the overall verdicts that it changes.
    pub(crate) fn sensitivity(&self) -> Table {
        let overall = self.main_scope();
        let row = |variant: &Variant| {
            let settings: Vec<String> =
                variant.settings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let gaps = variant.solvers.iter().filter_map(|solver| {
                let (before, after) = (
                    overall.mean_gaps.get(solver)?,
                    overall.mean_gaps.get(&variant_label(solver, &variant.name))?,
                );
                Some(format!("{} from {before:.2} to {after:.2}", display_name(solver)))
            });
            let changes = |claims: Vec<Claim>| {
                let changed = claims.into_iter().filter_map(|claim| {
                    let Change { from, to, .. } = variant.change(overall, claim)?;
                    Some(format!("{}: from “{}” to “{}”", claim.sentence(), from.word(), to.word()))
                });
                or_none(&changed.collect::<Vec<_>>(), "; ")
            };
            let texts = [
                settings.join(", "),
                gaps.collect::<Vec<_>>().join("; "),
                changes(main_claims()),
                changes(against_controls()),
            ];
            let within_scopes = Cell::count(
                variant.changes.iter().filter(|change| change.scope != overall.name).count(),
            );
            texts.into_iter().map(Cell::text).chain([within_scopes]).collect()
        };
        let definitions: String = SETTINGS
            .iter()
            .filter(|(name, _)| {
                self.variants.iter().any(|variant| variant.settings.contains_key(*name))
            })
            .map(|(name, meaning)| format!(" {name} {meaning}."))
            .collect();
        let caption = format!(
            "How the results on {} change with other settings. A setting can change only verdicts on the \
 solvers that it applies to. The last column counts the verdicts that change in the other groups of fleets; \
 summary.json lists them.{definitions}",
            overall.fleets()
        );
        Table::new(
            "sensitivity",
            caption,
            vec![
                Heading::new("setting", "setting"),
                Heading::new("mean_gap", "mean gap %"),
                Heading::new("changed_claims", "changed verdicts on the claims"),
                Heading::new("changed_against_controls", "changed verdicts against the controls"),
                Heading::new("in_scopes", "changes in other groups"),
            ],
            self.variants.iter().map(row),
        )
    }
}

impl fmt::Display for Verdicts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for scope in [self.main_scope()].into_iter().chain(self.larger_fleets()) {
            let is_beyond = !scope.sizes.is_empty() && !scope.is_within_claims();
            let remark = if is_beyond { ", which are larger than the paper's" } else { "" };
            let table = effects("", String::new(), &main_claims(), &scope.claims);
            writeln!(out, "On {}{remark}:\n{}", scope.fleets(), terminal::table(&table))?;
        }
        write!(out, "{}{}", wrapped(EFFECTS_DEFINED), wrapped(FRAGILE_DEFINED))
    }
}
