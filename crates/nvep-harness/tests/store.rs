//! However a store comes about, it ends with the same records, and it never mixes two experiments.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use common::{STUDY, check_all, new_store, resume, run_text};
use nvep_harness::protocol::Implementation;
use nvep_harness::{Event, Experiment, RunOptions, Study, merge, merge_with, run};
use nvep_problem::{ErrorKind, Random};
use nvep_solvers::{Evaluator, Registry, Solver, SolverKind, SolverSpec, Stop};
use tempfile::{TempDir, tempdir};

const RUNS: usize = 2 * (3 + 3 + 1) + 2 * 2 * 2;

/// Every record's cells up to `trace`, without `seconds`.
fn records(folder: &Path) -> Vec<String> {
    let untimed = |file| {
        let mut reader = csv::Reader::from_path(folder.join(file)).unwrap();
        let cells =
            |row: csv::StringRecord| [0, 1, 2, 3, 4, 5, 7, 8].map(|cell| &row[cell]).join(",");
        reader.records().map(|row| cells(row.unwrap())).collect::<Vec<_>>()
    };
    ["runs.csv", "doe.csv"].map(untimed).concat()
}

fn interrupted_after(runs: usize) -> TempDir {
    let (folder, flag, done) =
        (tempdir().unwrap(), Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
    let options = RunOptions::default().threads(1).interrupt(flag.clone()).on_event(move |event| {
        if matches!(event, Event::Step) && done.fetch_add(1, Ordering::Relaxed) + 1 == runs {
            flag.store(true, Ordering::Relaxed);
        }
    });
    assert_eq!(
        run_text(STUDY, folder.path(), &options).unwrap_err().kind(),
        ErrorKind::Interrupted
    );
    folder
}

fn shards(text: &str, folder: &Path, count: usize) -> Vec<PathBuf> {
    let run = |index| {
        let part = folder.join(format!("part-{index}"));
        run_text(
            text,
            &part,
            &RunOptions::default().shard(format!("{index}/{count}").parse().unwrap()),
        )
        .unwrap();
        part
    };
    (1..=count).map(run).collect()
}

#[test]
fn threads_and_the_order_of_solvers_change_no_record() {
    let (expected, folder) = (records(new_store(STUDY).path()), tempdir().unwrap());
    assert_eq!(run_text(STUDY, folder.path(), &RunOptions::default().threads(4)).unwrap(), RUNS);
    assert_eq!(records(folder.path()), expected);
    let reordered =
        records(new_store(&STUDY.replace("solver = [", "solver = [{ name = \"wwo\" },")).path());
    assert!(expected.iter().all(|record| reordered.contains(record)));
}

#[test]
fn a_journal_that_is_cut_anywhere_resumes_to_the_same_records() {
    let (expected, random) = (records(new_store(STUDY).path()), &mut Random::new(1));
    check_all(0..30, |trial| {
        let folder = interrupted_after(17);
        assert!(
            Study::open(folder.path())
                .unwrap()
                .summarise()
                .unwrap_err()
                .to_string()
                .contains("missing 5 runs")
        );
        let journal = folder.path().join("journal.csv");
        let mut bytes = fs::read(&journal).unwrap();
        bytes.truncate(
            [0, 9, bytes.len(), bytes.len() - 1]
                .get(trial)
                .copied()
                .unwrap_or(random.below(bytes.len())),
        );
        let complete_records =
            bytes.iter().filter(|&&byte| byte == b'\n').count().saturating_sub(1);
        fs::write(&journal, bytes).unwrap();
        assert_eq!(resume(STUDY, folder.path()), RUNS - complete_records);
        assert_eq!(records(folder.path()), expected);
        assert!(!journal.exists());
    });
}

#[test]
fn damaged_records_and_fleets_are_made_again() {
    let folder = new_store(STUDY);
    let (expected, path) = (records(folder.path()), folder.path().join("runs.csv"));
    let mut lines: Vec<String> =
        fs::read_to_string(&path).unwrap().lines().map(str::to_owned).collect();
    lines[1] = lines[1].replacen('.', ".0", 1);
    lines[2] = "\0".repeat(50);
    lines[4] = lines[4].replacen("\",", ",", 1);
    // The last line has no line end, so it counts as cut short by a crash.
    fs::write(&path, lines.join("\r\n")).unwrap();
    fs::write(folder.path().join("instances/f-8-1.csv"), "fuel,consumption\n1,1\n").unwrap();
    assert!(Study::open(folder.path()).unwrap_err().to_string().contains("file has changed"));
    assert_eq!(resume(STUDY, folder.path()), 4);
    assert_eq!(records(folder.path()), expected);
    assert_eq!(Study::open(folder.path()).unwrap().runs(), RUNS);
}

#[test]
fn only_what_is_new_is_computed_and_nothing_is_thrown_away() {
    let folder = new_store(STUDY);
    let larger =
        STUDY.replace("runs = 3", "runs = 4").replace("{ name = \"h4\" },", "{ name = \"wwo\" },");
    assert_eq!(resume(&larger, folder.path()), 2 * (2 + 4));
    assert_eq!(records(folder.path()), records(new_store(&larger).path()));
    for text in [STUDY, &STUDY.replace("fleets = 2", "fleets = 2, seed = 1"), &larger, STUDY] {
        assert_eq!(resume(text, folder.path()), 0);
        assert_eq!(records(folder.path()), records(new_store(text).path()));
    }
}

#[test]
fn the_runs_of_a_users_sa_are_not_taken_for_those_of_the_built_in_sa() {
    struct Identity;
    impl Solver for Identity {
        fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
            evaluator.evaluate(&[0, 1]).map(drop)
        }
    }
    let text = "name = 'a'\ngenerate = { family = 'uniform', vehicles = 2 }\nsolver.name = 'sa'";
    let (mut registry, folder) = (Registry::default(), tempdir().unwrap());
    registry
        .register(SolverSpec::new("sa", "", SolverKind::Iterative, &[], |_| Ok(Identity)))
        .unwrap();
    let experiment = Experiment::parse(text, "study.toml", &registry).unwrap();
    let computed = || run(&experiment, folder.path(), &RunOptions::default()).unwrap().computed;
    assert_eq!([computed(), computed()], [20, 0]);
    let error = run_text(text, folder.path(), &RunOptions::default()).unwrap_err().to_string();
    assert!(error.contains("was your sa and is now the built-in sa"), "{error}");
}

