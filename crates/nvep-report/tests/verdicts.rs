//! Fragile verdicts and the sensitivity analysis, on summaries whose figures are edited.

mod common;

use std::fs;

use nvep_report::Verdicts;
use serde_json::{Value, json};

fn replication() -> Value {
    serde_json::from_str(include_str!("../data/replication.json")).unwrap()
}

fn saved(verdicts: &Verdicts) -> Value {
    serde_json::to_value(verdicts).unwrap()
}

/// The summary after nvep has read it.
fn reopened(summary: &Value) -> Value {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, summary.to_string()).unwrap();
    saved(&Verdicts::open(&file).unwrap())
}

fn claim<'a>(summary: &'a mut Value, scope: &str, id: &str) -> &'a mut Value {
    let mut scopes = summary["scopes"].as_array_mut().unwrap().iter_mut();
    &mut scopes.find(|found| found["name"] == scope).unwrap()["claims"][id]
}

#[test]
fn reading_the_committed_summary_changes_nothing() {
    assert!(reopened(&replication()) == replication());
}

#[test]
fn each_choice_in_the_analysis_can_make_a_verdict_fragile() {
    // The scope and the field that are edited, the new value, and the pooled verdict's marks.
    let cases = [
        ("n <= 20", "effect", json!(1.0), json!(null)),
        ("n = 10", "verdict", json!("inconclusive"), json!(["pooling"])),
        ("n = 50", "verdict", json!("fails"), json!(null)),
        ("n <= 20", "interval", json!([-0.1, 2.0]), json!(["rule"])),
        // Bonferroni's correction multiplies by the 16 claims that can be tested.
        ("n <= 20", "p", json!(0.0032), json!(["correction"])),
        ("n <= 20", "p", json!(0.0031), json!(null)),
        ("sorted", "verdict", json!("inconclusive"), json!(null)),
    ];
    let wrong = Vec::from_iter(cases.iter().filter(|(scope, field, value, marks)| {
        let mut summary = replication();
        claim(&mut summary, scope, "mfwa-beats-pso")[field] = value.clone();
        claim(&mut reopened(&summary), "n <= 20", "mfwa-beats-pso")["fragile"] != *marks
    }));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_released_summary_loses_the_changes_that_a_setting_did_not_cause() {
    let change = |claim| json!({ "scope": "all", "claim": claim, "from": "holds", "to": "fails" });
    let mut summary = replication();
    summary["variants"][0]["solvers"] = json!(["mfwa"]);
    summary["variants"][0]["changes"] =
        ["edfwa-beats-fwa", "tbvls-beats-mfwa", "population-matters-most", "pso-beats-hill"]
            .map(change)
            .into();
    assert_eq!(reopened(&summary)["variants"][0]["changes"], json!([change("tbvls-beats-mfwa")]));
}

/// Seven wins give p = 1/64. Holm's correction leaves that below 0.05 only while at most three
/// tests have such a p, and the variant adds a fourth.
#[test]
fn a_variant_changes_no_verdict_on_other_solvers_through_the_correction() {
    let (_folder, study) = common::study(
        r#"
        name = "holm"
        runs = 1
        evaluations = 2000
        generate = [{ family = "lognormal", vehicles = 12, fleets = 7 }]
        solver = [
          { name = "exact", label = "edfwa" },
          { name = "random", label = "fwa", evaluations = 1 },
          { name = "exact", label = "mfwa" },
          { name = "random", label = "pso", evaluations = 1 },
          { name = "exact", label = "wwo" },
          { name = "random", label = "wwo@weak", evaluations = 1 },
        ]
        "#,
    );
    let mut summary = saved(&Verdicts::of(&study).unwrap());
    assert_eq!(claim(&mut summary, "all", "edfwa-beats-fwa")["p_holm"], 3.0 / 64.0);
    assert_eq!(claim(&mut summary, "all", "edfwa-beats-fwa")["verdict"], "holds");
    assert_eq!(summary["variants"][0]["changes"], json!([]));
}

#[test]
fn a_released_failure_with_no_test_against_the_claim_is_withdrawn() {
    let mut summary = replication();
    let almost_equal = claim(&mut summary, "n = 10", "tbvls-beats-mfwa");
    (almost_equal["verdict"], almost_equal["p_holm"]) = (json!("fails"), json!(0.2));
    assert_eq!(
        claim(&mut reopened(&summary), "n = 10", "tbvls-beats-mfwa")["verdict"],
        "inconclusive"
    );
}

#[test]
fn sorted_and_confirmation_fleets_are_judged_apart() {
    let (_folder, study) = common::study(
        r#"
        name = "apart"
        runs = 1
        evaluations = 50
        generate = [
          { family = "uniform", vehicles = 8, fleets = 2 },
          { family = "uniform", vehicles = 8, fleets = 3, label = "sorted@uniform", sort = "ratio" },
          { family = "uniform", vehicles = 9, fleets = 4, label = "confirmation@uniform" },
        ]
        solver = [{ name = "mfwa" }, { name = "pso" }]
        "#,
    );
    let summary = saved(&Verdicts::of(&study).unwrap());
    let scopes = summary["scopes"].as_array().unwrap().iter();
    let scopes = Vec::from_iter(scopes.map(|scope| json!([scope["name"], scope["instances"]])));
    assert_eq!(json!(scopes), json!([["all", 2], ["sorted", 3], ["confirmation", 4]]));
}

/// On the stand-ins MFWA, TBVLS and H2 are often all optimal, which is where a rule can go wrong.
#[test]
fn over_20_seeds_no_verdict_contradicts_the_wins_and_losses() {
    let paper = include_str!("../data/paper.toml").split_once("# Tables 2 to 4").unwrap().0;
    let solvers = r#"solver = [{ name = "mfwa" }, { name = "h2" }, { name = "tbvls", runs = 1, evaluations = "unlimited" }]"#;
    let mut only_wins = 0;
    for seed in 1..=20 {
        let (_folder, study) =
            common::study(&(paper.replacen("seed = 1", &format!("seed = {seed}"), 1) + solvers));
        let (mut verdicts, results) =
            (saved(&Verdicts::of(&study).unwrap()), study.summarise().unwrap().solvers);
        for (id, one, other) in [("tbvls-beats-mfwa", 2, 0), ("mfwa-as-good-as-h2", 0, 1)] {
            let means = results[one]
                .sets()
                .zip(results[other].sets())
                .map(|(one, other)| (one.1.mean, other.1.mean));
            let test = nvep_harness::stats::signed_rank(&Vec::from_iter(means));
            let verdict = &claim(&mut verdicts, "all", id)["verdict"];
            assert!(verdict != "fails" || test.r_minus > test.r_plus, "seed {seed}: {id} fails");
            assert!(verdict != "holds" || test.wins > 0, "seed {seed}: {id} holds");
            only_wins += usize::from(test.losses == 0);
        }
    }
    assert!(only_wins >= 20);
}
