//! Bounds every set on a grid of starts, from the smallest sets up, and refines the grids.
//!
//! The search asks each set at every start that occurs. On the hardest fleets there are few sets and
//! countless starts, and one knot here answers for all the starts around it.

mod choice;
mod downward;
mod grid;
mod harvest;
mod lattice;
mod layer;
mod network;
mod packed;
mod plan;
mod regret;
mod survey;
mod terms;
mod upward;
mod waves;

use downward::Interest;
use grid::Grid;
use lattice::Lattice;
use layer::Layer;

use network::{Network, Node};
pub(super) use survey::Survey;

use super::crew::Crew;

use super::jobs::Job;
use super::starts::Starts;
use crate::VectorPath;
use crate::evaluator::{Spend, Stop};

#[derive(Debug)]
pub(super) struct Sweep<'a> {
    jobs: &'a [Job],
    network: Network,
    /// By the set's id.
    grids: Vec<Grid>,
    /// The starts that there are: zero, and those from the shortest job's length on.
    possible: [Starts; 2],
    /// Every length, and so every start, is a multiple of this power of two.
    grain: f64,
    /// More than rounding can take from the bound, relatively.
    rounding: f64,
    /// Whether most sets need the one before them, so that threads can only share them by bands.
    is_chain: bool,
    free_bytes: usize,
    path: VectorPath,
}

/// How a round of layers is laid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    /// There are two to this power of cells between a start and its double.
    pub(super) level: u32,
    /// Only starts that give up less than this of the bound are covered.
    pub(super) budget: f64,
    /// At about how many starts of each window that is looked at.
    pub(super) samples: u64,
}

impl<'a> Sweep<'a> {
    /// It has no bounds yet, and will take at most `bytes`.
    pub(super) fn new(jobs: &'a [Job], network: Network, bytes: usize, path: VectorPath) -> Self {
        let least = |of: fn(f64) -> f64| {
            jobs.iter().map(|job| of(job.length)).fold(f64::INFINITY, f64::min)
        };
        let depth = network.depth();
        Self {
            jobs,
            grids: network.nodes.iter().map(|_| Grid::default()).collect(),
            possible: [
                Starts::at(0.0),
                Starts { earliest: least(|length| length), latest: f64::INFINITY },
            ],
            grain: least(lowest_bit),
            // Each set on the way down rounds a dozen sums and quotients. The 64 more are for slopes
            // that were made equal.
            rounding: 16.0 * f64::EPSILON * f64::from(depth + 64),
            is_chain: network.nodes.len() < 4 * depth as usize,
            free_bytes: bytes.saturating_sub(network.bytes()),
            network,
            path,
        }
    }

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
    pub(super) fn level_with(&self, knots: usize, finest: u32) -> u32 {
        let at_finest: usize =
            self.all_windows().map(|(_, window)| Lattice::new(window, finest).knots()).sum();
        finest.saturating_sub(
            at_finest.div_ceil(knots * self.grids.len()).next_power_of_two().ilog2(),
        )
    }

    /// Lays the first layers, over all starts. Returns false, and is of no use, if they do not fit.
    pub(super) fn cover(
        &mut self,
        level: u32,
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<bool, Stop> {
        self.add_layers(self.all_windows().collect(), level, crew, spend)
    }

    /// Lays more where they matter, at a coarser level if they must be to fit, and returns that level.
    /// If they do not fit at `coarsest` either, it returns none and is of no more use.
    pub(super) fn refine(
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

    fn lattice(&self, window: Starts, level: u32) -> Lattice {
        // Once every start that can occur is a knot, finer cells gain nothing.
        let finest = ((window.latest / self.grain) as u64).max(1).ilog2();
        Lattice::new(window, level.min(finest))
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

    /// No schedule is worth more.
    pub(super) fn bound(&self) -> f64 {
        self.grids[0].bound(&self.network.nodes[0].shape, 0.0) * (1.0 + self.rounding)
    }
}

/// The greatest power of two that divides `number`.
fn lowest_bit(number: f64) -> f64 {
    let zeros = number.to_bits().trailing_zeros().min(f64::MANTISSA_DIGITS - 1);
    libm::scalbn(1.0, libm::ilogb(number) + zeros as i32 + 1 - f64::MANTISSA_DIGITS as i32)
}
