//! Keys that go on into a value, and relations without a key.

use std::cell::Cell;

use contracts_runtime::{contract, is_a, new_contract};

use crate::support::violation;

struct Layer {
    rate: f32,
    weights: Vec<f32>,
    calls: Cell<u8>,
}

impl Layer {
    fn new(rate: f32, width: usize) -> Layer {
        Layer {
            rate,
            weights: vec![0.0; width],
            calls: Cell::new(0),
        }
    }

    fn width(&self) -> usize {
        self.calls.set(self.calls.get() + 1);
        self.weights.len()
    }

    /// :type self.rate: 0..=1
    #[contract(self.width() = "N,>0", input = "list[N]", returns.weights = "list[N]")]
    fn step(&self, input: &[f32], width: usize) -> Layer {
        Layer::new(self.rate, width)
    }
}

#[test]
fn a_report_names_the_place() {
    Layer::new(0.5, 1).step(&[0.0], 1);
    assert!(violation(|| Layer::new(2.0, 1).step(&[0.0], 1)).contains("`self.rate` must be 0..=1"));
    assert!(
        violation(|| Layer::new(0.5, 2).step(&[0.0], 2)).contains("N = 2, from `self.width()`")
    );
    assert!(violation(|| Layer::new(0.5, 1).step(&[0.0], 2)).contains("result.weights"));
}

#[test]
fn a_method_is_called_once_even_on_a_failure() {
    let layer = Layer::new(0.5, 0);
    violation(|| layer.step(&[], 0));
    assert_eq!(layer.calls.get(), 1);
}

#[test]
fn paths_inside_a_contract() {
    new_contract!(wide for (Layer, u8) = "attr(0.weights.len(): >1)");
    let layer = Layer::new(0.5, 2);
    assert!(is_a!("list[$layer.width()]", [0; 2]) && !is_a!("<$layer.weights.len()", 2));
    assert!(is_a!("wide", (layer, 0_u8)) && is_a!("!wide", (Layer::new(0.5, 1), 0_u8)));
}

#[test]
fn a_relation_needs_no_key() {
    #[contract("$low <= $high", a = "list[M]", b = "list[N]", "M+N <= 2")]
    fn f(low: f64, high: u8, a: &[u8], b: &[u8]) {}

    f(1.0, 1, &[0], &[0]);
    assert!(violation(|| f(1.5, 1, &[], &[])).contains("$low = 1.5"));
    violation(|| f(f64::NAN, 1, &[], &[]));
    violation(|| f(0.0, 1, &[0, 0], &[0]));
}

#[test]
fn a_shape_in_brackets_reads_axis_lengths() {
    verdicts! {
        "[B... x N x N]": [2_usize, 2], vec![5_u32, 3, 3], (1_i64, 4_i64, 4_i64), Some([0_u8, 0]) => vec![2], [3, 2], vec![-1, -1];
        "None|[2 x *]": None::<Vec<usize>>, Some(vec![2, 0]) => Some(vec![2]);
    }

    #[contract(sparse.0 = "[MxK]", dense = "array[K]")]
    fn multiply(sparse: ((usize, usize), ()), dense: &ndarray::Array1<f32>) {}

    multiply(((1, 2), ()), &ndarray::Array1::zeros(2));
    assert!(
        violation(|| multiply(((1, 3), ()), &ndarray::Array1::zeros(2)))
            .contains("K = 3, from axis 1 of `sparse.0`")
    );
}

#[test]
fn a_predicate_may_take_a_copy() {
    verdicts! {
        "!f64::is_nan": 1.0_f64, f64::INFINITY => f64::NAN;
        "list(None|usize::is_power_of_two)": [None, Some(4_usize)] => [Some(6_usize)];
    }
}

#[test]
fn a_variable_that_copies_from_behind_a_guard_releases_it() {
    use std::sync::Mutex;

    #[contract(range.try_lock().unwrap().0 = "x", returns = ">=x")]
    fn end(range: &Mutex<(u32, u32)>) -> u32 {
        range.try_lock().unwrap().1
    }

    assert_eq!(end(&Mutex::new((1, 2))), 2);
    violation(|| end(&Mutex::new((2, 1))));
}
