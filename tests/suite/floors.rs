//! Each floor of the runtime uses only those below it.

use std::fs;
use std::path::{Path, PathBuf};

const FLOORS: [&str; 6] = ["number", "scan", "inspect", "report", "check", "inputs"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn no_file_reaches_upwards() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("contracts-runtime/src");
    for (height, floor) in FLOORS.iter().enumerate() {
        for file in files(&source.join(floor)) {
            let text = fs::read_to_string(&file).unwrap();
            for above in FLOORS[height + 1..].iter().chain(&["__private"]) {
                assert!(
                    !text.contains(&format!("crate::{above}::")),
                    "{} uses `{above}`",
                    file.display()
                );
            }
        }
    }
}
