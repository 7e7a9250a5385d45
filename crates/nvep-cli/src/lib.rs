//! The `nvep` command line. Call [`main`] with your own registry to get it with your own solvers.

mod commands;
mod console;

use std::process::ExitCode;

use clap::Parser;
use commands::Command;
use nvep_core::ErrorKind;
use nvep_solvers::Registry;

/// Solves the N-vehicle exploration problem (airplane refueling), and compares its solvers.
#[derive(Parser)]
#[command(name = "nvep", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  nvep generate uniform --vehicles 50 > fleet.csv
  nvep solve fleet.csv
  nvep reproduce
  nvep run study.toml --out results/study && nvep report results/study

Results go to stdout, progress and notes to stderr.
The exit code is 0 on success, 2 for bad usage or input, and 1 otherwise.";

/// Runs the command in the process's arguments, with the solvers of `registry`.
pub fn main(registry: &Registry) -> ExitCode {
    match Arguments::parse().command.execute(registry) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::say(&format!("error: {error}"));
            ExitCode::from(if error.kind() == ErrorKind::Input { 2 } else { 1 })
        }
    }
}
