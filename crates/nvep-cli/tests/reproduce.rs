//! `nvep reproduce` in an empty folder, against what the repository holds.

mod common;

use std::fs;
use std::io::{BufRead, BufReader};

use common::{TestDir, committed, untimed};

#[test]
fn any_thread_count_gives_the_committed_records_and_the_papers_layout() {
    let dir = TestDir::new();
    for threads in [1, 2] {
        let text = dir.ok(&format!("reproduce --threads {threads}"));
        assert!(text.contains("\n4170 of 4170 runs agree with nvep's own records."), "{text}");
        let named = ["table-03.csv", "figure-03.pdf", "only running times have changed"];
        assert!(
            named.iter().all(|words| text.contains(words)) && text.lines().count() <= 17,
            "{text}"
        );
        // A second run finds a PDF in the folder, and must not add the others.
        let pdfs = dir.files("paper-tables").into_keys().filter(|file| file.ends_with(".pdf"));
        assert_eq!(Vec::from_iter(pdfs), ["figure-03.pdf"]);
        for file in ["results/paper/runs.csv", "results/paper/doe.csv"] {
            assert!(
                untimed(&dir.path(file)) == untimed(&committed(file)),
                "{file} differs; if that is meant, run `make reproduce`"
            );
        }
    }
    let column = |text: &str, index: usize| {
        text.lines().map(|line| line.split(',').nth(index).unwrap().to_owned()).collect::<Vec<_>>()
    };
    for table in (2..=11).map(|number| format!("table-{number:02}")) {
        let [ours, printed] =
            ["", "published/"].map(|folder| dir.read(&format!("paper-tables/{folder}{table}.csv")));
        assert!(ours.starts_with(printed.lines().next().unwrap()), "{table}");
        let shared_columns = if table == "table-03" { 5 } else { 1 };
        assert!(
            (0..shared_columns).all(|index| column(&ours, index) == column(&printed, index)),
            "{table}"
        );
        assert!(["md", "tex"].iter().all(|format| {
            dir.read(&format!("paper-tables/{table}.{format}")).contains("Stand-in")
        }));
    }
    assert!(
        column(&dir.read("paper-tables/table-08.csv"), 5)[1..]
            .iter()
            .all(|seconds| seconds.parse::<f64>().unwrap() > 0.0)
    );

    let verdicts = dir.read("paper-tables/verdicts-instances.csv");
    assert_eq!(column(&verdicts, 9)[..2], ["source", "stand-ins"], "a released column has moved");
    assert_eq!(column(&verdicts, 10)[0], "fragile");

    // Table 5's first cells, from the records by hand.
    let records = dir.read("results/paper/runs.csv");
    let distances: Vec<f64> = records
        .lines()
        .filter(|line| line.starts_with("1-10,fwa,"))
        .map(|line| line.split(',').nth(4).unwrap().parse().unwrap())
        .collect();
    let mean = distances.iter().sum::<f64>() / 20.0;
    let deviation =
        (distances.iter().map(|distance| (distance - mean).powi(2)).sum::<f64>() / 19.0).sqrt();
    for (index, expected) in [(1, mean), (5, deviation)] {
        assert!(
            (column(&dir.read("paper-tables/table-05.csv"), index)[1].parse::<f64>().unwrap()
                / expected
                - 1.0)
                .abs()
                < 1e-10
        );
    }
}

#[test]
fn supplied_instances_are_compared_with_the_papers_best_values() {
    let dir = TestDir::new();
    fs::create_dir(dir.path("originals")).unwrap();
    for row in fs::read_to_string(committed("paper-tables/published/table-09.csv"))
        .unwrap()
        .lines()
        .skip(1)
    {
        let cells: Vec<&str> = row.split(',').collect();
        // A lone vehicle goes fuel / (2 × consumption).
        let consumption = if cells[0] == "2-10" { 0.4 } else { 0.5 };
        dir.write(
            &format!("originals/{}.csv", cells[0]),
            &format!("fuel,consumption\n{},{consumption}\n", cells[6]),
        );
    }
    dir.write("originals/notes.txt", "From a colleague.");
    let summary = dir.ok("reproduce --instances originals --out out").replace('\n', " ");
    assert!(
        summary.contains("equals the paper's best distance on 13 of the 14 fleets"),
        "{summary}"
    );
    assert!(
        dir.read("out/paper-tables/table-optima.csv")
            .contains("\n2-10,1,4.5041375,3.60331,\"no, greater")
    );
    assert_eq!(
        dir.read("out/paper-tables/README.md").matches(" as printed in the paper").count(),
        10
    );
    assert!(dir.read("out/paper-tables/table-05.md").contains("Supplied instances, not stand-ins"));
    assert!(summary.contains("nothing to compare"));
    assert!(dir.read("out/paper-tables/table-11.md").contains("none: all tied"));
}

