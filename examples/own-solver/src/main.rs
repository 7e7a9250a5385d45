//! The whole `nvep` command line, with simulated annealing added from outside.
//!
//!     cargo run --release -p own-solver -- run examples/own-solver/study.toml --out results/annealing
//!     cargo run --release -p own-solver -- report results/annealing

use std::process::ExitCode;

use nvep_core::{Random, Result};
use nvep_solvers::{Evaluator, Parameter, Registry, Solver, SolverKind, SolverSpec, Stop};

const HEAT: Parameter =
    Parameter::real("heat", 0.002, [0.0, 1.0], "typical relative loss accepted at first");

struct Annealing {
    heat: f64,
}

impl Solver for Annealing {
    fn search(&self, evaluator: &mut Evaluator<'_>, random: &mut Random) -> Result<(), Stop> {
        let mut order: Vec<usize> = (0..evaluator.fleet().vehicles()).collect();
        random.shuffle(&mut order);
        let mut distance = evaluator.evaluate(&order)?;
        // The evaluator keeps the best order, and ends the loop through `?` at the budget.
        loop {
            let (one, other) = (random.below(order.len()), random.below(order.len()));
            order.swap(one, other);
            let tried = evaluator.evaluate(&order)?;
            let allowance = self.heat * (1.0 - evaluator.budget_used()) * random.normal().abs();
            if tried >= distance * (1.0 - allowance) {
                distance = tried;
            } else {
                order.swap(one, other);
            }
        }
    }
}

fn main() -> Result<ExitCode> {
    let mut registry = Registry::default();
    let spec = SolverSpec::new(
        "annealing",
        "simulated annealing over swaps",
        SolverKind::Iterative,
        &[HEAT],
        |settings| Ok(Annealing { heat: settings.get(&HEAT) }),
    );
    registry.register(spec)?;
    Ok(nvep_cli::main(&registry))
}
