//! Each file uses only those below it, and so does each floor of the runtime.

use std::collections::BTreeSet;
use std::path::Path;

use crate::imports::{Crate, Graph, ItemPath};

const FLOORS: [&str; 7] = [
    "number",
    "scan",
    "inspect",
    "report",
    "check",
    "inputs",
    "__private",
];

fn graph_of(package: &str) -> Graph {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    Crate::read(&root.join(package).join("src")).graph()
}

fn upward_uses(graph: &Graph) -> Vec<String> {
    let height = |file: &ItemPath| {
        FLOORS
            .iter()
            .position(|floor| file.first().is_some_and(|first| first == floor))
    };
    let mut found = Vec::new();
    for (file, used) in graph {
        let Some(own_height) = height(file) else {
            continue;
        };
        for other in used.iter().filter(|other| height(other) > Some(own_height)) {
            found.push(format!("{} uses {}", file.join("::"), other.join("::")));
        }
    }
    found
}

fn leads_to(graph: &Graph, start: &ItemPath, goal: &ItemPath) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(file) = pending.pop() {
        if seen.insert(file) {
            pending.extend(graph.get(file).into_iter().flatten());
        }
    }
    seen.contains(goal)
}

fn circular_uses(graph: &Graph) -> Vec<String> {
    let mut found = Vec::new();
    for (file, used) in graph {
        for other in used.iter().filter(|other| leads_to(graph, other, file)) {
            found.push(format!("{} uses {}", file.join("::"), other.join("::")));
        }
    }
    found
}

#[test]
fn no_floor_reaches_upwards() {
    let graph = graph_of("contracts-runtime");
    assert!(
        graph.values().flatten().count() > 100,
        "too few uses were found"
    );
    assert_eq!(upward_uses(&graph), [""; 0]);
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    for package in ["contracts-grammar", "contracts-macros", "contracts-runtime"] {
        assert_eq!(circular_uses(&graph_of(package)), [""; 0], "in {package}");
    }
}

#[test]
fn every_spelling_of_an_import_is_seen() {
    let spellings = [
        "use crate::report::trace::Trace;",
        "use crate::{number::Class, report::{Trace}};",
        "use super::super::report::Trace;",
        "mod tests { use super::super::super::report::trace::*; }",
        "macro_rules! note { () => { $crate::report::Trace::NEW } }",
    ];
    for spelling in spellings {
        let mut sample = Crate::default();
        let mut add = |module: &str, source: &str| {
            sample.add_file(module.split("::").map(String::from).collect(), source);
        };
        add("report", "mod trace; pub use self::trace::Trace;");
        add("report::trace", "use crate::scan::lane::Lane;");
        add("scan::lane", spelling);
        let graph = sample.graph();
        assert_eq!(
            upward_uses(&graph),
            ["scan::lane uses report::trace"],
            "{spelling}"
        );
        assert_eq!(circular_uses(&graph).len(), 2, "{spelling}");
    }
}
