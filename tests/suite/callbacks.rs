//! `fn(…) -> …`

use std::sync::Arc;

use contracts_runtime::{checked, contract};
use ndarray::{Array1, ArrayView1};

use crate::support::violation;

#[test]
fn each_side_is_blamed_for_its_own_fault() {
    #[contract(density = "fn(0..=1) -> >=0")]
    fn at(density: impl Fn(f64) -> f64, x: f64) -> f64 {
        density(x)
    }
    #[contract(returns = "fn(>0) -> >0")]
    fn minus(step: i32) -> impl Fn(i32) -> i32 {
        move |n| n.pow(1) - step
    }

    assert_eq!((at(|x| x, 1.0), minus(1)(2)), (1.0, 1));
    assert!(violation(|| at(|x| -x, 1.0)).starts_with("contract violated by the caller of `at`"));
    assert!(violation(|| at(|x| x, 2.0)).starts_with("contract violated by `at`"));
    assert!(violation(|| minus(1)(0)).starts_with("contract violated by the caller of `minus`"));
    assert!(violation(|| minus(1)(1)).starts_with("contract violated by `minus`"));
}

#[test]
fn every_way_to_take_a_closure() {
    type Callback = fn(i32) -> i32;

    macro_rules! takes {
        ($($name:ident[$($generics:tt)*]($($binding:ident)+: $ty:ty) with $pass:expr;)*) => {$(
            takes!(@ $name[$($generics)*] [$($binding)+] $ty);
            assert_eq!($name($pass, 2), 1);
            violation(|| $name($pass, 1));
            violation(|| $name($pass, 0));
        )*};
        (@ $name:ident[$($generics:tt)*] [$f:ident] $ty:ty) => {
            #[contract($f = "fn(>0) -> >0")]
            fn $name<$($generics)*>($f: $ty, n: i32) -> i32 { $f(n) }
        };
        (@ $name:ident[$($generics:tt)*] [$mutable:ident $f:ident] $ty:ty) => {
            #[contract($f = "fn(>0) -> >0")]
            fn $name<$($generics)*>($mutable $f: $ty, n: i32) -> i32 { $f(n) }
        };
    }

    takes! {
        once[](f: impl FnOnce(i32) -> i32) with |n| n - 1;
        mutable[F: FnMut(i32) -> i32](mut f: F) with |n| n - 1;
        borrowed[F: Fn(i32) -> i32](f: &F) with &|n| n - 1;
        object[](f: &dyn Fn(i32) -> i32) with &|n| n - 1;
        mutable_object[](f: &mut dyn FnMut(i32) -> i32) with &mut |n| n - 1;
        boxed[](f: Box<dyn FnOnce(i32) -> i32 + Send>) with Box::new(|n| n - 1);
        shared[](f: Arc<dyn Fn(i32) -> i32 + Send + Sync>) with Arc::new(|n| n - 1);
        pointer[](f: fn(i32) -> i32) with |n| n - 1;
        alias[](f: Callback) with |n| n - 1;
    }
}

#[test]
fn outer_sizes_hold_inside_and_others_are_per_call() {
    #[contract(
        start = "array[N]",
        step = "fn(array[N], list[K]) -> tuple(array[N], K, <=$limit)"
    )]
    fn iterate<F>(start: Array1<f64>, limit: u8, mut step: F)
    where
        F: FnMut(ArrayView1<f64>, &[u8]) -> (Array1<f64>, usize, u8),
    {
        let (next, ..) = step(start.view(), &[1]);
        step(next.view(), &[1, 2]);
    }

    iterate(Array1::zeros(2), 1, |x, list| (x.to_owned(), list.len(), 1));
    violation(|| {
        iterate(Array1::zeros(2), 1, |_, list| {
            (Array1::zeros(3), list.len(), 1)
        })
    });
    violation(|| iterate(Array1::zeros(2), 1, |x, _| (x.to_owned(), 1, 1)));
    violation(|| iterate(Array1::zeros(2), 0, |x, list| (x.to_owned(), list.len(), 1)));
}

