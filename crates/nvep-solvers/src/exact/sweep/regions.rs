//! Finds the start times that are worth a finer layer, from the largest set down.
//!
//! The *regret* of an edge is how far its bound is below the best bound of its set. A schedule whose
//! regrets add up to more than the gap cannot beat the incumbent. So each set passes samples of its
//! start times to the sides of its edges, and drops those whose total regret is too large.
//!
//! Regrets are only sampled. That is safe, because layers give valid bounds wherever they are placed.

use super::edge_bounds::BatchBuffers;
use super::graph::{Edge, SetNode};
use super::grid::cell_width_in_bits;
use super::layer::BATCH;
use super::regret::{self, Sample};
use super::state::{Region, Sweep};
use crate::exact::splitting::{SetRef, Window};
use crate::run::evaluator::{Spend, Stop};

/// The state of one pass down the graph.
struct RegretPass<'a> {
    sweep: &'a Sweep<'a>,
    max_regret: f64,
    /// For each set, the samples that it has received from larger sets.
    received: Vec<Vec<Sample>>,
    /// The samples of the current region, and their start times.
    samples: Vec<Sample>,
    starts: Vec<f64>,
    /// For each edge in turn, its bounds at the samples in its window.
    edge_bounds: Vec<f64>,
    /// The highest of those bounds at each sample.
    best_bounds: Vec<f64>,
    /// Successive samples at which the current edge stays below `max_regret`.
    interval: Vec<Sample>,
    buffers: BatchBuffers,
}

impl Sweep<'_> {
    /// The regions that a schedule can reach within `max_regret`, largest set first. Each region has
    /// about `sample_count` samples, which are no closer than the knots of `level`.
    pub(crate) fn promising_regions(
        &self,
        max_regret: f64,
        sample_count: u64,
        level: u32,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<Region>, Stop> {
        let cell_width = cell_width_in_bits(level);
        let mut pass = RegretPass {
            sweep: self,
            max_regret,
            received: vec![Vec::new(); self.graph.nodes.len()],
            samples: Vec::new(),
            starts: Vec::new(),
            edge_bounds: Vec::new(),
            best_bounds: Vec::new(),
            interval: Vec::new(),
            buffers: BatchBuffers::new(),
        };
        pass.received[0].push(Sample::new(0.0, 0.0));
        let (mut regions, mut edge_ends) = (Vec::new(), Vec::new());
        for (node, set) in self.graph.nodes.iter().zip(0..) {
            let mut received = std::mem::take(&mut pass.received[set as usize]);
            let total_width = regret::sort_and_merge(&mut received);
            let max_hole = (total_width / (2 * sample_count)).max(4 * cell_width);
            let mut rest = &mut received[..];
            // Each cluster of samples becomes one region.
            while let Some(cluster) = regret::take_cluster(&mut rest, max_hole) {
                let (first, last) = (cluster[0], cluster[cluster.len() - 1]);
                let window = Window { earliest: first.start, latest: last.start };
                regions.push(Region { set, window });

                // The regret jumps where an edge's window ends, so those times are sampled too.
                let edges = self.graph.edges_of(node).iter();
                let ends = edges.flat_map(|edge| [edge.window.earliest, edge.window.latest]);
                edge_ends.clear();
                edge_ends.extend(ends.filter(|&end| window.contains(end)));
                edge_ends.sort_unstable_by(f64::total_cmp);
                let spacing = (regret::log_distance(&first, &last) / sample_count).max(cell_width);
                let hull = regret::lower_hull(cluster, spacing);
                regret::resample(hull, &edge_ends, spacing, &mut pass.samples);
                spend(pass.propagate(node))?;
            }
        }
        Ok(regions)
    }
}

impl RegretPass<'_> {
    /// Passes the current samples to the sides of each edge. Returns the steps that it took.
    fn propagate(&mut self, node: &SetNode) -> usize {
        self.bound_edges(node);
        let (edges, max_regret) = (self.sweep.graph.edges_of(node), self.max_regret);
        let mut bounds = self.edge_bounds.iter();
        for edge in edges {
            let mut previous: Option<Sample> = None;
            for (index, bound) in edge.window.indices_in(&self.starts).zip(&mut bounds) {
                // `max` turns the NaN of two infinite bounds into no regret.
                let regret =
                    self.samples[index].regret + (self.best_bounds[index] - bound).max(0.0);
                let sample = Sample::new(self.starts[index], regret);
                match (previous.replace(sample), sample.regret < max_regret) {
                    (Some(before), true) if before.regret >= max_regret => {
                        self.interval.extend([sample.crossing(before, max_regret), sample])
                    }
                    (_, true) => self.interval.push(sample),
                    (Some(before), false) if before.regret < max_regret => {
                        self.interval.push(before.crossing(sample, max_regret));
                        send_to_sides(&mut self.interval, edge, &mut self.received);
                    }
                    _ => {}
                }
            }
            send_to_sides(&mut self.interval, edge, &mut self.received);
        }
        16 * self.edge_bounds.len() + 8 * edges.len()
    }

    /// Fills `edge_bounds` and `best_bounds` for the current samples.
    fn bound_edges(&mut self, node: &SetNode) {
        self.starts.clear();
        self.starts.extend(self.samples.iter().map(|sample| sample.start));
        self.best_bounds.clear();
        self.best_bounds.resize(self.starts.len(), 0.0);
        self.edge_bounds.clear();
        for edge in self.sweep.graph.edges_of(node) {
            let (allowed, first) = (edge.window.indices_in(&self.starts), self.edge_bounds.len());
            for starts in self.starts[allowed.clone()].chunks(BATCH) {
                let bounds = self.sweep.edge_bounds(node, edge, starts, &mut self.buffers);
                self.edge_bounds.extend_from_slice(bounds);
            }
            for (best, &bound) in
                self.best_bounds[allowed].iter_mut().zip(&self.edge_bounds[first..])
            {
                *best = best.max(bound);
            }
        }
    }
}

/// Sends the samples of an `interval` to both sides of an edge, and empties the interval.
fn send_to_sides(interval: &mut Vec<Sample>, edge: &Edge, received: &mut [Vec<Sample>]) {
    let Some(last) = interval.last() else { return };
    for (side, delay) in edge.delays() {
        if let SetRef::Stored(side) = side {
            let delayed = |sample: &Sample| Sample {
                start: sample.start + delay,
                interval_end: last.start + delay,
                ..*sample
            };
            received[side as usize].extend(interval.iter().map(delayed));
        }
    }
    interval.clear();
}
