//! The parameters of the four algorithms, and each algorithm as a setting of [`Fireworks`].
//!
//! edFWA is FWA with eq. 10, and MFWA is edFWA with local search. dynFWA is FWA with an adaptive
//! amplitude, uniform selection, redrawn keys and no Gaussian sparks.

use nvep_problem::Result;

use super::Fireworks;
use super::amplitude::{Allotment, Amplitude};
use super::local_search::{LocalSearch, Start, WriteBack};
use super::selection::Selection;
use super::sparks::{BoundHandling, Sparks};
use crate::orders::interval::Interval;
use crate::orders::keys::{EPSILON, KEY_MAX, KEY_MIN, KeyRange};
use crate::orders::population::MAX_POPULATION;
use crate::{Parameter, Settings, SolverKind, SolverSpec};

const POPULATION: Parameter =
    Parameter::whole("population", 20, [1, MAX_POPULATION], "number of fireworks, N");
const SPARKS: Parameter = Parameter::whole(
    "sparks",
    10,
    [1, MAX_POPULATION],
    "number of explosion sparks, divided among the fireworks, N_s",
);
const GAUSSIAN_SPARKS: Parameter = Parameter::whole(
    "gaussian_sparks",
    10,
    [0, MAX_POPULATION],
    "number of Gaussian mutation sparks, N_g",
);
const MAX_AMPLITUDE: Parameter =
    Parameter::real("max_amplitude", 1.0, [1e-12, 1e6], "maximum explosion amplitude, A_max");
const MIN_AMPLITUDE: Parameter = Parameter::real(
    "min_amplitude",
    0.001,
    [1e-12, 1e6],
    "the best firework's amplitude at the end of the budget, A_min",
);
const MIN_SPARK_SHARE: Parameter = Parameter::real(
    "min_spark_share",
    0.1,
    [0.0, 1.0],
    "minimum fraction of N_s that a firework gets, a",
);
const MAX_SPARK_SHARE: Parameter = Parameter::real(
    "max_spark_share",
    0.9,
    [0.0, 1.0],
    "maximum fraction of N_s that a firework gets, b",
);
const PICK_PROBABILITY: Parameter = Parameter::real(
    "pick_probability",
    0.5,
    [0.0, 1.0],
    "probability that a spark changes each key",
);
const DRAW_PER_KEY: Parameter = Parameter::whole(
    "draw_per_key",
    0,
    [0, 1],
    "1: each changed key gets its own random number; 0: they share one",
);
const LOCAL_SEARCH_MOVES: Parameter = Parameter::whole(
    "local_search_moves",
    1,
    [0, 1_000_000],
    "number of local search moves tried in each generation",
);
const WRITE_BACK: Parameter = Parameter::whole(
    "write_back",
    1,
    [0, 1],
    "1: an order that local search improved replaces the firework's keys (the paper's eq. 9)",
);
const LOCAL_SEARCH_START: Parameter = Parameter::whole(
    "local_search_start",
    0,
    [0, 2],
    "where local search starts; 0: the best firework; 1: the run's best order; 2: the best new spark",
);
const WRITE_INVERSE: Parameter = Parameter::whole(
    "write_inverse",
    0,
    [0, 1],
    "1: write back the inverse permutation, which is wrong; only for testing the effect",
);
const GROWTH: Parameter = Parameter::real(
    "amplitude_growth",
    1.2,
    [1.0, 100.0],
    "multiplies the best firework's amplitude after an improvement",
);
const SHRINKAGE: Parameter = Parameter::real(
    "amplitude_shrinkage",
    0.9,
    [1e-6, 1.0],
    "multiplies the best firework's amplitude if there was no improvement",
);

/// Describes an algorithm that has `extra_parameters` besides those that all four share.
fn spec(
    name: &'static str,
    about: &'static str,
    extra_parameters: &[Parameter],
    build: fn(&Settings) -> Result<Fireworks>,
) -> SolverSpec {
    let leading = [POPULATION, SPARKS, MAX_AMPLITUDE];
    let trailing = [MIN_SPARK_SHARE, MAX_SPARK_SHARE, PICK_PROBABILITY, EPSILON, KEY_MIN, KEY_MAX];
    SolverSpec::new(
        name,
        about,
        SolverKind::Iterative,
        &[&leading, extra_parameters, &trailing].concat(),
        build,
    )
}

