//! The `nvep` binary.

fn main() -> std::process::ExitCode {
    nvep_cli::main(&nvep_solvers::Registry::default())
}
