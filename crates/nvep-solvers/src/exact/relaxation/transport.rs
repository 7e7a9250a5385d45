//! The preemptive relaxation, as a transportation problem that the network simplex method solves.
//!
//! Each job is a *source*, whose supply is its length. Each *sink* is an interval of time, whose
//! capacity is its duration. A unit of flow gains the job's density at one time in that interval.
//! The sinks are much coarser than the time grid on which the bound is computed.
//!
//! A basic solution is a spanning tree of jobs and sinks. Each sink has a dual *price*. Most jobs run
//! wholly at one sink and are leaves, so a simplex step takes time in proportion to the sinks alone.
//! Nothing here affects the validity of a bound: an error could only make it looser.

use super::density::Density;
use crate::VectorPath;
use crate::exact::jobs::Job;
use crate::run::evaluator::{Spend, Stop};

/// A smaller relative gain may be rounding, and is not worth a simplex step.
const MIN_GAIN: f64 = 1e-11;
/// A stride of this prime visits every job once, and similar jobs far apart.
const STRIDE: u64 = 2_654_435_761;

/// The arc from a node to its parent in the tree.
#[derive(Clone, Copy, Debug, Default)]
struct Arc {
    parent: usize,
    flow: f64,
}

/// The nodes are first the sinks and then the jobs. The last sink is the root.
pub(super) struct Transport<'a> {
    jobs: &'a [Job],
    times: &'a [f64],
    /// The arc of each node.
    arcs: Vec<Arc>,
    prices: Vec<f64>,
    /// For each sink, the number of arcs up to the root.
    depths: Vec<usize>,
}

impl<'a> Transport<'a> {
    /// The basic solution in which the jobs run in the order of `schedule` (the northwest corner rule).
    pub(super) fn new(jobs: &'a [Job], schedule: &[u32], times: &'a [f64]) -> Self {
        let sinks = times.len();
        let mut arcs = vec![Arc::default(); sinks + jobs.len()];
        let (mut sink, mut time) = (0, 0.0);
        for (position, &job) in schedule.iter().enumerate() {
            let (node, mut left) = (sinks + job as usize, jobs[job as usize].length);
            let is_last = position + 1 == schedule.len();
            while let Some(&next_time) = times.get(sink + 1) {
                let capacity = f64::midpoint(times[sink], next_time) - time;
                if left <= capacity && !is_last {
                    break;
                }
                let flow = capacity.clamp(0.0, left);
                arcs[sink] = Arc { parent: node, flow };
                (sink, time, left) = (sink + 1, time + flow, left - flow);
            }
            arcs[node] = Arc { parent: sink, flow: left };
            time += left;
        }
        let mut transport =
            Self { jobs, times, arcs, prices: vec![0.0; sinks], depths: vec![0; sinks] };
        transport.update_prices();
        transport
    }

    /// Makes simplex steps for each job that has a better sink. Returns the sum of their possible
    /// gains, which estimates how far the solution was from the optimum.
    pub(super) fn improve(&mut self, path: VectorPath, spend: &mut Spend<'_>) -> Result<f64, Stop> {
        let (count, mut total_gain) = (self.jobs.len() as u64, 0.0);
        for job in (0..count).map(|index| (index * STRIDE % count) as usize) {
            // A long job needs a step for each of its sinks.
            for _ in self.times {
                spend(self.pricing_steps())?;
                let Some((sink, gain)) = self.better_sink(job, path) else { break };
                total_gain += gain * self.jobs[job].length;
                self.enter_arc(self.times.len() + job, sink);
                self.update_prices();
                spend(2 * self.times.len())?;
            }
        }
        Ok(total_gain)
    }

