//! Choosing by the traits that a type has, where the macro's output is compiled.
//!
//! A probe is a ladder of empty types, each of which derefs to the rung below. Several rungs have
//! a method of one name under different bounds, and a call takes the highest whose bounds are met.
//! `probe(value).peel().lens()` first finds the way through the wrappers, and then the lens.

use core::marker::PhantomData;
use core::ops::{BitAnd, Deref, Div};
use core::panic::{RefUnwindSafe, UnwindSafe};

use num_traits::{FromPrimitive, PrimInt, ToPrimitive};

use super::lens::Lens;
use super::needs::{Fixed, Met};
use super::path::{Everything, No, Path, Target, Through, With, Wrapper};
use super::sight::Sight;
use super::survey::{Descend, Next};
use super::types::{AnyInt, AnyNumber, Behind, Exactly, Foreign, Unknown, exact};
use super::value::Value;

/// Declares a ladder: its parameters, and its rungs from the top.
macro_rules! ladder {
    ($(#[$doc:meta])* $name:ident<$($parameter:ident),*>: $($rung:literal)*) => {
        $(#[$doc])*
        pub struct $name<const RUNG: u8, $($parameter: ?Sized),*>(::core::marker::PhantomData<fn($(&$parameter),*)>);

        // So methods can take `self`, which rustc tries first.
        impl<const RUNG: u8, $($parameter: ?Sized),*> Copy for $name<RUNG, $($parameter),*> {}

        impl<const RUNG: u8, $($parameter: ?Sized),*> Clone for $name<RUNG, $($parameter),*> {
            fn clone(&self) -> Self {
                *self
            }
        }

        $crate::inspect::ladder!(@ $name [$($parameter)*] $($rung)*);
    };
    (@ $name:ident [$($parameter:ident)*] $upper:literal $lower:literal $($rest:literal)*) => {
        impl<$($parameter: ?Sized),*> ::core::ops::Deref for $name<$upper, $($parameter),*> {
            type Target = $name<$lower, $($parameter),*>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &$name(::core::marker::PhantomData)
            }
        }

        $crate::inspect::ladder!(@ $name [$($parameter)*] $lower $($rest)*);
    };
    (@ $name:ident $parameters:tt $last:literal) => {};
}

pub(crate) use ladder;

ladder! {
    /// Asks for the way through those wrappers round a `T` that `W` counts.
    Peel<T, W>: 7 6 5 4 3 2 1 0
}

pub type Probe<T> = Peel<6, T, Everything>;

#[inline]
pub fn probe<T: ?Sized>(_: &T) -> Probe<T> {
    Peel(PhantomData)
}

/// `probe(value).counted()`
#[inline]
pub fn counting<T: ?Sized>(_: &T) -> Peel<7, T, Everything> {
    Peel(PhantomData)
}

#[inline]
pub(super) fn start<T: ?Sized>() -> Probe<T> {
    Peel(PhantomData)
}

/// For `reach`, which gives a value to the user's code.
#[inline]
pub fn strip<W, T: ?Sized>(_: W, _: &T) -> Peel<6, T, W> {
    Peel(PhantomData)
}

/// Each rung that rustc passes over costs build time, so a plain value stops at the first.
impl<T: Value<Kind: Lens<T>> + ?Sized, W> Peel<6, T, W> {
    #[inline]
    pub fn reach(self, value: &T) -> Option<&T> {
        Some(value)
    }
}

impl<T: ?Sized> Probe<T> {
    /// Asks for the rank or the length that the type fixes, too.
    #[inline]
    pub fn counted(self) -> Peel<7, T, Everything> {
        Peel(PhantomData)
    }
}

impl<T: Value + ?Sized> Peel<7, T, Everything>
where
    Target<T, T::Kind>: Fixed,
{
    #[inline]
    pub fn peel(self) -> Sight<T, T::Kind, Count<T>> {
        Sight::NEW
    }
}

impl<T: Value + ?Sized> Probe<T> {
    #[inline]
    pub fn peel(self) -> Sight<T, T::Kind> {
        Sight::NEW
    }
}

macro_rules! peel {
    ($depth:literal $($less:literal)*; $path:ty) => {
        impl<T: ?Sized, W> Peel<$depth, T, W>
        where
            $path: Path<T>,
        {
            #[inline]
            pub fn peel(self) -> Peeled<T, $path> {
                peeled()
            }

            #[inline]
            pub fn reach(self, value: &T) -> Option<&Target<T, $path>> {
                <$path>::reach(value)
            }
        }

        peel!($($less)*; Through<$path, W>);
    };
    (; $path:ty) => {};
}

peel!(0 1 2 3 4 5; Unknown);

ladder! {
    /// Asks for the lens at the end of `P`. In a survey, `Then` says how it goes on.
    Pick<T, P, Then>: 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0
}

pub type Peeled<T, P, Then = ()> = Pick<18, T, P, Then>;

#[inline]
pub(super) const fn peeled<T: ?Sized, P, Then>() -> Peeled<T, P, Then> {
    Pick(PhantomData)
}

impl<T: ?Sized, P: Path<T>> Peeled<T, P> {
    #[inline]
    pub fn any_lens(self) -> Sight<T, P> {
        Sight::NEW
    }
}

/// Each row is a rung, the bounds on the type `U` at the end of the path, and its lens.
macro_rules! lenses {
    ($($rung:literal [$($bounds:tt)*] => $lens:ty, $optional:ty;)*) => {$(
        impl<T: ?Sized, U: ?Sized, P: Path<T, Target = U>, Then> Pick<$rung, T, P, Then>
        where
            U: $($bounds)*,
        {
            #[inline]
            #[allow(clippy::extra_unused_type_parameters, reason = "its bound is the refusal")]
            pub fn lens<N>(self) -> Sight<T, With<P, $lens, $optional>>
            where
                N: Met<U, <$lens as Lens<U>>::Kind, <With<P, $lens, $optional> as Path<T>>::Optional, ()>,
            {
                Sight::NEW
            }

            #[inline]
            pub fn step(self) -> Next<Sight<T, With<P, $lens, $optional>>, Then>
            where
                Sight<T, With<P, $lens, $optional>>: Descend<Then>,
            {
                <Sight<T, With<P, $lens, $optional>>>::NEXT
            }
        }
    )*};
}

/// A number that can take a bound in its own type.
pub trait Ordered: ToPrimitive + FromPrimitive + PartialOrd {}

impl<T: ToPrimitive + FromPrimitive + PartialOrd> Ordered for T {}

// Nearly every concrete type has `Unpin` and one kind of unwind safety, and hardly any type
// parameter is bound by them. That tells a struct, which is surely no list, from a bare `T`, which
// may be one. Nothing is assumed either of what lies under more wrappers than `peel` opens.
lenses! {
    18 [Wrapper<Everything>] => Unknown, No;
    17 [PrimInt] => AnyInt, No;
    13 [Ordered + BitAnd] => Exactly<exact::Integer>, No;
    12 [Ordered + Div<Output = U> + Unpin + UnwindSafe] => Exactly<exact::Divided>, No;
    11 [Ordered] => Exactly<exact::Converted>, No;
    10 [ToPrimitive] => AnyNumber, No;
    9 [Deref<Target: Value>] => Behind<<U::Target as Value>::Kind>, Optional<U::Target>;
    8 [Deref<Target: Deref<Target: Value>>] => Behind<Twice<U::Target>>, Optional<<U::Target as Deref>::Target>;
    7 [Deref<Target: Wrapper<Everything>>] => Behind<Through<Unknown>>, <U::Target as Wrapper<Everything>>::Optional;
    6 [Deref<Target: Ordered>] => Behind<With<Unknown, Exactly<exact::Converted>>>, No;
    5 [Deref<Target: ToPrimitive>] => Behind<With<Unknown, AnyNumber>>, No;
    4 [Deref<Target: Unpin + UnwindSafe>] => Foreign, No;
    3 [Deref] => Unknown, No;
    2 [Unpin + UnwindSafe] => Foreign, No;
    1 [Unpin + RefUnwindSafe] => Foreign, No;
    0 [] => Unknown, No;
}

#[cfg(feature = "std")]
lenses! {
    16 [num_traits::Float] => super::types::AnyFloat, No;
}

#[cfg(feature = "num-complex")]
lenses! {
    15 [super::libraries::num_complex::OfFloats] => super::kinds::AnyComplex, No;
}

#[cfg(feature = "nalgebra")]
lenses! {
    14 [nalgebra::RealField] => super::libraries::nalgebra::Real, No;
}

type Count<V> = <Target<V, <V as Value>::Kind> as Fixed>::Count;
type Optional<V> = <<V as Value>::Kind as Path<V>>::Optional;
type Twice<D> = With<Unknown, Behind<<<D as Deref>::Target as Value>::Kind>>;
