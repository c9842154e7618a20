//! The tests for `finite`.

use crate::inspect::{Item, Lens, Path, Sight};
use crate::number::Class;
use crate::scan::{Decides, Interval, Lane, Range, Test};

/// `finite`, on a value that may be an array.
#[derive(Clone, Copy)]
pub struct Finite<Items> {
    /// The sight of its elements.
    pub items: Items,
    /// The verdict if they cannot be read.
    pub if_unreadable: bool,
}

/// `finite`, on one number.
#[derive(Clone, Copy)]
pub struct FiniteNumber;

macro_rules! finite_tests {
    ($([$($generics:tt)*] $test:ty;)*) => {$(
        impl<$($generics)*> Range for $test {
            #[inline]
            fn interval<P: Lane>(&self) -> Option<Interval<P>> {
                P::FINITE
            }
        }

        impl<$($generics)*> Test for $test {
            type ForLanes<P: Lane> = Interval<P>;

            #[inline]
            fn is_only_finite(&self, _: Class) -> bool {
                true
            }

            #[inline]
            fn for_lanes<P: Lane>(&self) -> Option<Interval<P>> {
                P::FINITE
            }
        }
    )*};
}

finite_tests! {
    [Items] Finite<Items>;
    [] FiniteNumber;
}

impl<T: ?Sized, P: Path<T>, C> Decides<Sight<T, P, C>> for FiniteNumber {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &T) -> bool {
        P::reach(value).is_some_and(P::Lens::is_finite)
    }
}

impl<T: ?Sized, P: Path<T>, C, Q: Path<Item<T, P>>, D> Decides<Sight<T, P, C>>
    for Finite<Sight<Item<T, P>, Q, D>>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &T) -> bool {
        let sight = Sight::<T, P, C>::NEW;
        if const { P::Lens::IS_LANE } || !sight.is(value, Class::Array) {
            return sight.is(value, FiniteNumber);
        }
        sight.may_hold(value, self.items, Class::Number.or(Class::Complex))
            && sight.all(value, self.items, FiniteNumber, self.if_unreadable)
    }
}
