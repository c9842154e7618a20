//! The second step of a probe: the way on from a type that is no `Value`, through `Deref`.
//!
//! The way is a chain of derefs and `Option`s. It ends at the first `Value` or number, or else
//! where it can go no further. A ladder tries each length in turn, and rustc infers the links: a
//! type cannot both deref and be an `Option`, so only one `impl` of [`Opens`] fits at each.

use core::ops::Deref;

use num_traits::ToPrimitive;

use super::kinds::{AnyNumber, Unknown};
use super::ladder::ladder;
use super::operators::Surveyed;
use super::path::{Derefs, Everything, Optionals, Path, Through, With, Wrapper};
use super::pick::{Pick, Picking, Refusing};
use super::sight::Sight;
use super::types::Behind;
use super::value::Value;

/// The type leads to a `Goal` in exactly `Links` links, along `Route`.
pub trait Opens<Links, Goal, Route> {}

/// One more link than `Rest`. `()` is none.
pub struct Link<Rest>(Rest);

pub enum ToValue {}
pub enum ToNumber {}
pub enum ToAnything {}

impl<U: Value<Kind = Kind> + ?Sized, Kind> Opens<(), ToValue, Kind> for U {}
impl<U: ToPrimitive + ?Sized> Opens<(), ToNumber, Unknown> for U {}
impl<U: ?Sized> Opens<(), ToAnything, Unknown> for U {}

impl<U: Deref + ?Sized, Rest, Goal, Route> Opens<Link<Rest>, Goal, Through<Route, Derefs>> for U where
    U::Target: Opens<Rest, Goal, Route>
{
}

impl<U, Rest, Goal, Route> Opens<Link<Rest>, Goal, Through<Route, Optionals>> for Option<U> where
    U: Opens<Rest, Goal, Route>
{
}

/// The first step has stopped at its limit, before a pointer or an `Option`.
pub enum TooManyPointers {}
pub struct ValueAfter<Links>(Links);
pub struct NumberAfter<Links>(Links);
/// The chain goes on past its limit.
pub struct TooLong<Links>(Links);
pub struct EndAfter<Links>(Links);

/// Counts the links up to the limit, one for each name.
macro_rules! rungs {
    ($links:ty [$($shortest_first:ty),*] [$($longest_first:ty),*] $name:ident $($rest:ident)*) => {
        pub type $name = Link<$links>;

        rungs!($name [$($shortest_first,)* $name] [$name $(, $longest_first)*] $($rest)*);
    };
    ($most:ty [$($shortest_first:ty),*] [$($longest_first:ty),*]) => {
        ladder! {
            /// Asks for the `Route` on from the end of `P`. In a survey, `Then` says how that goes on.
            Follow<T, P, Route, Then> of
                TooManyPointers,
                NumberAfter<()>,
                $(ValueAfter<$shortest_first>, NumberAfter<$shortest_first>,)*
                TooLong<Link<$most>>,
                $(EndAfter<$longest_first>,)*
                EndAfter<()>,
        }
    };
}

rungs!(() [] [] One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve);

pub type Peeled<T, P, Route, Then = ()> = Follow<TooManyPointers, T, P, Route, Then>;

/// The rungs that leave the lens to [`Pick`]. Each row has the rung, its bound on the type at the
/// end of `P`, and the rung and the route from which `Pick` starts.
macro_rules! picking {
    ($([$($generics:ident)*] $rung:ty, $given:ty: $bound:path => $start:ty, $route:ty;)*) => {$(
        impl<T: ?Sized, P: Path<T, Target: $bound>, Then, $($generics),*> Follow<$rung, T, P, $given, Then> {
            #[inline]
            pub fn follow(self) -> Pick<$start, T, P, $route, Then> {
                Pick::NEW
            }

            #[inline]
            pub fn step(self) -> Pick<$start, T, P, $route, Then> {
                Pick::NEW
            }
        }
    )*};
}

picking! {
    [] TooManyPointers, Unknown: Wrapper<Everything> => Refusing, Unknown;
    [L R] NumberAfter<L>, R: Opens<L, ToNumber, R> => Picking, R;
    [L R] TooLong<L>, R: Opens<L, ToAnything, R> => Refusing, Unknown;
    [L R] EndAfter<L>, R: Opens<L, ToAnything, R> => Picking, R;
}

type ToTheValue<T, P, Route> =
    With<P, Behind<Route>, <Route as Path<<P as Path<T>>::Target>>::Optional>;

impl<T: ?Sized, P, Links, Route, Then> Follow<ValueAfter<Links>, T, P, Route, Then>
where
    P: Path<T, Target: Opens<Links, ToValue, Route>>,
{
    #[inline]
    pub fn follow(self) -> Sight<T, ToTheValue<T, P, Route>>
    where
        Route: Path<P::Target>,
    {
        Sight::NEW
    }

    #[inline]
    pub fn step(self) -> Surveyed<T, ToTheValue<T, P, Route>, Then>
    where
        Route: Path<P::Target>,
    {
        Surveyed::NEW
    }
}

// These end a probe for a contract that leaves the looking to Rust code. The value may be a closure
// or a future, whose auto traits are not known yet, so they ask no more than a report needs.

impl<T: ?Sized, P: Path<T, Target: ToPrimitive>> Follow<NumberAfter<()>, T, P, (), ()> {
    #[inline]
    pub fn any_lens(self) -> Sight<T, With<P, AnyNumber>> {
        Sight::NEW
    }
}

impl<T: ?Sized, P: Path<T>> Follow<ValueAfter<One>, T, P, (), ()> {
    #[inline]
    pub fn any_lens(self) -> Sight<T, P> {
        Sight::NEW
    }
}
