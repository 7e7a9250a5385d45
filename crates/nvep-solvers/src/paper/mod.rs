//! The solvers of Liu et al. 2018: four fireworks algorithms, H1 to H4, PSO, WWO and TBVLS.

mod coefficients;
pub(crate) mod constructive;
pub(crate) mod fireworks;
pub(crate) mod pso;
pub(crate) mod tbvls;
pub(crate) mod wwo;