#[test]
fn a_store_records_whose_a_solver_is_and_an_older_store_has_it_inferred() {
    use Implementation::{BuiltIn, Rust, Unknown};
    struct Identity;
    impl Solver for Identity {
        fn search(&self, evaluator: &mut Evaluator<'_>, _: &mut Random) -> Result<(), Stop> {
            evaluator.evaluate(&[0, 1]).map(drop)
        }
    }
    let text = "name = 'a'\ngenerate = { family = 'uniform', vehicles = 2 }\n\
                solver = [{ name = 'sa' }, { name = 'ga' }, { name = 'h4' }]";
    let mut registry = Registry::default();
    let spec = SolverSpec::new("sa", "", SolverKind::Deterministic, &[], |_| Ok(Identity));
    registry.register(spec).unwrap();
    let experiment = Experiment::parse(text, "study.toml", &registry).unwrap();
    let [new, old, merged] = [(); 3].map(|()| tempdir().unwrap());
    let computed = |folder| run(&experiment, folder, &RunOptions::default()).unwrap().computed;
    let kinds = |folder: &TempDir| {
        let solvers = Study::open(folder).unwrap().protocol().solvers.clone();
        Vec::from_iter(solvers.iter().map(|entry| (entry.implementation, entry.is_deterministic)))
    };
    assert_eq!([computed(&new), computed(&old)], [22, 22]);
    assert_eq!(kinds(&new), [(Rust, Some(true)), (BuiltIn, Some(false)), (BuiltIn, Some(true))]);

    // Format 2 had neither key, and a manifest's unknown keys are ignored.
    let path = old.path().join("manifest.json");
    let manifest = fs::read_to_string(&path).unwrap().replace("\"format\": 3", "\"format\": 2");
    fs::write(&path, manifest.replace("implementation", "x").replace("is_deterministic", "y"))
        .unwrap();
    assert_eq!(kinds(&old), [&[(Unknown, None)], &kinds(&new)[1..]].concat());
    merge(&[&old, &new], &merged).unwrap();
    assert_eq!((computed(&old), kinds(&old), kinds(&merged)), (0, kinds(&new), kinds(&new)));
}

#[test]
fn a_change_of_meaning_is_refused_even_after_a_label_was_retired() {
    let folder = new_store(STUDY);
    resume(&STUDY.replace("{ name = \"mfwa\", population = 6 },", ""), folder.path());
    let before = records(folder.path());
    let cases = [
        ("population = 6", "population = 7", "`population` was 6 and is now 7"),
        ("evaluations = 200", "evaluations = 300", "`evaluations` was 200"),
        ("\"lognormal\"", "\"uniform\"", "the fleet of instance `f-8-1` has changed"),
        ("seed = 5", "seed = 6", "the seed was 5"),
    ];
    check_all(cases, |(old, new, words)| {
        let error =
            run_text(&STUDY.replace(old, new), folder.path(), &RunOptions::default()).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(words), "{error}");
        assert_eq!(records(folder.path()), before);
    });
    let changed = STUDY.replace("\"lognormal\"", "\"uniform\"");
    assert_eq!(
        run_text(&changed, folder.path(), &RunOptions::default().fresh(true)).unwrap(),
        RUNS
    );
    assert_eq!(records(folder.path()), records(new_store(&changed).path()));
}

