//! The expansion adds no warning and hides none. Clippy's part of this is checked by `.ci/run`.

#![deny(
    warnings,
    unused_qualifications,
    unused_results,
    rust_2018_idioms,
    trivial_casts,
    let_underscore_drop
)]
#![deny(
    clippy::pedantic,
    clippy::nursery,
    clippy::unwrap_used,
    clippy::panic,
    clippy::indexing_slicing
)]
#![deny(clippy::arithmetic_side_effects, clippy::as_conversions)]
#![allow(
    clippy::missing_const_for_fn,
    reason = "true of any function with a contract"
)]
#![forbid(unsafe_code, non_snake_case, non_camel_case_types, unused_mut)]

use contracts_runtime::{check, checked, contract, is_a, new_contract};
use ndarray::Array2;

struct Model {
    rate: f64,
}

new_contract!(square(N) = "array[NxN](finite)");
new_contract!(tuned for Model = "attr(rate: 0..=1e-1)");

fn small(n: &[u32], limit: usize) -> bool {
    n.len() < limit
}

impl Model {
    #[contract(self = "tuned", rate = ">0,<pi", returns = "attr(rate: =$rate)")]
    fn with_rate(mut self, rate: f64) -> Self {
        self.rate = rate;
        self
    }
}

/// Transposes.
///
/// :param a: Any matrix.
/// :type a: square(K)|array[1xK](=0|>=1)
/// :rtype: array[Kx*]
#[contract(debug, n = "None|(int,<=K-1,!=7)")]
fn flip(a: &Array2<f64>, n: Option<u32>) -> Array2<f64> {
    a.t().mapv(|x| x.max(n.map_or(0.0, f64::from)))
}

#[contract(
    list = "list[N](x),small(9),isinstance(Vec<_>)",
    step = "fn(x) -> matching(0..)",
    returns = "list[N]"
)]
fn apply(
    mut list: Vec<u32>,
    _unused: String,
    (_, _other): (String, u8),
    step: &dyn Fn(u32) -> u32,
) -> Vec<u32> {
    use std::iter::once;

    list.extend(once(step(1)).skip(1));
    list
}

#[rustfmt::skip]
#[contract(n = ">=0")]
fn one_line(n: u8) -> u8 { n }

#[contract(n = ">0", returns = "list[>0]")]
async fn unfinished(n: u8) -> Vec<u8> {
    std::future::ready(()).await;
    todo!("{n}")
}

#[track_caller]
#[contract(returns = "None|>0")]
fn tracked(n: Option<u8>) -> Option<u8> {
    if n? > 9 {
        return None;
    }
    n
}

#[contract(n = ">0", returns = ">0")]
fn still_warns(n: u8, #[expect(unused_variables)] name: Option<u8>) -> u8 {
    #[expect(unused_variables)]
    let spare = 1;
    n
}

#[test]
fn all_of_it_runs() {
    assert!(Model { rate: 0.1 }.with_rate(0.5).rate > 0.4);
    assert_eq!(flip(&Array2::eye(2), Some(1)).dim(), (2, 2));
    assert_eq!(
        apply(vec![1], String::new(), (String::new(), 0), &|n| n),
        [1]
    );
    assert_eq!(
        (one_line(1), tracked(Some(1)), still_warns(1, None)),
        (1, Some(1), 1)
    );
    assert!(std::panic::catch_unwind(|| pollster::block_on(unfinished(1))).is_err());
    assert!(
        is_a!("'a'|'b'", "a")
            && check!("list[N]", [1]).is_ok_and(|sizes| sizes.N == checked!(">0", 1))
    );
}
