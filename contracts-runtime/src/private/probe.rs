//! Choosing by the traits that a type has, where the macro's output is compiled.
//!
//! A probe is a ladder of empty types, each of which derefs to the one below. Several rungs have a
//! method of one name under different bounds, and a call takes the highest whose bounds are met.

use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};

use num_traits::{PrimInt, ToPrimitive};

use super::{Everything, Path, Through, View, With, Wrapper};
use crate::Value;
use crate::types::{AnyInt, AnyNumber, Foreign, Unknown};

pub struct Rung<const N: u8, Question: ?Sized>(PhantomData<fn(&Question)>);

#[inline]
pub(crate) const fn rung<const N: u8, Question: ?Sized>() -> Rung<N, Question> {
    Rung(PhantomData)
}

macro_rules! ladder {
    ($upper:literal $lower:literal $($rest:literal)*) => {
        impl<Question: ?Sized> Deref for Rung<$upper, Question> {
            type Target = Rung<$lower, Question>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Rung(PhantomData)
            }
        }

        ladder!($lower $($rest)*);
    };
    ($last:literal) => {};
}

ladder!(10 9 8 7 6 5 4 3 2 1 0);

/// Lets a question name a type that is not `Sized`.
pub struct Of<T: ?Sized>(PhantomData<T>);

/// The answer: values of `T` are seen along `P`.
pub struct Sight<T: ?Sized, P>(PhantomData<fn(&T, P)>);

impl<T: ?Sized, P> Clone for Sight<T, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, P> Copy for Sight<T, P> {}

impl<T: ?Sized, P: Path<T>> Sight<T, P> {
    pub const NEW: Self = Sight(PhantomData);

    #[inline]
    pub fn sight(self) -> Self {
        self
    }

    #[inline]
    pub fn view(self, value: &T) -> View<'_, T, P> {
        View::new(value)
    }

    #[inline]
    pub fn glance(self, value: &T) -> View<'_, T, P> {
        View::new(value)
    }
}

/// Asks for the way through the wrappers round a `T`.
pub type Probe<T> = Rung<6, (Everything, Of<T>)>;

#[inline]
pub fn probe<T: ?Sized>(_: &T) -> Probe<T> {
    rung()
}

/// Asks for the way through those wrappers that `W` counts, to give a value to the user's code.
#[inline]
pub fn strip<W, T: ?Sized>(_: W, _: &T) -> Rung<5, (W, Of<T>)> {
    rung()
}

impl<T: Value + ?Sized> Probe<T> {
    #[inline]
    pub fn peel(&self) -> Sight<T, T::Kind> {
        Sight::NEW
    }
}

/// Asks for the lens at the end of `P`.
pub type Peeled<T, P> = Rung<6, Sight<T, P>>;

impl<T: ?Sized, P: Path<T>> Peeled<T, P> {
    /// For contracts that need no lens.
    #[inline]
    pub fn glance<'a>(&self, value: &'a T) -> View<'a, T, P> {
        View::new(value)
    }
}

macro_rules! peel {
    ($depth:literal $($less:literal)*; $path:ty) => {
        impl<W: 'static, T: ?Sized> Rung<$depth, (W, Of<T>)>
        where
            $path: Path<T>,
        {
            #[inline]
            pub fn peel(&self) -> Peeled<T, $path> {
                rung()
            }

            #[inline]
            pub fn reach<'a>(&self, value: &'a T) -> Option<&'a <$path as Path<T>>::Target> {
                <$path>::reach(value)
            }
        }

        peel!($($less)*; Through<$path, W>);
    };
    (; $path:ty) => {};
}

peel!(0 1 2 3 4 5; Unknown);

macro_rules! lenses {
    ($($rung:literal $lens:path where $($bound:path),*;)*) => {$(
        impl<T: ?Sized, P: Path<T>> Rung<$rung, Sight<T, P>>
        where
            $(P::Target: $bound),*
        {
            #[inline]
            pub fn sight(&self) -> Sight<T, With<P, $lens>> {
                Sight::NEW
            }

            #[inline]
            pub fn view<'a>(&self, value: &'a T) -> View<'a, T, With<P, $lens>> {
                View::new(value)
            }
        }
    )*};
}

// Nearly every concrete type has these auto traits, and hardly any type parameter is bound by
// them. That tells a struct, which is surely no list, from a bare `T`, which may be one.
// Nothing is assumed either of what lies under more wrappers than `peel` opens.
lenses! {
    6 Unknown where Wrapper<Everything>;
    5 AnyInt where PrimInt;
    3 AnyNumber where ToPrimitive;
    2 Foreign where Unpin, UnwindSafe;
    1 Foreign where Unpin, RefUnwindSafe;
    0 Unknown where;
}

#[cfg(feature = "std")]
lenses! {
    4 crate::types::AnyFloat where num_traits::Float;
}

/// Asks whether a result is a `Result`.
#[inline]
pub fn outcome<T>(_: &T) -> Rung<1, Of<T>> {
    rung()
}

impl<T, E> Rung<1, Of<Result<T, E>>> {
    #[inline]
    pub fn success<'a>(&self, result: &'a Result<T, E>) -> Option<&'a T> {
        result.as_ref().ok()
    }
}

impl<T> Rung<0, Of<T>> {
    #[inline]
    pub fn success<'a>(&self, result: &'a T) -> Option<&'a T> {
        Some(result)
    }
}
