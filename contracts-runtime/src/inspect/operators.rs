//! A type's own operators, for a named contract, which is generic and cannot ask for them.
//!
//! So its user asks, as the last step for each part that it surveys. The answer matters for a
//! wrapper, which may compare by more than its target, and for an exact number.

use core::any::Any;

use super::kinds;
use super::ladder::ladder;
use super::path::{Kind, LensOf, No, NoOperators, Path, With};
use super::sight::Sight;
use super::types::Behind;
use crate::number::{Comparator, Original};

/// The type has `PartialEq`.
pub struct Equality;
/// The type has `PartialOrd`.
pub struct Ordering;

/// Operators that can be used on a `T`.
pub trait Operators<T: ?Sized> {
    fn original(value: &T) -> Option<Original<'_>>;
}

impl<T: ?Sized> Operators<T> for NoOperators {
    #[inline]
    fn original(_: &T) -> Option<Original<'_>> {
        None
    }
}

impl<T: PartialEq + Any> Operators<T> for Equality {
    #[inline]
    fn original(value: &T) -> Option<Original<'_>> {
        Some(Original {
            value,
            operator: |left, comparator, right| {
                let left: &T = left.downcast_ref()?;
                let right: &T = right.downcast_ref()?;
                match comparator {
                    Comparator::Eq => Some(left == right),
                    Comparator::Ne => Some(left != right),
                    Comparator::Lt | Comparator::Le | Comparator::Gt | Comparator::Ge => None,
                }
            },
        })
    }
}

impl<T: PartialOrd + Any> Operators<T> for Ordering {
    #[inline]
    fn original(value: &T) -> Option<Original<'_>> {
        Some(Original {
            value,
            operator: |left, comparator, right| {
                Some(comparator.apply(left.downcast_ref::<T>()?, right.downcast_ref::<T>()?))
            },
        })
    }
}

/// In a survey, what follows once a part has its sight. `Then` is what is left to do.
pub trait Descend<Then> {
    type State;
    const NEXT: Self::State;
}

pub type Next<S, Then> = <S as Descend<Then>>::State;

ladder! {
    /// Asks which operators the type at the end of `P` has.
    Operate<T, P, Then> {
        OrderedWrapper,
        EqualWrapper,
        ExactNumber,
        ByContent,
    }
}

/// A part whose lens a survey has found.
pub type Surveyed<T, P, Then> = Operate<OrderedWrapper, T, P, Then>;

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    /// For a `$value` in a named contract.
    #[inline]
    pub fn operators(self) -> Surveyed<T, P, ()> {
        Operate::NEW
    }
}

pub trait OfWrapper {}

impl<Q> OfWrapper for Behind<Q> {}

type Operated<T, P, Operators> = Sight<T, With<P, LensOf<T, P>, No, Operators>>;

macro_rules! operators {
    ($($rung:ident [$($bounds:tt)*] => $operators:ty;)*) => {$(
        impl<T: ?Sized, P: Path<T>, Then> Operate<$rung, T, P, Then> where $($bounds)* {
            #[inline]
            pub fn choose(self) -> Operated<T, P, $operators> {
                Sight::NEW
            }

            #[inline]
            pub fn step(self) -> Next<Operated<T, P, $operators>, Then>
            where
                Operated<T, P, $operators>: Descend<Then>,
            {
                <Operated<T, P, $operators>>::NEXT
            }
        }
    )*};
}

operators! {
    OrderedWrapper [P::Lens: OfWrapper, P::Target: PartialOrd + Sized] => Ordering;
    EqualWrapper [P::Lens: OfWrapper, P::Target: PartialEq + Sized] => Equality;
    ExactNumber [Kind<T, P>: kinds::Exact, P::Target: PartialOrd + Sized] => Ordering;
    ByContent [] => NoOperators;
}
