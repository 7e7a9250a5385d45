//! What an experiment file may say, and how a faulty one is refused.

mod common;

use std::fs;

use common::check_all;
use nvep_harness::Experiment;
use nvep_problem::{ErrorKind, Result};
use nvep_solvers::Registry;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VALID: &str = r#"name = "demo"
runs = 3
evaluations = 1e3
[[generate]]
family = "power"
gamma = 1.2
vehicles = [4, 6]
fleets = 2
[[solver]]
name = "mfwa"
population = 5
[[solver]]
name = "h4"
[design]
kind = "l9"
solver = "pso"
instances = ["power1.2-6-2"]
[design.factors]
social = [1, 1.5, 2]
population = [4, 8, 12]
"#;

fn parse(text: &str) -> Result<Experiment> {
    Experiment::parse(text, "study.toml", &Registry::default())
}

#[test]
fn runs_are_counted() {
    assert_eq!(parse(VALID).unwrap().runs(), 4 * (3 + 1) + 9 * 3);
    assert_eq!(
        parse(&VALID.replace("l9", "factorial").replace("1.5, ", "")).unwrap().runs(),
        4 * (3 + 1) + 6 * 3
    );
}

#[test]
fn a_fault_is_refused_with_its_line_and_the_nearest_name() {
    let cases = [
        ("runs = 3", "run = 3", 2, "did you mean `runs`"),
        ("runs = 3", "runs = 0", 2, "from 1 to"),
        ("runs = 3", "runs = \"3\"", 2, "whole number"),
        ("runs = 3", "runs = ", 2, "not valid TOML"),
        ("\"power\"", "\"powr\"", 5, "did you mean `power`"),
        ("gamma", "sigma", 6, "does not apply"),
        ("[4, 6]", "[4, 4]", 4, "two instances"),
        ("[4, 6]", "[4, 99999999]", 7, "to 10000000"),
        ("\"mfwa\"", "\"mwfa\"", 10, "did you mean `mfwa`"),
        ("name = \"mfwa\"", "nmae = \"mfwa\"", 10, "did you mean `name`"),
        ("population = 5", "populaton = 5", 11, "did you mean `population`"),
        ("population = 5", "population = 2.5", 11, "whole number from 1 to 10000"),
        ("population = 5", "population = 1000000", 11, "from 1 to 10000"),
        ("population = 5", "min_amplitude = 7", 9, "must not exceed"),
        ("population = 5", "evaluations = \"unlimited\"", 11, "no stopping criterion"),
        ("population = 5", "label = \"a\\nb\"", 11, "control character"),
        ("\"h4\"", "\"mfwa\"", 12, "two solvers"),
        ("\"l9\"", "\"l8\"", 15, "did you mean `l9`"),
        ("6-2", "6-3", 17, "unknown instance"),
        ("social", "socal", 19, "did you mean `social`"),
        ("[4, 8, 12]", "[4, 8, 0]", 20, "from 1 to"),
        ("[4, 8, 12]", "[4, 8]", 18, "3 levels each"),
        ("runs = 3", "instances = [\"nowhere/*.csv\"]", 2, "no file matches"),
    ];
    check_all(cases, |(right, wrong, line, words)| {
        let error = parse(&VALID.replacen(right, wrong, 1)).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Input, Some(line)), "{error}");
        assert!(
            error.to_string().starts_with("study.toml") && error.to_string().contains(words),
            "{error}"
        );
    });
    assert!(
        parse(&VALID.replace("runs = 3", "runs = 9000000"))
            .unwrap_err()
            .to_string()
            .contains("limit")
    );
}

