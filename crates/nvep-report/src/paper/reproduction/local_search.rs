//! How much of edFWA's gap the local search leaves, under each reading of the paper.

use super::data::Reproduction;
use crate::paper::claims::rule::EffectSize;
use crate::paper::claims::{GapShare, variant_label};
use crate::paper::printed::PROPOSED;
use crate::render::table::{Cell, Format, Heading, Table};

/// A variant that changes one of these parameters is another reading of the local search.
const READING_PARAMETERS: [&str; 3] = ["write_back", "local_search_start", "write_inverse"];

impl Reproduction<'_> {
    pub(super) fn local_search(&self) -> Option<Table> {
        let printed = self.printed_evidence.share_left_by_proposed()?;
        let row = |reading: &str, fleets: String, share: GapShare| {
            let numbers = [share.median, share.least, share.greatest]
                .map(|value| Cell::number(value, Format::Decimals(2)));
            let near = match EffectSize::of(1.0 - share.median, 1.0 - printed.median) {
                _ if share == printed => "",
                EffectSize::Same => "yes",
                _ => "no",
            };
            [&[Cell::text(reading), Cell::text(fleets)][..], &numbers, &[Cell::text(near)]].concat()
        };
        let mut rows = vec![row(
            "the paper",
            format!("its {} instances", self.printed_evidence.instances),
            printed,
        )];
        rows.extend(
            self.our_evidence
                .share_left_by_proposed()
                .map(|share| row("default", self.fleets(), share)),
        );
        let readings = self.replication.variants.iter().filter(|variant| {
            READING_PARAMETERS.iter().any(|&parameter| variant.settings.contains_key(parameter))
        });
        let readings =
            readings.map(|variant| (&*variant.name, variant_label(PROPOSED, &variant.name)));
        let readings =
            Vec::from_iter([("default", PROPOSED.to_owned())].into_iter().chain(readings));
        for scope in self.replication.main_sizes() {
            let shares = readings
                .iter()
                .filter_map(|(name, label)| Some((name, *scope.shares_left.get(label)?)));
            rows.extend(shares.map(|(name, share)| row(name, scope.fleets(), share)));
        }
        let caption = format!(
            "MFWA's gap divided by edFWA's gap, under the readings that the manual's page on algorithms defines: the \
             median, least and greatest value over the fleets. The paper's {:.2} means that local search removes {:.0}% of \
             the gap. A reading is near the paper if it removes between half and twice that share.",
            printed.median,
            100.0 * (1.0 - printed.median)
        );
        let headings = Heading::all(&["reading", "fleets", "median", "least", "greatest", "near"]);
        Some(Table::new("local-search", caption, headings, rows))
    }
}