    /// Each job's greatest density less price, over all sinks. Unlike the basic multipliers, these
    /// are dual feasible even if the simplex method has not finished.
    pub(super) fn multipliers(
        &self,
        path: VectorPath,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<f64>, Stop> {
        let multiplier = |job| {
            spend(self.pricing_steps())?;
            Ok(self.basic_multiplier(job)
                + self.better_sink(job, path).map_or(0.0, |(_, gain)| gain))
        };
        (0..self.jobs.len()).map(multiplier).collect()
    }

    fn pricing_steps(&self) -> usize {
        self.times.len() / 4 + 8
    }

    /// The job's density less the price, at a sink where it runs.
    fn basic_multiplier(&self, job: usize) -> f64 {
        let sink = self.arcs[self.times.len() + job].parent;
        Density::of(&self.jobs[job]).at(self.times[sink]) - self.prices[sink]
    }

    /// The sink at which a unit of the job gains most, with that gain, if there is a gain.
    fn better_sink(&self, job: usize, path: VectorPath) -> Option<(usize, f64)> {
        let (density, multiplier) = (Density::of(&self.jobs[job]), self.basic_multiplier(job));
        let gains = || {
            let gain = |(&time, price)| density.at(time) * (1.0 - MIN_GAIN) - price - multiplier;
            self.times.iter().zip(&self.prices).map(gain)
        };
        // Most jobs have no better sink. Counting is vectorised, and finding the best is not.
        let count = path.run(
            #[inline(always)]
            || gains().filter(|&gain| gain > 0.0).count(),
        );
        (count > 0).then(|| gains().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)))?
    }

    /// Sends flow from `job` to `sink` and back through the tree, until an arc of that cycle is
    /// empty. The new arc replaces the empty one.
    fn enter_arc(&mut self, job: usize, sink: usize) {
        const JOB_SIDE: usize = 0;
        const SINK_SIDE: usize = 1;
        let sinks = self.times.len();
        let loses_flow = |node: usize, side: usize| (node < sinks) == (side == SINK_SIDE);

        // Climb from both ends to their common ancestor, and find the arc that empties first.
        let mut ends = [job, sink];
        let mut depths = [self.depths[self.arcs[job].parent] + 1, self.depths[sink]];
        let (mut leaving, mut leaving_side, mut amount) = (job, JOB_SIDE, f64::INFINITY);
        while ends[JOB_SIDE] != ends[SINK_SIDE] {
            let side = if depths[SINK_SIDE] > depths[JOB_SIDE] { SINK_SIDE } else { JOB_SIDE };
            let Arc { parent, flow } = self.arcs[ends[side]];
            if loses_flow(ends[side], side) && flow < amount {
                (leaving, leaving_side, amount) = (ends[side], side, flow);
            }
            (ends[side], depths[side]) = (parent, depths[side] - 1);
        }

        for (mut node, side) in [(job, JOB_SIDE), (sink, SINK_SIDE)] {
            while node != ends[JOB_SIDE] {
                self.arcs[node].flow += if loses_flow(node, side) { -amount } else { amount };
                node = self.arcs[node].parent;
            }
        }

        // Hang the subtree that was cut off from the new arc, by reversing the arcs up to the cut.
        let (mut node, parent) = if leaving_side == JOB_SIDE { (job, sink) } else { (sink, job) };
        let mut old = std::mem::replace(&mut self.arcs[node], Arc { parent, flow: amount });
        while node != leaving {
            let reversed = Arc { parent: node, flow: old.flow };
            node = old.parent;
            old = std::mem::replace(&mut self.arcs[node], reversed);
        }
    }

    /// Sets the prices and depths from the root down. A job's multiplier is the same at all its sinks.
    fn update_prices(&mut self) {
        const UNKNOWN: usize = usize::MAX;
        let sinks = self.times.len();
        self.depths[..sinks - 1].fill(UNKNOWN);
        let mut pending = Vec::new();
        for mut sink in (0..sinks).rev() {
            while self.depths[sink] == UNKNOWN {
                pending.push(sink);
                sink = self.arcs[self.arcs[sink].parent].parent;
            }
            while let Some(child) = pending.pop() {
                let density = Density::of(&self.jobs[self.arcs[child].parent - sinks]);
                let difference = density.at(self.times[child]) - density.at(self.times[sink]);
                self.prices[child] = self.prices[sink] + difference;
                self.depths[child] = self.depths[sink] + 2;
                sink = child;
            }
        }
    }

    /// Rounds the flows to a schedule. A job with several arcs runs at the first of them where that
    /// keeps the schedule's time closest to the flows' time.
    pub(super) fn schedule(&self) -> Vec<u32> {
        let sinks = self.times.len();
        let sink_and_job = |node: u32| {
            let (node, parent) = (node as usize, self.arcs[node as usize].parent);
            (node.min(parent), node.max(parent) - sinks)
        };
        let mut nodes =
            Vec::from_iter((0..self.arcs.len() as u32).filter(|&node| node as usize != sinks - 1));
        // Within a sink, the priority rule orders the jobs. Positive floats sort as their bits do.
        nodes.sort_by_cached_key(|&node| {
            let (sink, job) = sink_and_job(node);
            let Job { slope, length, .. } = self.jobs[job];
            (sink as u32, (slope * (self.times[sink] + length)).to_bits())
        });
        let mut arcs_left = vec![0u32; self.jobs.len()];
        nodes.iter().for_each(|&node| arcs_left[sink_and_job(node).1] += 1);
        let (mut schedule, mut unused_time) = (Vec::with_capacity(self.jobs.len()), 0.0);
        for node in nodes {
            let (_, job) = sink_and_job(node);
            let (left, length) = (&mut arcs_left[job], self.jobs[job].length);
            unused_time += self.arcs[node as usize].flow;
            if *left == 1 || (*left > 1 && unused_time >= length / 2.0) {
                schedule.push(job as u32);
                (*left, unused_time) = (0, unused_time - length);
            }
            *left = left.saturating_sub(1);
        }
        schedule
    }
}

