//! Adds the empty layers of a round, and divides them into tasks for the threads.
//!
//! In a chain, each set depends on the next smaller one, so two threads cannot take different sets.
//! But a set reads its sides only at its own start time or later. So the sets are taken in
//! *stripes*, and each stripe is cut into *bands* of start times. One task fills one band of one
//! stripe. The thread with an earlier band follows the thread with the later band, set by set.

use super::grid::Grid;
use super::layer::Layer;
use super::state::{Region, Sweep};
use crate::exact::splitting::Window;
use crate::run::evaluator::{Spend, Stop};

const SETS_PER_STRIPE: usize = 48;
/// With fewer knots for each set in a band, passing the values between cores costs more than it gains.
const MIN_KNOTS_PER_BAND: usize = 96;

#[derive(Clone, Copy, Debug)]
pub(super) struct LayerId {
    pub(super) set: u32,
    /// The index in the set's layer stack.
    pub(super) layer: u32,
}

#[derive(Debug, Default)]
pub(super) struct FillOrder {
    /// The layers to fill. Each depends only on those before it.
    pub(super) layers: Vec<LayerId>,
    /// Where each task ends in `layers`.
    pub(super) task_ends: Vec<usize>,
    pub(super) knots: usize,
    /// Knots that can be filled in parallel even in a chain, as their stripe has several bands.
    pub(super) parallel_knots: usize,
}

impl Sweep<'_> {
    /// Adds an empty layer for each of the `regions`. Returns `None` if they do not fit in memory.
    pub(super) fn add_empty_layers(
        &mut self,
        regions: &[Region],
        level: u32,
        threads: usize,
        spend: &mut Spend<'_>,
    ) -> Result<Option<FillOrder>, Stop> {
        let (mut order, mut stripe) = (FillOrder::default(), Vec::new());
        let mut smallest_first = regions.chunk_by(|a, b| a.set == b.set).rev().peekable();
        while smallest_first.peek().is_some() {
            stripe.clear();
            for &Region { set, window } in smallest_first.by_ref().take(SETS_PER_STRIPE).flatten() {
                let window = window.intersection(self.graph.nodes[set as usize].window);
                if !window.is_empty() {
                    self.free_bytes += self.layer_stacks[set as usize].clear(window);
                    stripe.push((set, self.grid(window, level)));
                }
            }
            // Two bands share the knot on their border. The later band is added last, so that its
            // layer is used there and its thread never waits for the earlier band.
            let (mut tasks, knots_before) = (Vec::new(), order.knots);
            for band in bands(&stripe, threads) {
                let mut task = Vec::new();
                for &(set, grid) in &stripe {
                    let Some(grid) = grid.restricted_to(band) else { continue };
                    let layer = Layer::new(grid);
                    let Some(free_bytes) = self.free_bytes.checked_sub(layer.bytes()) else {
                        return Ok(None);
                    };
                    self.free_bytes = free_bytes;
                    order.knots += grid.knot_count();
                    let layers = &mut self.layer_stacks[set as usize].layers;
                    task.push(LayerId { set, layer: layers.len() as u32 });
                    layers.reserve_exact(1);
                    layers.push(layer);
                }
                tasks.push(task);
            }
            order.parallel_knots += if tasks.len() > 1 { order.knots - knots_before } else { 0 };
            for task in tasks.into_iter().rev() {
                order.layers.extend(task);
                order.task_ends.push(order.layers.len());
            }
            spend(32 * stripe.len())?;
        }
        Ok(Some(order))
    }
}

/// Ascending windows that divide a stripe's knots about evenly. Each border is a knot of every grid
/// that contains it.
fn bands(stripe: &[(u32, Grid)], threads: usize) -> Vec<Window> {
    let grids = || stripe.iter().map(|&(_, grid)| grid);
    let knots: usize = grids().map(Grid::knot_count).sum();
    let count = (knots / SETS_PER_STRIPE / MIN_KNOTS_PER_BAND).clamp(1, threads);
    let mut borders = vec![0.0];
    if count > 1 {
        let spacing = (knots / 256).max(1);
        let mut samples: Vec<f64> = Vec::new();
        let mut skipped = 0;
        for grid in grids() {
            samples
                .extend((skipped..grid.knot_count()).step_by(spacing).map(|knot| grid.start(knot)));
            skipped = (skipped + spacing - grid.knot_count() % spacing) % spacing;
        }
        samples.sort_unstable_by(f64::total_cmp);
        for quantile in (1..count).map(|band| samples[samples.len() * band / count]) {
            let border = grids()
                .filter(|grid| grid.window.contains(quantile))
                .fold(quantile, |border, grid| grid.round_down(border));
            let is_shared = grids()
                .all(|grid| !grid.window.contains(border) || grid.round_down(border) == border);
            if is_shared && border > borders[borders.len() - 1] {
                borders.push(border);
            }
        }
    }
    borders.push(f64::INFINITY);
    borders.windows(2).map(|pair| Window { earliest: pair[0], latest: pair[1] }).collect()
}
