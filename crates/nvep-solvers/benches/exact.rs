//! The exact solver's targets, as medians over five seeds. Each solve has a process of its own, so
//! that its peak memory can be read.

#[path = "../tests/common/hard.rs"]
mod hard;

use std::ops::RangeInclusive;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use hard::{HARD, hard_fleet, random_hard_fleet};
use nvep_problem::Family;
use nvep_solvers::{Ending, Options, solve};

const SEEDS: RangeInclusive<u64> = 1..=5;
const CHAINS: [&str; 4] = ["power 1.05", "power 1.5", "concurrent 0", "a = b − 5"];
const RANDOM: &str = "random kinds";
const TWO_CURVES: &str = "two curves over 6 decades";
/// In place of a time limit, this means Ctrl-C after 2.5 s.
const CTRL_C: u64 = 0;
/// The solve of a random fleet is interrupted at this gap, since only the worst gap is a target.
const SMALL_GAP: f64 = 1e-5;

#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    gap: f64,
    mebibytes: f64,
    is_out_of_memory: bool,
}

/// Zero where the system does not say.
fn peak_mebibytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    peak.unwrap_or(0.0) / 1024.0
}

fn solve_and_print(family: &str, numbers: &[String]) {
    let [vehicles, seed, threads, limit] =
        std::array::from_fn(|at| numbers[at].parse::<u64>().unwrap());
    let fleet = match family {
        RANDOM => random_hard_fleet(vehicles as usize, seed),
        file if file.ends_with(".csv") => {
            let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fleets");
            nvep_files::FleetReader::default().open(folder.join(file)).unwrap().fleet
        }
        _ => hard_fleet(family, vehicles as usize, seed),
    };
    let flag = Arc::new(AtomicBool::new(false));
    let mut options = Options::default().threads(threads as usize).interrupt(flag.clone());
    if limit == CTRL_C {
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(2_500));
            flag.store(true, Ordering::Relaxed);
        });
    } else {
        let enough = if family == RANDOM { SMALL_GAP } else { 0.0 };
        options = options.time_limit(Duration::from_secs(limit)).on_progress(move |progress| {
            let is_close = |bound| 1.0 - progress.distance / bound < enough;
            flag.store(progress.upper_bound.is_some_and(is_close), Ordering::Relaxed);
        });
    }
    let started = Instant::now();
    let outcome = solve(&fleet, &options).unwrap();
    let is_out_of_memory = u8::from(outcome.ending == Ending::MemoryLimit);
    println!(
        "{} {} {} {is_out_of_memory}",
        started.elapsed().as_secs_f64(),
        outcome.gap().unwrap(),
        peak_mebibytes()
    );
}

fn solve_in_child_process(
    family: &str,
    vehicles: usize,
    seed: u64,
    threads: u64,
    limit: u64,
) -> Run {
    let numbers = [vehicles as u64, seed, threads, limit].map(|number| number.to_string());
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["solve", family])
        .args(numbers)
        .output()
        .unwrap();
    let numbers: Vec<f64> = String::from_utf8(output.stdout)
        .unwrap()
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect();
    Run {
        seconds: numbers[0],
        gap: numbers[1],
        mebibytes: numbers[2],
        is_out_of_memory: numbers[3] > 0.0,
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| family | vehicles | {} |", columns.join(" | "));
    println!("| --- |{}", " ---: |".repeat(columns.len() + 1));
}

const COLUMNS: [&str; 6] = ["proved", "out of memory", "seconds", "peak MiB", "gap", "worst gap"];

