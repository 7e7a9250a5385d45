//! All that is about Liu et al. 2018: its printed tables, their audit, its claims, and our
//! reproduction of Tables 3 to 11.

mod audit;
mod claims;
mod experiment;
mod printed;
mod published;
mod reproduce;
mod reproduction;

pub use audit::{Audit, Check};
pub use claims::Verdicts;
pub use experiment::paper_experiment;
pub(crate) use experiment::stand_in_remark;
pub use published::Agreement;
pub use reproduce::{Reproduced, reproduce, write_paper};
