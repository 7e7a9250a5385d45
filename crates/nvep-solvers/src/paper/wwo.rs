//! Water wave optimisation (WWO, Zheng 2015) on random keys.
//!
//! The paper only names this algorithm, so the code is a reconstruction. A wave is a vector of keys
//! `x` with a distance `f(x)`, a wavelength `λ` and a height `h`. There are three operators:
//!
//! - *Propagation* is a random step, whose size is proportional to the wavelength.
//! - *Breaking* is a local search around a new best wave.
//! - *Refraction* restarts a wave that has failed to improve `h_max` times in a row.
//!
//! In the formulas, `L` is the width of the key range and `x*` is the best wave so far. Every
//! operator replaces a key that leaves the range with a random key.

use nvep_problem::Random;
use nvep_problem::distributions::Draw;

use crate::kernels::BufferedRandom;
use crate::orders::interval::Interval;
use crate::orders::keys::{EPSILON, KEY_MAX, KEY_MIN, KeyRange};
use crate::orders::population::{MAX_POPULATION, Population};
use crate::paper::coefficients::LinearSchedule;
use crate::{Cost, Evaluator, Parameter, Solver, SolverKind, SolverSpec, Stop};

const POPULATION: Parameter =
    Parameter::whole("population", 10, [1, MAX_POPULATION], "number of waves");
const MAX_HEIGHT: Parameter = Parameter::whole(
    "max_height",
    12,
    [1, 1_000_000],
    "number of steps without improvement before a wave refracts, h_max",
);
const WAVELENGTH: Parameter =
    Parameter::real("wavelength", 0.5, [1e-9, 100.0], "wavelength at the start, lambda");
const REDUCTION: Parameter = Parameter::real(
    "wavelength_reduction",
    1.0026,
    [1.0, 10.0],
    "wavelength reduction coefficient, alpha",
);
const BREAKING_START: Parameter =
    Parameter::real("breaking_start", 0.25, [0.0, 10.0], "breaking coefficient at the start, beta");
const BREAKING_END: Parameter = Parameter::real(
    "breaking_end",
    0.001,
    [0.0, 10.0],
    "breaking coefficient at the end of the budget",
);
const MAX_SOLITARY: Parameter = Parameter::whole(
    "max_solitary_waves",
    12,
    [1, MAX_POPULATION],
    "maximum number of solitary waves, k_max; never more than n/2",
);

pub(crate) fn spec() -> SolverSpec {
    let parameters = [
        POPULATION,
        MAX_HEIGHT,
        WAVELENGTH,
        REDUCTION,
        BREAKING_START,
        BREAKING_END,
        MAX_SOLITARY,
        EPSILON,
        KEY_MIN,
        KEY_MAX,
    ];
    SolverSpec::new(
        "wwo",
        "water wave optimisation (reconstruction)",
        SolverKind::Iterative,
        &parameters,
        |settings| {
            Ok(Wwo {
                population: settings.count(&POPULATION),
                max_height: settings.count(&MAX_HEIGHT),
                initial_wavelength: settings.get(&WAVELENGTH),
                log_reduction: libm::log(settings.get(&REDUCTION)),
                breaking: LinearSchedule {
                    start: settings.get(&BREAKING_START),
                    end: settings.get(&BREAKING_END),
                },
                max_solitary_waves: settings.count(&MAX_SOLITARY),
                epsilon: settings.get(&EPSILON),
                range: KeyRange::new(settings)?,
            })
        },
    )
}

struct Wwo {
    population: usize,
    /// `h_max`.
    max_height: usize,
    initial_wavelength: f64,
    /// `ln α`.
    log_reduction: f64,
    /// `β`.
    breaking: LinearSchedule,
    /// `k_max`.
    max_solitary_waves: usize,
    epsilon: f64,
    range: KeyRange,
}

/// The state of a run.
struct Waves {
    /// `x` and `f(x)` of each wave.
    current: Population,
    /// `h` of each wave.
    heights: Vec<usize>,
    /// `λ` of each wave.
    wavelengths: Vec<f64>,
    /// `x*`, as the only member. It is a copy because refraction can make any wave worse.
    best: Population,
    /// The result of this generation's propagation, for each wave.
    propagated: Population,
    /// Scratch space for propagation: `λ·L` for each key of each wave.
    max_steps: Vec<f64>,
    /// Scratch space for the results of breaking and refraction.
    trials: Population,
}

impl Solver for Wwo {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let mut waves = self.initialise(evaluator, random)?;
        let random = &mut BufferedRandom::new(random, evaluator.vector_path());
        loop {
            self.propagate(&mut waves, evaluator, random)?;
            for wave in 0..self.population {
                if waves.current.replace_if_better(wave, &waves.propagated, wave) {
                    waves.heights[wave] = self.max_height;
                    if waves.current.distances[wave] > waves.best.distances[0] {
                        self.break_wave(&mut waves, wave, evaluator, random)?;
                    }
                } else {
                    waves.heights[wave] -= 1;
                    if waves.heights[wave] == 0 {
                        self.refract(&mut waves, wave, evaluator, random)?;
                    }
                }
                waves.best.replace_if_better(0, &waves.current, wave);
            }
            self.reduce_wavelengths(&mut waves);
        }
    }

    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        // `Waves` has three buffers with a row per wave, and `trials`.
        Cost::of_random_keys(vehicles, evaluations, 3 * self.population + self.max_solitary_waves)
    }
}