#[test]
fn results_may_borrow_or_be_errors() {
    #[contract(part = "fn(list[N]) -> list[<N]", parse = "fn(str) -> >0")]
    fn f<T>(
        items: &[T],
        part: impl Fn(&[T]) -> &[T],
        parse: impl Fn(&str) -> Result<u8, ()>,
    ) -> usize {
        let _ = parse("a");
        part(items).len() + part(&[items, &[]][0][1..]).len()
    }

    assert_eq!(f(&[1, 2, 3], |items| &items[1..], |_| Err(())), 3);
    violation(|| f(&[1, 2, 3], |items| items, |_| Ok(1)));
    violation(|| f(&[1, 2, 3], |items| &items[1..], |_| Ok(0)));
}

#[test]
fn optional_closures() {
    /// :type progress: None|fn(0..=1)
    /// :type scale: maybe(fn() -> >0)
    #[contract]
    fn run(
        progress: Option<&dyn Fn(f64)>,
        scale: Option<impl Fn() -> f64>,
        at: f64,
    ) -> Option<f64> {
        progress.inspect(|progress| progress(at));
        scale.map(|scale| scale())
    }

    assert_eq!(run(None, Some(|| 1.0), 2.0), Some(1.0));
    violation(|| run(Some(&|_| ()), None::<fn() -> f64>, 2.0));
    violation(|| run(None, Some(|| 0.0), 0.0));
}

#[test]
fn returned_closures_in_boxes_and_results() {
    #[contract(returns = "fn(>0)")]
    fn boxed() -> Box<dyn Fn(u8) + Send> {
        Box::new(|_| ())
    }
    #[contract(returns = "fn(list[>0]) -> >0")]
    fn parsed(text: &str) -> Result<impl Fn(&[u8]) -> u8 + use<>, Box<dyn std::error::Error>> {
        let index: usize = text.parse()?;
        Ok(move |list| list[index])
    }

    boxed()(1);
    violation(|| boxed()(0));
    assert!(parsed("x").is_err());
    assert_eq!(parsed("0").unwrap()(&[7]), 7);
    violation(|| parsed("0").unwrap()(&[0]));
}

#[test]
fn blame_flips_again_for_a_closure_that_returns_one() {
    let adder = checked!("fn(N) -> fn(>N) -> >0", |base: i32| move |n: i32| base + n);
    assert_eq!(adder(1)(2), 3);
    violation(|| adder(1)(1));
    violation(|| adder(-5)(1));
}

#[test]
fn checked_keeps_the_kind_of_closure() {
    let mut total = 0;
    let mut add = checked!("fn(list(>0))", |list: &[u8]| total += list.len());
    add(&[1]);
    add(&Vec::from([1, 2]));
    violation(|| add(&[0]));
    let name = String::from("ada");
    assert_eq!(checked!("fn() -> str[3]", move || name)(), "ada");
    assert_eq!(checked!("fn(>=0)", f64::sqrt)(4.0), 2.0);
}

#[test]
fn a_wrapped_closure_can_be_copied_and_sent() {
    #[contract(list = "list[N]", f = "fn(<N)")]
    fn each(list: &[usize], f: impl Fn(&usize) + Copy + Send + 'static) {
        std::thread::spawn(move || f(&0)).join().unwrap();
        list.iter().for_each(f);
    }

    each(&[0], |_| ());
    violation(|| each(&[1], |_| ()));
}

#[test]
fn conditional_parameters() {
    #[contract(gone = "fn(#)", here = "fn(>0)")]
    #[contract(unchecked, gone = "fn(#)")]
    fn call(n: u8, #[cfg(false)] gone: &dyn Fn(u8), #[cfg(test)] here: &dyn Fn(u8)) {
        here(n);
    }

    call(1, &|_| ());
    violation(|| call(0, &|_| ()));
}
