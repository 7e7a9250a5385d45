//! Global-best particle swarm optimisation (PSO) on random keys.
//!
//! The paper only names this algorithm, so the code is a reconstruction. A particle has a position
//! `x`, which is a vector of keys, and a velocity `v`. It is attracted to its personal best
//! position `p` and to the swarm's global best position `g`.

use nvep_problem::Random;

use crate::kernels::UniformTriple;
use crate::orders::keys::{KEY_MAX, KEY_MIN, KeyRange};
use crate::orders::population::{MAX_POPULATION, Population};
use crate::paper::coefficients::LinearSchedule;
use crate::{Cost, Evaluator, Parameter, Solver, SolverKind, SolverSpec, Stop};

const POPULATION: Parameter =
    Parameter::whole("population", 20, [1, MAX_POPULATION], "number of particles");
const INERTIA_START: Parameter = Parameter::real(
    "inertia_start",
    0.9,
    [0.0, 2.0],
    "inertia weight at the start; it changes linearly",
);
const INERTIA_END: Parameter =
    Parameter::real("inertia_end", 0.4, [0.0, 2.0], "inertia weight at the end of the budget");
const COGNITIVE: Parameter = Parameter::real(
    "cognitive",
    2.0,
    [0.0, 10.0],
    "acceleration towards a particle's own best position, c1",
);
const SOCIAL: Parameter = Parameter::real(
    "social",
    2.0,
    [0.0, 10.0],
    "acceleration towards the swarm's best position, c2",
);
const MAX_SPEED: Parameter = Parameter::real(
    "max_speed",
    1.0,
    [1e-6, 100.0],
    "maximum velocity, as a multiple of key_max - key_min",
);

pub(crate) fn spec() -> SolverSpec {
    let parameters =
        [POPULATION, INERTIA_START, INERTIA_END, COGNITIVE, SOCIAL, MAX_SPEED, KEY_MIN, KEY_MAX];
    SolverSpec::new(
        "pso",
        "particle swarm optimisation (reconstruction)",
        SolverKind::Iterative,
        &parameters,
        |settings| {
            let range = KeyRange::new(settings)?;
            Ok(Pso {
                population: settings.count(&POPULATION),
                inertia: LinearSchedule {
                    start: settings.get(&INERTIA_START),
                    end: settings.get(&INERTIA_END),
                },
                cognitive: settings.get(&COGNITIVE),
                social: settings.get(&SOCIAL),
                max_speed: settings.get(&MAX_SPEED) * range.width(),
                range,
            })
        },
    )
}

struct Pso {
    population: usize,
    /// `w`.
    inertia: LinearSchedule,
    /// `c1`.
    cognitive: f64,
    /// `c2`.
    social: f64,
    /// `v_max`.
    max_speed: f64,
    range: KeyRange,
}

/// The state of a run. Every buffer has one row per particle and one column per key.
struct Swarm {
    /// `x`.
    positions: Population,
    /// `v`.
    velocities: Vec<f64>,
    /// `p`.
    personal_bests: Population,
    /// `g`, repeated in every row so that one vectorised loop moves the whole swarm.
    global_best: Vec<f64>,
    global_best_distance: f64,
    /// The random bits of the current iteration.
    random_bits: Vec<u64>,
}

impl Solver for Pso {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let mut positions =
            Population::with_capacity(self.population, evaluator.fleet().vehicles());
        positions.add_random(self.population, self.range, evaluator, random)?;
        let mut swarm = Swarm::at_rest(positions);
        loop {
            swarm.update_global_best(evaluator.best_distance());
            self.move_particles(&mut swarm, evaluator, random);
            swarm.positions.evaluate(evaluator)?;
            swarm.update_personal_bests();
        }
    }

    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        // A `Swarm` has five buffers of 8-byte numbers.
        Cost::of_random_keys(vehicles, evaluations, 5 * self.population)
    }
}

impl Pso {
    /// Updates the velocity and the position of every key of every particle:
    ///
    /// ```text
    /// v = w·v + c1·r1·(p − x) + c2·r2·(g − x), limited to ±v_max
    /// x = x + v, or a random key if that is outside the range
    /// ```
    fn move_particles(&self, swarm: &mut Swarm, evaluator: &Evaluator<'_>, random: &mut Random) {
        let inertia = self.inertia.at(evaluator.budget_used());
        swarm.random_bits.fill_with(|| random.bits());
        let Self { cognitive, social, max_speed, range, .. } = *self;
        let states = swarm.positions.all_keys_mut().iter_mut().zip(&mut swarm.velocities);
        let attractors = swarm.personal_bests.all_keys().iter().zip(&swarm.global_best);
        let keys = states.zip(attractors).zip(&swarm.random_bits);
        evaluator.vector_path().run(
            #[inline(always)]
            move || {
                for (((x, v), (p, g)), &bits) in keys {
                    let UniformTriple { r1, r2, reset } = UniformTriple::from_bits(bits);
                    let attraction = cognitive * r1 * (p - *x) + social * r2 * (g - *x);
                    *v = (inertia * *v + attraction).clamp(-max_speed, max_speed);
                    *x = range.reset_if_outside(*x + *v, reset);
                }
            },
        );
    }
}

impl Swarm {
    /// A swarm with zero velocities at `positions`, which are already evaluated.
    fn at_rest(positions: Population) -> Self {
        let keys = positions.all_keys().len();
        Self {
            personal_bests: positions.clone(),
            positions,
            velocities: vec![0.0; keys],
            global_best: vec![0.0; keys],
            global_best_distance: f64::NEG_INFINITY,
            random_bits: vec![0; keys],
        }
    }

    /// Sets `p = x` for each particle whose position is better than its personal best.
    fn update_personal_bests(&mut self) {
        for particle in 0..self.positions.len() {
            self.personal_bests.replace_if_better(particle, &self.positions, particle);
        }
    }

    /// Sets `g` to the best `p`, if the run's `best_distance` has increased.
    fn update_global_best(&mut self, best_distance: f64) {
        if best_distance > self.global_best_distance {
            let best = self.personal_bests.keys(self.personal_bests.best());
            self.global_best.chunks_exact_mut(best.len()).for_each(|row| row.copy_from_slice(best));
            self.global_best_distance = best_distance;
        }
    }
}
