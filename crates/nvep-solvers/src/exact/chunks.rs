//! Summaries of neighbouring jobs, so that a large set is measured and split without reading it all.

use std::ops::Range;

use super::chord::Shape;
use super::jobs::{Job, Sum, greater, lesser};

/// A set of jobs as half-open ranges of their indices, ascending and apart.
pub(super) type Runs = [(u32, u32)];

pub(super) fn size(runs: &Runs) -> u32 {
    runs.iter().map(|(start, end)| end - start).sum()
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Chunk {
    pub(super) length: Sum,
    pub(super) shortest: f64,
    pub(super) longest: f64,
    pub(super) flattest: f64,
    pub(super) steepest: f64,
}

impl Chunk {
    fn of(job: &Job) -> Self {
        let Job { length, slope, .. } = *job;
        Self {
            length: Sum::of(length),
            shortest: length,
            longest: length,
            flattest: slope,
            steepest: slope,
        }
    }

    fn followed_by(mut self, later: Self) -> Self {
        self.length.join(later.length);
        Self {
            shortest: lesser(self.shortest, later.shortest),
            longest: greater(self.longest, later.longest),
            steepest: later.steepest,
            ..self
        }
    }
}

/// Jobs in index order, with a summary of each aligned group of them whose size is a power of two.
#[derive(Debug)]
pub(super) struct Chunks<'a> {
    pub(super) jobs: &'a [Job],
    /// The smallest chunks hold two to this power of jobs.
    bits: u32,
    /// The smallest chunks, then their pairs, and so on.
    tiers: Vec<Vec<Chunk>>,
}

/// What a walk over jobs offers its visitor.
pub(super) enum Stretch<'a> {
    /// If the visitor declines it, its halves are offered, and at last its jobs.
    Chunk(&'a Chunk),
    /// No more than the smallest chunks hold. They cannot be declined.
    Jobs(&'a [Job]),
}

impl<'a> Chunks<'a> {
    pub(super) fn new(jobs: &'a [Job]) -> Self {
        Self::of_size(jobs, 32)
    }

    /// `size` is that of the smallest chunks: a power of two, up to 64. Only speed depends on it.
    pub(super) fn of_size(jobs: &'a [Job], size: usize) -> Self {
        let smallest = jobs
            .chunks_exact(size)
            .filter_map(|jobs| jobs.iter().map(Chunk::of).reduce(Chunk::followed_by));
        let pairs = |tier: &Vec<Chunk>| {
            (tier.len() > 1)
                .then(|| tier.chunks_exact(2).map(|pair| pair[0].followed_by(pair[1])).collect())
        };
        Self {
            jobs,
            bits: size.ilog2(),
            tiers: std::iter::successors(Some(smallest.collect()), pairs).collect(),
        }
    }

    /// The jobs of a chunk, if it is one of the smallest.
    #[inline]
    pub(super) fn jobs_of_smallest(&self, indices: &Range<u32>) -> Option<&'a [Job]> {
        (indices.len() == 1 << self.bits)
            .then(|| &self.jobs[indices.start as usize..indices.end as usize])
    }

    #[inline(always)]
    fn chunk(&self, first: u32, bits: u32) -> Stretch<'_> {
        Stretch::Chunk(&self.tiers[(bits - self.bits) as usize][(first >> bits) as usize])
    }

    /// Offers the jobs from `start` up to `end`, in the largest chunks that `visit` accepts.
    #[inline(always)]
    pub(super) fn walk(
        &self,
        mut start: u32,
        end: u32,
        mut visit: impl FnMut(Range<u32>, Stretch<'_>) -> bool,
    ) {
        if start < end && (end - start) >> self.bits == 0 {
            visit(start..end, Stretch::Jobs(&self.jobs[start as usize..end as usize]));
            return;
        }
        while start < end {
            let mut sizes =
                (self.bits..start.trailing_zeros().min((end - start).ilog2()) + 1).rev();
            start = match sizes
                .find(|&bits| visit(start..start + (1 << bits), self.chunk(start, bits)))
            {
                Some(bits) => start + (1 << bits),
                None => {
                    let stop = end.min(((start >> self.bits) + 1) << self.bits);
                    visit(start..stop, Stretch::Jobs(&self.jobs[start as usize..stop as usize]));
                    stop
                }
            };
        }
    }

    /// The same from the end.
    #[inline(always)]
    pub(super) fn walk_back(
        &self,
        start: u32,
        mut end: u32,
        mut visit: impl FnMut(Range<u32>, Stretch<'_>) -> bool,
    ) {
        if (end - start) >> self.bits == 0 {
            visit(start..end, Stretch::Jobs(&self.jobs[start as usize..end as usize]));
            return;
        }
        while start < end {
            let mut sizes = (self.bits..end.trailing_zeros().min((end - start).ilog2()) + 1).rev();
            end = match sizes
                .find(|&bits| visit(end - (1 << bits)..end, self.chunk(end - (1 << bits), bits)))
            {
                Some(bits) => end - (1 << bits),
                None => {
                    let stop = start.max((end - 1) >> self.bits << self.bits);
                    visit(stop..end, Stretch::Jobs(&self.jobs[stop as usize..end as usize]));
                    stop
                }
            };
        }
    }

    /// The shape of a set that is not empty.
    pub(super) fn shape(&self, runs: &Runs) -> Shape {
        let (mut length, mut longest) = (Sum::default(), 0.0);
        for &(start, end) in runs {
            self.walk(
                start,
                end,
                #[inline(always)]
                |_, stretch| {
                    match stretch {
                        Stretch::Chunk(chunk) => {
                            length.join(chunk.length);
                            longest = greater(longest, chunk.longest);
                        }
                        Stretch::Jobs(jobs) => {
                            for job in jobs {
                                length.add(job.length);
                                longest = greater(longest, job.length);
                            }
                        }
                    }
                    true
                },
            );
        }
        let ratio = |job: u32| 1.0 / self.jobs[job as usize].slope;
        Shape {
            length: length.value(),
            longest,
            least_ratio: ratio(runs[runs.len() - 1].1 - 1),
            greatest_ratio: ratio(runs[0].0),
        }
    }
}
