//! Fits a value to a variable whose type another of its uses has settled.

use alloc::boxed::Box;

use super::compare::Side;
use super::held::{Held, NoWhole, Owned, Whole};
use super::variables::Variable;
use crate::inspect::kinds::{AlwaysScalar, Exact};
use crate::inspect::{Lens, ladder};
use crate::number::Scalar;

ladder! {
    /// Asks how a `Held<S, From>` becomes a `Held<S, To>`.
    Recast<S, From, To> {
        SameType,
        AlreadyScalar,
        LentScalar,
        BoxedNumber,
        DetachedScalar,
        Refused,
    }
}

#[inline]
pub fn fitting<S, From, To>(
    _: &Variable<Held<S, To>>,
    _: &Held<S, From>,
) -> Recast<SameType, S, From, To> {
    Recast::NEW
}

impl<S, W> Held<S, W> {
    #[inline]
    fn replace_whole<V>(self, replace: impl FnOnce(W) -> Held<S, V>) -> Held<S, V> {
        match self {
            Held::Scalar(scalar) => Held::Scalar(scalar),

            Held::Whole(whole) => replace(whole),
        }
    }
}

impl<S, W> Recast<SameType, S, W, W> {
    #[inline]
    pub fn recast(self, held: Held<S, W>) -> Held<S, W> {
        held
    }
}

impl<S, To> Recast<AlreadyScalar, S, NoWhole, To> {
    #[inline]
    pub fn recast(self, held: Held<S, NoWhole>) -> Held<S, To> {
        held.replace_whole(|whole| match whole {})
    }
}

impl<'a, T: ?Sized, L: Lens<T, Kind: AlwaysScalar>, To>
    Recast<LentScalar, Scalar<'a>, Whole<T, L, &'a T>, To>
{
    #[inline]
    pub fn recast(self, held: Held<Scalar<'a>, Whole<T, L, &'a T>>) -> Held<Scalar<'a>, To> {
        held.replace_whole(|whole| Held::Scalar(whole.0.map_or(Scalar::None, L::scalar)))
    }
}

impl<From: Side<Kind: Exact> + Clone + Send + Sync + 'static, To>
    Recast<BoxedNumber, Owned, From, To>
{
    #[inline]
    pub fn recast(self, held: Held<Owned, From>) -> Held<Owned, To> {
        held.replace_whole(|whole| Held::Scalar(Owned::Boxed(Box::new(whole))))
    }
}

impl<From: Side<Kind: AlwaysScalar>, To> Recast<DetachedScalar, Owned, From, To> {
    #[inline]
    pub fn recast(self, held: Held<Owned, From>) -> Held<Owned, To> {
        held.replace_whole(|whole| Held::of_scalar(whole.scalar()))
    }
}

#[diagnostic::on_unimplemented(
    message = "one variable cannot be bound to values of two types that are not numbers or text",
    label = "bind it in one place first, or use two variables"
)]
pub trait Becomes<To> {
    fn convert(self) -> To;
}

impl<S, From, To> Recast<Refused, S, From, To> {
    pub fn recast(self, held: Held<S, From>) -> Held<S, To>
    where
        From: Becomes<To>,
    {
        held.replace_whole(|whole| Held::Whole(whole.convert()))
    }
}
