//! An unfair comparison is flagged on stderr and beside the tables, and a fair one is not.

mod common;

use common::TestDir;

const STUDY: &str = r#"name = "fair"
runs = 8
evaluations = 100
independent_fleets = true
generate = [{ family = "lognormal", vehicles = [6, 30], fleets = 4, label = "f" }]
solver = [{ name = "mfwa" }, { name = "pso" }, { name = "h4" }]
"#;
const HEADER: &str = "instance,solver,run,seed,distance,evaluations,seconds,order,trace,reached,ending,optimal,trace_seconds";

/// A study, and PSO's runs under the label `extra`, as cells.
fn dir_with_included_runs() -> (TestDir, Vec<Vec<String>>) {
    let dir = TestDir::new();
    dir.write("study.toml", STUDY);
    dir.ok("run study.toml --out st");
    let records = dir.read("st/runs.csv").replace(",pso,", ",extra,");
    let rows = records.lines().filter(|line| line.contains(",extra,"));
    (dir, rows.map(|line| line.split(',').map(str::to_owned).collect()).collect())
}

fn include(dir: &TestDir, header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let lines: String = rows.into_iter().map(|row| row.join(",") + "\n").collect();
    dir.write("extra.csv", &format!("{header}\n{lines}"));
    dir.notes("report st --include extra.csv")
}

#[test]
fn each_kind_of_unfairness_is_named() {
    let (dir, rows) = dir_with_included_runs();
    assert_eq!(include(&dir, HEADER, rows.clone()), "");
    let with_cell = |mut row: Vec<String>, cell: usize, text: &str| {
        row[cell] = text.to_owned();
        row
    };
    let all = || rows.iter().cloned();
    let firsts = || all().filter(|row| row[2] == "1");
    let repeated = firsts()
        .flat_map(|row| (1..=8).map(move |run| with_cell(row.clone(), 2, &run.to_string())));
    let cases: [(Vec<_>, &str); 3] = [
        (all().map(|row| with_cell(row, 5, "1000")).collect(), "used up to 1000 evaluations"),
        (all().filter(|row| row[0].starts_with("f-6")).collect(), "ran on 4 of the 8 instances"),
        (firsts().collect(), "had only 1 run on some instance"),
    ];
    for (rows, words) in cases {
        let warnings = include(&dir, HEADER, rows);
        assert!(warnings.contains(&format!("warning: extra {words}")), "{warnings}");
        for table in ["overview.md", "wilcoxon.tex", "rank-sum.md", "report.html"] {
            assert!(
                dir.read(&format!("st/report/{table}")).contains(&format!("equal: extra {words}"))
            );
        }
    }
    assert!(include(&dir, HEADER, repeated).contains("warning: extra has identical runs"));
    assert!(!dir.read("st/report/overview.md").contains("Warning"));
    assert!(
        include(&dir, &HEADER.replace("evaluations", "evals"), all()).contains("not read: `evals`")
    );
    assert!(
        dir.notes("report st --include extra.csv --include extra.csv").contains("already included")
    );
    assert!(dir.read("st/report/overview.csv").ends_with(",included,8\n"));
    assert!(dir.notes("report st").contains("previous report in this folder had extra"));
}

#[test]
fn an_included_solver_on_the_easy_instances_gets_no_false_lead() {
    let (dir, rows) = dir_with_included_runs();
    include(&dir, HEADER, rows.into_iter().filter(|row| row[0].starts_with("f-6")));
    for (file, cells) in
        [("convergence.csv", 4), ("ecdf.csv", 2), ("ert.csv", 9), ("overview.csv", 5)]
    {
        let text = dir.read(&format!("st/report/{file}"));
        let of = |solver: &str| -> Vec<Vec<&str>> {
            let rows = text.lines().filter_map(|line| line.strip_prefix(solver));
            rows.map(|row| row.split(',').take(cells).collect()).collect()
        };
        assert!(!of("extra,").is_empty() && of("extra,") == of("pso,"), "{file}");
    }
}

#[test]
fn solvers_without_a_shared_instance_are_not_called_tied() {
    let (dir, mut rows) = dir_with_included_runs();
    rows.iter_mut().for_each(|row| row[1] = format!("extra{}", &row[0][1..4]));
    assert!(include(&dir, HEADER, rows).contains("on none that all other solvers ran on"));
    let tests = dir.read("st/report/wilcoxon.md");
    assert!(tests.contains("no shared instance") && !tests.contains("all tied |  |\n| extra-6"));
}

