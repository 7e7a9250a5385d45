//! Recognises and migrates the files of release 0.1.0, whose stores have format 1.
//!
//! That release recorded less about each run, and the items here fill the gaps. It also kept no
//! ledger of the files that it wrote, so the submodules recognise those files by their contents.
//!
//! An edit is noticed only if it makes two files inconsistent. The copy of a fleet is removed only
//! if the experiment shows that the original is elsewhere. Records end at `trace`, whose last entry
//! counts as the evaluation that reached the final distance.

pub(crate) mod fleet_copies;
pub(crate) mod ioh_export;

use nvep_solvers::Clock;

/// The release's records end with the column `trace`.
pub(crate) const COLUMN_COUNT: usize = 9;

/// The release always measured CPU time, and did not say so in the manifest.
pub(crate) fn clock() -> String {
    Clock::Cpu.name().to_owned()
}

/// The release did not record a generated fleet's seed, but a label such as `uniform-8-3` ends
/// with the size and the seed.
pub(crate) fn seed_in_label(label: &str, vehicles: usize) -> Option<u64> {
    let (_, seed) = label.rsplit_once(&format!("-{vehicles}-"))?;
    seed.parse().ok()
}
