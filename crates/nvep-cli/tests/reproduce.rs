//! `nvep reproduce` in an empty folder, against what the repository holds.

mod common;

use std::fs;

use common::{Desk, committed, untimed};

#[test]
fn any_thread_count_gives_the_committed_records_and_the_papers_layout() {
    let desk = Desk::new();
    for threads in [1, 2] {
        assert!(desk.ok(&format!("reproduce --threads {threads}")).contains("3050 runs"));
        for file in ["results/paper/runs.csv", "results/paper/doe.csv"] {
            assert!(
                untimed(&desk.path(file)) == untimed(&committed(file)),
                "{file} differs; if that is meant, run `make reproduce`"
            );
        }
    }
    let column = |text: &str, index: usize| {
        text.lines().map(|line| line.split(',').nth(index).unwrap().to_owned()).collect::<Vec<_>>()
    };
    for table in (3..=11).map(|number| format!("table-{number:02}")) {
        let [ours, printed] = ["", "published/"]
            .map(|folder| desk.read(&format!("paper-tables/{folder}{table}.csv")));
        assert!(ours.starts_with(printed.lines().next().unwrap()), "{table}");
        let shared_columns = if table == "table-03" { 5 } else { 1 };
        assert!(
            (0..shared_columns).all(|index| column(&ours, index) == column(&printed, index)),
            "{table}"
        );
        assert!(["md", "tex"].iter().all(|format| {
            desk.read(&format!("paper-tables/{table}.{format}")).contains("Stand-in")
        }));
    }
    assert!(
        column(&desk.read("paper-tables/table-08.csv"), 5)[1..]
            .iter()
            .all(|seconds| seconds.parse::<f64>().unwrap() > 0.0)
    );

    // Table 5's first cells, from the records by hand.
    let records = desk.read("results/paper/runs.csv");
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
            (column(&desk.read("paper-tables/table-05.csv"), index)[1].parse::<f64>().unwrap()
                / expected
                - 1.0)
                .abs()
                < 1e-10
        );
    }
}

#[test]
fn supplied_instances_are_compared_with_the_papers_best_values() {
    let desk = Desk::new();
    fs::create_dir(desk.path("originals")).unwrap();
    for row in fs::read_to_string(committed("paper-tables/published/table-09.csv"))
        .unwrap()
        .lines()
        .skip(1)
    {
        let cells: Vec<&str> = row.split(',').collect();
        // A lone vehicle goes fuel / (2 × consumption).
        let consumption = if cells[0] == "2-10" { 0.4 } else { 0.5 };
        desk.write(
            &format!("originals/{}.csv", cells[0]),
            &format!("fuel,consumption\n{},{consumption}\n", cells[6]),
        );
    }
    let summary = desk.ok("reproduce --instances originals --out out");
    assert_eq!(
        (summary.matches("  yes\n").count(), summary.matches("no, greater").count()),
        (13, 1)
    );
    assert!(
        desk.read("out/paper-tables/table-05.md").contains("Supplied instances, not stand-ins")
    );
    assert!(desk.read("out/paper-tables/table-11.md").contains("none: all tied"));
}
