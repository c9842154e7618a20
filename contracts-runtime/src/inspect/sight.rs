//! The answer of a probe: how the values of one type are seen.

use core::marker::PhantomData;

use super::lens::{Fields, Lens};
use super::needs::Met;
use super::path::{Answer, FieldsOf, Item, Kind, Path};
use super::types::Primitive;
use crate::number::{Class, Comparator, Operand, Scalar, Type};
use crate::scan::Element;

/// Values of `T` are seen along the path `P`. `Count` is the rank or the length that the type fixes.
pub struct Sight<T: ?Sized, P, Count = ()>(PhantomData<fn(&T, P, Count)>);

/// For a length, a rank or an axis.
pub type Size = Sight<usize, Primitive>;

pub const SIZE: Size = Sight::NEW;

impl<T: ?Sized, P, C> Clone for Sight<T, P, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, P, C> Copy for Sight<T, P, C> {}

impl<T: ?Sized, P, C> Sight<T, P, C> {
    pub const NEW: Self = Sight(PhantomData);
}

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    /// A `Value` has its lens already.
    #[inline]
    pub fn follow(self) -> Self {
        self
    }

    /// Ends a probe, and refuses a type that does not meet `N`.
    #[inline]
    #[allow(
        clippy::extra_unused_type_parameters,
        reason = "its bound is the refusal"
    )]
    pub fn lens<N: Met<P::Target, Kind<T, P>, P::Optional, C>>(self) -> Self {
        self
    }

    /// Ends a probe for a contract that leaves the looking to Rust code.
    #[inline]
    pub fn any_lens(self) -> Self {
        self
    }

    #[inline]
    pub fn fields(self) -> Field<T, P, FieldsOf<T, P>> {
        Field(PhantomData)
    }

    /// The value inside its wrappers.
    #[inline]
    pub fn target(self, value: &T) -> Option<&P::Target> {
        P::reach(value)
    }

    /// For code that is type-checked and never run.
    #[inline]
    pub fn example<'a>(self) -> Option<&'a T> {
        None
    }

    #[inline]
    pub fn length(self, value: &T) -> usize {
        match P::reach(value) {
            Some(target) => P::Lens::len(target),
            None => 0,
        }
    }

    #[inline]
    pub fn rank(self, value: &T, as_matrix: bool) -> usize {
        match P::reach(value) {
            Some(target) => P::Lens::rank(target, as_matrix),
            None => 0,
        }
    }

    #[inline]
    pub fn type_of(self, value: &T) -> Type {
        P::reach(value).map_or(Type::of::<()>(), P::Lens::type_of)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scalar(self, value: &T) -> Scalar<'_> {
        match P::reach(value) {
            Some(target) => P::Lens::scalar(target),
            None => Scalar::None,
        }
    }

    /// All that an element may be, if they are seen along `Q`.
    #[inline]
    pub(crate) fn item_classes<Q: Path<Item<T, P>>>(self, value: &T) -> Class {
        let by_type = if Q::Optional::IS_YES {
            Q::Lens::classes().or(Class::None)
        } else {
            Q::Lens::classes()
        };
        match P::reach(value) {
            Some(target) => P::Lens::item_class(target).unwrap_or(by_type),
            None => by_type,
        }
    }
}

impl<T: ?Sized, P: Path<T>, C> Element for Sight<T, P, C> {
    type Value = T;

    #[inline]
    fn class_of(value: &T) -> Class {
        match P::reach(value) {
            Some(target) => P::Lens::class(target),
            None => Class::None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(value: &T, comparator: Comparator, bound: &impl Operand) -> bool {
        match P::reach(value) {
            Some(target) => P::Lens::compare(target, comparator, bound),
            None => Scalar::None.compare(comparator, bound.scalar()),
        }
    }
}

/// The field `F` of the values that a [`Sight`] is for.
pub struct Field<T: ?Sized, P, F>(PhantomData<fn(&T, P, F)>);

impl<T: ?Sized, P: Path<T>, F: Fields<Owner = P::Target>> Field<T, P, F> {
    #[inline]
    pub fn next(&self) -> Field<T, P, F::Next> {
        Field(PhantomData)
    }

    #[inline]
    pub fn get<'a>(&self, value: &'a T) -> Option<&'a F::Type>
    where
        P::Target: 'a,
    {
        F::get(P::reach(value)?)
    }
}
