//! A round: find the starts that matter, lay out layers there, and fill them.

use super::lattice::Lattice;
use super::layer::Layer;
use super::network::Node;
use super::state::{Interest, Round, Sweep};
use crate::evaluator::{Spend, Stop};
use crate::exact::crew::Crew;

impl Sweep<'_> {
    fn all_windows(&self) -> impl Iterator<Item = Interest> {
        let windows = |(node, set): (&Node, u32)| {
            self.possible.map(|starts| (set, starts.within(node.window)))
        };
        self.network
            .nodes
            .iter()
            .zip(0..)
            .flat_map(windows)
            .filter(|(_, window)| !window.is_empty())
    }

    /// The finest level, up to `finest`, at which all windows take about `knots` for each set or fewer.
    pub(in crate::exact) fn level_with(&self, knots: usize, finest: u32) -> u32 {
        let at_finest: usize =
            self.all_windows().map(|(_, window)| Lattice::new(window, finest).knots()).sum();
        finest.saturating_sub(
            at_finest.div_ceil(knots * self.grids.len()).next_power_of_two().ilog2(),
        )
    }

    /// Lays the first layers, over all starts. Returns false, and is of no use, if they do not fit.
    pub(in crate::exact) fn cover(
        &mut self,
        level: u32,
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<bool, Stop> {
        self.add_layers(self.all_windows().collect(), level, crew, spend)
    }

    /// Lays more where they matter, at a coarser level if they must be to fit, and returns that level.
    /// If they do not fit at `coarsest` either, it returns none and is of no more use.
    pub(in crate::exact) fn refine(
        &mut self,
        round: Round,
        coarsest: u32,
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<Option<u32>, Stop> {
        let interests = self.interests(round, spend)?;
        let bytes = |level| {
            interests
                .iter()
                .map(|&(_, window)| Layer::new(self.lattice(window, level)).bytes())
                .sum::<usize>()
        };
        let level = (coarsest + 1..=round.level)
            .rfind(|&level| bytes(level) <= self.free_bytes)
            .unwrap_or(coarsest);
        Ok(self.add_layers(interests, level, crew, spend)?.then_some(level))
    }

    fn add_layers(
        &mut self,
        interests: Vec<Interest>,
        level: u32,
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<bool, Stop> {
        let Some(plan) = self.plan(&interests, level, crew.threads, spend)? else {
            return Ok(false);
        };
        drop(interests);
        self.fill(&plan, crew, spend)?;
        Ok(true)
    }
}
