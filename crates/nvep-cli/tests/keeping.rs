//! A store keeps everything that cannot be made again.

mod common;

use std::fs;

use common::TestDir;

fn study(instances: &str) -> String {
    format!("name = 'a'\nruns = 2\ninstances = {instances}\nsolver.name = 'hill'\n")
}

/// A store of the fleets a, b and c, whose source files are gone.
fn received_store() -> TestDir {
    let dir = TestDir::new();
    for (label, fuel) in [("a", 5), ("b", 6), ("c", 7)] {
        dir.write(&format!("fleets/{label}.csv"), &format!("fuel,consumption\n{fuel},2\n4,1\n"));
    }
    dir.write("all.toml", &study("'fleets'"));
    dir.ok("run all.toml --out store");
    fs::remove_dir_all(dir.path("fleets")).unwrap();
    dir
}

#[test]
fn a_run_on_one_stored_fleet_keeps_the_others() {
    let loses_a_fleet = |&(flags, has_ledger): &(&str, bool)| {
        let dir = received_store();
        if !has_ledger {
            fs::remove_file(dir.path("store/.nvep-store")).unwrap();
        }
        let fleets = dir.files("store/instances");
        for label in ["a", "a", "b"] {
            dir.write("one.toml", &study(&format!("'store/instances/{label}.csv'")));
            dir.ok(&format!("run one.toml --out store{flags}"));
        }
        dir.files("store/instances") != fleets
    };
    let cases = [("", true), ("", false), (" --fresh", true)];
    assert_eq!(Vec::from_iter(cases.into_iter().filter(loses_a_fleet)), []);
}

#[test]
fn retired_fleets_follow_their_records_through_a_merge_and_back() {
    let dir = received_store();
    let (fleets, records) = (dir.files("store/instances"), dir.read("store/runs.csv"));
    dir.write("a.csv", &fleets["a.csv"]);
    dir.write("one.toml", &study("'a.csv'"));
    dir.ok("run one.toml --out store");
    dir.ok("merge store --out merged");
    assert_eq!(dir.files("merged/instances"), fleets);
    dir.write("all.toml", &study("'merged/instances'"));
    dir.ok("run all.toml --out merged");
    assert_eq!(dir.read("merged/runs.csv"), records);
}

#[test]
fn records_that_a_spreadsheet_rounded_are_set_aside() {
    let dir = TestDir::new();
    dir.write("study.toml", "name = 'a'\nruns = 3\ntime_limit = 0.001\ngenerate = { family = 'uniform', vehicles = 9 }\nsolver.name = 'hill'");
    dir.ok("run study.toml --out store");
    let round_seed = |line: &str| {
        let mut cells = Vec::from_iter(line.split(',').map(str::to_owned));
        if let Ok(seed) = cells[3].parse::<f64>() {
            cells[3] = format!("{seed:.5E}");
        }
        cells.join(",") + "\n"
    };
    for kept in ["rejected.csv", "rejected-2.csv"] {
        let rounded = String::from_iter(dir.read("store/runs.csv").lines().map(round_seed));
        dir.write("store/runs.csv", &rounded);
        let error = dir.fails("report store", 2);
        let first_line = error.lines().next().unwrap();
        assert!(first_line.contains("saved from a spreadsheet"), "{error}");
        assert!(first_line.contains("3 damaged records, the first on line 2"), "{error}");
        let notes = dir.notes("run study.toml --out store");
        assert!(
            notes.contains("moved 3 damaged records to store") && notes.contains(kept),
            "{notes}"
        );
        assert!(notes.contains("computed the missing") && !notes.contains("Otherwise"), "{notes}");
        assert_eq!(dir.read(&format!("store/{kept}")), rounded);
    }
    dir.ok("run study.toml --out store --fresh");
    let is_rejected = |name: &String| name.starts_with("rejected");
    assert_eq!(dir.files("store").into_keys().filter(is_rejected).count(), 2);
}

