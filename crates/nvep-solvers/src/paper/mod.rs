//! The solvers of Liu et al. 2018: four fireworks algorithms, H1 to H4, PSO, WWO and TBVLS.

pub(crate) mod constructive;
pub(crate) mod fireworks;
pub(crate) mod pso;
mod schedule;
pub(crate) mod tbvls;
pub(crate) mod wwo;
