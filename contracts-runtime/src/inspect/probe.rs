//! The first step of a probe: the way through references, pointers and `Some`.
//!
//! `probe(value).peel().follow().lens()` finds that way, the way on through `Deref`, and the lens
//! at its end. A type that is a `Value` has all at once, so the common case costs little build time.

use super::follow::Peeled;
use super::kinds::Unknown;
use super::ladder::ladder;
use super::lens::{Fields, Lens};
use super::needs::Fixed;
use super::path::{Everything, Item, Key, Mapped, Path, Target, Through};

use super::sight::{Field, Sight};
use super::value::Value;

/// The type is a `Value` that fixes its rank or its length.
pub enum IsCounted {}
pub enum IsValue {}

/// The paths through a number of wrappers. As rungs, they hold if a type has that many.
pub type NoWrapper = Unknown;
pub type OneWrapper<W> = Through<NoWrapper, W>;
pub type TwoWrappers<W> = Through<OneWrapper<W>, W>;
pub type ThreeWrappers<W> = Through<TwoWrappers<W>, W>;
pub type FourWrappers<W> = Through<ThreeWrappers<W>, W>;
pub type FiveWrappers<W> = Through<FourWrappers<W>, W>;

/// A rung that holds if a type can be opened along the path `P`.
pub struct Wrapped<P>(P);

ladder! {
    /// Asks for the way through those wrappers round a `T` that `W` counts.
    Peel<T, W> of
        IsCounted,
        IsValue,
        Wrapped<FiveWrappers<W>>,
        Wrapped<FourWrappers<W>>,
        Wrapped<ThreeWrappers<W>>,
        Wrapped<TwoWrappers<W>>,
        Wrapped<OneWrapper<W>>,
        Wrapped<NoWrapper>,
}

pub type Probe<T> = Peel<IsValue, T, Everything>;

#[inline]
pub fn probe<T: ?Sized>(_: &T) -> Probe<T> {
    Peel::NEW
}

/// For `reach`, which gives a value to the user's code.
#[inline]
pub fn strip<W, T: ?Sized>(_: W, _: &T) -> Peel<IsValue, T, W> {
    Peel::NEW
}

impl<T: ?Sized> Probe<T> {
    /// Asks for the rank or the length that the type fixes, too.
    #[inline]
    pub fn counted(self) -> Peel<IsCounted, T, Everything> {
        Peel::NEW
    }
}

type Count<V> = <Target<V, <V as Value>::Kind> as Fixed>::Count;

impl<T: Value + ?Sized> Peel<IsCounted, T, Everything>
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

/// A `Value` whose kind is a lens has no wrappers.
impl<T: Value<Kind: Lens<T>> + ?Sized, W> Peel<IsValue, T, W> {
    #[inline]
    pub fn reach(self, value: &T) -> Option<&T> {
        Some(value)
    }
}

impl<T: ?Sized, P: Path<T>, W> Peel<Wrapped<P>, T, W> {
    #[inline]
    pub fn peel<Route>(self) -> Peeled<T, P, Route> {
        Peeled::NEW
    }

    #[inline]
    pub fn reach(self, value: &T) -> Option<&P::Target> {
        P::reach(value)
    }
}

/// These start the probes of a value's parts.
impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn items(self) -> Probe<Item<T, P>> {
        Peel::NEW
    }

    #[inline]
    pub fn keys(self) -> Probe<Key<T, P>> {
        Peel::NEW
    }

    #[inline]
    pub fn values(self) -> Probe<Mapped<T, P>> {
        Peel::NEW
    }
}

impl<T: ?Sized, P, F: Fields> Field<T, P, F> {
    #[inline]
    pub fn probe(&self) -> Probe<F::Type> {
        Peel::NEW
    }
}
