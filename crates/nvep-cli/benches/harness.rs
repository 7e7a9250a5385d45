//! The harness's targets, through the command line: threads, `reproduce`, large stores and files.

mod common;

use std::fs;
use std::path::Path;

use common::{median, nvep};

fn threads(folder: &Path) {
    let pairs: Vec<[f64; 2]> = (0..5)
        .map(|_| {
            [1, 2].map(|threads| nvep(folder, &format!("reproduce --threads {threads}")).seconds)
        })
        .collect();
    let [one, two] = [0, 1].map(|index| median(pairs.iter().map(|pair| pair[index])));
    println!(
        "reproduce: {one:.2} s on one thread, {two:.2} s on two; ratio {:.2}",
        median(pairs.iter().map(|pair| pair[0] / pair[1]))
    );

    let study = "name = 'threads'\nruns = 600\ngenerate = [{ family = 'lognormal', vehicles = 19 }]\nsolver = [{ name = 'mfwa' }, { name = 'pso' }, { name = 'wwo' }]";
    fs::write(folder.join("study.toml"), study).unwrap();
    let seconds = |threads| {
        nvep(folder, &format!("run study.toml --out threads --fresh --threads {threads}")).seconds
    };
    println!(
        "run: two threads are {:.2} times as fast as one",
        median((0..5).map(|_| seconds(1) / seconds(2)))
    );
}

fn large_stores(folder: &Path) {
    let measure = |runs: usize| {
        let solvers = "solver = [{ name = 'mfwa' }, { name = 'pso' }, { name = 'hill' }, { name = 'random' }]";
        let study = format!(
            "name = 'many'\nruns = {}\nevaluations = 50\ngenerate = [{{ family = 'lognormal', vehicles = 10, fleets = 25 }}]\n{solvers}",
            runs / 100
        );
        fs::write(folder.join("study.toml"), study).unwrap();
        let (run, report) = (
            nvep(folder, &format!("run study.toml --out many-{runs} --fresh")),
            nvep(folder, &format!("report many-{runs}")),
        );
        assert!(run.output.starts_with(&format!("{runs} runs computed")));
        [run.seconds, report.seconds, run.mebibytes.max(report.mebibytes)]
    };
    let sizes = [100_000, 1_000_000];
    let rounds = [(); 3].map(|()| sizes.map(measure));
    for (index, runs) in sizes.into_iter().enumerate() {
        let [run, report, memory] =
            [0, 1, 2].map(|figure| median(rounds.map(|round| round[index][figure])));
        println!(
            "{runs} runs: stored in {run:.2} s, reported in {report:.2} s, peak {memory:.0} MiB"
        );
    }
    println!(
        "ten times the runs take {:.1} times as long",
        median(rounds.map(|[few, many]| (many[0] + many[1]) / (few[0] + few[1])))
    );
}

fn wide_study(folder: &Path) {
    let solver = |number| format!("{{ name = 'random', label = 'solver {number}' }}");
    let study = format!(
        "name = 'wide'\nruns = 2\nevaluations = 5\nsolver = [{}]\n\
         generate = {{ family = 'lognormal', vehicles = 8, fleets = 500 }}",
        (1..=1000).map(solver).collect::<Vec<_>>().join(",")
    );
    fs::write(folder.join("study.toml"), study).unwrap();
    nvep(folder, "run study.toml --out wide");
    let report = nvep(folder, "report wide");
    println!(
        "500 instances by 1,000 solvers: reported in {:.1} s, peak {:.0} MiB",
        report.seconds, report.mebibytes
    );
    let export = nvep(folder, "export wide");
    println!(
        "its export of 1,000,000 files: {:.1} s, peak {:.0} MiB",
        export.seconds, export.mebibytes
    );
}

fn large_files(folder: &Path) {
    for vehicles in [1_000_000, 10_000_000] {
        nvep(folder, &format!("generate lognormal --vehicles {vehicles} --out fleet.csv"));
        let process = nvep(folder, "solve fleet.csv --solver random --evaluations 1");
        println!(
            "{vehicles} vehicles: read and evaluated once in {:.2} s, peak {:.0} MiB",
            process.seconds, process.mebibytes
        );
    }
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    for benchmark in [threads, large_stores, wide_study, large_files] {
        benchmark(folder.path());
    }
}
