//! Contracts on one element, in a form that does not depend on its type.

use super::Lane;
use crate::__private::{Class, Comparator, Order, Scalar};

pub trait Sieve {
    type Test<P: Lane>: Test<P>;

    /// A test that agrees with the contract on every `P`, if there is one.
    fn test<P: Lane>(&self) -> Option<Self::Test<P>>;
}

pub trait Test<P>: Copy {
    /// Whatever lies between two values that pass passes too.
    const IS_INTERVAL: bool = false;

    fn passes(&self, lane: P) -> bool;
}

/// Comparisons that must all hold. None of them is `!=`.
pub struct Between<'a, const N: usize>(pub [(Comparator, Scalar<'a>); N]);

pub struct Finite;

#[derive(Clone, Copy)]
pub struct Both<A, B>(pub A, pub B);

#[derive(Clone, Copy)]
pub struct Either<A, B>(pub A, pub B);

#[derive(Clone, Copy)]
pub struct Not<A>(pub A);

/// Closed at both ends, so NaN is in none.
#[derive(Clone, Copy)]
pub struct Interval<P>(P, P);

#[derive(Clone, Copy)]
pub struct Always;

impl<P: Lane> Interval<P> {
    const EMPTY: Self = Interval(P::GREATEST, P::LEAST);

    /// The values that compare with `bound` as asked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(comparator: Comparator, bound: Scalar<'_>) -> Option<Self> {
        let near = P::beside(bound)?;
        let order = near.scalar().order(bound);
        if !matches!(order, Order::Less | Order::Equal | Order::Greater) {
            return None;
        }
        Some(match (comparator, comparator.admits(order)) {
            (Comparator::Ne, _) => return None,
            (Comparator::Eq, true) => Interval(near, near),
            (Comparator::Eq, false) => Self::EMPTY,
            (Comparator::Gt | Comparator::Ge, true) => Interval(near, P::GREATEST),
            (Comparator::Gt | Comparator::Ge, false) if near == P::GREATEST => Self::EMPTY,
            (Comparator::Gt | Comparator::Ge, false) => Interval(near.next()?, P::GREATEST),
            (Comparator::Lt | Comparator::Le, true) => Interval(P::LEAST, near),
            (Comparator::Lt | Comparator::Le, false) if near == P::LEAST => Self::EMPTY,
            (Comparator::Lt | Comparator::Le, false) => Interval(P::LEAST, near.previous()?),
        })
    }
}

impl<const N: usize> Sieve for Between<'_, N> {
    type Test<P: Lane> = Interval<P>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<P: Lane>(&self) -> Option<Interval<P>> {
        let mut all = Interval(P::LEAST, P::GREATEST);
        for index in 0..N {
            let Interval(low, high) = Interval::of(self.0[index].0, self.0[index].1)?;
            all = Interval(if low > all.0 { low } else { all.0 }, if high < all.1 { high } else { all.1 });
        }
        Some(all)
    }
}

impl Sieve for Finite {
    type Test<P: Lane> = Interval<P>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<P: Lane>(&self) -> Option<Interval<P>> {
        P::FINITE.map(|(low, high)| Interval(low, high))
    }
}

impl Sieve for Class {
    type Test<P: Lane> = Always;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<P: Lane>(&self) -> Option<Always> {
        self.overlaps(P::CLASS).then_some(Always)
    }
}

impl<A: Sieve, B: Sieve> Sieve for Both<A, B> {
    type Test<P: Lane> = Both<A::Test<P>, B::Test<P>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<P: Lane>(&self) -> Option<Self::Test<P>> {
        Some(Both(self.0.test()?, self.1.test()?))
    }
}

impl<A: Sieve, B: Sieve> Sieve for Either<A, B> {
    type Test<P: Lane> = Either<A::Test<P>, B::Test<P>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<P: Lane>(&self) -> Option<Self::Test<P>> {
        Some(Either(self.0.test()?, self.1.test()?))
    }
}

impl<A: Sieve> Sieve for Not<A> {
    type Test<P: Lane> = Not<A::Test<P>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<P: Lane>(&self) -> Option<Self::Test<P>> {
        self.0.test().map(Not)
    }
}

impl<P: Lane> Test<P> for Interval<P> {
    const IS_INTERVAL: bool = true;

    #[inline(always)]
    fn passes(&self, lane: P) -> bool {
        lane.is_between(self.0, self.1)
    }
}

impl<P> Test<P> for Always {
    const IS_INTERVAL: bool = true;

    #[inline(always)]
    fn passes(&self, _: P) -> bool {
        true
    }
}

impl<P: Lane, A: Test<P>, B: Test<P>> Test<P> for Both<A, B> {
    const IS_INTERVAL: bool = A::IS_INTERVAL && B::IS_INTERVAL;

    #[inline(always)]
    fn passes(&self, lane: P) -> bool {
        self.0.passes(lane) & self.1.passes(lane)
    }
}

impl<P: Lane, A: Test<P>, B: Test<P>> Test<P> for Either<A, B> {
    #[inline(always)]
    fn passes(&self, lane: P) -> bool {
        self.0.passes(lane) | self.1.passes(lane)
    }
}

impl<P, A: Test<P>> Test<P> for Not<A> {
    #[inline(always)]
    fn passes(&self, lane: P) -> bool {
        !self.0.passes(lane)
    }
}