#[cfg(test)]
mod tests {
    use nvep_problem::Family;

    use super::*;
    use crate::exact::jobs::Jobs;

    /// Feasible flows and feasible prices of equal value are both optimal, by LP duality.
    #[test]
    fn the_flows_and_the_prices_are_optimal() {
        let is_not_optimal = |&seed: &u64| {
            let jobs = Jobs::new(&Family::named("types").unwrap().generate(30, seed).unwrap()).all;
            let step = jobs.iter().map(|job| job.length).sum::<f64>() / 11.0;
            let times = Vec::from_iter((0..12).map(|sink| step * f64::from(sink)));
            let mut transport = Transport::new(&jobs, &Vec::from_iter(0..30), &times);
            while transport.improve(VectorPath::best(), &mut |_| Ok(())).unwrap() > 0.0 {}

            let density = |job: usize, sink: usize| Density::of(&jobs[job]).at(times[sink]);
            let capacity = |sink| if sink % 11 == 0 { step / 2.0 } else { step };
            let (mut primal, mut sizes) = (0.0, Vec::from_iter((0..12).map(capacity)));
            sizes.extend(jobs.iter().map(|job| job.length));
            let surplus = |job| {
                (0..12)
                    .map(|sink| density(job, sink) - transport.prices[sink])
                    .fold(f64::MIN, f64::max)
            };
            let duals = transport.prices.iter().copied().chain((0..30).map(surplus));
            let dual: f64 = duals.zip(&sizes).map(|(dual, size)| dual * size).sum();
            for (node, &Arc { parent, flow }) in
                transport.arcs.iter().enumerate().filter(|(node, _)| *node != 11)
            {
                primal += flow.abs() * density(node.max(parent) - 12, node.min(parent));
                sizes[node] -= flow.abs();
                sizes[parent] -= flow.abs();
            }
            sizes.iter().any(|rest| rest.abs() > 1e-9) || (primal / dual - 1.0).abs() > 1e-9
        };
        assert_eq!(Vec::from_iter((0..100).filter(is_not_optimal)), []);
    }
}
