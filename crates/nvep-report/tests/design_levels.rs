//! A design whose levels are strings and booleans, from the experiment file to the report.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use nvep_harness::external::{External, Observation, Reply, Request, RunCells};
use nvep_harness::{Experiment, RunOptions, Study, run};
use nvep_problem::Result;
use nvep_report::{ReportOptions, Verdicts, report};
use nvep_solvers::{Options, Registry};
use serde_json::{Value, json};

/// Runs `hill` if the arguments are the best setting, and otherwise evaluates one random order.
fn compute(request: Request<'_>) -> Result<Reply> {
    let is_best = json!(request.entry.arguments) == json!({ "kind": "<b>, 5%", "polish": true });
    let options = Options::default().seed(request.seed).evaluations(if is_best { 500 } else { 1 });
    let outcome = Registry::default().get("hill")?.configure([])?.run(request.fleet, &options)?;
    Ok(Reply {
        cells: RunCells::new(&outcome, 0.0, &Default::default()),
        observation: Observation::default(),
    })
}

fn open(folder: &Path, solver: &str, factors: &str) -> Result<Experiment> {
    let text = format!(
        "name = 'ablation'\nruns = 3\ngenerate = {{ family = 'lognormal', vehicles = 20 }}\n\
         solver = [{{ name = 'mfwa' }}, {{ name = 'h3' }}]\n\
         [design]\nkind = 'factorial'\nsolver = '{solver}'\nfactors = {{ {factors} }}"
    );
    let path = folder.join("study.toml");
    fs::write(&path, text).unwrap();
    let mine = External {
        name: "mine".into(),
        arguments: Vec::new(),
        takes_others: true,
        code_version: "test:1".into(),
        runs_alone: false,
        compute: Arc::new(compute),
    };
    Experiment::open_with(path, None, &Registry::default(), &[mine])
}

#[test]
fn categories_reach_the_solver_the_store_and_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let (store, out) = (folder.path().join("store"), folder.path().join("report"));
    let computed = |kinds: &str| {
        let factors = format!("kind = [{kinds}], polish = [false, true]");
        let experiment = open(folder.path(), "mine", &factors).unwrap();
        run(&experiment, &store, &RunOptions::default()).unwrap().computed
    };
    assert_eq!(computed("'=swap', '<b>, 5%'"), 3 + 1 + 4 * 3);
    assert_eq!(computed("2, '=swap', '<b>, 5%'"), 2 * 3, "only the new level is run");

    let study = Study::open(&store).unwrap();
    report(&study, &out, &ReportOptions::default()).unwrap();
    let read = |file: &str| fs::read_to_string(out.join(file)).unwrap();
    let trials = read("design-trials.csv");
    assert!(trials.starts_with("trial,kind,polish,response,95_from,95_to\n6,\"<b>, 5%\",true,"));
    assert!(trials.contains("\n3,'=swap,false,") && trials.contains("\n2,2,true,"));
    assert!(read("design-effects.tex").contains(r"\textless{}b\textgreater{}, 5\%"));
    for file in ["report.html", "README.md", "design-effects.svg"] {
        assert!(read(file).contains("&lt;b&gt;, 5%") && !read(file).contains("<b>"), "{file}");
    }

    let path = Verdicts::of(&study).unwrap().save_in(&store).unwrap();
    Verdicts::open(&path).unwrap();
    let summary: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    let level = |factor: usize, level: usize| &summary["design"][factor]["levels"][level]["value"];
    assert_eq!(json!([level(0, 0), level(0, 1), level(1, 1)]), json!([2.0, "=swap", true]));
}

#[test]
fn a_faulty_level_is_refused_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    for (solver, factors, words) in [
        ("pso", "social = [1, 'high']", "`social` must be a number"),
        ("mine", "a = ['x', 'x']", "the level x twice"),
        ("mine", "a = ['true', true]", "two trials would have the label `doe:mine a=true`"),
        ("mine", "a = ['x', '']", "is empty"),
        ("mine", r#"a = ['x', "y\nz"]"#, "control character"),
        ("mine", "a = [1, inf]", "a finite number, a string, true or false"),
        ("mine", "a = [[1], [2]]", "a finite number, a string, true or false"),
    ] {
        let error = open(folder.path(), solver, factors).unwrap_err();
        assert!(error.line() == Some(8) && error.to_string().contains(words), "{error}");
    }
}