pub(crate) fn fwa() -> SolverSpec {
    spec("fwa", "fireworks algorithm (FWA)", &[GAUSSIAN_SPARKS, DRAW_PER_KEY], build_fwa)
}

pub(crate) fn edfwa() -> SolverSpec {
    spec(
        "edfwa",
        "FWA in which the best firework's amplitude decays exponentially",
        &[MIN_AMPLITUDE, GAUSSIAN_SPARKS, DRAW_PER_KEY],
        build_edfwa,
    )
}

pub(crate) fn mfwa() -> SolverSpec {
    let extra = [
        MIN_AMPLITUDE,
        GAUSSIAN_SPARKS,
        DRAW_PER_KEY,
        LOCAL_SEARCH_MOVES,
        WRITE_BACK,
        LOCAL_SEARCH_START,
        WRITE_INVERSE,
    ];
    spec("mfwa", "memetic FWA, the paper's algorithm: edFWA with local search", &extra, build_mfwa)
}

pub(crate) fn dynfwa() -> SolverSpec {
    let extra = [GROWTH, SHRINKAGE, Parameter { default: 1.0, ..DRAW_PER_KEY }];
    spec(
        "dynfwa",
        "FWA in which the best firework's amplitude adapts (Zheng et al. 2014)",
        &extra,
        build_dynfwa,
    )
}

fn build_fwa(settings: &Settings) -> Result<Fireworks> {
    Ok(Fireworks {
        population: settings.count(&POPULATION),
        gaussian_sparks: settings.count(&GAUSSIAN_SPARKS),
        local_search: LocalSearch::default(),
        range: KeyRange::new(settings)?,
        allotment: Allotment {
            max_amplitude: settings.get(&MAX_AMPLITUDE),
            sparks: settings.get(&SPARKS),
            spark_shares: settings.interval(&MIN_SPARK_SHARE, &MAX_SPARK_SHARE)?,
            epsilon: settings.get(&EPSILON),
        },
        best_amplitude: Amplitude::Shared,
        sparks: Sparks {
            pick_probability: settings.get(&PICK_PROBABILITY),
            draw_per_key: settings.is_on(&DRAW_PER_KEY),
            bound_handling: BoundHandling::Wrap,
        },
        selection: Selection::ByDistance,
    })
}

fn build_edfwa(settings: &Settings) -> Result<Fireworks> {
    let Interval { min, max } = settings.interval(&MIN_AMPLITUDE, &MAX_AMPLITUDE)?;
    Ok(Fireworks { best_amplitude: Amplitude::Decaying { max, min }, ..build_fwa(settings)? })
}

fn build_mfwa(settings: &Settings) -> Result<Fireworks> {
    let start = match settings.count(&LOCAL_SEARCH_START) {
        0 => Start::BestFirework,
        1 => Start::Incumbent,
        _ => Start::BestSpark,
    };
    let write_back = if !settings.is_on(&WRITE_BACK) {
        WriteBack::Never
    } else if settings.is_on(&WRITE_INVERSE) {
        WriteBack::Inverse
    } else {
        WriteBack::Order
    };
    let moves_per_generation = settings.count(&LOCAL_SEARCH_MOVES);
    let local_search = LocalSearch { moves_per_generation, start, write_back };
    Ok(Fireworks { local_search, ..build_edfwa(settings)? })
}

fn build_dynfwa(settings: &Settings) -> Result<Fireworks> {
    let fwa = build_fwa(settings)?;
    Ok(Fireworks {
        gaussian_sparks: 0,
        best_amplitude: Amplitude::Adaptive {
            current: fwa.range.width(),
            growth: settings.get(&GROWTH),
            shrinkage: settings.get(&SHRINKAGE),
            cap: fwa.range.width(),
        },
        sparks: Sparks { bound_handling: BoundHandling::Redraw, ..fwa.sparks },
        selection: Selection::Uniform,
        ..fwa
    })
}
