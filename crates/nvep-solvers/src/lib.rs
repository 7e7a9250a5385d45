//! Solvers for the N-vehicle exploration problem.
//!
//! [`solve`] finds the best order and proves it optimal. If time runs out, it gives an upper bound:
//!
//! ```
//! use nvep_problem::Fleet;
//! use nvep_solvers::{Options, solve};
//!
//! let fleet = Fleet::new([(12.0, 2.0), (4.0, 1.0), (30.0, 6.0)])?;
//! let best = solve(&fleet, &Options::default())?;
//! assert!(best.optimal);
//! assert_eq!(best.order, [2, 0, 1]);
//! # Ok::<(), nvep_problem::Error>(())
//! ```
//!
//! Every solver, the paper's included, is in the [`Registry`]:
//!
//! ```
//! # use nvep_solvers::{Options, Registry};
//! # let fleet = nvep_problem::Family::named("uniform")?.generate(10, 1)?;
//! let mfwa = Registry::default().get("mfwa")?.configure([("population", 10.0)])?;
//! let outcome = mfwa.run(&fleet, &Options::default().seed(7).evaluations(2_000))?;
//! assert_eq!(outcome.evaluations, 2_000);
//! # Ok::<(), nvep_problem::Error>(())
//! ```
//!
//! To add your own, implement [`Solver`] and [register](Registry::register) it.

mod baselines;
mod exact;
mod kernels;
mod orders;
mod paper;
mod registry;
mod run;

pub use exact::{TOLERANCE, solve};
pub use kernels::VectorPath;
#[doc(hidden)]
pub use kernels::{OrderScorer, probe::KernelProbe};
pub use registry::Registry;
#[doc(hidden)]
pub use run::clock::{Clock, Stopwatch};
pub use run::evaluator::{Evaluator, Stop};
#[doc(hidden)]
pub use run::external::ExternalRun;
pub use run::options::{Options, Progress};
pub use run::outcome::{Ending, Improvement, Outcome};
pub use run::parameter::{Parameter, Settings};
pub use run::solver::{Configured, Cost, Solver, SolverKind, SolverSpec};
