//! The solver interface: what a solver implements, how it is described, and how it is run.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use nvep_problem::message::unknown_name;
use nvep_problem::wording::Interface;
use nvep_problem::{Error, Fleet, Random, Result};

use crate::{Evaluator, Options, Outcome, Parameter, Settings, Stop};

/// A search for a good order.
///
/// This solver keeps the best of random orders:
///
/// ```
/// use nvep_problem::{Family, Random};
/// use nvep_solvers::{Evaluator, Options, Solver, SolverKind, SolverSpec, Stop};
///
/// struct Shuffle;
///
/// impl Solver for Shuffle {
///     fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
///         let mut order = Vec::from_iter(0..evaluator.fleet().vehicles());
///         loop {
///             random.shuffle(&mut order);
///             evaluator.evaluate(&order)?;
///         }
///     }
/// }
///
/// let spec = SolverSpec::new("shuffle", "random orders", SolverKind::Iterative, &[], |_| Ok(Shuffle));
/// let fleet = Family::named("uniform")?.generate(8, 1)?;
/// let outcome = spec.configure([])?.run(&fleet, &Options::default().evaluations(100))?;
/// assert_eq!(outcome.evaluations, 100);
/// # Ok::<(), nvep_problem::Error>(())
/// ```
pub trait Solver: Send + Sync {
    /// Searches until it is done, or until the evaluator returns [`Stop`]; propagate that with `?`.
    /// The result is the best order that was evaluated. All randomness must come from `random`.
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop>;

    /// A rough estimate of time and memory, so that users are warned before a very long run.
    fn cost(&self, vehicles: f64, evaluations: f64) -> Cost {
        Cost::new(vehicles * evaluations, 0.0)
    }
}

/// The rough cost of one run.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    steps: f64,
    bytes: f64,
}

impl Cost {
    /// A step is the work on one vehicle in one evaluation, about 2 ns.
    pub fn new(steps: f64, bytes: f64) -> Self {
        Self { steps, bytes }
    }

    /// The cost of a solver that decodes random keys, and stores `rows` vectors of them.
    pub(crate) fn of_random_keys(vehicles: f64, evaluations: f64, rows: usize) -> Self {
        const STEPS_PER_KEY: f64 = 5.0;
        Self::new(
            STEPS_PER_KEY * vehicles * evaluations,
            (rows * size_of::<f64>()) as f64 * vehicles,
        )
    }
}

/// How a solver ends, and whether its seed matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverKind {
    /// Stochastic, and runs until the budget is used.
    Iterative,
    /// Stochastic, with its own stopping criterion. A budget is optional.
    SelfStopping,
    /// Ignores the seed and runs to completion. Experiments run it once, with no budget.
    Deterministic,
}

type Build = dyn Fn(&Settings) -> Result<Box<dyn Solver>> + Send + Sync;

/// A solver's name and parameters, and the way to build it.
#[derive(Clone)]
pub struct SolverSpec {
    name: &'static str,
    about: &'static str,
    kind: SolverKind,
    parameters: Vec<Parameter>,
    pub(crate) takes_start: bool,
    /// The built-in solvers that take a start order, which an error suggests.
    pub(crate) solvers_with_start: Arc<[&'static str]>,
    reads_fleet: bool,
    pub(crate) is_built_in: bool,
    build: Arc<Build>,
}

impl SolverSpec {
    /// Describes a solver. `build` gets values that are in range, and may refuse a combination.
    pub fn new<S: Solver + 'static>(
        name: &'static str,
        about: &'static str,
        kind: SolverKind,
        parameters: &[Parameter],
        build: impl Fn(&Settings) -> Result<S> + Send + Sync + 'static,
    ) -> Self {
        let build =
            Arc::new(move |settings: &Settings| Ok(Box::new(build(settings)?) as Box<dyn Solver>));
        Self {
            name,
            about,
            kind,
            parameters: parameters.to_vec(),
            takes_start: false,
            solvers_with_start: Arc::default(),
            reads_fleet: false,
            is_built_in: false,
            build,
        }
    }

    /// Declares that the solver begins at [`Evaluator::start_order`] if there is one. Other solvers
    /// refuse [`Options::start`], so that a start order is never ignored.
    #[must_use]
    pub fn taking_start(self) -> Self {
        Self { takes_start: true, ..self }
    }

    /// Declares that the solver uses fuel and consumption for more than evaluating orders.
    pub(crate) fn reading_fleet(self) -> Self {
        Self { reads_fleet: true, ..self }
    }

    /// Whether a built-in solver knows more than the objective. Not part of the public API.
    #[doc(hidden)]
    pub fn reads_fleet(&self) -> bool {
        self.reads_fleet || self.kind == SolverKind::Deterministic
    }

    /// Its name in experiment files and on the command line.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does, in a line.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// How it ends.
    pub fn kind(&self) -> SolverKind {
        self.kind
    }

    /// Whether the solver comes with nvep. Not part of the public API.
    #[doc(hidden)]
    pub fn is_built_in(&self) -> bool {
        self.is_built_in
    }

    /// Its parameters.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The parameter of that name.
    ///
    /// # Errors
    /// If there is none.
    pub fn parameter(&self, name: &str) -> Result<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name).ok_or_else(|| {
            unknown_name(
                &format!("{} parameter", self.name),
                name,
                self.parameters.iter().map(|parameter| parameter.name),
            )
        })
    }

    /// The solver with `values` in place of its defaults.
    ///
    /// # Errors
    /// If a name is unknown, or a value or the combination is invalid.
    pub fn configure<'a>(
        &self,
        values: impl IntoIterator<Item = (&'a str, f64)>,
    ) -> Result<Configured> {
        let mut all: BTreeMap<_, _> =
            self.parameters.iter().map(|parameter| (parameter.name, parameter.default)).collect();
        for (name, value) in values {
            let parameter = self.parameter(name)?;
            parameter.check(value)?;
            all.insert(parameter.name, value);
        }
        let settings = Settings(all);
        Ok(Configured { spec: self.clone(), solver: (self.build)(&settings)?.into(), settings })
    }
}

