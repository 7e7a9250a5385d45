//! `nvep solve` and its neighbours, as a user runs them.

mod common;

use std::io::Write;

use common::TestDir;
use serde_json::Value;

fn numbers(line: &str) -> Vec<f64> {
    line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect()
}

/// Drives the convoy as the printed plan says, tank by tank, and returns the farthest point.
fn drive(plan: &str, returns: bool) -> f64 {
    let rows: Vec<Vec<f64>> = plan.lines().skip(1).map(numbers).collect();
    let column = |index: usize| rows.iter().map(|row| row[index]).collect::<Vec<_>>();
    let [fuel, rate, stops_at, burns, hands_over, keeps] = [2, 3, 4, 5, 6, 7].map(column);
    let (mut tanks, mut burnt, slack) =
        (fuel.clone(), vec![0.0; rows.len()], 1e-9 * fuel.iter().sum::<f64>());
    let legs = (0..rows.len())
        .map(|leg| (leg, true))
        .chain((0..rows.len()).rev().filter(|_| returns).map(|leg| (leg, false)));
    for (leg, is_outbound) in legs {
        let length = stops_at[leg] - if leg == 0 { 0.0 } else { stops_at[leg - 1] };
        let received = if is_outbound { hands_over[leg] } else { keeps[leg] - rate[leg] * length };
        let others: f64 = rate[leg + 1..].iter().sum();
        tanks[leg] -= received;
        for vehicle in leg..rows.len() {
            tanks[vehicle] += if vehicle > leg { received * rate[vehicle] / others } else { 0.0 }
                - rate[vehicle] * length;
            burnt[vehicle] += rate[vehicle] * length;
            assert!(length >= 0.0 && (-slack..=fuel[vehicle] + slack).contains(&tanks[vehicle]));
        }
        assert!(!is_outbound || (tanks[leg] - keeps[leg]).abs() <= slack);
    }
    assert!(burnt.iter().zip(burns).all(|(burnt, printed)| (burnt - printed).abs() <= slack));
    stops_at[rows.len() - 1]
}

#[test]
fn following_the_plan_overdraws_no_tank() {
    let dir = TestDir::new();
    for family in ["uniform", "lognormal", "power", "concurrent"] {
        dir.write("fleet.csv", &(dir.ok(&format!("generate {family} --vehicles 60")) + "0,5\n"));
        let mut distances = Vec::new();
        for (flag, returns) in [("", true), (" --one-way", false)] {
            let result: Value =
                serde_json::from_str(&dir.ok(&format!("solve fleet.csv --json{flag}"))).unwrap();
            let distance = result["distance"].as_f64().unwrap();
            assert!(
                (drive(&dir.ok(&format!("solve fleet.csv --csv{flag}")), returns) / distance - 1.0)
                    .abs()
                    < 1e-12
            );
            assert!(
                result["optimal"] == true
                    && result["upper_bound"] == distance
                    && result["plan"].as_array().unwrap().len() == 61
            );
            distances.push(distance);
        }
        assert_eq!(distances[1], 2.0 * distances[0]);
    }
    assert!(dir.ok("solve fleet.csv").contains("(21 more)"));
}

#[test]
fn json_from_standard_input_has_the_promised_fields() {
    let dir = TestDir::new();
    let mut child = dir
        .start("solve - --solver mfwa --evaluations 50 --set population=4 --json --plot plan.svg");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"name,fuel,consumption\n<b>,12,2\nB,4,1\nC,30,6\n")
        .unwrap();
    let result: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(result["order"], serde_json::json!([3, 1, 2]));
    assert!((result["distance"].as_f64().unwrap() - 17.0 / 3.0).abs() < 1e-14);
    assert!(
        result["optimal"] == false && result["evaluations"] == 50 && result["seconds"].is_f64()
    );
    assert_eq!(result.get("upper_bound"), Some(&Value::Null));
    assert!(dir.read("plan.svg").contains("1 &lt;b&gt;"));
}

