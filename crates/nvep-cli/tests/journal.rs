//! The options that shape a report for a journal.

mod common;

use common::TestDir;

fn study(generate: &str) -> String {
    format!(
        "name = 'shape'\nruns = 5\nevaluations = 60\ngenerate = {generate}\n\
         solver = [{{ name = 'hill' }}, {{ name = 'mfwa' }}, {{ name = 'random', label = 'a=b' }}]"
    )
}

fn dir_with_store() -> TestDir {
    let dir = TestDir::new();
    dir.write("study.toml", &study("{ family = 'uniform', vehicles = [8, 12], fleets = 12 }"));
    dir.ok("run study.toml --out st");
    dir
}

#[test]
fn a_selection_gives_the_report_of_a_study_that_has_only_those_instances() {
    let dir = dir_with_store();
    // A run's seed depends only on labels, so this study has the same runs.
    dir.write("part.toml", &study("{ family = 'uniform', vehicles = 12, fleets = 12 }"));
    dir.ok("run part.toml --out part");
    dir.ok("report part");
    let finding = dir.ok("report st --instance *-12-? --instance *-12-1?");
    assert!(finding.contains("a selection of 12 of the study's 24 instances"), "{finding}");
    for name in
        ["comparison-gaps", "wilcoxon", "friedman", "rank-sum", "convergence", "ert", "boxes"]
    {
        assert_eq!(
            dir.read(&format!("st/report/{name}.csv")),
            dir.read(&format!("part/report/{name}.csv")),
            "{name}"
        );
    }
    assert!(dir.read("st/report/comparison-gaps.tex").contains("a selection of 12"));
    // The last instance keeps its number, and its figures name it in visible text.
    assert_eq!(
        dir.read("st/report/convergence-24.csv"),
        dir.read("part/report/convergence-12.csv")
    );
    for figure in ["convergence", "boxes"] {
        assert!(
            dir.read(&format!("st/report/{figure}-24.svg"))
                .contains("\nInstance uniform-12-12\n</text>")
        );
    }
}

#[test]
fn a_display_name_is_in_every_file_for_people_and_in_none_for_programs() {
    let dir = dir_with_store();
    dir.ok("report st --out plain");
    let finding = dir.ok("report st --display-name mfwa=Ours<2> --display-name a=b=c=d --baseline mfwa --against-baseline");
    assert!(finding.contains("Ours<2>") && finding.contains("c=d"), "{finding}");
    dir.ok("report st --out plain --baseline mfwa --against-baseline");
    for (name, text) in dir.files("st/report").iter().filter(|(name, _)| !name.starts_with('.')) {
        if name.ends_with(".csv") {
            assert!(*text == dir.read(&format!("plain/{name}")), "{name}");
        } else {
            // The table of settings names the algorithm that a solver runs.
            let lists_settings =
                ["solvers.", "README", "report."].iter().any(|start| name.starts_with(start));
            assert!(!text.contains("Ours<2>") && !text.contains("a=b"), "{name}");
            assert!(lists_settings || !text.contains("mfwa"), "{name}");
        }
    }
}

#[test]
fn a_split_table_has_the_baseline_in_each_part_and_a_wide_page_needs_no_split() {
    let dir = dir_with_store();
    let parts = |width: &str| {
        dir.ok(&format!("report st --baseline mfwa --text-width {width}"));
        let latex = dir.read("st/report/comparison.tex");
        let headers = latex.lines().filter(|line| line.starts_with("instance & "));
        Vec::from_iter(headers.map(|line| line.trim_end_matches(" \\\\").to_owned()))
    };
    assert_eq!(parts("220"), ["instance & hill & mfwa", "instance & mfwa & a=b"]);
    assert_eq!(parts("516.0pt"), ["instance & hill & mfwa & a=b"]);
}

#[test]
fn a_bad_option_is_refused_and_writes_nothing() {
    let dir = dir_with_store();
    for (options, words) in [
        ("--instance uniform", "no instance matches `uniform`"),
        ("--instance [", "not a valid pattern"),
        ("--display-name mwfa=M", "mfwa"),
        ("--display-name mfwa", "LABEL=TEXT"),
        ("--display-name mfwa=", "is empty"),
        ("--display-name mfwa=hill", "both be printed as `hill`"),
        ("--display-name mfwa=A --display-name mfwa=B", "two display names"),
        ("--text-width 12", "from 200 to 2000 points"),
        ("--text-width nan", "from 200 to 2000 points"),
        ("--text-width 12cm", "number of points"),
    ] {
        let message = dir.fails(&format!("report st {options}"), 2);
        assert!(message.contains(words) && !dir.path("st/report").exists(), "{options}: {message}");
    }
}
