//! Whether a report answers its author's question: is my solver better than these?

mod common;

use common::{Written, report, report_with, study};
use nvep_report::ReportOptions;

/// Local search reaches the optimum or nearly so, and the other three solvers are far from it.
const STUDY: &str = r#"name = "question"
    runs = 10
    evaluations = 1500
    independent_fleets = true
    generate = [{ family = "lognormal", vehicles = 14, fleets = 8, label = "f" }]
    solver = [
      { name = "random" },
      { name = "random", label = "twin" },
      { name = "hill" },
      { name = "h3" },
    ]"#;

fn selecting(solvers: &[&str], baseline: Option<&str>) -> ReportOptions {
    let mut options = ReportOptions::default();
    options.solvers = solvers.iter().map(|&label| label.to_owned()).collect();
    options.baseline = baseline.map(str::to_owned);
    options
}

fn rows(written: &Written, file: &str) -> Vec<Vec<String>> {
    let cells = |line: &str| line.split(',').map(str::to_owned).collect();
    written.read(file).lines().skip(1).map(cells).collect()
}

#[test]
fn the_finding_opens_the_page_and_the_summary() {
    let written = report(STUDY);
    let finding = &written.report.finding;
    for words in [
        "Averaged over all 8 instances, the best solver is hill",
        " on 8 instances, equal on 0 and worse on 0.",
        "hill is significantly better than random, twin and h3",
        "10 runs per instance, with a budget of 1500 evaluations per run",
        "all 6 pairs",
    ] {
        assert!(finding.contains(words), "{words}: {finding}");
    }
    assert!(written.report.summary.starts_with(finding));
    assert!(written.read("README.md").starts_with(&format!("# Study: question\n\n{finding}")));
    assert_eq!(written.report.warnings, [""; 0]);

    let twins = report_with(STUDY, &selecting(&["random", "twin"], None)).report.finding;
    assert!(twins.contains("is not significantly different from"), "{twins}");
    assert!(twins.contains("This report shows 2 of the study's 4 solvers. "), "{twins}");
    let triplets = STUDY.replace(r#""hill" }"#, r#""random", label = "third" }"#);
    let mut options = selecting(&["random", "twin", "third"], None);
    options.against_baseline = true;
    let triplets = report_with(&triplets, &options).report.finding;
    for words in [
        "the baseline (random) is not significantly different from either twin or third.",
        "comparing random with 2 other solvers",
    ] {
        assert!(triplets.contains(words), "{triplets}");
    }
    assert!(triplets.starts_with("In the tests over all 8 instances, the baseline"), "{triplets}");
    assert!(finding.contains("h3 reads the vehicles' fuel and consumption, while "));
    let few = report(&STUDY.replace("fleets = 8", "fleets = 2")).report.finding;
    assert!(few.contains("too few instances") && few.contains("on every instance"), "{few}");
}

#[test]
fn runs_are_tested_against_the_constant_of_a_deterministic_solver() {
    let written = report_with(STUDY, &selecting(&["hill", "h3"], None));
    assert_eq!(rows(&written, "rank-sum-counts.csv"), [["hill", "h3", "8", "0", "0"]]);
    // All ten runs are on one side: 2 of the 2^10 assignments of signs.
    assert!(rows(&written, "rank-sum.csv").iter().all(|row| row[3].parse() == Ok(2.0 / 1024.0)));
}

#[test]
fn the_runs_needed_against_a_constant_do_not_depend_on_the_other_tests() {
    let twins = "{ name = 'h3' }, { name = 'hill', label = 'hill2' },";
    let study = STUDY.replace(r#"{ name = "h3" },"#, twins);
    let mut options = selecting(&[], Some("hill"));
    options.against_baseline = true;
    let with_runs = |runs| report_with(&study.replace("runs = 10", runs), &options);
    let against_h3 = |written: &Written| rows(written, "rank-sum-counts.csv")[2][1..].join(" ");

    // Six wins give p = 2/64. Holm's correction doubles that where the test of hill2 is weaker.
    let few = with_runs("runs = 6");
    assert!(rows(&few, "rank-sum.csv").iter().any(|row| row[2] == "h3" && row[4] == "0.0625"));
    let warning = "with 6 runs, 1 of the 4 tests on an instance can give \"not significant\" even \
                   if one solver is better in every run; the tests over runs need at least 8 runs";
    assert!(few.report.warnings.join("").contains(warning), "{:?}", few.report.warnings);
    assert!(few.read("comparison.md").contains("at least 8 runs"));

    let enough = with_runs("runs = 8");
    assert_eq!((&*against_h3(&enough), enough.report.warnings.len()), ("h3 8 0 0", 0));
}

#[test]
fn unused_evaluations_are_a_warning_unless_the_solver_is_deterministic_or_optimal() {
    let written = report(
        "name = 'idle'\nruns = 8\nevaluations = 50000\nindependent_fleets = true\n\
         generate = { family = 'lognormal', vehicles = [2, 30] }\n\
         solver = [{ name = 'random' }, { name = 'tbvls', iterations_per_vehicle = 1 },\n\
                   { name = 'h3', evaluations = 50000 }]",
    );
    let warnings = written.report.warnings.join("\n");
    assert!(warnings.contains("tbvls left most of the budget unused on 1 of 2"), "{warnings}");
    assert!(written.read("gaps.md").contains("not equal: tbvls left most of the budget unused."));
}

#[test]
fn copies_of_one_solver_are_told_apart_on_at_most_five_percent_of_the_instances() {
    const INSTANCES: usize = 400;
    let copy = |label| format!("{{ name = 'hill', label = '{label}', runs = 2 }}");
    // Most runs on such small fleets are optimal. With those ties and unequal numbers of runs, the
    // normal approximation tells the copies apart on 31 instances.
    let written = report(&format!(
        "name = 'copies'\nruns = 20\nevaluations = 60\nindependent_fleets = true\n\
         generate = {{ family = 'lognormal', vehicles = 5, fleets = {INSTANCES} }}\n\
         solver = [{{ name = 'hill', label = 'a' }}, {}]",
        ["b", "c", "d", "e"].map(copy).join(",")
    ));
    let tests = rows(&written, "rank-sum.csv");
    assert!(tests.iter().filter(|row| !row[3].is_empty()).count() > INSTANCES);
    let by_instance = tests.chunk_by(|a, b| a[0] == b[0]);
    let told_apart = by_instance.filter(|tests| tests.iter().any(|row| row[6] != "same")).count();
    assert!(told_apart <= INSTANCES / 20, "{told_apart}");
}

#[test]
fn against_the_baseline_only_its_pairs_are_tested_and_corrected_for() {
    let mut options = selecting(&[], Some("hill"));
    for (against_baseline, pairs) in [(false, 6), (true, 3)] {
        options.against_baseline = against_baseline;
        let written = report_with(STUDY, &options);
        let figure = written.read("critical-difference.svg");
        for words in ["hill (1.00), baseline", "Only the pairs with the baseline were tested"] {
            assert_eq!(figure.contains(words), against_baseline, "{words}");
        }
        assert!(written.read("critical-difference.csv").contains("\nhill,1\n"));
        let tests = rows(&written, "wilcoxon.csv");
        let smallest = tests.iter().map(|row| row[8].parse().unwrap()).fold(1.0, f64::min);
        assert_eq!((tests.len(), smallest), (pairs, pairs as f64 * 2.0 / 256.0));
        assert_eq!(tests.iter().all(|row| row[0] == "hill"), against_baseline);
    }
}

#[test]
fn selected_solvers_come_in_their_order_and_keep_their_numbers() {
    let (all, some) = (report(STUDY), report_with(STUDY, &selecting(&["hill", "random"], None)));
    assert!(some.read("gaps.csv").starts_with("instance,hill,random\n"));
    assert!(some.report.files.iter().all(|file| !some.read(file).contains("twin")));
    for file in ["convergence.csv", "ecdf.csv", "boxes-03.csv", "ert.csv"] {
        let of = |solver| rows(&all, file).into_iter().filter(move |row| row[0] == solver);
        assert_eq!(rows(&some, file), Vec::from_iter(of("hill").chain(of("random"))), "{file}");
    }
}

#[test]
fn a_wrong_selection_is_refused() {
    let (folder, study) = study(&STUDY.replace("1500", "5"));
    let out = folder.path().join("report");
    for (options, words) in [
        (selecting(&["hil"], None), "did you mean `hill`"),
        (selecting(&["hill", "hill"], None), "selected twice"),
        (selecting(&["hill"], Some("h3")), "not among the selected"),
    ] {
        let message = nvep_report::report(&study, &out, &options).unwrap_err().to_string();
        assert!(message.contains(words) && !out.exists(), "{message}");
    }
}

#[test]
fn the_comparison_marks_each_solver_against_the_baseline_and_counts_the_marks() {
    let written = report_with(STUDY, &selecting(&["hill", "random", "h3"], Some("random")));
    let table = written.read("comparison.md");
    let count =
        |sign: &str| table.lines().filter(|row| row.ends_with(&format!("({sign}) |"))).count();
    let counts = format!("| +/=/− | 8/0/0 | baseline | 0/{}/{} |", count("="), count("−"));
    assert!(table.contains(&counts) && count("−") > count("="), "{table}");
    let first: Vec<&str> =
        table.lines().find(|line| line.starts_with("| f-14-1")).unwrap().split(" | ").collect();
    assert!(first[1].starts_with("**") && first[1].ends_with(" (+)**"), "{first:?}");
    assert!(first[2].contains(" ± ") && !first[3].contains('±'), "{first:?}");
    assert!(
        table.contains("+ means that this column's solver is significantly better than random,"),
        "{table}"
    );
    assert!(!table.contains("Two deterministic"), "{table}");
    for row in table.lines().filter(|line| line.starts_with("| f-14")) {
        let fractions = row.split('.').skip(1);
        let decimals =
            Vec::from_iter(fractions.map(|rest| rest.find(|c: char| !c.is_ascii_digit())));
        assert_eq!(decimals, [decimals[0]; 5], "{row}");
    }
    let latex = written.read("comparison.tex");
    assert!(latex.contains("\\midrule\n+/=/$-$ & 8/0/0"), "{latex}");
    for (entry, details) in
        rows(&written, "comparison.csv").iter().zip(rows(&written, "distances.csv"))
    {
        assert_eq!((&entry[..2], &entry[2..4]), (&details[..2], &details[3..5]));
    }
}

#[test]
fn a_bold_cell_that_is_marked_worse_is_explained_and_gaps_have_the_same_marks() {
    let written = report(
        "name = 's'\nsolver = [{ name = 'hill' }, { name = 'sa' }]\n\
         generate = { family = 'concurrent', vehicles = [20, 50], fleets = 3 }",
    );
    let marks = |table: &str| {
        let text = written.read(table);
        assert!(!text.contains("(−)**"), "{text}");
        let rows = text.lines().filter(|row| row.starts_with("| concurrent"));
        Vec::from_iter(rows.map(|row| row.rsplit_once('(').unwrap().1.replace('*', "")))
    };
    assert_eq!(marks("comparison.md"), marks("comparison-gaps.md"));
    assert!(marks("comparison.md").iter().any(|mark| mark.starts_with('−')));
    for (entry, gaps) in
        rows(&written, "comparison-gaps.csv").chunks(2).zip(rows(&written, "gaps.csv"))
    {
        assert_eq!([&entry[0][2], &entry[1][2]], [&gaps[1], &gaps[2]]);
    }
}

#[test]
fn no_interval_of_a_gap_goes_below_zero() {
    let written = report(
        "name = 'wide'\nruns = 2\nevaluations = 30\ngenerate = { family = 'lognormal', vehicles = 6, fleets = 2 }\n\
         solver = { name = 'random' }\ndesign = { kind = 'factorial', solver = 'pso', factors = { social = [0, 1, 2] } }",
    );
    for file in ["convergence-01.csv", "design-trials.csv"] {
        let lows = rows(&written, file).into_iter().map(|row| row[3].parse().unwrap());
        assert_eq!(lows.fold(1.0, f64::min), 0.0, "{file}");
    }
}

#[test]
fn people_read_words_where_csv_files_keep_their_keys() {
    let written = report(STUDY);
    for (table, key, words) in [
        ("overview", ",none,", "| no limit |"),
        ("solvers", ",none,", "| no limit |"),
        ("overview", ",worst_gap,", "| worst run's gap % |"),
        ("wilcoxon", ",\n", "| not significant |\n"),
        ("wilcoxon", ",hill\n", "| hill |\n"),
        ("rank-sum", ",same\n", "| not significant |"),
        (
            "rank-sum-counts",
            ",better,same,worse\n",
            "| solver better | not significant | rival better |",
        ),
    ] {
        assert!(written.read(&format!("{table}.csv")).contains(key), "{table}: {key}");
        assert!(written.read(&format!("{table}.md")).contains(words), "{table}: {words}");
    }
}
