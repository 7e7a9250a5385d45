//! Adds and fills the layers of one round.

use super::graph::SetNode;
use super::grid::Grid;
use super::layer::Layer;
use super::state::{Region, Sweep};
use crate::exact::splitting::Window;
use crate::exact::threads::Workers;
use crate::run::evaluator::{Spend, Stop};

impl Sweep<'_> {
    /// Every start time of every set. Zero is a separate region, since a grid that began there
    /// would have a huge number of knots.
    pub(crate) fn all_regions(&self) -> Vec<Region> {
        let possible =
            [Window::at(0.0), Window { earliest: self.shortest_length, latest: f64::INFINITY }];
        let regions_of = move |(node, set): (&SetNode, u32)| {
            possible.map(|window| Region { set, window: window.intersection(node.window) })
        };
        let regions = self.graph.nodes.iter().zip(0..).flat_map(regions_of);
        regions.filter(|region| !region.window.is_empty()).collect()
    }

    /// The finest level, up to `max_level`, at which the `regions` have at most about
    /// `knots_per_set` on average.
    pub(super) fn level_with(
        &self,
        regions: &[Region],
        knots_per_set: usize,
        max_level: u32,
    ) -> u32 {
        let knot_count = |region: &Region| Grid::new(region.window, max_level).knot_count();
        let at_max_level: usize = regions.iter().map(knot_count).sum();
        let excess_factor = at_max_level.div_ceil(knots_per_set * self.layer_stacks.len());
        max_level.saturating_sub(excess_factor.next_power_of_two().ilog2())
    }

    /// The memory for new layers on the `regions`.
    pub(super) fn bytes_for(&self, regions: &[Region], level: u32) -> usize {
        regions.iter().map(|region| Layer::new(self.grid(region.window, level)).bytes()).sum()
    }

    /// Bounds the sets on new layers. Returns false if the layers do not fit in memory, and the
    /// sweep must then be dropped.
    pub(crate) fn add_layers(
        &mut self,
        regions: Vec<Region>,
        level: u32,
        workers: &Workers,
        spend: &mut Spend<'_>,
    ) -> Result<bool, Stop> {
        let Some(order) = self.add_empty_layers(&regions, level, workers.threads, spend)? else {
            return Ok(false);
        };
        drop(regions);
        self.fill(&order, workers, spend)?;
        Ok(true)
    }
}
