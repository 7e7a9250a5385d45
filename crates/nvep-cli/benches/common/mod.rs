use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub(crate) struct Measured {
    /// Wall time of the whole process.
    pub(crate) seconds: f64,
    /// Peak resident memory, where Linux tells it; else 0.
    pub(crate) mebibytes: f64,
    pub(crate) output: String,
}

/// Runs nvep in `folder`, with arguments that are separated by spaces.
pub(crate) fn nvep(folder: &Path, arguments: &str) -> Measured {
    let (output, started) = (folder.join("stdout"), Instant::now());
    let mut command = Command::new(env!("CARGO_BIN_EXE_nvep"));
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(File::create(&output).unwrap())
        .stderr(Stdio::null());
    let (mut child, mut mebibytes) = (command.spawn().unwrap(), 0.0f64);
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
        });
        mebibytes = mebibytes.max(peak.unwrap_or(0.0) / 1024.0);
        std::thread::sleep(Duration::from_millis(4));
    }
    let seconds = started.elapsed().as_secs_f64();
    assert!(child.wait().unwrap().success(), "nvep {arguments} failed");
    Measured { seconds, mebibytes, output: fs::read_to_string(output).unwrap() }
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
