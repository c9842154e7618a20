//! The manual's links lead somewhere, and the output that it shows is real. Its snippets are doctests.

#![allow(unnameable_test_items, dead_code)]

use std::fs;
use std::panic::{UnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use contracts_runtime::contract;

fn runtime() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("contracts-runtime")
}

fn page(name: &str) -> String {
    fs::read_to_string(runtime().join("manual").join(name)).unwrap()
}

/// The contents of a page's blocks of plain text.
fn text_blocks(name: &str) -> Vec<String> {
    let page = page(name);
    let blocks = page.split("```text\n").skip(1);
    blocks
        .map(|rest| rest.split("\n```").next().unwrap().to_owned())
        .collect()
}

#[track_caller]
fn assert_panic_starts_with(call: impl FnOnce() + UnwindSafe, shown: &str) {
    let message = catch_unwind(call)
        .unwrap_err()
        .downcast::<String>()
        .unwrap();
    assert!(message.starts_with(shown), "{message}");
}

#[test]
fn each_page_is_in_rustdoc_and_each_link_works_there_and_here() {
    let module = fs::read_to_string(runtime().join("src/manual.rs")).unwrap();
    let doctests = include_str!("../manual/lib.rs");
    for entry in fs::read_dir(runtime().join("manual")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(module.contains(&name) && doctests.contains(&name), "{name}");
        let text = page(&name);
        assert!(
            !text.contains(".md)") && !text.contains(".md#"),
            "{name} has a link that rustdoc cannot follow"
        );
        for label in text
            .split("][")
            .skip(1)
            .filter_map(|rest| rest.split(']').next())
        {
            assert!(
                text.contains(&format!("\n[{label}]: {label}.md\n")),
                "{name}: {label}"
            );
            assert!(
                module.contains(&format!("\n[{label}]: crate::")),
                "{name}: {label}"
            );
            assert!(!page(&format!("{label}.md")).is_empty());
        }
    }
}

#[test]
fn the_tutorial_shows_the_real_report_and_the_real_bug() {
    #[contract(test, values = "list[N],N>0", weights = "list[N](0..=1)", q = "0..=1")]
    fn quantile(values: &[f64], weights: &[f64], q: f64) -> f64 {
        let mut left = q * weights.iter().sum::<f64>();
        for (value, weight) in values.iter().zip(weights) {
            left -= weight;
            if left < 0.0 {
                return *value;
            }
        }
        unreachable!("the share is never more than the total")
    }

    let shown = text_blocks("tutorial.md");
    assert_panic_starts_with(|| _ = quantile(&[1.0, 2.0], &[0.5, -0.25], 0.5), &shown[0]);
    assert_panic_starts_with(quantile_meets_its_contract, &shown[1]);
}

#[test]
fn the_page_on_testing_shows_the_real_failure() {
    #[contract(test, values = "list[N],N>0", returns = "<N")]
    fn middle(values: &[f64]) -> usize {
        values.len().div_ceil(2)
    }

    let shown = text_blocks("testing.md");
    assert_panic_starts_with(
        middle_meets_its_contract,
        shown[0].split("  at src").next().unwrap(),
    );
}

#[test]
fn the_snippet_for_numpy_is_from_the_example() {
    let example = include_str!("../../examples/python/src/lib.rs");
    for line in text_blocks("libraries.md")[0].lines() {
        assert!(example.contains(line), "{line}");
    }
}
