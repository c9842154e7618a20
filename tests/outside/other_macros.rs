//! `#[contract]` above and below other crates' attributes. Each function must refuse 0 and take 1.

use std::panic::catch_unwind;

use async_recursion::async_recursion;
use contracts_runtime::contract;
use rstest::rstest;
use wasm_bindgen::prelude::wasm_bindgen;

#[track_caller]
fn is_checked(call: fn(u32) -> u32) {
    assert_eq!(call(1), 1);
    let report = catch_unwind(|| call(0))
        .unwrap_err()
        .downcast::<String>()
        .unwrap();
    assert!(report.starts_with("contract violated"), "{report}");
}

/// Declares the function `above`, with the contract first, and `below`.
macro_rules! in_both_orders {
    (#[$other:meta] $($keyword:ident)*) => {
        #[contract(n = ">0", returns = "=$n")]
        #[$other]
        pub $($keyword)* fn above(n: u32) -> u32 {
            n
        }

        #[$other]
        #[contract(n = ">0", returns = "=$n")]
        pub $($keyword)* fn below(n: u32) -> u32 {
            n
        }
    };
}

#[test]
fn tracing() {
    in_both_orders!(#[tracing::instrument]);
    is_checked(above);
    is_checked(below);
}

#[test]
fn tokio() {
    in_both_orders!(#[tokio::main(flavor = "current_thread")] async);
    is_checked(above);
    is_checked(below);
}

#[test]
fn recursion() {
    in_both_orders!(#[async_recursion] async);
    is_checked(|n| pollster::block_on(above(n)));
    is_checked(|n| pollster::block_on(below(n)));
}

#[test]
fn wasm() {
    in_both_orders!(#[wasm_bindgen]);
    is_checked(above);
    is_checked(below);
}

#[test]
fn builders() {
    in_both_orders!(#[bon::builder]);
    is_checked(|n| above().n(n).call());
    is_checked(|n| below().n(n).call());
}

#[test]
fn doc_lines_above_a_builder() {
    /// :type n: >0
    #[contract]
    #[bon::builder]
    fn documented(n: u32) -> u32 {
        n
    }

    is_checked(|n| documented().n(n).call());
}

#[contract(n = ">0")]
#[rstest]
#[case(1)]
#[should_panic(expected = "contract violated")]
#[case(0)]
fn above_cases(#[case] n: u32) {
    assert_eq!(n, 1);
}
