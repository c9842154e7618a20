//! A path leads through references, smart pointers and `Some` to a value and its lens.

use core::marker::PhantomData;
use core::ops::Deref;

use super::lens::Lens;
use super::spare::Spare;
use crate::number::Type;

pub trait Path<T: ?Sized>: 'static {
    type Target: ?Sized;
    type Lens: Lens<Self::Target>;
    /// [`Yes`] if there is an `Option` on the way, or else [`No`].
    type Optional: Answer;
    /// Which of the target's own operators a named contract may use. See [`super::operators`].
    type Operators;

    /// See [`Lens::IS_ROW`]. A value in a wrapper is none.
    const IS_ROW: bool = false;

    fn reach(value: &T) -> Option<&Self::Target>;

    /// See [`Lens::flattened`].
    #[inline]
    fn flattened(_rows: &[T]) -> Option<&[Item<T, Self>]>
    where
        T: Sized,
    {
        None
    }

    /// See [`Lens::for_a_report`].
    #[inline]
    fn for_a_report<'a>(value: &'a T, _: Spare<'a>) -> &'a T {
        value
    }

    /// Whether the value, or one on the way to its target, has this type.
    #[inline]
    fn passes(_: &T, wanted: Type) -> bool {
        typeid::of::<T>() == wanted.id
    }
}

/// The operators of a type that is compared by what it holds.
pub struct NoOperators;

pub struct Yes;
pub struct No;

pub trait Answer: 'static {
    const IS_YES: bool;
    type Or<Other: Answer>: Answer;
}

impl Answer for Yes {
    const IS_YES: bool = true;
    type Or<Other: Answer> = Yes;
}

impl Answer for No {
    const IS_YES: bool = false;
    type Or<Other: Answer> = Other;
}

pub type Target<T, P> = <P as Path<T>>::Target;
pub type LensOf<T, P> = <P as Path<T>>::Lens;
pub type Kind<T, P> = <LensOf<T, P> as Lens<Target<T, P>>>::Kind;
pub type Item<T, P> = <LensOf<T, P> as Lens<Target<T, P>>>::Item;
pub type Key<T, P> = <LensOf<T, P> as Lens<Target<T, P>>>::Key;
pub type Mapped<T, P> = <LensOf<T, P> as Lens<Target<T, P>>>::Mapped;
pub type FieldsOf<T, P> = <LensOf<T, P> as Lens<Target<T, P>>>::Fields;

/// A type that holds one other. `W` says which wrappers count.
pub trait Wrapper<W> {
    type Inner: ?Sized;
    type Optional: Answer;

    fn inner(&self) -> Option<&Self::Inner>;

    /// See [`Lens::for_a_report`].
    #[inline]
    fn for_a_report<'a>(&'a self, _: Spare<'a>) -> &'a Self {
        self
    }
}

/// `&` and `&mut` count as wrappers.
pub struct References;
/// `Option` does too.
pub struct Optionals;
/// So do `Box`, `Rc`, `Arc` and `Cow`.
pub struct Everything;

/// Any type that derefs counts.
pub struct Derefs;

impl<T: Deref + ?Sized> Wrapper<Derefs> for T {
    type Inner = T::Target;
    type Optional = No;

    #[inline]
    fn inner(&self) -> Option<&T::Target> {
        Some(self)
    }
}

/// Opens one wrapper, and goes on along `P`.
pub struct Through<P, W: ?Sized = Everything>(PhantomData<fn(P, &W)>);

impl<T: Wrapper<W> + ?Sized, P: Path<T::Inner>, W: 'static> Path<T> for Through<P, W> {
    type Target = P::Target;
    type Lens = P::Lens;
    type Optional = <T::Optional as Answer>::Or<P::Optional>;
    type Operators = P::Operators;

    #[inline]
    fn reach(value: &T) -> Option<&P::Target> {
        match value.inner() {
            Some(inner) => P::reach(inner),
            None => None,
        }
    }

    #[inline]
    fn passes(value: &T, wanted: Type) -> bool {
        typeid::of::<T>() == wanted.id
            || value.inner().is_some_and(|inner| P::passes(inner, wanted))
    }

    #[inline]
    fn for_a_report<'a>(value: &'a T, spare: Spare<'a>) -> &'a T {
        <T as Wrapper<W>>::for_a_report(value, spare)
    }
}

/// The path `P`, with the lens `L` at its end. `O` says whether that lens looks into an `Option`.
pub struct With<P, L, O = No, Operators = NoOperators>(PhantomData<(P, L, O, Operators)>);

impl<T: ?Sized, P: Path<T>, L: Lens<P::Target>, O: Answer, Operators: 'static> Path<T>
    for With<P, L, O, Operators>
{
    type Target = P::Target;
    type Lens = L;
    type Optional = O::Or<P::Optional>;
    type Operators = Operators;

    #[inline]
    fn reach(value: &T) -> Option<&P::Target> {
        P::reach(value)
    }

    #[inline]
    fn passes(value: &T, wanted: Type) -> bool {
        P::passes(value, wanted)
    }

    #[inline]
    fn for_a_report<'a>(value: &'a T, spare: Spare<'a>) -> &'a T {
        P::for_a_report(value, spare)
    }
}

/// Makes lenses usable as the path that goes nowhere.
macro_rules! end_of_path {
    ($($lens:ty),*) => {$(
        impl<T: ?Sized> $crate::inspect::Path<T> for $lens
        where
            $lens: $crate::inspect::Lens<T>,
        {
            type Target = T;
            type Lens = Self;
            type Optional = $crate::inspect::No;
            type Operators = $crate::inspect::NoOperators;
            const IS_ROW: bool = <Self as $crate::inspect::Lens<T>>::IS_ROW;

            #[inline]
            fn flattened(rows: &[T]) -> Option<&[<Self as $crate::inspect::Lens<T>>::Item]>
            where
                T: Sized,
            {
                <Self as $crate::inspect::Lens<T>>::flattened(rows)
            }

            #[inline]
            fn reach(value: &T) -> Option<&T> {
                Some(value)
            }

            #[inline]
            fn for_a_report<'a>(value: &'a T, spare: $crate::inspect::Spare<'a>) -> &'a T {
                <Self as $crate::inspect::Lens<T>>::for_a_report(value, spare)
            }
        }
    )*};
}
