//! The hot loops, on vector instructions chosen at run time.
//!
//! Every kernel has a fixed number of lanes and a fixed order of correctly rounded operations, so
//! all instruction sets give the same bits.

mod buckets;
mod draws;
mod lookahead;
mod orders;
mod path;
pub(crate) mod probe;
mod rank;
mod roulette;
mod score;

pub(crate) use draws::Units;
pub(crate) use lookahead::Lookahead;
pub use orders::OrderScorer;
pub use path::VectorPath;
pub(crate) use roulette::Roulette;
pub(crate) use score::Scorer;
