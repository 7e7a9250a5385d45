//! The report of a user's study.

use std::fs;

use nvep_harness::{Experiment, RunOptions, Study, run};
use nvep_report::{ReportOptions, Verdicts, write_report};
use nvep_solvers::Registry;
use tempfile::TempDir;

fn study(text: &str) -> (TempDir, Study) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("dry.csv"), "fuel,consumption\n0,1\n").unwrap();
    let experiment =
        Experiment::parse(text, folder.path().join("study.toml"), &Registry::default()).unwrap();
    run(&experiment, folder.path(), &RunOptions::default()).unwrap();
    let study = Study::open(folder.path()).unwrap();
    (folder, study)
}

/// Writes the report, and returns a reader of its files.
fn report(text: &str) -> impl Fn(&str) -> String + use<> {
    let (folder, study) = study(text);
    write_report(&study, folder.path().join("report"), &ReportOptions::default()).unwrap();
    move |file| fs::read_to_string(folder.path().join("report").join(file)).unwrap()
}

#[test]
fn labels_stay_text_in_every_format() {
    let read = report(
        r#"name = "<script>alert(1)</script>"
        runs = 3
        evaluations = 60
        generate = [{ family = "uniform", vehicles = 9, label = "<i>|x" }, { family = "power", vehicles = 9 }]
        solver = [{ name = "hill", label = "<b>" }, { name = "pso", label = "a_b & 5%" }, { name = "h3", label = "=1+1" }]"#,
    );
    for file in [
        "report.html",
        "README.md",
        "gaps.md",
        "convergence.svg",
        "boxes-01.svg",
        "ecdf.svg",
        "critical-difference.svg",
    ] {
        let text = read(file);
        assert!(text.contains("&lt;b&gt;") && text.contains("b &amp; 5%"), "{file}");
        assert!(!["<b>", "<i>", "<script"].iter().any(|tag| text.contains(tag)), "{file}");
    }
    assert!(read("gaps.md").contains(r"| &lt;i&gt;\|x |") && read("gaps.md").contains(r"a\_b"));
    assert!(
        read("gaps.tex").contains(r"instance & \textless{}b\textgreater{} & a\_b \& 5\% & =1+1 \\")
    );
    assert!(read("gaps.csv").starts_with("instance,<b>,a_b & 5%,'=1+1\n"));
    assert!(read("overview.csv").contains("\n'=1+1,"));
}

#[test]
fn a_gap_without_a_proof_is_marked() {
    let read = report(
        r#"name = "hard"
        optimum_time_limit = 0
        generate = [{ family = "power", gamma = 1.05, vehicles = [4, 400], label = "f" }]
        solver = [{ name = "priority" }]"#,
    );
    assert!(read("gaps.csv").contains("\nf-4-1,") && read("gaps.csv").contains("\nf-400-1 †,"));
    assert!(
        read("convergence-02.svg").contains("best known")
            && !read("convergence-01.svg").contains("best known")
    );
}

#[test]
fn a_study_with_nothing_to_tell_apart_says_so() {
    let read = report(
        r#"name = "flat"
        runs = 1
        evaluations = 1
        instances = ["dry.csv"]
        generate = [{ family = "uniform", vehicles = 1 }]
        solver = [{ name = "mfwa" }, { name = "h1" }]
        design = { kind = "factorial", solver = "pso", factors = { social = [1, 2] } }"#,
    );
    assert!(
        read("wilcoxon.md").contains("none: all tied")
            && read("friedman.md").contains("none: all tied")
    );
    assert!(!read("report.html").contains("NaN"));
}

#[test]
fn verdicts_follow_the_data_and_not_the_names() {
    let verdicts = |mfwa: &str, pso: &str| {
        let (folder, study) = study(&format!(
            r#"name = "swap"
            runs = 2
            evaluations = 300
            generate = [{{ family = "lognormal", vehicles = 12, fleets = 12 }}]
            solver = [{{ name = "{mfwa}", label = "mfwa" }}, {{ name = "{pso}", label = "pso" }}, {{ name = "h3", label = "mfwa@weak" }}]"#
        ));
        let path = folder.path().join("summary.json");
        Verdicts::of(&study).unwrap().save(&path).unwrap();
        serde_json::from_slice::<serde_json::Value>(&fs::read(path).unwrap()).unwrap()
    };
    for (mfwa, pso, verdict) in
        [("exact", "random", "holds"), ("random", "exact", "fails"), ("exact", "subset", "fails")]
    {
        assert_eq!(
            verdicts(mfwa, pso)["scopes"][0]["claims"]["mfwa-beats-pso"]["verdict"],
            verdict
        );
    }
    let change = &verdicts("exact", "random")["variants"][0]["changes"][0];
    assert_eq!([&change["from"], &change["to"]], ["holds", "fails"]);
}
