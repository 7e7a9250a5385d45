//! Divides a set of jobs into the jobs before a *pivot* and the jobs after it.
//!
//! The search and the sweep both solve a set by trying its *splits*. Each split leaves two smaller
//! sets, its *sides*, which can be solved independently. Splitting takes three steps:
//!
//! 1. [`choose_pivot`] picks the pivot. Every job with a higher index follows it.
//! 2. [`Splitter::find_splits`] sorts the other jobs, the *candidates*, by their thresholds. The jobs
//!    before the pivot are a prefix of that list, and each prefix is possible only in one [`Window`]
//!    of the set's start times.
//! 3. [`Splitter::build_sides`] lists the jobs on the two sides of one split.
//!
//! A set is stored as [`JobRanges`]. Two structures only save time: the [`SegmentTree`] summarises
//! neighbouring jobs, and the [`CandidateCache`] keeps sorted candidates for the common pivots.
//!
//! The pivot does not depend on the set's start, and is near the middle. That keeps the recursion
//! shallow, and lets all start times share the same sets. Sets are compared by their members, never
//! by a hash alone. If no lines cross after a set's start, the theorem puts its jobs in sorted
//! order. Neighbouring jobs whose thresholds differ by less than the shortest of them are on one
//! side, and count as one candidate.

mod candidates;
mod job_set;
mod pivot;
mod segment_tree;
mod splitter;
mod window;

pub(crate) use candidates::CandidateCache;
#[cfg(test)]
pub(crate) use candidates::SortedCandidates;
pub(crate) use job_set::{AFTER, BEFORE, JobRange, JobRanges, SetRef, set_size, table_hash};
pub(crate) use pivot::choose_pivot;
pub(crate) use segment_tree::SegmentTree;
pub(crate) use splitter::{Split, Splitter};
pub(crate) use window::Window;
