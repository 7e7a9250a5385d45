//! Runs that a time limit ends. No test here depends on how fast they are.

mod common;

use common::TestDir;

#[test]
fn a_timed_study_records_its_endings_and_draws_gap_against_seconds() {
    let dir = TestDir::new();
    let study = "name = 'timed'\nruns = 2\ntime_limit = 0.02\ngenerate = { family = 'uniform', vehicles = 30 }\n\
                 solver = [{ name = 'mfwa' }, { name = 'hill', evaluations = 9, time_limit = 600 }]";
    dir.write("study.toml", study);
    dir.ok("run study.toml --out st");
    for line in dir.read("st/runs.csv").lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let is_timed = cells[1] == "mfwa";
        assert_eq!(cells[10], if is_timed { "time_limit" } else { "budget" });
        assert!(if is_timed { cells[6].parse::<f64>().unwrap() >= 0.02 } else { cells[5] == "9" });
        assert_eq!(cells[8].split(' ').count(), cells[12].split(' ').count());
    }
    assert!(
        dir.notes("report st")
            .contains("hill had a budget of 9 evaluations or 600 s (the usual budget is 0.02 s)")
    );
    assert!(
        dir.read("st/report/convergence-seconds.csv")
            .starts_with("solver,seconds,mean_gap,low,high\nmfwa,")
    );
    dir.write("study.toml", &study.replace("0.02", "0.03"));
    assert!(dir.fails("run study.toml --out st", 2).contains("`time_limit` was 0.02"));
}

#[test]
fn a_solver_that_leaves_its_time_unused_is_named() {
    let dir = TestDir::new();
    dir.write(
        "study.toml",
        "name = 'idle'\nruns = 2\ntime_limit = 600\ngenerate = { family = 'uniform', vehicles = 4 }\n\
         solver = [{ name = 'tbvls' }, { name = 'h3' }]",
    );
    dir.ok("run study.toml --out st");
    let warnings = dir.notes("report st");
    assert!(
        warnings.contains("tbvls left most of the time unused on 1 of 1 instance"),
        "{warnings}"
    );
    assert!(!warnings.contains("h3"), "a deterministic solver has no use for more time");
    assert!(
        dir.read("st/report/overview.md")
            .contains("not equal: tbvls left most of the time unused.")
    );
}

#[test]
fn exact_in_a_study_gives_its_proofs_and_says_when_it_was_cut_off() {
    let dir = TestDir::new();
    let study = "name = 'proofs'\noptimum_time_limit = 0\ngenerate = { family = 'power', vehicles = 150 }\n";
    for (store, limit, kind) in [("proved", 600.0, "optimum"), ("open", 1e-6, "best known †")] {
        dir.write(
            "study.toml",
            &format!("{study}solver = {{ name = 'exact', time_limit = {limit:?} }}"),
        );
        dir.ok(&format!("run study.toml --out {store}"));
        assert_eq!(
            dir.notes(&format!("report {store}")).contains("exact stopped early"),
            store == "open"
        );
        assert!(dir.read(&format!("{store}/report/instances.csv")).contains(kind));
    }
    assert!(
        dir.read("proved/runs.csv").contains(",finished,true,")
            && dir.read("open/runs.csv").contains(",time_limit,false,")
    );
}

#[test]
fn solve_takes_unlimited_and_scientific_budgets() {
    let dir = TestDir::new();
    dir.ok("generate uniform --vehicles 9 --out f.csv");
    let solve =
        |limits: &str| dir.ok(&format!("solve f.csv --solver wwo --json --evaluations {limits}"));
    assert!(solve("1e3").contains(r#""ending":"budget","evaluations":1000,"#));
    assert!(solve("unlimited --time-limit 0.1").contains(r#""ending":"time_limit""#));
    assert!(
        dir.fails("solve f.csv --solver wwo --evaluations unlimited", 2)
            .contains("need a time limit")
    );
    dir.fails("solve f.csv --evaluations 1.5", 2);
}
