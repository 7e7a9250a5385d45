//! Dependencies between the crate's rooms point one way: paper, study, render.

use std::fs;
use std::path::Path;

fn sources(folder: &Path) -> String {
    let read =
        |path: &Path| if path.is_dir() { sources(path) } else { fs::read_to_string(path).unwrap() };
    fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn a_room_uses_only_those_below_it() {
    for (room, allowed) in [("render", &["render"][..]), ("study", &["render", "study"])] {
        let code = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(room));
        let code: String =
            code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        for path in code.split("crate::").skip(1) {
            assert!(allowed.iter().any(|other| path.starts_with(other)), "{room} uses {path:.30}");
        }
    }
}
