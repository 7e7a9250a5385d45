//! No command destroys a user's file, or leaves a stale one of its own.

mod common;

use common::{TestDir, committed};

const STUDY: &str = r#"name = "study"
runs = 2
evaluations = 20
instances = ["instances/*.csv"]
generate = [{ family = "uniform", vehicles = 5, fleets = 2 }]
solver = [{ name = "mfwa" }, { name = "pso" }]
"#;

fn dir_with_fleets() -> TestDir {
    let dir = TestDir::new();
    dir.write("study.toml", STUDY);
    for seed in 1..=2 {
        dir.ok(&format!("generate uniform --vehicles 4 --seed {seed} --out instances/{seed}.csv"));
    }
    dir
}

/// A study of release 0.1.0, with its store, report, export and summary.
fn dir_of_the_release() -> TestDir {
    let dir = TestDir::new();
    dir.copy_in(&committed("crates/nvep-cli/tests/data/released"), ".");
    dir
}

/// The message of a command that must be refused and change nothing.
#[track_caller]
fn refused(dir: &TestDir, arguments: &str) -> String {
    let before = dir.files(".");
    let message = dir.fails(arguments, 2);
    assert!(dir.files(".") == before, "{arguments} changed files");
    message
}

#[test]
fn fleets_that_share_the_stores_folder_survive_fresh() {
    let dir = dir_with_fleets();
    dir.ok("run study.toml --out .");
    dir.write("instances/1.csv", &(dir.read("instances/1.csv") + "12.0,3.50\n"));
    let fleets = dir.files("instances");
    dir.ok("report .");
    assert!(refused(&dir, "run study.toml --out .").contains("--fresh"));
    assert!(dir.ok("run study.toml --out . --fresh").starts_with("16 runs computed"));
    dir.write("study.toml", &STUDY.replace("instances/*.csv", "instances/2.csv"));
    dir.ok("run study.toml --out . --fresh");
    dir.ok("report .");
    assert_eq!((dir.files("instances"), fleets.len()), (fleets, 2));
}

#[test]
fn sources_that_the_release_used_as_its_copies_stay_the_users() {
    let dir = dir_of_the_release();
    let study = dir.read("study.toml");
    for instances in ["['store/instances/own.csv']", "[]"] {
        dir.write("study.toml", &study.replace(r#"["fleets/*.csv"]"#, instances));
        dir.ok("run study.toml --out store --fresh");
        assert_eq!(dir.read("store/instances/own.csv"), dir.read("fleets/own.csv"));
    }
}

#[test]
fn a_users_file_is_named_and_nothing_changes() {
    let dir = dir_with_fleets();
    dir.ok("run study.toml --out st");
    for (file, arguments) in [
        ("thesis/README.md", "report st --out thesis"),
        ("text/tables.tex", "report st --out text"),
        ("ioh/solver-2/IOHprofiler_f1.json", "export st --out ioh"),
        ("st/summary.json", "claims st"),
        ("site/manifest.json", "run study.toml --out site --fresh"),
        ("data/instances/2.csv", "run study.toml --out data"),
        ("whole/runs.csv", "merge st --out whole"),
        ("st/doe.csv", "run study.toml --out st --fresh"),
        ("paper-tables/table-05.tex", "reproduce"),
        ("other/results/paper/runs.csv", "reproduce --out other"),
    ] {
        dir.write(file, "{ \"mine\": 1 }");
        let message = refused(&dir, arguments).replace('\\', "/");
        assert!(message.contains(&format!("{file}: ")), "{message}");
    }
}

#[test]
fn reproduce_spares_a_study_and_checks_its_experiment_first() {
    let dir = dir_with_fleets();
    dir.ok("run study.toml --out results/paper");
    assert!(refused(&dir, "reproduce").contains("holds a study"));
    dir.copy_in(&committed("results/paper"), "clone/results/paper");
    dir.copy_in(&committed("paper-tables"), "clone/paper-tables");
    let message = refused(&dir, "reproduce --out clone --experiment study.toml");
    assert!(message.contains("need a solver labelled"), "{message}");
    dir.ok("reproduce --out clone --seed 2");
}

#[test]
fn folders_of_the_release_end_as_those_of_a_clean_run() {
    let dir = dir_of_the_release();
    let smaller = dir.read("study.toml").replace(r#", { name = "pso" }"#, "");
    dir.write("study.toml", &smaller.replace("generate", "# generate"));
    dir.write("fleets/own.csv", "fuel,consumption\n1,2\n");
    dir.write("store/report/my-gaps.tex", &dir.read("store/report/gaps.tex"));
    dir.ok("claims store");
    for folder in ["store", "clean"] {
        dir.ok(&format!("run study.toml --out {folder} --fresh"));
        dir.ok(&format!("report {folder}"));
        dir.ok(&format!("export {folder}"));
    }
    let clean = dir.files("clean");
    let mut surplus = dir.files("store");
    surplus.retain(|name, _| !clean.contains_key(name));
    assert_eq!(
        Vec::from_iter(surplus.keys()),
        [".nvep-claims", "report/my-gaps.tex", "summary.json"]
    );
}

#[test]
fn an_edit_to_a_report_of_the_release_is_noticed() {
    for (file, old, new) in [
        ("gaps.tex", "Mean gap", "Average shortfall"),
        ("gaps.md", "Mean gap", "Average gap"),
        ("gaps.csv", "\nown,", "\nmy,own,row\nown,"),
        ("ecdf.svg", "Evaluations", "Calls"),
        ("tables.tex", "\\end{document}", "Thanks.\n\\end{document}"),
        ("README.md", "in one file.\n", "in one file.\nMy notes.\n"),
    ] {
        let (dir, file) = (dir_of_the_release(), format!("store/report/{file}"));
        dir.write(&file, &dir.read(&file).replace(old, new));
        let before = dir.read(&file);
        dir.fails("report store", 2);
        assert_eq!(dir.read(&file), before);
    }
}

#[test]
fn labels_that_windows_forbids_get_other_file_names() {
    let dir = TestDir::new();
    let labels = ["aux", "a?b", "a*b", "COM1.x", "c:d"];
    let fleets =
        labels.map(|label| format!("{{ family = 'uniform', vehicles = 3, label = '{label}' }}"));
    let study =
        format!("name = 's'\nsolver = [{{ name = 'h3' }}]\ngenerate = [{}]", fleets.join(","));
    dir.write("study.toml", &study);
    dir.ok("run study.toml --out st");
    dir.ok("report st");
    let names = dir.files("st/instances");
    assert!(names.len() == 5 && names.keys().all(|name| name.starts_with('_')));
    assert!(names.keys().all(|name| !name.contains(['?', '*', ':'])));
    assert!(labels.iter().all(|label| dir.read("st/report/gaps.csv").contains(label)));
}