#[test]
fn files_are_found_beside_the_experiment_whatever_its_encoding() {
    let folder = tempfile::Builder::new().prefix("odd [name]").tempdir().unwrap();
    for (name, text) in
        [("f10.csv", "a,b\n1,2\n"), ("f9.csv", "3 4\n"), ("x.txt", "u;v\n1.500;2\n")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let text = "\u{feff}name = \"油\"\r\ninstances = [\"*.csv\", \"f9.csv\"]\r\nsolver = [{ name = \"h3\" }]\r\n\
        [[instance]]\r\nfile = \"x.txt\"\r\nlabel = \"mine\"\r\nfuel_column = \"u\"\r\nconsumption_column = \"v\"\r\ndecimal = \"comma\"\r\n";
    let path = folder.path().join("study.toml");
    for bytes in
        [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        fs::write(&path, bytes).unwrap();
        let experiment = Experiment::open(&path, &Registry::default()).unwrap();
        let found: Vec<_> =
            experiment.instances().map(|(label, fleet)| (label, fleet.fuel()[0])).collect();
        assert_eq!(
            (experiment.name(), found),
            ("油", vec![("f9", 3.0), ("f10", 1.0), ("mine", 1500.0)])
        );
    }
}

#[test]
fn a_folder_means_its_fleets_and_two_with_one_label_are_both_named() {
    let folder = tempfile::tempdir().unwrap();
    let fleets = folder.path().join("my [fleets]");
    fs::create_dir(&fleets).unwrap();
    let open = || {
        Experiment::parse(
            "name = 'x'\ninstances = 'my [fleets]'\nsolver.name = 'h3'",
            folder.path().join("study.toml"),
            &Registry::default(),
        )
    };
    assert!(open().unwrap_err().to_string().contains("contains no fleet file"));
    for (name, text) in [
        ("f10.csv", "fuel,consumption\n1,2\n"),
        ("f9.m", "a = [3]; b = [4];"),
        ("README.txt", "Ours"),
        ("plot.png", ""),
    ] {
        fs::write(fleets.join(name), text).unwrap();
    }
    let experiment = open().unwrap();
    assert_eq!(Vec::from_iter(experiment.instances().map(|(label, _)| label)), ["f9", "f10"]);
    assert!(experiment.notes().concat().contains("`README.txt`, `plot.png`"));
    fs::write(fleets.join("f9.txt"), "5 6\n").unwrap();
    let error = open().unwrap_err().to_string();
    assert!(error.contains("f9.m") && error.contains("f9.txt"), "{error}");
    fs::write(fleets.join("f1.csv"), "x,y\n5,6\n7,8\n").unwrap();
    let error = open().unwrap_err().to_string();
    assert!(error.contains("in an [[instance]] table"), "{error}");
}

#[test]
fn generated_fleets_can_be_sorted_by_ratio() {
    let text = r#"
        name = "sorted"
        solver.name = "h4"
        generate = [
          { family = "uniform", vehicles = 30 },
          { family = "uniform", vehicles = 30, sort = "ratio" },
        ]"#;
    let experiment = parse(text).unwrap();
    let (labels, fleets): (Vec<_>, Vec<_>) = experiment.instances().unzip();
    assert_eq!(labels, ["uniform-30-1", "uniform-sorted-30-1"]);
    let [random, sorted] = [0, 1]
        .map(|index| Vec::from_iter(fleets[index].fuel().iter().zip(fleets[index].consumption())));
    let falls = |rows: &[(&f64, &f64)]| rows.is_sorted_by(|a, b| a.0 * b.1 >= b.0 * a.1);
    assert!(falls(&sorted) && !falls(&random));
    assert!(random.iter().all(|vehicle| sorted.contains(vehicle)));

    let error = parse(&text.replace("ratio", "fuel")).unwrap_err();
    assert!(error.line() == Some(6) && error.to_string().contains("ratio"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mutated_file_is_valid_or_an_input_error(edits in prop::collection::vec((0..VALID.len(), prop::sample::select(&b"[]\"=,.-09ex \n#{"[..])), 1..4)) {
        let mut bytes = VALID.as_bytes().to_vec();
        edits.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        match parse(str::from_utf8(&bytes).unwrap()) {
            Ok(experiment) => prop_assert!(experiment.runs() > 0),
            Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Input),
        }
    }
}

#[test]
fn advice_names_only_keys_that_an_experiment_has() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("f --g.csv"), "litres,burn\n12,2\n4,1\n").unwrap();
    let open = |keys: &str| {
        let text =
            format!("name = 's'\nsolver.name = 'h4'\ninstance = {{ file = 'f --g.csv', {keys} }}");
        Experiment::parse(&text, folder.path().join("study.toml"), &Registry::default())
    };
    let keys = r#"fuel_column = "1", consumption_column = "2""#;
    let error = open("").unwrap_err().to_string();
    assert!(error.ends_with(&format!("pass `{keys}` in an [[instance]] table")), "{error}");
    assert_eq!(open(keys).unwrap().instances().next().unwrap().1.fuel(), [12.0, 4.0]);

    let large = "name = 's'\ngenerate = { family = 'uniform', vehicles = 100000 }\n\
                 solver = { name = 'ga', population = 10000 }";
    let error = parse(large).unwrap_err().to_string();
    assert!(error.ends_with("2048.0 MiB; choose other parameters or another solver"), "{error}");
}
