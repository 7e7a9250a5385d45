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
mod clock;
mod constructive;
mod controls;
mod evaluator;
mod exact;
mod external;
mod fireworks;
mod interval;
mod kernels;
mod keys;
mod moves;
mod objective;
mod options;
mod outcome;
mod parameter;
mod population;
mod probe;
mod pso;
mod registry;
mod schedule;
mod scored_order;
mod shared_run;
mod solver;
mod tbvls;
mod wwo;

#[doc(hidden)]
pub use clock::{Clock, Stopwatch};
pub use evaluator::{Evaluator, Stop};
pub use exact::{TOLERANCE, solve};
#[doc(hidden)]
pub use external::ExternalRun;
#[doc(hidden)]
pub use kernels::OrderScorer;
pub use kernels::VectorPath;
pub use options::{Options, Progress};
pub use outcome::{Ending, Improvement, Outcome};
pub use parameter::{Parameter, Settings};
#[doc(hidden)]
pub use probe::KernelProbe;
pub use registry::Registry;
pub use solver::{Configured, Cost, Solver, SolverKind, SolverSpec};
