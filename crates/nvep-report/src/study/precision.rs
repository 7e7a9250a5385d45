//! How many digits each of a study's numbers is shown with. CSV files keep all the digits.
//!
//! A mean is rounded to the first digit of its standard error, or to the second if the first is 1
//! or 2. A distance has at most five digits. The means and deviations on one instance have the
//! decimals of the most precise mean.

use nvep_harness::summary::{RunSet, Summary};

use crate::render::table::{Cell, Format};

const MAX_GAP_DECIMALS: u8 = 3;
const MAX_RATIO_DECIMALS: u8 = 4;

/// Timings vary by several percent, so they get two digits.
pub(super) const SECONDS: Format = Format::Compact(2);

/// The standard error of the mean distance. A single run counts as exact.
fn standard_error(runs: &RunSet) -> f64 {
    runs.sampling_error().map_or(0.0, |error| error.standard_error())
}

/// The standard error of the mean of independent values with these `errors`.
fn error_of_mean(errors: impl Iterator<Item = f64>) -> f64 {
    let squares: Vec<f64> =
        errors.filter(|error| error.is_finite()).map(|error| error * error).collect();
    squares.iter().sum::<f64>().sqrt() / squares.len().max(1) as f64
}

/// The format of a gap that has no sampling error: three significant digits.
pub(super) fn exact_gap_format(gap: f64) -> Format {
    Format::decimals_for(if gap == 0.0 { 1.0 } else { 0.03 * gap }, MAX_GAP_DECIMALS)
}

/// The format of `gap`, which is the mean gap of `solver` over `instances`.
pub(super) fn mean_gap_format(
    summary: &Summary,
    solver: usize,
    instances: &[usize],
    gap: f64,
) -> Format {
    let error = error_of_mean(instances.iter().filter_map(|&instance| {
        let runs = summary.solvers[solver].get(instance)?;
        Some(
            100.0 * runs.deviation
                / summary.references[instance].distance
                / (runs.gaps.len() as f64).sqrt(),
        )
    }));
    if error > 0.0 { Format::decimals_for(error, MAX_GAP_DECIMALS) } else { exact_gap_format(gap) }
}

/// The format of the mean ratio of the distances of `solver` to those of `baseline`.
pub(super) fn ratio_format(
    summary: &Summary,
    solver: usize,
    baseline: usize,
    instances: &[usize],
) -> Format {
    let error = error_of_mean(instances.iter().filter_map(|&instance| {
        let (runs, base) =
            (summary.solvers[solver].get(instance)?, summary.solvers[baseline].get(instance)?);
        Some(
            libm::hypot(standard_error(runs), standard_error(base) * runs.mean / base.mean)
                / base.mean,
        )
    }));
    Format::decimals_for(error, MAX_RATIO_DECIMALS)
}

/// The percentage of successful runs. It needs a decimal only if there are more than 100 `runs`.
pub(super) fn success_cell(share: f64, runs: usize) -> Cell {
    Cell::number(100.0 * share, Format::Decimals((runs > 100).into()))
}

#[derive(Clone, Copy)]
pub(super) struct MeanFormats {
    pub(super) mean: Format,
    pub(super) deviation: Format,
}

/// All means and deviations on one instance have the same decimals: those that the most precise
/// mean supports.
pub(super) fn distance_formats(summary: &Summary, instance: usize) -> MeanFormats {
    let sets = || summary.solvers.iter().filter_map(|solver| solver.get(instance));
    let best = sets().map(|runs| runs.mean).fold(0.0, f64::max);
    let error = sets().map(standard_error).reduce(f64::min).unwrap_or(0.0);
    let (mean, deviation) = match Format::for_estimate(best, error) {
        Format::RoundedWhole(_) => (Format::WHOLE, Format::WHOLE),
        decimals @ Format::Nonzero(_) => (decimals, decimals),
        scientific => (scientific, Format::Scientific(2)),
    };
    MeanFormats { mean, deviation }
}

/// The formats of the mean gap of `runs`, and of their `deviation` in percent. The gaps on one
/// instance can differ a thousandfold, so each has its own digits, and at least two.
pub(super) fn gap_formats(runs: &RunSet, deviation: f64) -> MeanFormats {
    let (gap, error) = (runs.gap(), deviation / (runs.gaps.len() as f64).sqrt());
    let format = match gap {
        0.0 => Format::WHOLE,
        ..0.001 => Format::Compact(2),
        // No more than three digits.
        _ => Format::for_estimate(gap, error.max(0.03 * libm::exp10(libm::log10(gap).floor()))),
    };
    MeanFormats {
        mean: format,
        deviation: if let Format::RoundedWhole(_) = format { Format::WHOLE } else { format },
    }
}
