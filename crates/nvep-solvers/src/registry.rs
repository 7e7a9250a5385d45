//! Solvers by name.

use std::sync::Arc;

use nvep_problem::message::unknown_name;
use nvep_problem::{Error, Result};

use crate::baselines::{annealing, controls, genetic, iterated_local_search};
use crate::paper::{constructive, fireworks, pso, tbvls, wwo};
use crate::{SolverSpec, exact};

/// Solvers by name. The default registry holds all built-in solvers.
///
/// ```
/// let registry = nvep_solvers::Registry::default();
/// assert_eq!(registry.get("mfwa")?.parameter("population")?.default, 20.0);
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Registry {
    specs: Vec<SolverSpec>,
    /// The built-in solvers that a user's solver may replace. Their names were free in release
    /// 0.1.1, so existing programs may use them.
    replaceable: Vec<&'static str>,
}

impl Default for Registry {
    fn default() -> Self {
        let mut specs = vec![
            exact::spec(),
            exact::subset::spec(),
            fireworks::fwa(),
            fireworks::dynfwa(),
            fireworks::edfwa(),
            fireworks::mfwa(),
            constructive::h1(),
            constructive::h2(),
            constructive::h3(),
            constructive::h4(),
            pso::spec(),
            wwo::spec(),
            tbvls::spec(),
            controls::random(),
            controls::hill(),
            constructive::priority(),
        ];
        // Add a new solver here. Users may have given its name to a solver of their own already.
        let additions = [iterated_local_search::spec(), annealing::spec(), genetic::spec()];
        let replaceable = additions.iter().map(SolverSpec::name).collect();
        specs.extend(additions);
        let with_start = specs.iter().filter(|spec| spec.takes_start).map(SolverSpec::name);
        let with_start: Arc<[&str]> = with_start.collect();
        for spec in &mut specs {
            (spec.is_built_in, spec.solvers_with_start) = (true, with_start.clone());
        }
        Self { specs, replaceable }
    }
}

impl Registry {
    /// Adds a solver. One named `ils`, `sa` or `ga` replaces the built-in solver of that name.
    ///
    /// # Errors
    /// If its name is taken, or a default is outside its own range.
    pub fn register(&mut self, spec: SolverSpec) -> Result<()> {
        self.check_free(spec.name())?;
        spec.parameters().iter().try_for_each(|parameter| parameter.check(parameter.default))?;
        self.specs.retain(|other| other.name() != spec.name());
        self.replaceable.retain(|&name| name != spec.name());
        self.specs.push(spec);
        Ok(())
    }

    /// Refuses a name that a user's solver cannot have. Not part of the public API.
    #[doc(hidden)]
    pub fn check_free(&self, name: &str) -> Result<()> {
        if self.get(name).is_ok() && !self.is_replaceable(name) {
            return Err(Error::input(format!("there is a solver named `{name}` already")));
        }
        Ok(())
    }

    /// Whether `name` is a built-in solver that a user's may replace. Not part of the public API.
    #[doc(hidden)]
    pub fn is_replaceable(&self, name: &str) -> bool {
        self.replaceable.contains(&name)
    }

    /// The solver of that name.
    ///
    /// # Errors
    /// If there is none. The message suggests the most similar name.
    pub fn get(&self, name: &str) -> Result<&SolverSpec> {
        self.iter()
            .find(|spec| spec.name() == name)
            .ok_or_else(|| unknown_name("solver", name, self.iter().map(SolverSpec::name)))
    }

    /// Every solver.
    pub fn iter(&self) -> impl Iterator<Item = &SolverSpec> {
        self.specs.iter()
    }
}