#[test]
fn a_run_says_which_records_it_retires() {
    let dir = received_store();
    dir.write("less.toml", &study("'store/instances/a.csv'").replace("runs = 2", "runs = 1"));
    let why = "retired.csv, because the experiment does not list the instances `b`, `c`, and has \
        fewer runs of the solver `hill`.";
    let before = dir.files("store");
    let notes = dir.notes("run less.toml --out store --dry-run");
    assert!(notes.contains("would move 5 records") && notes.contains(why), "{notes}");
    assert_eq!(dir.files("store"), before);
    let notes = dir.notes("run less.toml --out store");
    assert!(notes.contains("moved 5 records") && notes.contains(why), "{notes}");
    assert_eq!(dir.read("store/retired.csv").lines().count(), 1 + 5);
    assert!(!dir.notes("run less.toml --out store").contains("retired"));
    assert!(!dir.notes("report store").contains("ignored"));
}

#[test]
fn a_report_says_which_pasted_rows_it_ignores() {
    let dir = received_store();
    let records = dir.read("store/runs.csv");
    for (row, words) in [
        (records.lines().nth(1).unwrap().replace("hill", "mine"), "not list the solver `mine`"),
        ("mean,,,,3.5".to_owned(), "ignored 1 damaged record, on line 8."),
    ] {
        dir.write("store/runs.csv", &format!("{records}{row}\n"));
        let notes = dir.notes("report store");
        assert!(notes.contains(words) && notes.contains("--include"), "{notes}");
    }
    dir.write("store/runs.csv", &records.replace(',', ";"));
    assert!(dir.fails("report store", 2).contains("the header"));
}

#[test]
fn missing_fleets_and_missing_copies_point_to_each_other() {
    let dir = received_store();
    assert!(dir.fails("run all.toml --out store", 2).contains("The store has copies"));
    fs::rename(dir.path("store/instances"), dir.path("fleets")).unwrap();
    assert!(dir.fails("report store", 2).contains("To restore the copies"));
    assert!(dir.ok("run all.toml --out store").starts_with("0 runs computed"));
    dir.ok("report store");
}

const SMALL: &str = "name = 's'\nruns = 2\ngenerate = { family = 'uniform', vehicles = 5, label = 'f' }\n\
                     solver = [{ name = 'sa' }, { name = 'ga', population = 4, label = \"it's\" }]";

#[test]
fn a_dry_run_refuses_what_the_run_refuses_and_changes_nothing() {
    let dir = TestDir::new();
    dir.write("study.toml", SMALL);
    dir.ok("run study.toml --out store");
    dir.write("study.toml", &format!("seed = 2\n{SMALL}"));
    for file in ["records/runs.csv", "fleets/instances/f.csv", "manifest/manifest.json", "file"] {
        dir.write(file, "mine");
    }
    let before = dir.files("");
    for out in ["store", "records", "fleets", "manifest", "file/inside"] {
        let command = format!("run study.toml --out {out}");
        assert_eq!(dir.fails(&format!("{command} --dry-run"), 2), dir.fails(&command, 2));
    }
    dir.ok("run study.toml --out store --fresh --dry-run");
    dir.ok("run study.toml --out new/store --dry-run");
    assert!(dir.files("") == before && !dir.path("new").exists());
}

#[test]
fn the_advice_for_a_changed_solver_computes_only_that_solver_again() {
    let dir = TestDir::new();
    dir.write("study.toml", SMALL);
    dir.ok("run study.toml --out store");
    dir.write("study.toml", &SMALL.replace("population = 4", "population = 6"));
    let error = dir.fails("run study.toml --out store", 2);
    assert!(error.ends_with("--fresh-solver='it'\\''s'\n"), "{error}");
    assert!(
        dir.ok("run study.toml --out store --fresh-solver it's").starts_with("2 runs computed")
    );
    let both = dir.ok("run study.toml --out store --fresh-solver sa --fresh-solver ga");
    assert!(both.starts_with("4 runs computed"));
}
