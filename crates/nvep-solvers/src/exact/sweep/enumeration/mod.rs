//! Builds the graph in *waves*. A wave is all the sets of one size, and the largest come first.
//!
//! A set is larger than its sides, so its window is complete when its wave comes. The sets of a wave
//! can be split in parallel, and their jobs can be forgotten afterwards. The search's table of sets
//! keeps all jobs, which would take too much memory here.
//!
//! [`Enumeration::split_next_wave`] is one turn of the main loop:
//!
//! 1. The [`WaveSplitter`] splits each set of the wave.
//! 2. The sides are registered in the [`WaveQueue`], for later waves.
//! 3. The wave's nodes and edges are appended to the graph.

mod packed;
mod queue;
mod wave_splitter;

use std::sync::{Mutex, PoisonError};

use queue::{Partition, Wave, WaveQueue, partition_of};
use wave_splitter::{SplitResults, WaveSplitter};

use super::graph::{Edge, SetGraph, SetNode};
use crate::exact::splitting::{CandidateCache, JobRange, SegmentTree, SetRef, Splitter, Window};
use crate::exact::threads::Workers;
use crate::run::evaluator::{Spend, Stop};

#[derive(Debug)]
pub(crate) struct Enumeration<'a> {
    tree: &'a SegmentTree<'a>,
    /// Until [`finish`](Self::finish), an edge refers to each side by its index in its wave.
    graph: SetGraph,
    /// For each edge, the sizes of its sides, which identify their waves.
    side_sizes: Vec<[u32; 2]>,
    /// For each size, the id of the first set in its wave.
    first_ids: Vec<u32>,
    queue: WaveQueue,
    candidate_cache: CandidateCache,
    splitters: Vec<Splitter>,
    /// The steps for each set in the last wave, as an estimate for the next.
    steps_per_set: usize,
}

impl<'a> Enumeration<'a> {
    /// Queues the set of all jobs, of which there must be at least two.
    pub(crate) fn new(tree: &'a SegmentTree<'a>, workers: &Workers) -> Self {
        let size = tree.jobs.len() as u32;
        let mut queue = WaveQueue::new(workers.per_thread(Partition::default));
        let (candidate_cache, mut packed_jobs) = (CandidateCache::default(), Vec::new());
        let (all, _) = WaveSplitter { tree, queue: &queue, candidate_cache: &candidate_cache }
            .look_up(&[JobRange { start: 0, end: size }], &mut packed_jobs);
        let partition = &mut queue.partitions[partition_of(size, workers.threads)];
        all.register(&packed_jobs, Window::at(0.0), partition);
        Self {
            tree,
            graph: SetGraph::default(),
            side_sizes: Vec::new(),
            first_ids: vec![0; size as usize + 1],
            queue,
            candidate_cache,
            splitters: workers.per_thread(Splitter::default),
            steps_per_set: 0,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.graph.bytes()
            + size_of_val(&self.side_sizes[..])
            + self.queue.bytes()
            + self.candidate_cache.bytes()
    }

    /// Returns the steps that the wave took, or `None` if no wave is left.
    pub(crate) fn split_next_wave(
        &mut self,
        workers: &Workers,
        spend: &mut Spend<'_>,
    ) -> Result<Option<usize>, Stop> {
        let Some((size, wave)) = self.queue.pop_largest() else { return Ok(None) };
        self.first_ids[size as usize] = self.graph.nodes.len() as u32;
        let results = self.split_sets(size, &wave, workers, spend)?;
        let sides = self.register_sides(&results, workers, spend)?;
        self.extend_graph(results, sides);
        let splitting_steps: usize =
            self.splitters.iter_mut().map(|splitter| std::mem::take(&mut splitter.steps)).sum();
        let steps = splitting_steps + 256 * wave.sets.len() + 8 * wave.packed_jobs.len();
        self.steps_per_set = steps / wave.sets.len();
        Ok(Some(steps))
    }

    fn split_sets(
        &mut self,
        size: u32,
        wave: &Wave,
        workers: &Workers,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<SplitResults>, Stop> {
        const STEPS_PER_TASK: usize = 1 << 13;
        let steps = wave.sets.len() * self.steps_per_set;
        let task_count = (steps / STEPS_PER_TASK).clamp(1, 32 * workers.threads);
        let tasks: Vec<_> = wave.sets.chunks(wave.sets.len().div_ceil(task_count)).collect();
        let wave_splitter = WaveSplitter {
            tree: self.tree,
            queue: &self.queue,
            candidate_cache: &self.candidate_cache,
        };
        workers.map(&tasks, steps, &mut self.splitters, spend, |sets, splitter| {
            let (mut results, mut ranges) = (SplitResults::default(), Vec::new());
            for set in *sets {
                packed::unpack(&wave.packed_jobs[set.packed.clone()], &mut ranges);
                wave_splitter.split(set, &ranges, size, splitter, &mut results);
            }
            results
        })
    }

    /// For each partition of the queue, the references to its sides, in the order of their edges.
    fn register_sides(
        &mut self,
        all_results: &[SplitResults],
        workers: &Workers,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<Vec<SetRef>>, Stop> {
        let steps = 128 * all_results.iter().map(|results| results.edges.len()).sum::<usize>();
        let tasks: Vec<_> = self.queue.partitions.iter_mut().map(Mutex::new).enumerate().collect();
        workers.map(
            &tasks,
            steps,
            &mut workers.per_thread(|| ()),
            spend,
            |(index, partition), ()| {
                let mut partition = partition.lock().unwrap_or_else(PoisonError::into_inner);
                let mut registered = Vec::new();
                for results in all_results {
                    for edge in &results.edges {
                        let windows = [edge.window, edge.window.delayed(edge.pivot_end)];
                        for (side, window) in edge.sides.iter().zip(windows) {
                            if partition_of(side.size(), tasks.len()) == *index {
                                registered.push(side.register(
                                    &results.packed_jobs,
                                    window,
                                    &mut partition,
                                ));
                            }
                        }
                    }
                }
                registered
            },
        )
    }

    fn extend_graph(&mut self, all_results: Vec<SplitResults>, sides: Vec<Vec<SetRef>>) {
        let mut taken = vec![0; sides.len()];
        let mut next_side = |size: u32| {
            let partition = partition_of(size, sides.len());
            taken[partition] += 1;
            sides[partition][taken[partition] - 1]
        };
        for results in all_results {
            let offset = self.graph.edges.len() as u32;
            for (node, sorted_count) in results.nodes {
                self.candidate_cache.record_sort(self.tree.jobs, node.pivot, sorted_count);
                let edges = offset + node.edges.start..offset + node.edges.end;
                self.graph.nodes.push(SetNode { edges, ..node });
            }
            for edge in results.edges {
                let sizes = edge.sides.map(|side| side.size());
                let sides = sizes.map(&mut next_side);
                self.graph.edges.push(Edge {
                    window: edge.window,
                    sides,
                    pivot_end: edge.pivot_end,
                });
                self.side_sizes.push(sizes);
            }
        }
    }

    /// The graph, once no wave is left. Each side's index in its wave becomes its id.
    pub(crate) fn finish(mut self) -> SetGraph {
        let sides = self.graph.edges.iter_mut().flat_map(|edge| &mut edge.sides);
        for (side, &size) in sides.zip(self.side_sizes.as_flattened()) {
            if let SetRef::Stored(index) = side {
                *index += self.first_ids[size as usize];
            }
        }
        self.graph
    }
}