#[test]
fn a_fresh_solver_loses_all_its_runs_and_the_others_lose_none() {
    let fresh = |label: &str| RunOptions::default().fresh_solver(label);
    let others = |folder: &Path| {
        let text = fs::read_to_string(folder.join("runs.csv")).unwrap();
        Vec::from_iter(text.lines().filter(|line| !line.contains(",mfwa,")).map(str::to_owned))
    };
    let folder = new_store(STUDY);
    let (store, before) = (folder.path(), others(folder.path()));
    let error = run_text(STUDY, store, &fresh("mfwa").fresh_solver("mwfa")).unwrap_err();
    assert!(error.to_string().contains("did you mean `mfwa`"), "{error}");
    assert_eq!(resume(STUDY, store), 0);

    // The third run of the old mfwa is retired, and must not come back.
    let changed = STUDY.replace("population = 6", "population = 7, evaluations = 100");
    assert_eq!(run_text(&changed.replace("runs = 3", "runs = 2"), store, &fresh("mfwa")), Ok(4));
    assert_eq!(resume(&changed, store), 2);
    assert_eq!((records(store), others(store)), (records(new_store(&changed).path()), before));
    assert!(!store.join("rejected.csv").exists());
    for (label, runs) in [("=1+1, \"quoted\"", 6), ("hill", 6), ("doe:pso", 8)] {
        assert_eq!(run_text(&changed, store, &fresh(label)), Ok(runs), "{label}");
    }

    let unfinished = interrupted_after(10);
    assert_eq!(run_text(&changed, unfinished.path(), &fresh("mfwa")), Ok(RUNS - 4));
    assert_eq!(records(unfinished.path()), records(store));
}

#[test]
fn files_of_the_user_are_never_overwritten() {
    check_all(["runs.csv", "instances/f-8-2.csv"], |user_file| {
        let folder = tempdir().unwrap();
        fs::create_dir(folder.path().join("instances")).unwrap();
        fs::write(folder.path().join(user_file), "mine").unwrap();
        assert!(run_text(STUDY, folder.path(), &RunOptions::default().fresh(true)).is_err());
        assert_eq!(fs::read_to_string(folder.path().join(user_file)).unwrap(), "mine");
    });
}

#[test]
fn merged_shards_equal_an_uninterrupted_run() {
    let whole = new_store(STUDY);
    check_all([1, 3, RUNS + 2], |count| {
        let folder = tempdir().unwrap();
        let merged = folder.path().join("merged");
        assert_eq!(merge(&shards(STUDY, folder.path(), count), &merged).unwrap(), RUNS);
        assert_eq!(records(&merged), records(whole.path()));
        let optima = |folder: &Path| {
            Study::open(folder)
                .unwrap()
                .summarise()
                .unwrap()
                .references
                .iter()
                .map(|reference| reference.distance)
                .collect::<Vec<_>>()
        };
        assert_eq!(optima(&merged), optima(whole.path()));
    });
}

#[test]
fn an_extended_experiment_merges_over_its_earlier_result() {
    let (folder, larger) = (tempdir().unwrap(), STUDY.replace("runs = 3", "runs = 4"));
    let merged = folder.path().join("merged");
    for text in [STUDY, &larger] {
        merge(&shards(text, folder.path(), 3), &merged).unwrap();
        assert_eq!(records(&merged), records(new_store(text).path()));
    }
    let other_experiment = new_store(&STUDY.replace("seed = 5", "seed = 6"));
    assert!(
        merge(&[other_experiment.path()], &merged)
            .unwrap_err()
            .to_string()
            .contains("the seed was 5")
    );
}

/// Gives the first record of `solver` in the file another, equally valid number of evaluations.
fn change_a_result(path: &Path, solver: &str) {
    let text = fs::read_to_string(path).unwrap();
    let line = text.lines().find(|line| line.contains(solver)).unwrap();
    fs::write(path, text.replace(line, &line.replacen(",200,", ",199,", 1))).unwrap();
}

