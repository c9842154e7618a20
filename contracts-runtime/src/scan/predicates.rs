//! The methods of floats that a kernel can stand in for.
//!
//! Each function has a type of its own, so no other can pass for one of these.

use core::any::TypeId;

use super::lane::{Interval, Lane, Nan};
use super::test::Test;

#[inline]
fn type_of<T: ?Sized>(_: &T) -> TypeId {
    typeid::of::<T>()
}

macro_rules! predicates {
    ($($(#[$doc:meta])* $test:ident $method:ident: $for_lanes:ty = $lane_test:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $test(bool);

        impl $test {
            #[inline]
            pub fn if_it_is<F: ?Sized>(function: &F) -> Self {
                let known = [
                    type_of(&f64::$method),
                    type_of(&f32::$method),
                    // Generic code calls these.
                    #[cfg(feature = "std")]
                    type_of(&<f64 as num_traits::Float>::$method),
                    #[cfg(feature = "std")]
                    type_of(&<f32 as num_traits::Float>::$method),
                    #[cfg(feature = "half")]
                    type_of(&half::f16::$method),
                    #[cfg(feature = "half")]
                    type_of(&half::bf16::$method),
                ];
                $test(known.contains(&type_of(function)))
            }
        }

        impl Test for $test {
            type ForLanes<P: Lane> = $for_lanes;

            #[inline]
            fn for_lanes<P: Lane>(&self) -> Option<$for_lanes> {
                $lane_test.filter(|_| self.0)
            }
        }
    )*};
}

predicates! {
    /// The test of a predicate that may be `f64::is_nan` or the like.
    IsNan is_nan: Nan = Some(Nan);
    /// The same for `f64::is_finite`.
    IsFinite is_finite: Interval<P> = P::FINITE;
}