/// The paper's experiment with few and short runs.
fn quick_experiment() -> String {
    let paper = fs::read_to_string(committed("experiments/paper.toml")).unwrap();
    paper
        .replace("runs = 20", "runs = 3")
        .replace("= 10000", "= 500")
        .replace(r#""unlimited""#, "500")
}

#[test]
fn any_fleets_fill_the_tables_and_only_the_papers_labels_get_printed_rows() {
    let dir = TestDir::new();
    // Without the closest reading, as in an experiment file of an earlier release.
    dir.write("quick.toml", quick_experiment().split_once("# The closest reading").unwrap().0);
    fs::create_dir(dir.path("own")).unwrap();
    for (label, vehicles) in [("all", 6), ("a_b&(c)", 12), ("small", 1)] {
        dir.ok(&format!("generate uniform --vehicles {vehicles} --out own/{label}.csv"));
    }
    let command = "reproduce --experiment quick.toml --instances own";
    let summary = dir.ok(command).replace('\n', " ");
    assert!(
        summary.contains("on 3 supplied fleets; on each, MFWA had 3 runs of 500 evaluations"),
        "{summary}"
    );
    assert!(!summary.contains("stand-in") && !summary.contains("only running times"), "{summary}");
    let page = dir.read("paper-tables/README.md");
    for words in [
        "MFWA on instance a\\_b&amp;(c).",
        "so far on instance a\\_b&amp;(c),",
        "No test: 3 fleets",
    ] {
        assert!(page.contains(words), "{words}");
    }
    let printed = |page: &str| {
        Vec::from_iter(
            (2..=11).filter(|number| page.contains(&format!("Table {number} as printed"))),
        )
    };
    assert_eq!(printed(&page), [2]);
    assert!(dir.read("paper-tables/table-11.tex").contains("too few fleets"));
    assert_eq!(dir.read("paper-tables/table-07.csv").lines().count(), 4);

    dir.ok("generate uniform --vehicles 9 --out own/4-9.csv");
    dir.ok(command);
    let page = dir.read("paper-tables/README.md");
    assert_eq!(printed(&page), [2, 5, 6, 7, 8, 9, 10]);
    assert!(page.contains("| 4-9 | **11.79120** |") && !page.contains("| 1-10 |"));

    let before = dir.files(".");
    for (file, text, words) in [
        ("own/bad.csv", "fuel,consumption\n1,2\n3,x\n", "bad.csv, line 3"),
        ("own/small.txt", "fuel,consumption\n1,2\n", "both be labelled `small`"),
    ] {
        dir.write(file, text);
        let message = dir.fails(command, 2);
        assert!(message.contains(words), "{message}");
        fs::remove_file(dir.path(file)).unwrap();
        assert!(dir.files(".") == before);
    }
}

#[test]
fn a_long_reproduction_says_so_before_it_starts() {
    let dir = TestDir::new();
    dir.ok("suite standard-1 --out suite");
    let mut child = dir.start("reproduce --instances suite --threads 1");
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let last =
        notes.find(|line| line.contains("runs may take about") || !line.starts_with("note:"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(last.as_ref().unwrap().contains("minutes, and tbvls takes the longest"), "{last:?}");
}

#[test]
fn the_committed_page_leads_with_the_tables_and_is_short() {
    let page = fs::read_to_string(committed("paper-tables/README.md")).unwrap();
    let words = |text: &str| {
        text.lines().filter(|line| !line.starts_with('|')).flat_map(str::split_whitespace).count()
    };
    assert!(
        words(&page) <= 2000 && words(page.split_once("### Table 3").unwrap().0) <= 600,
        "{}",
        words(&page)
    );
    let html = fs::read_to_string(committed("paper-tables/report.html")).unwrap();
    for target in page.split("](").skip(1).map(|link| link.split_once(')').unwrap().0) {
        match target.strip_prefix('#') {
            Some(anchor) => assert!(html.contains(&format!(" id=\"{anchor}\"")), "{target}"),
            None => assert!(committed("paper-tables").join(target).exists(), "{target}"),
        }
    }
    // Read off the printed Tables 5, 6 and 11, and section 3.2.1.
    for sentence in [
        "the paper and we have MFWA, edFWA, FWA, dynFWA;",
        "the paper has FWA, edFWA, MFWA, dynFWA, and we have",
        "significantly better than FWA, dynFWA, edFWA, H1, H2, H3, H4, PSO and WWO, and significantly worse than TBVLS",
        "the paper's MFWA is not significantly different from H1 and H2.",
        "Table 9 as printed in the paper, with 1 error",
        "the paper has MFWA, edFWA, dynFWA, FWA, and we have MFWA, edFWA, FWA, dynFWA;",
    ] {
        assert!(page.contains(sentence), "{sentence}");
    }
}

/// With the first test, this shows that fresh tables differ from the committed ones in timings only.
#[test]
fn the_committed_tables_are_what_the_committed_records_give() {
    let dir = TestDir::new();
    let study = nvep_harness::Study::open(committed("results/paper")).unwrap();
    let replication = nvep_report::Verdicts::of_replication().unwrap();
    nvep_report::write_paper(&study, &replication, dir.path("fresh")).unwrap();
    let (fresh, tables) = (dir.files("fresh"), common::files_in(&committed("paper-tables")));
    assert_eq!(Vec::from_iter(fresh.keys()), Vec::from_iter(tables.keys()));
    for (name, text) in fresh.iter().rev() {
        assert!(*text == tables[name], "paper-tables/{name} is out of date; run `make reproduce`");
    }
}

#[test]
fn the_readmes_percentages_are_the_reports() {
    let [readme, report] = ["README.md", "paper-tables/README.md"]
        .map(|path| fs::read_to_string(committed(path)).unwrap());
    let findings = readme
        .split_once("## What the reproduction finds")
        .unwrap()
        .1
        .split_once("\n## ")
        .unwrap()
        .0;
    let figures: Vec<&str> = findings
        .split([' ', '\n', ',', '*'])
        .map(|word| word.trim_end_matches('.'))
        .filter(|word| word.ends_with('%'))
        .collect();
    assert!(
        figures.len() >= 4
            && figures.iter().all(|figure| [' ', '(']
                .iter()
                .any(|before| report.contains(&format!("{before}{figure}")))),
        "{figures:?}"
    );
}

#[test]
fn captions_follow_an_edited_experiment_and_another_replication() {
    let dir = TestDir::new();
    let edits = [
        ("runs = 20", "runs = 2"),
        ("evaluations = 10000", "evaluations = 300"),
        ("kind = \"l9\"\nsolver = \"mfwa\"", "kind = \"factorial\"\nsolver = \"edfwa\""),
        ("evaluations = \"unlimited\"", "evaluations = 700"),
        ("name = \"fwa\"", "name = \"fwa\"\nevaluations = 400"),
    ];
    let paper = fs::read_to_string(committed("experiments/paper.toml")).unwrap();
    dir.write("edited.toml", &edits.iter().fold(paper, |text, (old, new)| text.replace(old, new)));
    dir.ok("run edited.toml --out other");
    assert!(!dir.ok("claims other").contains("matters most"), "the design is not one of MFWA");
    let text = dir.ok("reproduce --experiment edited.toml --replication other/summary.json");
    assert!(text.contains("nothing to compare"));
    let files = ["README.md", "appendix.md", "table-05.md", "table-09.md"];
    let page = files.map(|file| dir.read(&format!("paper-tables/{file}"))).concat();
    for truth in [
        "The factorial design for edFWA",
        "2 runs of 400 evaluations for FWA; 2 runs of 300 evaluations for dynFWA, edFWA and MFWA",
        "2 runs of 700 evaluations for TBVLS",
        "Not compared: our design is not the paper's",
        "Main effects for edFWA over",
    ] {
        assert!(page.contains(truth), "{truth}");
    }
    assert!(
        !["L9", "10000 eval", "no limit for TBVLS", "committed"]
            .iter()
            .any(|words| page.contains(words))
    );

    dir.copy_in(&committed("crates/nvep-cli/tests/data/released/store"), "old");
    dir.ok("reproduce --experiment edited.toml --replication old/summary.json");
    assert!(dir.read("paper-tables/README.md").contains("summary is from release 0.1.0"));
}
