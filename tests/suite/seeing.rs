//! A form sees into a value or is refused. It never says "no" because it is blind.

use std::cell::RefCell;
use std::ops::Deref;
use std::sync::Mutex;

use contracts_runtime::{check, is_a, new_contract};
use num_bigint::BigInt;
use num_rational::Ratio;
use serde_json::json;

use crate::support::violation;

struct Newtype<T>(T);

impl<T> Deref for Newtype<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// As `verdicts!`, and each verdict is also that of a name for the text, and the opposite under `!`.
macro_rules! named_verdicts {
    ($($contract:literal: $($good:expr),* => $($bad:expr),*;)*) => {$({
        verdicts!($contract: $($good),* => $($bad),*;);
        new_contract!(name = $contract);
        verdicts! {
            "name": $($good),* => $($bad),*;
            "!name": $($bad),* => $($good),*;
        }
    })*};
}

#[test]
fn a_name_means_its_text() {
    struct Opaque;

    named_verdicts! {
        "!None": Some(Opaque), Some(1), Opaque => None::<Opaque>, None::<u8>, json!(null);
        "list(!None)": [Some(Opaque)] => [Some(Opaque), None];
        "tuple(>0, !None)": (1, Some(Opaque)) => (0, Some(Opaque)), (1, None::<Opaque>);
        "list[N](<N)": [1_u64, 0] => [u64::MAX];
    }
    new_contract!(same(N) = "N");
    assert!(
        is_a!("tuple(same(N), N)", (usize::MAX, usize::MAX))
            && !is_a!("tuple(same(N), N)", (usize::MAX, 1))
    );
}

#[test]
fn what_derefs_is_looked_through() {
    named_verdicts! {
        "list[2](>0)": Newtype(vec![1, 2]), RefCell::new([1, 2]).borrow(), Newtype(Newtype([1, 2])) => Newtype(vec![1, 0]);
        "None|>0": Newtype(None::<u8>), Mutex::new(1_u8).lock().unwrap() => Newtype(Some(0_u8)), Newtype(0.0_f32);
        "str[>0]": Newtype(String::from("a")) => Newtype("");
    }
    assert!(is_a!("isinstance(Box<_>)", Box::<str>::from("a")));
}

#[test]
fn a_mixed_tuple_has_elements() {
    verdicts! {
        "seq(>0|str)": (1_u8, 0.5, "a") => (0_u8, "a");
        "!seq(number)": (1_u8, "a") => (1_u8, 0.5);
    }
}

#[test]
fn big_and_rational_numbers_are_exact() {
    let big = |offset: i32| BigInt::from(1_u64 << 53) + offset;
    named_verdicts! {
        "int,>9007199254740992": big(1) => big(0);
        "<0.5": BigInt::from(0), Ratio::new(1, 3) => BigInt::from(1), Ratio::new(1, 2);
        ">1": Ratio::new(i64::MAX, i64::MAX - 1) => Ratio::new(i64::MAX - 1, i64::MAX);
        "<9007199254740993": json!(9007199254740992_u64) => json!(9007199254740993_u64);
    }
    let (huge, bound) = (BigInt::from(10).pow(400), json!(1));
    assert!(is_a!(">$huge", &huge + 1_u8) && !is_a!(">$huge", huge));
    assert!(is_a!(">$bound", json!(1.5)) && !is_a!(">$bound", json!(1)));
}

#[test]
fn an_argument_that_does_not_fit_fails_the_clause() {
    fn fits_byte(_: &u8, _: u8) -> bool {
        true
    }
    fn fits_single(_: &u8, _: f32) -> bool {
        true
    }
    assert!(
        is_a!("fits_byte(255)", 0_u8)
            && !is_a!("fits_byte(256)", 0_u8)
            && !is_a!("fits_byte(1/2)", 0_u8)
    );
    assert!(is_a!("fits_single(16777216)", 0_u8) && !is_a!("fits_single(16777217)", 0_u8));
}

#[test]
fn a_quote_in_debug_output_leaks_no_text() {
    let report = check!("satisfying(|_| false)", ('"', "secret", '\'', "secret"))
        .unwrap_err()
        .to_string();
    assert!(!report.contains("secret"), "{report}");
}

#[test]
fn a_type_is_not_taken_for_what_its_name_suggests() {
    struct Point {
        x: f64,
    }
    type Array1<T> = Result<Vec<T>, ()>;
    type Array2<T> = Vec<ndarray::Array1<T>>;
    type Array3<T> = Newtype<Vec<(Point, T)>>;

    #[contracts_runtime::contract(
        rows = "!list(!finite)",
        points = "list(attr(0.x: >0))",
        returns = "list[1]"
    )]
    fn f(rows: &Array2<f64>, points: &Array3<u8>) -> Array1<f64> {
        Ok(vec![0.0; points.len()])
    }

    let points = |x, count| Newtype((0..count).map(|_| (Point { x }, 0)).collect());
    let rows = vec![ndarray::array![1.0]];
    assert_eq!(f(&rows, &points(1.0, 1)), Ok(vec![0.0]));
    violation(|| f(&rows, &points(0.0, 1)));
    violation(|| f(&rows, &points(1.0, 2)));
}

#[test]
#[allow(non_camel_case_types, non_snake_case)]
fn the_name_of_a_primitive_or_a_module_decides_nothing() {
    mod Rules {
        contracts_runtime::new_contract!(pub share = "0..=1");
    }
    type f64 = Ratio<i32>;
    type f32 = ndarray::Array1<core::primitive::f32>;
    type u8 = Result<i32, ()>;

    #[contracts_runtime::contract(part = "Rules::share", row = "finite|list", returns = ">0")]
    fn f(part: f64, row: &f32, result: i32) -> u8 {
        Ok(result)
    }

    let half = Ratio::new(1, 2);
    let row = ndarray::array![1.0];
    assert_eq!(f(half, &row, 1), Ok(1));
    assert!(violation(|| f(half + 1, &row, 1)).contains("`part` is not `share`"));
    assert!(violation(|| f(half, &(&row / 0.0), 1)).contains("row[0] is inf"));
    assert!(violation(|| f(half, &row, 0)).contains("the result is 0"));
}
