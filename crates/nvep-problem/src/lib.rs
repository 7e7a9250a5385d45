//! The N-vehicle exploration problem, also called airplane refueling.
//!
//! Vehicles set out together, hand over their fuel and stop one by one, so that the last gets as
//! far as possible and all return. An *order* lists the vehicles from the first to stop to the
//! one that goes farthest. In Rust it holds 0-based indices; files and the command line use
//! 1-based rows.
//!
//! This crate defines the problem, and reads no files. A [`Fleet`] gives the distance of an order,
//! a [`Plan`] says what each vehicle does, and a [`Family`] generates random fleets. A [`Suite`] is a
//! fixed set of fleets with proved optima.
//!
//! ```
//! use nvep_problem::Fleet;
//!
//! let fleet = Fleet::new([(12.0, 2.0), (4.0, 1.0)])?; // (fuel, consumption)
//! assert_eq!(fleet.distance(&[0, 1])?, (12.0 / 3.0 + 4.0 / 1.0) / 2.0);
//! # Ok::<(), nvep_problem::Error>(())
//! ```

#[doc(hidden)]
pub mod distributions;
mod error;
mod family;
mod fleet;
#[doc(hidden)]
pub mod message;
mod plan;
mod random;
mod suite;
#[doc(hidden)]
pub mod wording;

#[doc(hidden)]
pub use error::Reason;
pub use error::{Error, ErrorKind, Result};
pub use family::Family;
pub use fleet::Fleet;
#[doc(hidden)]
pub use fleet::{check_size, check_vehicle};
pub use plan::{Plan, PlanStep, Trip};
pub use random::Random;
pub use suite::{Suite, SuiteInstance};
