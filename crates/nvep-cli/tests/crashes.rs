//! Real signals and failed writes: the same command must end with the records of a straight run.
#![cfg(unix)]

mod common;

use std::process::{Child, Command};
use std::time::{Duration, Instant};

use common::{TestDir, press_ctrl_c, untimed};

/// It has so many runs that it cannot end before a signal reaches it.
const STUDY: &str = r#"name = "long"
runs = 400000
generate = [{ family = "lognormal", vehicles = 12 }]
solver = [{ name = "mfwa" }, { name = "wwo" }]
"#;
const RUN: &str = "run study.toml --out store --threads 2";

/// Starts the run, and returns once it has stored more.
fn under_way(dir: &TestDir) -> Child {
    let size = || dir.path("store/journal.csv").metadata().map_or(0, |about| about.len());
    let (before, mut child) = (size(), dir.start(RUN));
    let deadline = Instant::now() + Duration::from_secs(120);
    while size() < before + 2000 {
        if Instant::now() > deadline {
            child.kill().unwrap();
        }
        assert!(child.try_wait().unwrap().is_none(), "the run ended, or stored nothing in time");
        std::thread::sleep(Duration::from_millis(1));
    }
    child
}

#[test]
fn a_full_disk_ctrl_c_and_kill_9_lose_nothing() {
    let dir = TestDir::new();
    dir.write("study.toml", STUDY);

    // A limit on the size of files fails a write halfway, as a full disk does.
    let limited = format!("trap '' XFSZ; ulimit -f 16; exec \"$0\" {RUN}");
    let output = dir
        .start_with(Command::new("sh").args(["-c", &limited, env!("CARGO_BIN_EXE_nvep")]))
        .wait_with_output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("journal.csv: cannot write")
    );

    let child = under_way(&dir);
    press_ctrl_c(&child);
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("interrupted")
    );

    let mut child = under_way(&dir);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(dir.fails("report store", 2).contains("missing"));

    // Only the first 400 runs of each solver are finished here.
    dir.write("study.toml", &STUDY.replace("400000", "400"));
    let journal = dir.read("store/journal.csv");
    let records = journal.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    let runs = records.filter_map(|line| line.split(',').nth(2)?.parse::<usize>().ok());
    let stored = runs.filter(|&run| run <= 400).count();
    assert!(stored > 0);
    assert!(
        dir.ok(RUN)
            .starts_with(&format!("{} runs computed, {stored} stored already", 800 - stored))
    );
    dir.ok("run study.toml --out straight --threads 1");
    assert_eq!(untimed(&dir.path("store/runs.csv")), untimed(&dir.path("straight/runs.csv")));
}

#[test]
fn two_processes_cannot_write_one_store() {
    let dir = TestDir::new();
    dir.write("study.toml", STUDY);
    let mut child = under_way(&dir);
    let messages = [RUN, "run study.toml --out store --fresh", "merge store --out merged"]
        .map(|arguments| dir.start(arguments).wait_with_output().unwrap().stderr);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        messages
            .iter()
            .all(|message| String::from_utf8_lossy(message).contains("another nvep process"))
    );
}
