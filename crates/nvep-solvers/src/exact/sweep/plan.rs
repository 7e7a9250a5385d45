//! Lays out the empty layers of a round, and the turns in which threads fill them.
//!
//! In a chain each set needs the one below it, but only at its own starts or later ones. So a stripe
//! of sets is cut into bands of starts, and each thread follows the one that has the later band.

use super::lattice::Lattice;
use super::layer::Layer;
use super::state::{Interest, Sweep};
use crate::evaluator::{Spend, Stop};
use crate::exact::starts::Starts;

/// A layer to fill: the id of its set, and its place among that set's layers.
pub(super) type Task = (u32, u32);

/// Each task needs only those before it.
#[derive(Debug, Default)]
pub(super) struct Plan {
    pub(super) tasks: Vec<Task>,
    /// Where each turn ends among the tasks.
    pub(super) ends: Vec<usize>,
    pub(super) knots: usize,
    /// Those in stripes of several bands.
    pub(super) banded_knots: usize,
}

const SETS_A_STRIPE: usize = 48;
/// With fewer for each set, handing its values to another core costs more than is gained.
const FEWEST_KNOTS_A_BAND: usize = 96;

impl Sweep<'_> {
    /// None if the layers do not fit.
    pub(super) fn plan(
        &mut self,
        interests: &[Interest],
        level: u32,
        threads: usize,
        spend: &mut Spend<'_>,
    ) -> Result<Option<Plan>, Stop> {
        let (mut plan, mut stripe) = (Plan::default(), Vec::new());
        let mut sets = interests.chunk_by(|a, b| a.0 == b.0).rev().peekable();
        while sets.peek().is_some() {
            stripe.clear();
            for &(set, window) in sets.by_ref().take(SETS_A_STRIPE).flatten() {
                let window = window.within(self.network.nodes[set as usize].window);
                if !window.is_empty() {
                    self.free_bytes += self.grids[set as usize].clear(window);
                    stripe.push((set, self.lattice(window, level)));
                }
            }
            // The later band must be the newer, so that it never waits for the earlier at their border.
            let (mut turns, knots_before) = (Vec::new(), plan.knots);
            for band in bands(&stripe, threads) {
                let mut tasks = Vec::new();
                for (set, piece) in
                    stripe.iter().filter_map(|&(set, lattice)| Some((set, lattice.piece(band)?)))
                {
                    let (layer, layers) = (Layer::new(piece), &mut self.grids[set as usize].layers);
                    let Some(free) = self.free_bytes.checked_sub(layer.bytes()) else {
                        return Ok(None);
                    };
                    (self.free_bytes, plan.knots) = (free, plan.knots + piece.knots());
                    tasks.push((set, layers.len() as u32));
                    layers.reserve_exact(1);
                    layers.push(layer);
                }
                turns.push(tasks);
            }
            plan.banded_knots += if turns.len() > 1 { plan.knots - knots_before } else { 0 };
            for tasks in turns.into_iter().rev() {
                plan.tasks.extend(tasks);
                plan.ends.push(plan.tasks.len());
            }
            spend(32 * stripe.len())?;
        }
        Ok(Some(plan))
    }
}

/// Rising spans of starts that share out a stripe's knots, and that meet on knots of all its lattices.
fn bands(stripe: &[(u32, Lattice)], threads: usize) -> Vec<Starts> {
    let lattices = || stripe.iter().map(|&(_, lattice)| lattice);
    let knots: usize = lattices().map(Lattice::knots).sum();
    let count = (knots / SETS_A_STRIPE / FEWEST_KNOTS_A_BAND).clamp(1, threads);
    let mut borders = vec![0.0];
    if count > 1 {
        let spacing = (knots / 256).max(1);
        let mut samples: Vec<f64> = Vec::new();
        let mut skipped = 0;
        for lattice in lattices() {
            samples.extend(
                (skipped..lattice.knots()).step_by(spacing).map(|knot| lattice.start(knot)),
            );
            skipped = (skipped + spacing - lattice.knots() % spacing) % spacing;
        }
        samples.sort_unstable_by(f64::total_cmp);
        for near in (1..count).map(|band| samples[samples.len() * band / count]) {
            let border = lattices()
                .filter(|lattice| lattice.window.contains(near))
                .fold(near, |border, lattice| lattice.round_down(border));
            let is_shared = lattices().all(|lattice| {
                !lattice.window.contains(border) || lattice.round_down(border) == border
            });
            if is_shared && border > borders[borders.len() - 1] {
                borders.push(border);
            }
        }
    }
    borders.push(f64::INFINITY);
    borders.windows(2).map(|pair| Starts { earliest: pair[0], latest: pair[1] }).collect()
}