impl Wwo {
    /// Draws and evaluates the first waves.
    fn initialise(
        &self,
        evaluator: &mut Evaluator<'_>,
        random: &mut Random,
    ) -> Result<Waves, Stop> {
        let vehicles = evaluator.fleet().vehicles();
        let mut current = Population::with_capacity(self.population, vehicles);
        current.add_random(self.population, self.range, evaluator, random)?;
        let mut best = Population::with_capacity(1, vehicles);
        best.push_from(&current, current.best());
        Ok(Waves {
            propagated: current.clone(),
            current,
            heights: vec![self.max_height; self.population],
            wavelengths: vec![self.initial_wavelength; self.population],
            best,
            max_steps: vec![0.0; self.population * vehicles],
            trials: Population::with_capacity(self.max_solitary_waves, vehicles),
        })
    }

    /// Propagation: evaluates `x + U(−1, 1)·λ·L` for every wave, with a separate draw per key.
    fn propagate(
        &self,
        waves: &mut Waves,
        evaluator: &mut Evaluator<'_>,
        random: &mut BufferedRandom<'_>,
    ) -> Result<(), Stop> {
        let rows = waves.max_steps.chunks_exact_mut(waves.current.vehicles());
        for (row, wavelength) in rows.zip(&waves.wavelengths) {
            row.fill(wavelength * self.range.width());
        }
        let keys = waves.propagated.all_keys_mut();
        keys.copy_from_slice(waves.current.all_keys());
        random.perturb(keys, &waves.max_steps, self.range.bounds);
        waves.propagated.evaluate(evaluator)
    }

    /// Breaking: makes from 1 to `min(k_max, n/2)` solitary waves, each by adding `N(0, 1)·β·L` to
    /// one random key of `wave`. The best solitary wave replaces `wave` if it is better.
    fn break_wave(
        &self,
        waves: &mut Waves,
        wave: usize,
        evaluator: &mut Evaluator<'_>,
        random: &mut BufferedRandom<'_>,
    ) -> Result<(), Stop> {
        let Waves { current, trials: solitary_waves, .. } = waves;
        let vehicles = current.vehicles();
        let deviation = self.breaking.at(evaluator.budget_used()) * self.range.width();
        let count = 1 + random.below(self.max_solitary_waves.min(vehicles / 2));
        solitary_waves.clear();
        for _ in 0..count {
            let key = &mut solitary_waves.push_from(current, wave)[random.below(vehicles)];
            *key = self.range.redraw_if_outside(*key + random.normal() * deviation, random);
        }
        solitary_waves.evaluate(evaluator)?;
        current.replace_if_better(wave, solitary_waves, solitary_waves.best());
        Ok(())
    }

    /// Refraction: replaces `x` with `x' = N((x* + x)/2, |x* − x|/2)`, even if `x'` is worse. The
    /// height returns to `h_max`, and the wavelength becomes `λ·f(x)/f(x')`.
    fn refract(
        &self,
        waves: &mut Waves,
        wave: usize,
        evaluator: &mut Evaluator<'_>,
        random: &mut BufferedRandom<'_>,
    ) -> Result<(), Stop> {
        let Waves { current, best, trials: refracted, .. } = waves;
        refracted.clear();
        for (key, best_key) in refracted.push_from(current, wave).iter_mut().zip(best.keys(0)) {
            let drawn = (best_key + *key) / 2.0 + random.normal() * (best_key - *key).abs() / 2.0;
            *key = self.range.redraw_if_outside(drawn, random);
        }
        refracted.evaluate(evaluator)?;
        // Only a fleet without fuel has a distance of zero.
        if current.distances[wave] > 0.0 {
            waves.wavelengths[wave] *= current.distances[wave] / refracted.distances[0];
        }
        current.replace(wave, refracted, 0);
        waves.heights[wave] = self.max_height;
        Ok(())
    }

    /// Multiplies each wavelength by `α^−((f(x) − f_min + ε)/(f_max − f_min + ε))`, so that better
    /// waves take smaller steps.
    fn reduce_wavelengths(&self, waves: &mut Waves) {
        let distances = Interval::spanning(&waves.current.distances);
        for (wavelength, distance) in waves.wavelengths.iter_mut().zip(&waves.current.distances) {
            *wavelength *= libm::exp(
                -self.log_reduction * (distance - distances.min + self.epsilon)
                    / (distances.width() + self.epsilon),
            );
        }
    }
}