#[test]
fn bad_usage_and_bad_input_exit_with_2() {
    let dir = TestDir::new();
    dir.write("good.csv", "fuel,consumption\n1,2\n");
    dir.write("bad.csv", "fuel,consumption\n1,2\n-1,2\n");
    for (arguments, words) in [
        ("solve bad.csv", "bad.csv, line 3: fuel must not be negative"),
        ("solve absent.csv", "absent.csv"),
        ("solve good.csv --solver mfaw", "did you mean `mfwa`"),
        ("solve good.csv --solver pso --set population=0", "from 1 to 10000"),
        ("solve good.csv --evaluations 0", "at least 1"),
        ("solve good.csv --time-limit -1", "seconds"),
        ("solve good.csv --gap 5", "fraction"),
        ("solve good.csv --plot good.csv", ".svg"),
        ("generate uniform --vehicles 99999999999", "at most"),
        ("generate uniform --vehicles 5 --sigma 1", "does not apply"),
        ("run absent.toml --out x --shard 0/2", "from 1 to N"),
        ("report .", "manifest.json"),
        ("reproduce --instances absent", "absent"),
    ] {
        assert!(dir.fails(arguments, 2).contains(words), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let dir = TestDir::new();
    dir.ok("generate uniform --vehicles 20000 --out fleet.csv");
    for arguments in [
        "generate uniform --vehicles 100000",
        "solve fleet.csv --json",
        "audit",
        "solvers",
        "completions zsh",
    ] {
        let mut child = dir.start(arguments);
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn a_long_solve_shows_progress_and_ctrl_c_gives_the_order_and_a_bound() {
    use std::io::{BufRead, BufReader};
    let dir = TestDir::new();
    dir.ok("generate concurrent --vehicles 50000 --out fleet.csv");
    let mut child = dir.start("solve fleet.csv --json --time-limit 600");
    // Read at once, so that a solve that ends too early fails the test and does not block it.
    let stdout = BufReader::new(child.stdout.take().unwrap());
    let result = std::thread::spawn(|| serde_json::from_reader::<_, Value>(stdout).unwrap());
    let progress = BufReader::new(child.stderr.take().unwrap()).lines().next();
    assert!(progress.expect("the solve ended before it showed progress").unwrap().contains("gap"));
    common::press_ctrl_c(&child);
    child.wait().unwrap();
    let result = result.join().unwrap();
    assert!(result["ending"] == "interrupted" && result["optimal"] == false);
    assert!(result["upper_bound"].as_f64().unwrap() > result["distance"].as_f64().unwrap());
}

#[test]
fn a_gap_ends_a_solve_early_and_threads_change_nothing() {
    let dir = TestDir::new();
    dir.ok("generate power --gamma 1.05 --vehicles 900 --out fleet.csv");
    let solve = |flags: &str| -> Value {
        serde_json::from_str(&dir.ok(&format!("solve fleet.csv --json {flags}"))).unwrap()
    };
    let (early, proved) = (solve("--gap 1e-5"), solve("--threads 2"));
    assert!(
        early["ending"] == "gap"
            && early["optimal"] == false
            && early["gap"].as_f64().unwrap() <= 1e-5
    );
    assert!(early["upper_bound"].as_f64() >= proved["distance"].as_f64());
    assert!(proved["optimal"] == true && proved["order"] == solve("--threads 1")["order"]);
    assert!(dir.ok("solve fleet.csv --gap 1e-5").contains("stopped at the requested gap"));
}

#[test]
fn a_name_is_suggested_only_for_a_near_miss() {
    let dir = TestDir::new();
    let complaint = |arguments| {
        String::from_utf8(dir.start(arguments).wait_with_output().unwrap().stderr).unwrap()
    };
    assert!(complaint("solve f.csv --jsno").contains("'--json'"));
    assert!(!complaint("solve f.csv --out x").contains("column"));
    assert!(complaint("solve f.csv --solver annealing").contains("`annealing`; valid: exact"));
}
