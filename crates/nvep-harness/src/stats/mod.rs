//! The statistics of a comparison.

mod basics;
mod effects;
mod friedman;
mod hodges_lehmann;
mod noise;
mod rank_sum;
mod wilcoxon;

pub use basics::{holm, mean, mean_interval, median, quantile, ties};
pub use effects::{Effect, main_effects};
pub use friedman::{Friedman, friedman};
pub use hodges_lehmann::{Shift, hodges_lehmann};
pub use noise::Noise;
pub use rank_sum::{RankSum, rank_sum};
pub use wilcoxon::{SignedRank, signed_rank};
