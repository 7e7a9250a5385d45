//! What a sweep knows: the network, and each set's grid.

use super::grid::Grid;
use super::lattice::Lattice;
use super::network::Network;
use crate::VectorPath;
use crate::exact::jobs::Job;
use crate::exact::starts::Starts;

/// A set, and a window of its starts that gets a layer.
pub(super) type Interest = (u32, Starts);

#[derive(Debug)]
pub(in crate::exact) struct Sweep<'a> {
    pub(super) jobs: &'a [Job],
    pub(super) network: Network,
    /// By the set's id.
    pub(super) grids: Vec<Grid>,
    /// The starts that there are: zero, and those from the shortest job's length on.
    pub(super) possible: [Starts; 2],
    /// Every length, and so every start, is a multiple of this power of two.
    pub(super) grain: f64,
    /// More than rounding can take from the bound, relatively.
    pub(super) rounding: f64,
    /// Whether most sets need the one before them, so that threads can only share them by bands.
    pub(super) is_chain: bool,
    pub(super) free_bytes: usize,
    pub(super) path: VectorPath,
}

/// How a round of layers is laid.
#[derive(Clone, Copy, Debug)]
pub(in crate::exact) struct Round {
    /// There are two to this power of cells between a start and its double.
    pub(in crate::exact) level: u32,
    /// Only starts that give up less than this of the bound are covered.
    pub(in crate::exact) budget: f64,
    /// At about how many starts of each window that is looked at.
    pub(in crate::exact) samples: u64,
}

impl<'a> Sweep<'a> {
    /// It has no bounds yet, and will take at most `bytes`.
    pub(in crate::exact) fn new(
        jobs: &'a [Job],
        network: Network,
        bytes: usize,
        path: VectorPath,
    ) -> Self {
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

    pub(super) fn lattice(&self, window: Starts, level: u32) -> Lattice {
        // Once every start that can occur is a knot, finer cells gain nothing.
        let finest = ((window.latest / self.grain) as u64).max(1).ilog2();
        Lattice::new(window, level.min(finest))
    }

    /// No schedule is worth more.
    pub(in crate::exact) fn bound(&self) -> f64 {
        self.grids[0].bound(&self.network.nodes[0].shape, 0.0) * (1.0 + self.rounding)
    }
}

/// The greatest power of two that divides `number`.
fn lowest_bit(number: f64) -> f64 {
    let zeros = number.to_bits().trailing_zeros().min(f64::MANTISSA_DIGITS - 1);
    libm::scalbn(1.0, libm::ilogb(number) + zeros as i32 + 1 - f64::MANTISSA_DIGITS as i32)
}
