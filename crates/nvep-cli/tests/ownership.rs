//! No command destroys a user's file, or leaves a stale one of its own.

mod common;

use common::{Desk, committed};

const STUDY: &str = r#"name = "study"
runs = 2
evaluations = 20
instances = ["instances/*.csv"]
generate = [{ family = "uniform", vehicles = 5, fleets = 2 }]
solver = [{ name = "mfwa" }, { name = "pso" }]
"#;

fn desk_with_fleets() -> Desk {
    let desk = Desk::new();
    desk.write("study.toml", STUDY);
    for seed in 1..=2 {
        desk.ok(&format!("generate uniform --vehicles 4 --seed {seed} --out instances/{seed}.csv"));
    }
    desk
}

/// A study of release 0.1.0, with its store, report, export and summary.
fn desk_of_the_release() -> Desk {
    let desk = Desk::new();
    desk.copy_in(&committed("crates/nvep-cli/tests/data/released"), ".");
    desk
}

/// The message of a command that must be refused and change nothing.
#[track_caller]
fn refused(desk: &Desk, arguments: &str) -> String {
    let before = desk.files(".");
    let message = desk.fails(arguments, 2);
    assert!(desk.files(".") == before, "{arguments} changed files");
    message
}

#[test]
fn fleets_that_share_the_stores_folder_survive_fresh() {
    let desk = desk_with_fleets();
    desk.ok("run study.toml --out .");
    desk.write("instances/1.csv", &(desk.read("instances/1.csv") + "12.0,3.50\n"));
    let fleets = desk.files("instances");
    desk.ok("report .");
    assert!(refused(&desk, "run study.toml --out .").contains("--fresh"));
    assert!(desk.ok("run study.toml --out . --fresh").starts_with("16 runs computed"));
    desk.write("study.toml", &STUDY.replace("instances/*.csv", "instances/2.csv"));
    desk.ok("run study.toml --out . --fresh");
    desk.ok("report .");
    assert_eq!((desk.files("instances"), fleets.len()), (fleets, 2));
}

#[test]
fn sources_that_the_release_used_as_its_copies_stay_the_users() {
    let desk = desk_of_the_release();
    let study = desk.read("study.toml");
    for instances in ["['store/instances/own.csv']", "[]"] {
        desk.write("study.toml", &study.replace(r#"["fleets/*.csv"]"#, instances));
        desk.ok("run study.toml --out store --fresh");
        assert_eq!(desk.read("store/instances/own.csv"), desk.read("fleets/own.csv"));
    }
}

#[test]
fn a_users_file_is_named_and_nothing_changes() {
    let desk = desk_with_fleets();
    desk.ok("run study.toml --out st");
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
        desk.write(file, "{ \"mine\": 1 }");
        let message = refused(&desk, arguments).replace('\\', "/");
        assert!(message.contains(&format!("{file}: ")), "{message}");
    }
}

#[test]
fn reproduce_spares_a_study_and_checks_its_experiment_first() {
    let desk = desk_with_fleets();
    desk.ok("run study.toml --out results/paper");
    assert!(refused(&desk, "reproduce").contains("holds a study"));
    desk.copy_in(&committed("results/paper"), "clone/results/paper");
    desk.copy_in(&committed("paper-tables"), "clone/paper-tables");
    let message = refused(&desk, "reproduce --out clone --experiment study.toml");
    assert!(message.contains("need the instances"), "{message}");
    desk.ok("reproduce --out clone --seed 2");
}

#[test]
fn folders_of_the_release_end_as_those_of_a_clean_run() {
    let desk = desk_of_the_release();
    let smaller = desk.read("study.toml").replace(r#", { name = "pso" }"#, "");
    desk.write("study.toml", &smaller.replace("generate", "# generate"));
    desk.write("fleets/own.csv", "fuel,consumption\n1,2\n");
    desk.write("store/report/my-gaps.tex", &desk.read("store/report/gaps.tex"));
    desk.ok("claims store");
    for folder in ["store", "clean"] {
        desk.ok(&format!("run study.toml --out {folder} --fresh"));
        desk.ok(&format!("report {folder}"));
        desk.ok(&format!("export {folder}"));
    }
    let clean = desk.files("clean");
    let mut surplus = desk.files("store");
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
        let (desk, file) = (desk_of_the_release(), format!("store/report/{file}"));
        desk.write(&file, &desk.read(&file).replace(old, new));
        let before = desk.read(&file);
        desk.fails("report store", 2);
        assert_eq!(desk.read(&file), before);
    }
}

#[test]
fn labels_that_windows_forbids_get_other_file_names() {
    let desk = Desk::new();
    let labels = ["aux", "a?b", "a*b", "COM1.x", "c:d"];
    let fleets =
        labels.map(|label| format!("{{ family = 'uniform', vehicles = 3, label = '{label}' }}"));
    let study =
        format!("name = 's'\nsolver = [{{ name = 'h3' }}]\ngenerate = [{}]", fleets.join(","));
    desk.write("study.toml", &study);
    desk.ok("run study.toml --out st");
    desk.ok("report st");
    let names = desk.files("st/instances");
    assert!(names.len() == 5 && names.keys().all(|name| name.starts_with('_')));
    assert!(names.keys().all(|name| !name.contains(['?', '*', ':'])));
    assert!(labels.iter().all(|label| desk.read("st/report/gaps.csv").contains(label)));
}