#[test]
fn a_trivial_difference_of_budgets_is_no_warning() {
    let (dir, rows) = dir_with_included_runs();
    for (evaluations, is_warned) in [("101", false), ("110", true)] {
        let mut rows = rows.clone();
        rows.iter_mut().for_each(|row| row[5] = evaluations.to_owned());
        assert_eq!(!include(&dir, HEADER, rows).is_empty(), is_warned, "{evaluations}");
        assert_eq!(dir.read("st/report/gaps.tex").contains("Warning"), is_warned);
    }
}

#[test]
fn too_few_runs_are_named_with_the_number_that_is_needed() {
    let dir = TestDir::new();
    let solvers = (0..11).map(|number| format!("{{ name = 'random', label = 's{number}' }}"));
    let study = format!(
        "name = 'few'\nevaluations = 9\ngenerate = {{ family = 'uniform', vehicles = 9 }}\nsolver = [{}]\n",
        Vec::from_iter(solvers).join(",")
    );
    // With n runs each, the smallest p-value is 2 / C(2n, n). Times 55, it is below 0.05 from 7 runs
    // on, and times 10 from 6 on.
    let warning = "with 5 runs, none of the 55 tests on an instance can be significant; the tests \
                   over runs need at least 7 runs, or 6 runs if the solvers are tested against \
                   only one of them, the baseline";
    dir.write("study.toml", &format!("{study}runs = 5"));
    assert!(dir.notes("run study.toml --dry-run").contains(warning));
    dir.ok("run study.toml --out st");
    assert!(dir.notes("report st").contains(warning));
    assert!(dir.read("st/report/rank-sum-counts.md").contains(warning));
    assert!(!dir.notes("report st --solver s3 --solver s1").contains("too few runs"));
    assert!(dir.notes("report st --against-baseline").contains("none of the 10 tests"));
    dir.write("study.toml", &format!("{study}runs = 7"));
    assert!(!dir.notes("run study.toml --dry-run").contains("too few runs"));
}

#[test]
fn shared_random_numbers_and_too_few_instances_are_named() {
    let dir = TestDir::new();
    dir.write(
        "study.toml",
        &STUDY.replace("independent_fleets = true", "").replace("= 4, l", "= 2, l"),
    );
    let counted = dir.ok("run study.toml --dry-run");
    assert!(
        counted.contains("pso: 32 runs (8 per instance), with a budget of 100 evaluations"),
        "{counted}"
    );
    assert!(dir.notes("run study.toml --out st").contains("independent_fleets"));
    let warnings = dir.notes("report st");
    assert!(
        warnings.contains("f-6-1 and f-30-1 share")
            && warnings.contains("3 tests, at least 7 instances")
    );

    let consumptions = |store: &str, size: usize| -> Vec<String> {
        let fleet = dir.read(&format!("{store}/instances/f-{size}-1.csv"));
        fleet.lines().take(7).map(|line| line.split_once(',').unwrap().1.to_owned()).collect()
    };
    dir.write("study.toml", STUDY);
    dir.ok("run study.toml --out apart");
    assert!(
        consumptions("st", 6) == consumptions("st", 30)
            && consumptions("apart", 6) != consumptions("apart", 30)
    );
}

#[test]
fn identical_fleets_under_different_labels_are_named() {
    let dir = TestDir::new();
    dir.write(
        "study.toml",
        "name = 's'\ninstances = '*.csv'\nsolver = [{ name = 'h3' }, { name = 'h4' }]",
    );
    dir.write("one.csv", "fuel,consumption\n12,2\n4,1\n");
    dir.write("other.csv", "fuel,consumption\n12,2\n4,3\n");
    assert_eq!(dir.notes("run study.toml --out st"), "");
    dir.write("same.csv", "name,consumption,fuel\nvan,2,12.0\ncar,1,4\n");
    for command in ["run study.toml --dry-run", "run study.toml --out st", "report st"] {
        let notes = dir.notes(command);
        assert!(notes.contains("one and same are the same fleet"), "{notes}");
        assert!(notes.contains("only 2 distinct fleets among its 3 instances"), "{notes}");
    }
    assert!(dir.read("st/report/wilcoxon.tex").contains("some fleets are identical"));
}