/// Prints a row of solves on two threads.
fn row(family: &str, vehicles: usize, limit: u64, seeds: RangeInclusive<u64>) {
    let runs =
        Vec::from_iter(seeds.map(|seed| solve_in_child_process(family, vehicles, seed, 2, limit)));
    let values = |value: fn(&Run) -> f64| runs.iter().map(value);
    let proved = runs.iter().filter(|run| run.gap == 0.0).count();
    println!(
        "| {family} | {vehicles} | {proved} | {} | {:.2} | {:.0} | {:.1e} | {:.1e} |",
        runs.iter().filter(|run| run.is_out_of_memory).count(),
        median(values(|run| run.seconds)),
        values(|run| run.mebibytes).fold(0.0, f64::max),
        median(values(|run| run.gap)),
        values(|run| run.gap).fold(0.0, f64::max),
    );
}

fn compare_threads(family: &str, vehicles: usize) {
    let pairs = SEEDS.map(|seed| {
        [1, 2].map(|threads| solve_in_child_process(family, vehicles, seed, threads, 60).seconds)
    });
    println!("| {family} | {vehicles} | {:.2} |", median(pairs.map(|[one, two]| one / two)));
}

/// The keys are the ratios, each with its vehicle, and the sort is the standard library's.
fn compare_with_a_sort(vehicles: usize) {
    let time = |seed| {
        let fleet = Family::named("uniform").unwrap().generate(vehicles, seed).unwrap();
        let ratios = fleet
            .consumption()
            .iter()
            .zip(fleet.fuel())
            .map(|(consumption, fuel)| consumption / fuel);
        let mut keys: Vec<(f64, u32)> = ratios.zip(0..).collect();
        let started = Instant::now();
        keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        std::hint::black_box(&keys);
        let sorted = Instant::now();
        assert!(solve(&fleet, &Options::default()).unwrap().optimal);
        (sorted.elapsed().as_secs_f64(), (sorted - started).as_secs_f64())
    };
    let times = Vec::from_iter(SEEDS.map(time));
    let (seconds, ratio) =
        (median(times.iter().map(|time| time.0)), median(times.iter().map(|time| time.0 / time.1)));
    println!("| uniform | {vehicles} | {seconds:.3} | {ratio:.1} |");
}

fn main() {
    let arguments = Vec::from_iter(std::env::args());
    if arguments.get(1).is_some_and(|first| first == "solve") {
        return solve_and_print(&arguments[2], &arguments[3..]);
    }
    heading("An easy fleet", &["seconds", "times a sort"]);
    compare_with_a_sort(1_000_000);

    heading("Proofs", &COLUMNS);
    let others = [
        ("flat-200.csv", 200),
        ("two-curves-700.csv", 700),
        ("concurrent 0.2", 2_000),
        ("5 scaled types", 3_000),
        ("a = 612.3·(b − 0.02), rounded", 3_500),
        ("lognormal 0.01", 10_000),
        ("lognormal 0.1", 100_000),
        ("a = 3.7·b", 1_000_000),
    ];
    for (family, vehicles) in CHAINS.map(|family| (family, 10_000)).into_iter().chain(others) {
        row(family, vehicles, 60, SEEDS);
    }

    heading("Two threads against one", &["times as fast"]);
    let others = [("concurrent 0.2", 700), ("lognormal 0.01", 10_000)];
    for (family, vehicles) in CHAINS.map(|family| (family, 10_000)).into_iter().chain(others) {
        compare_threads(family, vehicles);
    }

    heading("Certified gaps at a limit of 10 s", &COLUMNS);
    row("3 huge vehicles", 10_000, 10, SEEDS);
    row("3 huge vehicles", 100_000, 10, SEEDS);
    // The solver was developed on the seeds up to 100.
    row(RANDOM, 100_000, 10, 1..=50);
    row(RANDOM, 100_000, 10, 1_001..=1_050);
    HARD.into_iter().for_each(|family| row(family, 100_000, 10, 1..=1));

    heading("Certified gaps at a limit of 3 s", &COLUMNS);
    row(TWO_CURVES, 30_000, 3, SEEDS);

    heading("Certified gaps at Ctrl-C after 2.5 s", &COLUMNS);
    row("3 huge vehicles", 100_000, CTRL_C, SEEDS);
    row(TWO_CURVES, 30_000, CTRL_C, SEEDS);
}
