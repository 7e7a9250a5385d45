//! The hot loops, on vector instructions chosen at run time.
//!
//! Every kernel has a fixed number of lanes and a fixed order of operations, and fuses none, so
//! all instruction sets give the same bits.

mod path;
pub(crate) mod probe;
mod rank;
mod score;
mod spread;

pub use path::VectorPath;
pub(crate) use score::Scorer;
pub(crate) use spread::Spread;

/// How many of the ascending `values` are at most `limit`.
#[inline]
pub(crate) fn count_at_most(values: &[f32], limit: f32) -> usize {
    values.partition_point(|&value| value <= limit)
}
