//! The audit against values computed with SciPy, and on tables that are corrected or corrupted.

use std::fs;
use std::path::Path;

use nvep_report::{Audit, Check};

fn differences(audit: Audit) -> Vec<Check> {
    audit.checks.into_iter().filter(|check| !check.agrees).collect()
}

fn published(table: &str) -> String {
    fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("data/published/table-{table}.csv")),
    )
    .unwrap()
}

/// The findings that go and that come when one table reads otherwise.
fn after_edit(table: &str, text: &str) -> [Vec<String>; 2] {
    let folder = tempfile::tempdir().unwrap();
    for number in (2..=11).map(|number| format!("{number:02}")) {
        fs::write(
            folder.path().join(format!("table-{number}.csv")),
            if number == table { text.to_owned() } else { published(&number) },
        )
        .unwrap();
    }
    let names = |audit| {
        differences(audit)
            .into_iter()
            .map(|check| format!("{}: {}", check.place, check.subject))
            .collect::<Vec<_>>()
    };
    let (before, after) =
        (names(Audit::of_paper().unwrap()), names(Audit::of_folder(folder.path()).unwrap()));
    [(&before, &after), (&after, &before)]
        .map(|(these, those)| these.iter().filter(|name| !those.contains(name)).cloned().collect())
}

#[test]
fn table_4_the_ratios_and_table_11s_counts_follow_from_the_printed_figures() {
    let checks = Audit::of_paper().unwrap().checks;
    for (words, count) in [("level means", 1), ("ratios from", 6), ("w/t/l", 10)] {
        let matching: Vec<&Check> =
            checks.iter().filter(|check| check.subject.contains(words)).collect();
        assert!(matching.len() == count && matching.iter().all(|check| check.agrees), "{words}");
    }
}

#[test]
fn it_finds_what_differs_and_nothing_else() {
    let expected = [
        ("15.40395 on 1-10", "15.42667 on 1-10", "Table 5's FWA column"),
        ("0.012", "0.124 (exact 0.135)", "10 times too small"),
        ("0.014", "0.140 (exact 0.153)", "not significant at 0.05"),
        ("0.999", "0.000982 (exact 0.000122)", "one-sided p, 0.9995"),
        ("9 to 14", "9 to 19", "13-19"),
        ("11", "13", "understates"),
        ("5", "6", "understates"),
        ("PSO, WWO, MFWA, TBVLS", "MFWA, PSO, WWO, TBVLS", "averages"),
        ("0.45568", "0.2662", "PSO's"),
        ("0.45932", "0.2982", "PSO's"),
        ("1.126", "1.083", "smaller"),
        ("9", "7", "H1, H2"),
    ];
    let found = differences(Audit::of_paper().unwrap());
    assert_eq!(found.len(), expected.len());
    for (check, (printed, recomputed, words)) in found.iter().zip(expected) {
        assert!(
            (&*check.printed, &*check.recomputed) == (printed, recomputed)
                && check.consequence.contains(words),
            "{check:?}"
        );
    }
}

#[test]
fn a_correction_makes_its_finding_go() {
    assert_eq!(
        after_edit("11", &published("11").replace("0.012", "0.124")),
        [vec!["Table 11: p against H1".to_owned()], vec![]]
    );
    let (wrong, right) = (published("09"), published("07"));
    let row = |(wrong, right): (&str, &str)| {
        wrong.replacen(wrong.split(',').nth(1).unwrap(), right.split(',').nth(1).unwrap(), 1) + "\n"
    };
    let [gone, come] =
        after_edit("09", &wrong.lines().zip(right.lines()).map(row).collect::<String>());
    assert_eq!(gone, ["Table 9: MFWA's means against Table 5"]);
    assert!(come.contains(&"Table 9: TBVLS's ratio on 13-19".to_owned()));
}

#[test]
fn a_corruption_makes_a_finding_come() {
    for (table, right, wrong, finding) in [
        ("03", "\n2,1,2,2,2", "\n2,1,2,2,3", "Table 3: the array"),
        ("04", "43.10327", "43.10372", "Table 4: row 2 of n_s"),
        ("04", "rank,1,2", "rank,2,2", "Table 4: row rank of n"),
        (
            "05",
            "15.40959",
            "15.40059",
            "section 3.2.1: instances where FWA's mean is below dynFWA's",
        ),
        ("07", "3.51129", "3.61129", "Table 11: w/t/l, R+ and R- against H1"),
        ("08", "0.27941", "0.27914", "Table 8: MFWA's times against Table 6"),
        ("10", "8.198", "8.196", "Table 10: WWO's ratio on 1-10"),
        ("11", "0.003", "0.030", "Table 11: p against FWA"),
    ] {
        let [_, come] = after_edit(table, &published(table).replacen(right, wrong, 1));
        assert!(come.iter().any(|name| name == finding), "{finding} among {come:?}");
    }
}