impl fmt::Debug for SolverSpec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("SolverSpec").field("name", &self.name).finish_non_exhaustive()
    }
}

/// A solver with valid settings, ready to run.
#[derive(Clone)]
pub struct Configured {
    spec: SolverSpec,
    settings: Settings,
    solver: Arc<dyn Solver>,
}

impl Configured {
    /// Its description.
    pub fn spec(&self) -> &SolverSpec {
        &self.spec
    }

    /// The value of every parameter.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    fn budget(&self, options: &Options) -> u64 {
        let default = if self.spec.kind == SolverKind::Iterative {
            Options::USUAL_EVALUATIONS
        } else {
            Options::UNLIMITED
        };
        options.evaluations.unwrap_or(default)
    }

    /// Refuses options under which only an interrupt could end a run.
    ///
    /// # Errors
    /// If the solver has no stopping criterion, no budget and no time limit.
    pub fn check_ends(&self, options: &Options) -> Result<()> {
        let is_unlimited =
            self.budget(options) == Options::UNLIMITED && options.time_limit.is_none();
        if is_unlimited && self.spec.kind == SolverKind::Iterative {
            let name = self.spec.name;
            return Err(Error::input(format!(
                "{name} has no stopping criterion, so unlimited evaluations need a time limit"
            )));
        }
        Ok(())
    }

    /// Checks a run before it starts, and returns a warning if it may take minutes or more.
    ///
    /// # Errors
    /// If the budget is 0, the gap is not a fraction, or the run would not fit in the memory limit.
    pub fn forecast(&self, vehicles: usize, options: &Options) -> Result<Option<String>> {
        const MIB: f64 = 1024.0 * 1024.0;
        let (name, budget) = (self.spec.name, self.budget(options));
        if budget == 0 {
            return Err(Error::input("the budget must be at least 1 evaluation"));
        }
        if !(0.0..1.0).contains(&options.gap) {
            return Err(Error::input(format!(
                "the gap must be a fraction from 0 to below 1, but is {}; for 1%, write 0.01",
                options.gap
            )));
        }
        let cost = self.solver.cost(vehicles as f64, budget as f64);
        if cost.bytes > options.memory_limit as f64 {
            let raise = match Interface::current() {
                Interface::Command => "raise --memory-limit, or ",
                Interface::Experiment => "",
                _ => "raise `memory_limit`, which is in bytes, such as 2e9 for 2 GB, or ",
            };
            return Err(Error::input(format!(
                "{name} on {vehicles} vehicles needs at least {:.1} MiB, which is more than the \
                 memory limit of {:.1} MiB; {raise}choose other parameters or another solver",
                (10.0 * cost.bytes / MIB).ceil() / 10.0,
                options.memory_limit as f64 / MIB
            )));
        }
        let span = match self.estimated_seconds(vehicles, options) {
            ..30.0 => return Ok(None),
            ..3600.0 => "minutes",
            ..86_400.0 => "hours",
            _ => "days or more",
        };
        Ok(Some(format!(
            "{name} on {vehicles} vehicles is slow: about {:.0e} steps, which may take {span} unless a limit on time or evaluations ends it",
            cost.steps
        )))
    }

    /// A rough estimate of the CPU time of a run. Not part of the public API.
    #[doc(hidden)]
    pub fn estimated_seconds(&self, vehicles: usize, options: &Options) -> f64 {
        const STEPS_PER_SECOND: f64 = 5e8;
        let cost = self.solver.cost(vehicles as f64, self.budget(options) as f64);
        let limit = options.time_limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
        limit.min(cost.steps / STEPS_PER_SECOND)
    }

    fn check_start(&self, fleet: &Fleet, options: &Options) -> Result<()> {
        let Some(start) = &options.start else { return Ok(()) };
        if !self.spec.takes_start {
            let others = match self.spec.solvers_with_start.split_last() {
                Some((last, others)) => format!("; {} and {last} do", others.join(", ")),
                None => String::new(),
            };
            return Err(Error::input(format!("{} takes no start order{others}", self.spec.name)));
        }
        fleet
            .distance(start)
            .map(drop)
            .map_err(|cause| Error::input(format!("the start is invalid: {cause}")))
    }

    /// Runs the solver once.
    ///
    /// # Errors
    /// As for [`forecast`](Self::forecast), if the start order cannot be used, or if the solver evaluates no order or an invalid one.
    pub fn run(&self, fleet: &Fleet, options: &Options) -> Result<Outcome> {
        self.forecast(fleet.vehicles(), options)?;
        self.check_start(fleet, options)?;
        let mut evaluator = Evaluator::new(fleet, self.budget(options), options);
        // The evaluator records why the run ended, even if the solver ignored `Stop`.
        let _ = self.solver.search(&mut evaluator, &mut Random::new(options.seed));
        evaluator.finish().map_err(|cause| {
            Error::failure(format!("the solver {} is faulty: {cause}", self.spec.name))
        })
    }
}

impl fmt::Debug for Configured {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Configured").field(&self.spec.name).field(&self.settings).finish()
    }
}
