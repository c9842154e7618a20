//! Refusals of a rank or a length that the type rules out.

use core::marker::PhantomData;

use super::expect::{OfKind, Subject};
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

type Counted<T, Count> = PhantomData<fn(&T, &Count)>;

/// Asks for the count that a type fixes.
#[inline]
pub fn counts<S: Subject>(_: S) -> Rung<1, Counts<S::Target>> {
    rung()
}

impl<T: Fixed + ?Sized> Rung<1, Counts<T>> {
    #[inline]
    pub fn count(&self) -> Counted<T, OfKind<T::Count>> {
        PhantomData
    }
}

impl<T: ?Sized> Rung<0, Counts<T>> {
    #[inline]
    pub fn count(&self) -> Counted<T, OfKind<Countless>> {
        PhantomData
    }
}

macro_rules! counts {
    ($($admits:ident, $other:ident, $agrees:ident: $message:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = "in this contract")]
        pub trait $agrees<const HAS: usize, const NEEDS: usize> {}

        pub trait $admits<T: ?Sized, const NEEDS: usize> {
            #[inline]
            fn of(_: Counted<T, Self>) {}
        }

        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, const HAS: usize, const NEEDS: usize> $admits<T, NEEDS> for OfKind<$other<HAS>> {}
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, const NEEDS: usize> $admits<T, NEEDS> for OfKind<Countless> {}
    )*};
}

counts! {
    AdmitsRank, Length, HasRank: "the contract needs rank {NEEDS}, but `{Self}` has rank {HAS}";
    AdmitsLeastRank, Length, HasLeastRank:
        "the contract needs rank {NEEDS} or more, but `{Self}` has rank {HAS}";
    AdmitsLength, Rank, HasLength: "the contract needs length {NEEDS}, but `{Self}` has length {HAS}";
}

// A refusal quotes one of these. Inside the macro, it would quote the macro too.
impl<T: HasRank<H, N> + ?Sized, const H: usize, const N: usize> AdmitsRank<T, N> for OfKind<Rank<H>> {}
impl<T: HasLeastRank<H, N> + ?Sized, const H: usize, const N: usize> AdmitsLeastRank<T, N> for OfKind<Rank<H>> {}
impl<T: HasLength<H, N> + ?Sized, const H: usize, const N: usize> AdmitsLength<T, N> for OfKind<Length<H>> {}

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
