//! Refusals of a rank or a length that the type rules out.

use core::marker::PhantomData;

use super::expect::Subject;
use super::{Rung, rung};

/// A type that fixes its number of axes or of elements. Generic code must get no false refusal, so
/// this is implemented for each number apart, and not for a const parameter.
pub trait Fixed {
    type Count;
}

pub struct Rank<const N: usize>;
pub struct Length<const N: usize>;
pub struct Countless;

pub struct Counts<T: ?Sized>(PhantomData<fn(&T)>);

/// Asks for the count that a type fixes.
#[inline]
pub fn counts<S: Subject>(_: S) -> Rung<1, Counts<S::Target>> {
    rung()
}

macro_rules! counts {
    ($($method:ident, $admits:ident, $count:ident, $other:ident, $agrees:ident: $message:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = "in this contract")]
        pub trait $agrees<const HAS: usize, const NEEDS: usize> {}

        pub trait $admits<T: ?Sized, const NEEDS: usize> {}

        impl<T: $agrees<HAS, NEEDS> + ?Sized, const HAS: usize, const NEEDS: usize> $admits<T, NEEDS> for $count<HAS> {}
        impl<T: ?Sized, const HAS: usize, const NEEDS: usize> $admits<T, NEEDS> for $other<HAS> {}
        impl<T: ?Sized, const NEEDS: usize> $admits<T, NEEDS> for Countless {}

        impl<T: Fixed + ?Sized> Rung<1, Counts<T>> {
            #[inline]
            pub fn $method<const NEEDS: usize>(&self) where T::Count: $admits<T, NEEDS> {}
        }

        impl<T: ?Sized> Rung<0, Counts<T>> {
            #[inline]
            pub fn $method<const NEEDS: usize>(&self) {}
        }
    )*};
}

counts! {
    rank, AdmitsRank, Rank, Length, HasRank: "the contract needs rank {NEEDS}, but `{Self}` has rank {HAS}";
    least_rank, AdmitsLeastRank, Rank, Length, HasLeastRank:
        "the contract needs rank {NEEDS} or more, but `{Self}` has rank {HAS}";
    length, AdmitsLength, Length, Rank, HasLength: "the contract needs length {NEEDS}, but `{Self}` has length {HAS}";
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, const N: usize> HasRank<N, N> for T {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, const N: usize> HasLength<N, N> for T {}

macro_rules! least_ranks {
    ($has:literal $($less:literal)*) => {
        least_ranks!(@ $has: $has $($less)*);
        least_ranks!($($less)*);
    };
    (@ $has:literal: $($needs:literal)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized> HasLeastRank<$has, $needs> for T {}
    )*};
    () => {};
}

least_ranks!(6 5 4 3 2 1 0);
