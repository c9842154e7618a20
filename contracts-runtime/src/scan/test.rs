//! Contracts on one number or the like, as values. Their types are shared by all contracts of one
//! shape, whatever the bounds, and so is the code for them.

use super::lane::{Interval, Lane, LaneTest, Point, all};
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
    /// Whether it is about rows, and so [`for_parts`](Test::for_parts) may have an answer.
    const IS_FOR_ROWS: bool = false;

    /// The same test for a `P`, if there is one that agrees with it on every value.
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>>;

    /// For a name such as `list[3](finite)`: what it asks of each part of a row of `P`s.
    #[inline]
    fn for_parts<P: Lane>(&self) -> Option<Interval<P>> {
        None
    }

    /// Whether it asks of a number of this class only that it is finite.
    #[inline]
    fn is_only_finite(&self, _class: Class) -> bool {
        false
    }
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
ranges!(Lt Le Gt Ge);

impl<O: Operand> Test for Eq<O> {
    type ForLanes<P: Lane> = Point<P>;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Point<P>> {
        Interval::of(Comparator::Eq, self.0.scalar()).map(Point::of)
    }
}

impl<O: Operand> Test for Ne<O> {
    type ForLanes<P: Lane> = Not<Point<P>>;

    #[inline]
    fn for_lanes<P: Lane>(&self) -> Option<Self::ForLanes<P>> {
        Eq(&self.0).for_lanes().map(Not)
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

    #[inline]
    fn is_only_finite(&self, class: Class) -> bool {
        self.0.overlaps(class) && self.1.is_only_finite(class)
    }
}

impl<E: Element, A: Decides<E>> Decides<E> for Typed<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &E::Value) -> bool {
        E::class_of(value).overlaps(self.0) && self.1.holds(value)
    }
}

macro_rules! pairs {
    ($($pair:ident $operator:tt;)*) => {$(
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
                self.0.holds(value) $operator self.1.holds(value)
            }
        }
    )*};
}

pairs! {
    Both &&;
    Either ||;
}

impl<P: Lane, A: LaneTest<P>, B: LaneTest<P>> LaneTest<P> for Both<A, B> {
    #[inline(always)]
    fn passes(self, lane: P) -> bool {
        self.0.passes(lane) & self.1.passes(lane)
    }

    #[inline]
    fn as_interval(self) -> Option<Interval<P>> {
        Some(self.0.as_interval()?.and(self.1.as_interval()?))
    }
}

impl<P: Lane, A: LaneTest<P>, B: LaneTest<P>> LaneTest<P> for Either<A, B> {
    #[inline(always)]
    fn passes(self, lane: P) -> bool {
        self.0.passes(lane) | self.1.passes(lane)
    }

    #[inline]
    fn all(self, lanes: &[P]) -> bool {
        let beside_nan = match (A::IS_NAN, B::IS_NAN) {
            (true, _) => self.1.as_interval(),
            (_, true) => self.0.as_interval(),
            _ => None,
        };
        beside_nan
            .and_then(|Interval(low, high)| P::all_between_or_nan(lanes, low, high))
            .unwrap_or_else(|| all(lanes, self))
    }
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
    fn as_interval(self) -> Option<Interval<P>> {
        self.0.as_complement()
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
