#![allow(dead_code, reason = "each test file uses its own part")]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

/// An empty folder in which to run nvep.
pub(crate) struct TestDir(tempfile::TempDir);

impl TestDir {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Copies a folder's files to `name`.
    pub(crate) fn copy_in(&self, folder: &Path, name: &str) {
        for file in files_in(folder).into_keys() {
            let copy = self.path(&format!("{name}/{file}"));
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::copy(folder.join(file), copy).unwrap();
        }
    }

    /// Every file under `name`, by its path from there.
    pub(crate) fn files(&self, name: &str) -> BTreeMap<String, String> {
        files_in(&self.path(name))
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Starts a program, with all three streams piped.
    pub(crate) fn start_with(&self, command: &mut Command) -> Child {
        command
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    /// Starts nvep with arguments that are separated by spaces.
    pub(crate) fn start(&self, arguments: &str) -> Child {
        self.start_with(Command::new(env!("CARGO_BIN_EXE_nvep")).args(arguments.split(' ')))
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub(crate) fn ok(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.start(arguments).wait_with_output().unwrap();
        assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// What a command that must succeed says on stderr.
    #[track_caller]
    pub(crate) fn notes(&self, arguments: &str) -> String {
        let Output { status, stderr, .. } = self.start(arguments).wait_with_output().unwrap();
        assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stderr).unwrap()
    }

    /// The message of a command that must end with `code` and print no result.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, code: i32) -> String {
        let Output { status, stdout, stderr } = self.start(arguments).wait_with_output().unwrap();
        assert_eq!((status.code(), stdout.len()), (Some(code), 0), "{arguments}");
        String::from_utf8(stderr).unwrap()
    }
}

pub(crate) fn files_in(folder: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            let inner = files_in(&path).into_iter();
            files.extend(inner.map(|(file, text)| (format!("{name}/{file}"), text)));
        } else {
            files.insert(name, String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned());
        }
    }
    files
}

/// A path from the repository's root.
pub(crate) fn committed(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A file of records without its seconds. Its labels must hold no comma.
pub(crate) fn untimed(path: &Path) -> Vec<String> {
    let without_seconds = |line: &str| {
        line.split(',')
            .enumerate()
            .filter(|cell| cell.0 != 6)
            .map(|cell| cell.1)
            .collect::<Vec<_>>()
            .join(",")
    };
    fs::read_to_string(path).unwrap().lines().map(without_seconds).collect()
}

#[cfg(unix)]
pub(crate) fn press_ctrl_c(child: &Child) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}
