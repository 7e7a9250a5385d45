//! The report of a user's study.

mod common;

use std::fs;

use common::{report, report_with, study};
use nvep_report::{ReportOptions, Verdicts};

#[test]
fn labels_stay_text_in_every_format() {
    let written = report(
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
        let text = written.read(file);
        assert!(text.contains("&lt;b&gt;") && text.contains("b &amp; 5%"), "{file}");
        assert!(!["<b>", "<i>", "<script"].iter().any(|tag| text.contains(tag)), "{file}");
    }
    assert!(
        written.read("gaps.md").contains(r"| &lt;i&gt;\|x |")
            && written.read("gaps.md").contains(r"a\_b")
    );
    assert!(
        written
            .read("gaps.tex")
            .contains(r"instance & \textless{}b\textgreater{} & a\_b \& 5\% & =1+1 \\")
    );
    assert!(written.read("gaps.csv").starts_with("instance,<b>,a_b & 5%,'=1+1\n"));
    assert!(written.read("overview.csv").contains("\n'=1+1,"));
}

#[test]
fn a_gap_without_a_proof_is_marked() {
    let written = report(
        r#"name = "hard"
        optimum_time_limit = 0
        generate = [{ family = "concurrent", vehicles = [4, 3000], label = "f" }]
        solver = [{ name = "priority" }]"#,
    );
    assert!(
        written.read("gaps.csv").contains("\nf-4-1,")
            && written.read("gaps.csv").contains("\nf-3000-1 †,")
    );
    assert!(
        written.read("convergence-02.svg").contains("best known")
            && !written.read("convergence-01.svg").contains("best known")
    );
}

#[test]
fn a_study_with_nothing_to_tell_apart_says_so() {
    let written = report(
        r#"name = "flat"
        runs = 1
        evaluations = 1
        instances = ["dry.csv"]
        generate = [{ family = "uniform", vehicles = 1 }]
        solver = [{ name = "mfwa" }, { name = "h1" }]
        design = { kind = "factorial", solver = "pso", factors = { social = [1, 2] } }"#,
    );
    assert!(
        written.read("wilcoxon.md").contains("none: all tied")
            && written.read("friedman.md").contains("none: all tied")
    );
    assert!(!written.read("report.html").contains("NaN"));
    assert!(
        written.read("design-effects.csv").contains("\nsocial,1,0,,0,1\n"),
        "one run has no standard error"
    );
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
    for (mfwa, pso, verdict) in [
        ("exact", "random", "holds"),
        ("random", "exact", "fails"),
        ("exact", "subset", "inconclusive"),
    ] {
        assert_eq!(
            verdicts(mfwa, pso)["scopes"][0]["claims"]["mfwa-beats-pso"]["verdict"],
            verdict
        );
    }
    let change = &verdicts("exact", "random")["variants"][0]["changes"][0];
    assert_eq!([&change["from"], &change["to"]], ["holds", "fails"]);
}

#[test]
fn long_and_foreign_labels_are_kept_whole() {
    let mut options = ReportOptions::default();
    options.pdf = true;
    let written = report_with(
        r#"name = "labels"
        runs = 2
        evaluations = 30
        generate = [{ family = "uniform", vehicles = 9 }]
        solver = [
          { name = "hill", label = "a very long name that the two share for many letters, first" },
          { name = "pso", label = "a very long name that the two share for many letters, second" },
          { name = "h3", label = "(μ+λ) α≤0.5" },
          { name = "h4", label = "遗" },
        ]"#,
        &options,
    );
    for file in ["convergence.svg", "boxes.svg", "gaps.tex"] {
        assert!(
            written.read(file).contains("first")
                && written.read(file).contains("second")
                && !written.read(file).contains('…')
        );
    }
    let overview = written.read("overview.tex");
    assert!(
        overview.contains(r"($\mu$+$\lambda$) $\alpha$$\leq$0.5")
            && overview.contains(r"\nvepchar{遗}{90}{57}")
    );
    assert!(overview.starts_with(r"\providecommand"));
    assert!(
        written.read("boxes.pdf").starts_with("%PDF")
            && written.read("boxes.pdf").contains("DejaVuSans")
    );
}

#[test]
fn one_instance_is_enough_to_tell_runs_apart_and_a_design_names_its_winner() {
    let written = report(
        r#"name = "one"
        runs = 10
        evaluations = 2000
        generate = [{ family = "lognormal", vehicles = 40 }]
        solver = [{ name = "hill" }, { name = "random" }, { name = "h3" }]
        design = { kind = "factorial", solver = "mfwa", factors = { local_search_moves = [0, 500] } }"#,
    );
    assert!(
        written
            .read("rank-sum-counts.csv")
            .starts_with("solver,rival,better,same,worse\nhill,random,1,0,0\n")
    );
    assert!(written.read("README.md").contains(r"values is trial 2 (local\_search\_moves = 500"));
    assert!(
        written
            .read("design-trials.csv")
            .starts_with("trial,local_search_moves,response,95_from,95_to\n2,500,")
    );
    assert!(
        written
            .read("convergence.csv")
            .lines()
            .skip(1)
            .all(|row| row.starts_with("h3,") == row.ends_with(",,"))
    );
}

#[test]
fn a_wide_table_is_left_to_its_files() {
    let solvers: Vec<String> =
        (0..50).map(|number| format!("{{ name = 'h3', label = 's{number}' }}")).collect();
    let written = report(&format!(
        "name = 'wide'\ngenerate = {{ family = 'uniform', vehicles = 3 }}\nsolver = [{}]",
        solvers.join(",")
    ));
    assert!(
        written.read("report.html").contains(r#"<a href="gaps.csv">"#)
            && written.read("gaps.csv").contains(",s49\n")
    );
}
