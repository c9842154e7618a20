//! Inputs that are made from a contract must find the bugs that hand-picked ones miss.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use contracts_runtime::{contract, inputs};
use ndarray::{Array1, Array2, ArrayView2, Axis};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

/// The smallest input for which `holds` is false or panics. It must be found with each of a few seeds.
#[track_caller]
fn find<S: Strategy<Value: Debug>>(strategy: S, holds: impl Fn(S::Value) -> bool) -> S::Value {
    let run = |seed| {
        let config = Config {
            failure_persistence: None,
            rng_seed: RngSeed::Fixed(seed),
            ..Config::default()
        };
        TestRunner::new(config).run(&strategy, |input| {
            proptest::prop_assert!(
                catch_unwind(AssertUnwindSafe(|| holds(input))).unwrap_or(false)
            );
            Ok(())
        })
    };
    match [1, 2, 3].map(run) {
        [
            Err(TestError::Fail(_, input)),
            Err(TestError::Fail(..)),
            Err(TestError::Fail(..)),
        ] => input,
        outcomes => panic!("the bug was missed: {outcomes:?}"),
    }
}

#[test]
fn shapes() {
    let matrices = || inputs!(a: Array2<u8> = "array[MxN](<9),M>0,N>0");
    let wrong_axis = find(matrices(), |a| a.sum_axis(Axis(0)).len() == a.nrows());
    assert_eq!(wrong_axis.len(), 2);

    let transposed = find(matrices(), |a| a.as_slice().is_some());
    assert!(!transposed.is_standard_layout());

    let pairs = inputs!(a: Array2<f32> = "array[MxK](0..1)", b: Array2<f32> = "array[KxN](0..1)");
    find(pairs, |(a, b)| b.dot(&a).dim() == (a.nrows(), b.ncols()));

    let no_columns = find(inputs!(a: Array2<f64> = "array[>0 x N](0..1)"), |a| {
        a.mean_axis(Axis(1)).is_some()
    });
    assert_eq!(no_columns.dim(), (1, 0));
}

#[test]
fn lists() {
    let empty = find(inputs!(v: Vec<f64> = "list(0..=1)"), |v| {
        (v.iter().sum::<f64>() / v.len() as f64).is_finite()
    });
    assert!(empty.is_empty());

    let last = find(
        inputs!(v: Vec<u8> = "list[N]", at: usize = "<N"),
        |(v, at)| v.get(at + 1).is_some(),
    );
    assert_eq!(last, (vec![0], 0));

    let nan = find(inputs!(v: Vec<f64> = "list"), |v| {
        v.iter().all(|x| x.partial_cmp(&0.0).is_some())
    });
    assert!(matches!(nan[..], [only] if only.is_nan()));
}

#[test]
fn numbers() {
    assert_eq!(find(inputs!(p: f64 = "0..=1"), |p| (p * 10.0) < 10.0), 1.0);
    assert_eq!(find(inputs!(p: f32 = "0..1"), |p| p.ln().is_finite()), 0.0);
    assert_eq!(
        find(inputs!(n: i64 = "<=0"), |n| n.checked_abs().is_some()),
        i64::MIN
    );
    assert!(find(inputs!(x: f64 = ">0"), |x| (x / x) == 1.0).is_infinite());
    find(inputs!(a: u32 = "*", b: u32 = ">=$a"), |(a, b)| {
        a.checked_add(b).is_some()
    });
}

#[test]
fn text_and_options() {
    let wide = find(inputs!(name: String = "str[>0]"), |name| {
        name.is_char_boundary(1)
    });
    assert!(wide.chars().count() == 1 && !wide.is_ascii());
    assert_eq!(
        find(inputs!(limit: Option<u8> = "None|>0"), |limit| limit
            .is_some()),
        None
    );
}

// Sound functions, for each of which `test` writes a test.

#[contract(
    test,
    a = "array[MxK](-9..9)",
    v = "array[K](-9..9)",
    returns = "array[M](finite)"
)]
fn multiply(a: ArrayView2<f64>, v: &Array1<f64>) -> Array1<f64> {
    a.dot(&v.to_owned())
}

#[contract(
    test,
    debug,
    values = "list[N]",
    at = "<=N",
    after(values = "list[N+1]")
)]
fn insert(values: &mut Vec<String>, at: usize, value: &str) {
    values.insert(at, value.to_owned());
}

#[contract(test, count = "N" else "negative", returns = "list[N]")]
fn repeat(count: i32, value: Option<char>) -> Result<Vec<Option<char>>, &'static str> {
    Ok(vec![value; count.try_into().map_err(|_| "negative")?])
}

#[test]
fn tested_functions_stay_as_they_are() {
    assert_eq!(
        multiply(Array2::eye(1).view(), &Array1::ones(1)).to_vec(),
        [1.0]
    );
    insert(&mut vec![], 0, "");
    assert_eq!(repeat(1, None), Ok(vec![None]));
}

#[test]
fn one_pixel_of_a_large_image() {
    fn is_even(byte: &u8) -> bool {
        byte.is_multiple_of(2)
    }

    let images = inputs!(image: ndarray::Array3<u8> = "array[40x40x3](is_even)");
    let image = find(images, |image| {
        image.iter().all(is_even) && image[[20, 11, 1]] < 100
    });
    let lit: Vec<_> = image
        .indexed_iter()
        .filter(|(_, value)| **value > 0)
        .collect();
    assert!(
        matches!(lit[..], [((20, 11, 1), value)] if *value >= 100 && is_even(value)),
        "{lit:?}"
    );
}
