//! Verdicts as tables.

use super::list::{ALGORITHMS, CONTROLS, Claim, against_controls, main_claims};
use super::rule::Verdict;
use super::{Change, Judgement, Judgements, Variant, Verdicts};
use crate::paper::printed::display_name;
use crate::render::or_none;
use crate::render::table::{Cell, Format, Heading, Mark, Table};

fn verdict_cell(verdict: Option<Verdict>) -> Cell {
    let Some(verdict) = verdict else { return Cell::text("no data") };
    let mark = match verdict {
        Verdict::Holds => Mark::Holds,
        Verdict::Fails => Mark::Fails,
        Verdict::Inconclusive => Mark::Inconclusive,
    };
    Cell::text(verdict.word()).marked(mark)
}

pub(crate) fn verdict_of(claim: Claim, judgements: &Judgements) -> Option<Verdict> {
    judgements.get(&claim.id()).map(|judgement| judgement.verdict)
}

/// A row for each of the main claims, and a column of verdicts for each source.
pub(crate) fn side_by_side(name: &str, caption: String, sources: &[(&str, &Judgements)]) -> Table {
    let titles: Vec<&str> =
        ["claim"].into_iter().chain(sources.iter().map(|source| source.0)).collect();
    let row = |claim: Claim| {
        [Cell::text(claim.sentence())]
            .into_iter()
            .chain(sources.iter().map(|source| verdict_cell(verdict_of(claim, source.1))))
            .collect()
    };
    Table::new(name, caption, Heading::all(&titles), main_claims().into_iter().map(row))
}

/// The figures behind the verdicts on `claims`.
pub(crate) fn effects(
    name: &str,
    caption: String,
    claims: &[Claim],
    judgements: &Judgements,
) -> Table {
    let row = |claim: &Claim| {
        let Judgement { verdict, effect, interval, p_holm, .. } = *judgements.get(&claim.id())?;
        let format = if matches!(claim, Claim::Slower(..)) { Format::Times } else { Format::Gap };
        let shown = |value| Cell::optional(value, format);
        let ends = [interval.map(|ends| ends.0), interval.map(|ends| ends.1)].map(shown);
        Some(
            [
                &[Cell::text(claim.sentence()), verdict_cell(Some(verdict)), shown(Some(effect))],
                &ends[..],
                &[Cell::p_value(p_holm)],
            ]
            .concat(),
        )
    };
    Table::new(
        name,
        caption,
        Heading::all(&["claim", "verdict", "effect", "95% from", "95% to", "Holm p"]),
        claims.iter().filter_map(row),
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
            verdict_cell(verdict_of(Claim::Beats(algorithm, control), judgements))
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
            "The replication's verdicts by family and by size.".into(),
            &sources,
        )
    }

    /// Every judgement of every scope.
    pub(crate) fn in_full(&self) -> Table {
        let claims = [main_claims(), against_controls()].concat();
        let mut all = effects(
            "replication-in-full",
            "Every verdict of the replication, with its figures.".into(),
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
        let titles: Vec<&str> =
            ["algorithm"].into_iter().chain(self.scopes.iter().map(|scope| &*scope.name)).collect();
        let row = |label: &str| {
            let gaps = self
                .scopes
                .iter()
                .map(|scope| Cell::optional(scope.mean_gaps.get(label).copied(), Format::Gap));
            [Cell::text(display_name(label))].into_iter().chain(gaps).collect()
        };
        Table::new(
            "replication-gaps",
            "The replication's mean gaps, in percent.",
            Heading::all(&titles),
            ALGORITHMS.into_iter().chain(CONTROLS).map(row),
        )
    }

    /// A row for each variant, with the overall verdicts that it changes.
    pub(crate) fn sensitivity(&self) -> Table {
        let overall = self.overall();
        let row = |variant: &Variant| {
            let settings: Vec<String> =
                variant.settings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let gaps = variant.solvers.iter().filter_map(|solver| {
                let (before, after) = (
                    overall.mean_gaps.get(solver)?,
                    overall.mean_gaps.get(&format!("{solver}@{}", variant.name))?,
                );
                Some(format!("{} {before:.2} to {after:.2}", display_name(solver)))
            });
            let changes = |claims: Vec<Claim>| {
                let changed = claims.into_iter().filter_map(|claim| {
                    let Change { from, to, .. } = variant.change(overall, claim)?;
                    Some(format!("{}: {} to {}", claim.sentence(), from.word(), to.word()))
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
        let caption = "Our decisions, varied one at a time, and the overall verdicts that change. The last column counts changes within a family or size, which the replication's summary lists.";
        Table::new(
            "sensitivity",
            caption,
            Heading::all(&[
                "setting",
                "mean gap %",
                "changed claims",
                "changed against controls",
                "in scopes",
            ]),
            self.variants.iter().map(row),
        )
    }
}
