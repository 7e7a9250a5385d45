//! The hot loops, on vector (SIMD) instructions that are chosen at run time.
//!
//! Every kernel has a fixed number of lanes and a fixed order of correctly rounded operations, so
//! all instruction sets give the same bits. Each kernel's tests compare it with a plain loop.
//!
//! | type | computes | for |
//! | --- | --- | --- |
//! | [`Scorer`] | the orders and distances of rows of random keys | fireworks, PSO, WWO |
//! | [`Roulette`] | selection by eq. 8 | fireworks |
//! | [`UniformTriple`] | three random numbers from one draw | PSO |
//! | [`BufferedRandom`] | random steps that stay within the key range | WWO |
//! | [`OrderScorer`] | the distances of rows of vehicle indices | Python solvers |

mod buckets;
mod buffered_random;
mod orders;
mod path;
pub(crate) mod probe;
mod rank;
mod roulette;
mod score;
mod uniform_triple;

pub(crate) use buffered_random::BufferedRandom;
pub use orders::OrderScorer;
pub use path::VectorPath;
pub(crate) use roulette::Roulette;
pub(crate) use score::Scorer;
pub(crate) use uniform_triple::UniformTriple;