#[test]
fn a_merge_refuses_records_that_disagree_until_the_old_ones_are_discarded() {
    let folder = tempdir().unwrap();
    let (parts, merged) = (shards(STUDY, folder.path(), 2), folder.path().join("merged"));
    let fresh = RunOptions::default().fresh(true);
    // The new store's records have other times.
    assert_eq!([merge(&parts, &merged), merge(&[new_store(STUDY)], &merged)], [Ok(RUNS), Ok(RUNS)]);

    let before = records(&merged);
    change_a_result(&parts[1].join("runs.csv"), ",mfwa,2,");
    let error = merge(&parts, &merged).unwrap_err().to_string();
    let words = ["of 1 run,", "instance f-8-1, solver mfwa, run 2", "part-2", "merge with --fresh"];
    assert!(words.iter().all(|words| error.contains(words)), "{error}");
    let error = merge_with(&[&merged], merged.join("."), &fresh).unwrap_err().to_string();
    assert!(error.contains("one of the parts"), "{error}");
    assert!(merge_with(&parts[..1], &merged, &fresh).is_err());
    let error = merge(&[&merged, &parts[1]], folder.path().join("new")).unwrap_err().to_string();
    assert!(error.contains("leave out the part"), "{error}");
    assert_eq!(records(&merged), before);

    assert_eq!(merge_with(&parts, &merged, &fresh), Ok(RUNS));
    assert_eq!(records(&merged)[1], before[1].replacen(",200,", ",199,", 1));
}

#[test]
fn a_merge_compares_retired_records_too() {
    let (stores, fewer) = ([STUDY; 2].map(new_store), STUDY.replace("runs = 3", "runs = 2"));
    stores.iter().for_each(|store| assert_eq!(resume(&fewer, store.path()), 0));
    assert!(merge(&stores[..1], &stores[1]).is_ok());
    change_a_result(&stores[0].path().join("retired.csv"), ",mfwa,3,");
    let error = merge(&stores[..1], &stores[1]).unwrap_err().to_string();
    assert!(error.contains("solver mfwa, run 3"), "{error}");
}

#[test]
fn a_merge_names_missing_runs_and_refuses_other_experiments() {
    let (folder, other) = (tempdir().unwrap(), tempdir().unwrap());
    let (parts, merged) = (shards(STUDY, folder.path(), 3), folder.path().join("merged"));
    let error = merge(&[&parts[0], &parts[2]], &merged).unwrap_err().to_string();
    assert!(
        error.contains("instance f-8-1, solver mfwa, run 2") && error.contains("the shard 2/3"),
        "{error}"
    );
    let other_experiments =
        shards(&STUDY.replace("population = 6", "population = 7"), other.path(), 3);
    let error =
        merge(&[&parts[0], &other_experiments[1], &parts[2]], &merged).unwrap_err().to_string();
    assert!(error.contains("not the same experiment"), "{error}");
    assert!(!merged.exists());
}

#[test]
fn a_store_of_each_format_opens_resumes_and_merges_and_a_later_format_is_refused() {
    check_all(["tests/data/format-1", "tests/data/format-2", "tests/data/format-3"], |fixture| {
        let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join(fixture);
        let copy = tempdir().unwrap();
        fs::create_dir(copy.path().join("instances")).unwrap();
        for file in
            ["manifest.json", "runs.csv", "doe.csv", "instances/f-8-1.csv", "instances/f-8-2.csv"]
        {
            fs::copy(stored.join(file), copy.path().join(file)).unwrap();
        }
        let other_reading = STUDY.replace("population = 6", "population = 6, write_back = 0");
        let error = run_text(&other_reading, copy.path(), &RunOptions::default()).unwrap_err();
        assert!(error.to_string().contains("`write_back` was 1"), "{error}");
        let larger = STUDY.replace("runs = 3", "runs = 4");
        assert_eq!(resume(&larger, copy.path()), 4);
        let resumed = records(copy.path());
        assert!(records(&stored).iter().all(|record| resumed.contains(record)));
        let merged = merge(&[&stored, new_store(STUDY).path()], tempdir().unwrap());
        if fixture.ends_with("format-1") {
            // An MFWA from before the first release made this fixture. Its other runs agree.
            assert!(merged.unwrap_err().to_string().contains("the result of 6 runs,"));
        } else {
            assert_eq!(merged, Ok(RUNS));
        }
    });
    let (stored, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/format-1"), tempdir().unwrap());
    assert_eq!(Study::open(&stored).unwrap().summarise().unwrap().solvers.len(), 3);
    merge(&[&stored], folder.path()).unwrap();
    assert_eq!(resume(STUDY, folder.path()), 0);
    assert_eq!(records(folder.path()), records(&stored));

    let path = folder.path().join("manifest.json");
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("\"format\": 3", "\"format\": 99"))
        .unwrap();
    assert!(Study::open(folder.path()).unwrap_err().to_string().contains("format 99"));
}
