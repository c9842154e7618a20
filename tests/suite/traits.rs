//! Contracts on a trait's methods.

use std::panic::Location;

use contracts_runtime::contract;
use pollster::block_on;

use crate::support::violation;

#[contract]
trait Filter {
    /// :type signal: list[N],N>0
    /// :rtype: list[N]
    fn apply(&self, signal: &[f32]) -> Vec<f32>;

    #[contract(times = "<4" else "too often")]
    fn repeat(&self, times: u8) -> Result<u8, &'static str> {
        Ok(times)
    }

    #[contract(returns = ">0")]
    fn into_gain(self) -> f32;

    #[track_caller]
    #[contract(returns = ">0")]
    fn caller(&self) -> u32 {
        Location::caller().line()
    }
}

struct Copying;
struct Dropping;

#[contract(inherit)]
impl Filter for Copying {
    #[contract(samples = "list(finite)")]
    fn apply(&self, samples: &[f32]) -> Vec<f32> {
        samples.to_vec()
    }

    fn into_gain(self) -> f32 {
        1.0
    }
}

#[contract(inherit)]
impl Filter for Dropping {
    fn apply(&self, signal: &[f32]) -> Vec<f32> {
        signal[1..].to_vec()
    }

    fn repeat(&self, _: u8) -> Result<u8, &'static str> {
        Ok(0)
    }

    fn into_gain(self) -> f32 {
        0.0
    }
}

#[test]
fn every_way_of_calling_is_checked() {
    fn generic(filter: &(impl Filter + ?Sized), signal: &[f32]) -> Vec<f32> {
        filter.apply(signal)
    }

    assert_eq!(generic(&Copying as &dyn Filter, &[1.0]), [1.0]);
    violation(|| Copying.apply(&[]));
    violation(|| generic(&Copying, &[]));
    violation(|| generic(&Copying as &dyn Filter, &[]));
    assert_eq!(Copying.into_gain(), 1.0);
    violation(|| Dropping.into_gain());
}

#[test]
fn a_bad_result_names_the_type() {
    assert!(
        violation(|| (&Dropping as &dyn Filter).apply(&[1.0])).contains("by `Dropping::apply`")
    );
}

#[test]
fn an_implementation_may_add_contracts_and_cannot_drop_any() {
    assert!(violation(|| Copying.apply(&[f32::NAN])).contains("`samples`"));
    assert_eq!(
        [Copying.repeat(3), Dropping.repeat(3), Dropping.repeat(4)],
        [Ok(3), Ok(0), Err("too often")]
    );
}

#[test]
fn the_caller_is_known_through_dyn() {
    assert_eq!((&Copying as &dyn Filter).caller(), line!());
}

#[test]
fn async_methods() {
    #[contract]
    trait Native<T: num_traits::PrimInt> {
        #[contract(n = ">0", returns = "<9")]
        async fn native(&self, n: T) -> T;
    }
    #[contract]
    #[async_trait::async_trait]
    trait Boxed {
        #[contract(n = ">0", returns = "<9")]
        async fn boxed(&self, n: u8) -> u8;
    }
    #[contract(inherit)]
    impl Native<u8> for Copying {
        async fn native(&self, n: u8) -> u8 {
            n
        }
    }
    #[contract(inherit)]
    #[async_trait::async_trait]
    impl Boxed for Copying {
        async fn boxed(&self, n: u8) -> u8 {
            n
        }
    }

    assert_eq!(
        (
            block_on(Copying.native(1)),
            block_on((&Copying as &dyn Boxed).boxed(1))
        ),
        (1, 1)
    );
    for n in [0, 9] {
        violation(|| block_on(Copying.native(n)));
        violation(|| block_on((&Copying as &dyn Boxed).boxed(n)));
    }
}
