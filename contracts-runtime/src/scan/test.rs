//! Contracts on one number or the like, as values. Their types are shared by all contracts of one
//! shape, whatever the bounds, and so is the code for them.

use super::lane::{Interval, Lane, LaneTest, all};
use crate::number::{Class, Comparator, Operand};

/// How a test sees a value.
pub trait Element {
    type Value: ?Sized;

    fn class_of(value: &Self::Value) -> Class;

    fn compare(value: &Self::Value, comparator: Comparator, bound: &impl Operand) -> bool;
}

pub trait Test {
    type ForLanes<P: Lane>: LaneTest<P>;
    /// If not, `for_lanes` never has an answer.
    const MAY_SCAN: bool = true;
    /// Whether it is `finite` and no more, which a complex number passes if both its parts do.
    const IS_FINITE: bool = false;

    /// The same test for a `P`, if there is one that agrees with it on every value.
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>>;
}

/// A test that holds for an interval.
pub trait Range {
    fn interval<P: Lane>(&self) -> Option<Interval<P>>;
}

/// A test that is all of a contract, and so can give the verdict on any element.
pub trait Decides<E: Element>: Test {
    fn holds(&self, value: &E::Value) -> bool;
}

macro_rules! comparisons {
    ($($comparator:ident)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $comparator<O>(pub O);

        impl<O: Operand, E: Element> Decides<E> for $comparator<O> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn holds(&self, value: &E::Value) -> bool {
                E::compare(value, Comparator::$comparator, &self.0)
            }
        }
    )*};
}

macro_rules! ranges {
    ($($comparator:ident)*) => {$(
        impl<O: Operand> Range for $comparator<O> {
            #[inline]
            fn interval<P: Lane>(&self) -> Option<Interval<P>> {
                Interval::of(Comparator::$comparator, self.0.scalar())
            }
        }

        impl<O: Operand> Test for $comparator<O> {
            type ForLanes<P: Lane> = Interval<P>;

            #[inline]
            fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
                self.interval()
            }
        }
    )*};
}

comparisons!(Eq Ne Lt Le Gt Ge);
ranges!(Eq Lt Le Gt Ge);

impl<O: Operand> Test for Ne<O> {
    type ForLanes<P: Lane> = Not<Interval<P>>;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        Eq(&self.0).interval().map(Not)
    }
}

/// Two ranges, which make one interval.
#[derive(Clone, Copy)]
pub struct Within<A, B>(pub A, pub B);

/// A type word and a test, which alone is left for the lanes.
#[derive(Clone, Copy)]
pub struct Typed<A>(pub Class, pub A);

#[derive(Clone, Copy)]
pub struct Both<A, B>(pub A, pub B);

#[derive(Clone, Copy)]
pub struct Either<A, B>(pub A, pub B);

#[derive(Clone, Copy)]
pub struct Not<A>(pub A);

/// In place of the test of a predicate, or of a name that has none.
#[derive(Clone, Copy)]
pub struct Unscanned;

/// A test whose type cannot be spelled, and that scans only if it comes to an interval.
pub struct AsRange<A>(pub A);

impl<A: Test> Range for AsRange<A> {
    #[inline]
    fn interval<P: Lane>(&self) -> Option<Interval<P>> {
        self.0.for_lanes()?.as_interval()
    }
}

impl<A: Test> Test for AsRange<A> {
    type ForLanes<P: Lane> = Interval<P>;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Interval<P>> {
        self.interval()
    }
}

impl<A: Range, B: Range> Range for Within<A, B> {
    #[inline]
    fn interval<P: Lane>(&self) -> Option<Interval<P>> {
        Some(self.0.interval()?.and(self.1.interval()?))
    }
}

impl<A: Range, B: Range> Test for Within<A, B> {
    type ForLanes<P: Lane> = Interval<P>;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        self.interval()
    }
}

impl<E: Element, A: Range + Decides<E>, B: Range + Decides<E>> Decides<E> for Within<A, B> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &E::Value) -> bool {
        self.0.holds(value) && self.1.holds(value)
    }
}

impl Test for Class {
    type ForLanes<P: Lane> = bool;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        Some(self.overlaps(P::CLASS))
    }
}

impl<E: Element> Decides<E> for Class {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &E::Value) -> bool {
        E::class_of(value).overlaps(*self)
    }
}

impl<A: Test> Test for Typed<A> {
    type ForLanes<P: Lane> = A::ForLanes<P>;
    const MAY_SCAN: bool = A::MAY_SCAN;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        self.1.for_lanes().filter(|_| self.0.overlaps(P::CLASS))
    }
}

impl<E: Element, A: Decides<E>> Decides<E> for Typed<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &E::Value) -> bool {
        E::class_of(value).overlaps(self.0) && self.1.holds(value)
    }
}

macro_rules! pairs {
    ($($pair:ident $lazy:tt $eager:tt;)*) => {$(
        impl<A: Test, B: Test> Test for $pair<A, B> {
            type ForLanes<P: Lane> = $pair<A::ForLanes<P>, B::ForLanes<P>>;
            const MAY_SCAN: bool = A::MAY_SCAN && B::MAY_SCAN;

            #[inline]
            fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
                Some($pair(self.0.for_lanes()?, self.1.for_lanes()?))
            }
        }

        impl<E: Element, A: Decides<E>, B: Decides<E>> Decides<E> for $pair<A, B> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn holds(&self, value: &E::Value) -> bool {
                self.0.holds(value) $lazy self.1.holds(value)
            }
        }

        impl<P: Lane, A: LaneTest<P>, B: LaneTest<P>> LaneTest<P> for $pair<A, B> {
            #[inline(always)]
            fn passes(self, lane: P) -> bool {
                self.0.passes(lane) $eager self.1.passes(lane)
            }
        }
    )*};
}

pairs! {
    Both && &;
    Either || |;
}

impl<A: Test> Test for Not<A> {
    type ForLanes<P: Lane> = Not<A::ForLanes<P>>;
    const MAY_SCAN: bool = A::MAY_SCAN;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        self.0.for_lanes().map(Not)
    }
}

impl<E: Element, A: Decides<E>> Decides<E> for Not<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &E::Value) -> bool {
        !self.0.holds(value)
    }
}

impl<P: Lane, A: LaneTest<P>> LaneTest<P> for Not<A> {
    #[inline(always)]
    fn passes(self, lane: P) -> bool {
        !self.0.passes(lane)
    }

    #[inline]
    fn all(self, lanes: &[P]) -> bool {
        match self.0.as_complement() {
            Some(interval) => interval.all(lanes),
            None => all(lanes, self),
        }
    }

    #[inline]
    fn as_complement(self) -> Option<Interval<P>> {
        self.0.as_interval()
    }
}

impl Test for Unscanned {
    type ForLanes<P: Lane> = bool;
    const MAY_SCAN: bool = false;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        None
    }
}

/// The test of a predicate that may be `f64::is_nan` or `f32::is_nan`.
#[derive(Clone, Copy)]
pub struct IsNan(bool);

impl IsNan {
    /// Each function has a type of its own, so no other can pass for these.
    #[inline]
    pub fn if_it_is<F: ?Sized>(function: &F) -> IsNan {
        fn type_of<T: ?Sized>(_: &T) -> core::any::TypeId {
            typeid::of::<T>()
        }

        IsNan([type_of(&f64::is_nan), type_of(&f32::is_nan)].contains(&type_of(function)))
    }
}

impl Test for IsNan {
    type ForLanes<P: Lane> = Not<Interval<P>>;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        self.0.then_some(Not(Interval(P::LEAST, P::GREATEST)))
    }
}
