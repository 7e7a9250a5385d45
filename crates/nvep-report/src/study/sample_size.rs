//! Whether a study has enough runs and instances for its tests to be significant at all.
//!
//! A rank test has a smallest p-value, which it gives when one solver wins every comparison. If that
//! is not significant after Holm's correction, "same" says nothing about the solvers. The correction
//! multiplies a p-value by up to the number of tests, depending on the other tests' results. So a
//! sample is large enough only if its smallest p-value is significant with that largest factor.

use nvep_harness::Experiment;
use nvep_harness::protocol::SolverEntry;
use nvep_problem::message::count_of;

use super::determinism::Determinism;
use super::pairs::{Outcome, OutcomeCounts, Pair, SIGNIFICANCE_LEVEL, TestFamily};

/// What a solver brings to a test over runs.
#[derive(Clone, Copy, Debug)]
pub(super) enum SampleSize {
    /// The one result of a deterministic solver.
    Constant,
    Runs(usize),
}

impl SampleSize {
    pub(super) fn new(determinism: Determinism, runs: usize) -> Self {
        if determinism.is_deterministic() { Self::Constant } else { Self::Runs(runs) }
    }

    fn runs(self) -> Option<usize> {
        if let Self::Runs(runs) = self { Some(runs) } else { None }
    }
}

/// Warnings that an experiment has too few runs or instances for its report's tests. Not part of
/// the public API.
pub fn sample_size_warnings(experiment: &Experiment) -> Vec<String> {
    let protocol = experiment.protocol();
    let size =
        |entry: &SolverEntry| SampleSize::new(Determinism::of_entry(entry, protocol), entry.runs);
    let sizes: Vec<SampleSize> = protocol.solvers.iter().map(size).collect();
    // The report chooses the baseline. A stochastic baseline has the most tests.
    let baseline = sizes.iter().position(|size| size.runs().is_some()).unwrap_or(0);
    let (family, instances) =
        (TestFamily::over_instances(sizes.len(), baseline, false), protocol.instances.len());
    let runs = too_few_runs(&sizes, family.over_runs(instances), &[]);
    runs.into_iter().chain(too_few_instances(instances, family.pairs().len())).collect()
}

/// A warning if none of `tests` can be significant, even with a win on every instance.
pub(super) fn too_few_instances(instances: usize, tests: usize) -> Option<String> {
    let is_enough =
        |&count: &usize| smallest_signed_rank_p(count) * (tests as f64) < SIGNIFICANCE_LEVEL;
    let needed = (0..).find(is_enough).filter(|&needed| needed > instances)?;
    Some(format!(
        "there are too few instances for any test over instances to be significant: with {}, at \
         least {needed} instances are needed, not {instances}",
        count_of(tests, "test")
    ))
}

/// A warning if some tests over runs can miss even the largest possible difference.
///
/// `counts` has the outcomes of each of [`TestFamily::pairs`], or is empty before the runs. A pair
/// that differed significantly on every instance gives no warning.
pub(super) fn too_few_runs(
    sizes: &[SampleSize],
    family: TestFamily,
    counts: &[OutcomeCounts],
) -> Option<String> {
    let pairs = family.pairs();
    let best_case = best_p_values(sizes, &pairs, 0);
    let is_weak = |&index: &usize| {
        is_insignificant(&best_case[index])
            && counts.get(index).is_none_or(|counts| counts.of(Outcome::Same) > 0)
    };
    let weak: Vec<Pair> = (0..pairs.len()).filter(is_weak).map(|index| pairs[index]).collect();
    let fewest = weak
        .iter()
        .flat_map(|pair| [pair.solver, pair.rival])
        .filter_map(|solver| sizes[solver].runs())
        .min()?;
    let runs_needed = |family: TestFamily| {
        let pairs = family.pairs();
        (fewest..).find(|&runs| !best_p_values(sizes, &pairs, runs).iter().any(is_insignificant))
    };
    let needed = runs_needed(family)?;
    let alternative = match runs_needed(TestFamily { against_baseline: true, ..family })? {
        fewer if fewer < needed => {
            format!(
                ", or {fewer} runs if the solvers are tested against only one of them, the baseline"
            )
        }
        _ => String::new(),
    };
    // Ties can make a family smaller than planned, and so a test significant after all.
    let any_was_significant = counts.iter().zip(&best_case).any(|(counts, p)| {
        p.is_some() && counts.of(Outcome::Better) + counts.of(Outcome::Worse) > 0
    });
    let all = best_case.iter().flatten().count();
    let tests = match (all, weak.len() == all && !any_was_significant) {
        (1, true) => "the test on an instance cannot be significant".to_owned(),
        (_, true) => format!("none of the {all} tests on an instance can be significant"),
        (_, false) => format!(
            "{} of the {} on an instance can give \"not significant\" even if one solver is \
             better in every run",
            weak.len(),
            count_of(all, "test")
        ),
    };
    Some(format!(
        "there are too few runs: with {}, {tests}; the tests over runs need at least {needed} \
         runs{alternative}",
        count_of(fewest, "run")
    ))
}

fn is_insignificant(corrected_p: &Option<f64>) -> bool {
    corrected_p.is_some_and(|p| p >= SIGNIFICANCE_LEVEL)
}

/// Each pair's smallest p-value times the number of tests, if every stochastic solver had at least
/// `min_runs` runs. Two constants are compared without a test.
fn best_p_values(sizes: &[SampleSize], pairs: &[Pair], min_runs: usize) -> Vec<Option<f64>> {
    let runs = |solver: usize| sizes[solver].runs().map(|runs| runs.max(min_runs));
    let smallest_p = |pair: &Pair| match (runs(pair.solver), runs(pair.rival)) {
        (Some(m), Some(n)) => Some(smallest_rank_sum_p(m, n)),
        (m, n) => m.or(n).map(smallest_signed_rank_p),
    };
    let smallest: Vec<Option<f64>> = pairs.iter().map(smallest_p).collect();
    let tests = smallest.iter().flatten().count() as f64;
    smallest.iter().map(|p| p.map(|p| p * tests)).collect()
}

/// Two of the 2ⁿ assignments of signs are the most extreme.
fn smallest_signed_rank_p(count: usize) -> f64 {
    2.0 / libm::exp2(count as f64)
}

/// Without ties, two of the C(m + n, m) ways to divide the runs are the most extreme.
fn smallest_rank_sum_p(m: usize, n: usize) -> f64 {
    let ways =
        (0..m.min(n)).fold(1.0, |ways, index| ways * (m + n - index) as f64 / (index + 1) as f64);
    2.0 / ways
}
