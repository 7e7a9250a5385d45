//! The exact solver's targets, through the command line, as medians over five seeds.

mod common;

use common::{Measured, median, nvep};
use serde::Deserialize;

const SEEDS: std::ops::RangeInclusive<u64> = 1..=5;
const HARD: [&str; 3] = ["concurrent --noise 0.2", "power --gamma 1.5", "power --gamma 1.05"];
const EASY: [&str; 2] = ["uniform", "lognormal --sigma 0.1"];
const LADDER: [usize; 9] = [300, 400, 500, 700, 1000, 1400, 2000, 2800, 4000];

#[derive(Deserialize)]
struct Answer {
    optimal: bool,
    gap: f64,
    seconds: f64,
    ending: String,
}

fn solve(family: &str, vehicles: usize, seed: u64, limit: u32) -> (Answer, Measured) {
    let folder = tempfile::tempdir().unwrap();
    nvep(
        folder.path(),
        &format!("generate {family} --vehicles {vehicles} --seed {seed} --out fleet.csv"),
    );
    let process = nvep(folder.path(), &format!("solve fleet.csv --json --time-limit {limit}"));
    (serde_json::from_str(&process.output).unwrap(), process)
}

/// Prints a row of five solves, and returns how many were proved.
fn row(family: &str, vehicles: usize, limit: u32) -> usize {
    let runs: Vec<_> = SEEDS.map(|seed| solve(family, vehicles, seed, limit)).collect();
    let greatest =
        |value: fn(&(Answer, Measured)) -> f64| runs.iter().map(value).fold(0.0, f64::max);
    let proved = runs.iter().filter(|run| run.0.optimal).count();
    let full = runs.iter().filter(|run| run.0.ending == "memory_limit").count();
    let (solver, whole) =
        (median(runs.iter().map(|run| run.0.seconds)), greatest(|run| run.1.seconds));
    let (memory, gap) = (greatest(|run| run.1.mebibytes), greatest(|run| 100.0 * run.0.gap));
    println!(
        "| {family} | {vehicles} | {proved} | {full} | {solver:.3} | {whole:.2} | {memory:.0} | {gap:.3} |"
    );
    proved
}

fn heading(title: &str) {
    println!(
        "\n{title}\n\n| family | n | proved | out of memory | median solver s | slowest process s | peak MiB | worst gap % |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
}

fn main() {
    heading("Proofs");
    let targets = [(EASY[0], 1_000_000), (EASY[1], 10_000), (EASY[1], 100_000)];
    for (family, vehicles) in targets.into_iter().chain(HARD.map(|family| (family, 100))) {
        row(family, vehicles, 60);
    }
    heading("Certified gaps at a limit of 10 s");
    for family in EASY.into_iter().chain(HARD) {
        row(family, 1000, 10);
    }
    heading("Ever larger fleets at a limit of 60 s, until most seeds fail");
    for family in HARD {
        LADDER.into_iter().all(|vehicles| row(family, vehicles, 60) > SEEDS.count() / 2);
    }
}
