//! The audit against values computed with SciPy, and on tables that are corrected or corrupted.

use std::fs;
use std::path::Path;

use nvep_report::FindingKind::{ChangesConclusion, Oddity, OtherError};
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

/// The audit of a copy in which each table of `edits` has the given text.
fn edited(edits: &[(&str, &str)]) -> Audit {
    let folder = tempfile::tempdir().unwrap();
    for number in (2..=11).map(|number| format!("{number:02}")) {
        fs::write(
            folder.path().join(format!("table-{number}.csv")),
            edits
                .iter()
                .find(|edit| edit.0 == number)
                .map_or(published(&number), |edit| edit.1.to_owned()),
        )
        .unwrap();
    }
    Audit::of_folder(folder.path()).unwrap()
}

/// The findings that an edit of one table removes, and those that it adds.
fn after_edit(table: &str, text: &str) -> [Vec<String>; 2] {
    let names = |audit| {
        differences(audit)
            .into_iter()
            .map(|check| format!("{}: {}", check.place, check.subject))
            .collect::<Vec<_>>()
    };
    let (before, after) = (names(Audit::of_paper().unwrap()), names(edited(&[(table, text)])));
    [(&before, &after), (&after, &before)]
        .map(|(these, those)| these.iter().filter(|name| !those.contains(name)).cloned().collect())
}

#[test]
fn table_4_the_ratios_and_table_11s_counts_follow_from_the_printed_numbers() {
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
        (OtherError, "15.40395 on 1-10", "15.42667 on 1-10", "Table 5's FWA column"),
        (ChangesConclusion, "0.012", "0.124 (exact 0.135)", "10 times too small"),
        (ChangesConclusion, "0.014", "0.140 (exact 0.153)", "not significant at 0.05"),
        (OtherError, "0.999", "0.000982 (exact 0.000122)", "one-sided p, 0.9995"),
        (OtherError, "9 to 14", "9 to 19", "13-19"),
        (Oddity, "11", "13", "understates"),
        (Oddity, "5", "6", "understates"),
        (ChangesConclusion, "PSO, WWO, MFWA, TBVLS", "MFWA, PSO, WWO, TBVLS", "averages"),
        (OtherError, "0.45568", "0.2662", "belongs to PSO"),
        (OtherError, "0.45932", "0.2982", "belongs to PSO"),
        (OtherError, "1.126", "1.083", "smaller"),
        (ChangesConclusion, "9", "7", "H1, H2"),
        (Oddity, "14", "13", "1.5000 times those on 14-10, to the printed digits"),
        (Oddity, "0.315", "at least 0.432", "a population of 5 or fewer"),
        (Oddity, "0.349", "at least 0.432", "chance in 20 runs"),
        (Oddity, "0.176", "at least 0.241", "On any fleet"),
        (Oddity, "17.75212", "at least H4's 17.77383", "if H1 were the rollout of H4"),
        (Oddity, "7.65613", "at least H3's 7.66673", "cannot produce this row"),
    ];
    let found = differences(Audit::of_paper().unwrap());
    assert_eq!(found.len(), expected.len());
    let wrong = Vec::from_iter(found.iter().zip(expected).filter(
        |&(check, (kind, printed, recomputed, words))| {
            (check.kind, &*check.printed, &*check.recomputed) != (Some(kind), printed, recomputed)
                || !check.consequence.contains(words)
        },
    ));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_correction_removes_its_finding() {
    assert_eq!(
        after_edit("11", &published("11").replace("0.012", "0.124")),
        [vec!["Table 11: p against H1".to_owned()], vec![]]
    );
    let (wrong, right) = (published("09"), published("07"));
    let row = |(wrong, right): (&str, &str)| {
        wrong.replacen(wrong.split(',').nth(1).unwrap(), right.split(',').nth(1).unwrap(), 1) + "\n"
    };
    let [removed, added] =
        after_edit("09", &wrong.lines().zip(right.lines()).map(row).collect::<String>());
    assert_eq!(removed, ["Table 9: MFWA's means against Table 5"]);
    assert!(added.contains(&"Table 9: TBVLS's ratio on 13-19".to_owned()));
}

#[test]
fn a_corruption_adds_a_finding() {
    let cases = [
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
        ("07", "3.51129", "3.02714", "Table 7: H1's distance on 2-10"),
        ("07", "15.13328", "15.13195", "Table 7: H4's distance on 1-10"),
        ("08", "0.27941", "0.27914", "Table 8: MFWA's times against Table 6"),
        ("10", "8.198", "8.196", "Table 10: WWO's ratio on 1-10"),
        (
            "09",
            "11.97309",
            "10.97309",
            "Table 9: WWO's mean on 13-19, as a share of the best value",
        ),
        ("11", "0.003", "0.030", "Table 11: p against FWA"),
    ];
    let missed = Vec::from_iter(cases.iter().filter(|(table, right, wrong, finding)| {
        let [_, added] = after_edit(table, &published(table).replacen(right, wrong, 1));
        !added.iter().any(|name| name == finding)
    }));
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn a_duplicate_instance_is_found_by_its_numbers_and_table_11_stands_without_it() {
    let checks = Audit::of_paper().unwrap().checks;
    let distinct = checks.iter().find(|check| check.subject == "distinct instances").unwrap();
    assert!(distinct.consequence.contains("Leaving out 14-10 changes the significance of no test"));
    // The paper prints 0.012, so no confirmation may present our 0.124 as printed.
    assert!(!checks.iter().any(|check| check.printed.contains("0.124")));
    let [removed, _] = after_edit("07", &published("07").replace("2.34086", "2.34090"));
    assert_eq!(removed, ["Tables 7 and 9: distinct instances"]);
}

#[test]
fn a_one_sided_p_that_changes_a_conclusion_says_so() {
    // Against FWA, a two-sided p of 0.0029 has a one-sided one that rounds to 0.001.
    let harmless = differences(edited(&[("11", &published("11").replace("0.003", "0.001"))]));
    let against = |checks: &[Check], rival: &str| {
        checks
            .iter()
            .find(|check| check.subject == format!("p against {rival}"))
            .unwrap()
            .consequence
            .clone()
    };
    assert!(
        against(&harmless, "FWA").contains("one-sided")
            && against(&harmless, "FWA").contains("No conclusion")
    );
    // With one more win against H1, p is 0.056, and 0.028 one-sided.
    let means = published("07").replace("18.23030", "18.13030");
    let tests = published("11").replace(",0.012", ",0.028");
    let consequence = against(&differences(edited(&[("07", &means), ("11", &tests)])), "H1");
    assert!(
        consequence.contains("one-sided") && consequence.contains("is not significant at 0.05"),
        "{consequence}"
    );
}

#[test]
fn the_headline_counts_only_the_errors() {
    let text = Audit::of_paper().unwrap().to_string().replace('\n', " ");
    assert!(text.contains("It finds 10 errors."), "{text}");
    // The two p-values and the count of rivals that follows from them are one conclusion.
    assert!(
        text.contains(
            "they change 2 conclusions: the ranking of the algorithms by time, and which"
        )
    );
}

#[test]
fn exchanged_rollouts_are_suggested_only_if_every_row_allows_them() {
    // H1 is still above H3 on 13-19, but now below H4.
    let found = differences(edited(&[("07", &published("07").replace("45.17968", "41.70000"))]));
    let rollout = found.iter().find(|check| check.subject == "H2's distance on 9-10").unwrap();
    assert!(!rollout.consequence.contains("Every row"), "{}", rollout.consequence);
}
