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
mod rounds;
mod state;
mod survey;
mod terms;
mod upward;
mod waves;

pub(super) use state::{Round, Sweep};
pub(super) use survey::Survey;
