//! Refusals at compile time.
//!
//! What a contract needs of one value is a tuple of the types in this module, which its probe is
//! given. Each has a trait for the kinds that meet it, so that a refusal is a sentence about that form.

#![allow(non_camel_case_types, reason = "the traits are named after the forms")]

use core::marker::PhantomData;

use super::kinds::{
    self, AnyFloat, AnyInt, AnyNumber, BigInteger, Dynamic, DynamicScalar, FlatTuple, Fraction,
};
use super::lens::Never;
use super::path::{No, Yes};

/// `Optional` is [`Yes`] or [`No`], and `Count` is that of [`Fixed`], or `()`.
pub trait Need<T: ?Sized, Kind, Optional, Count> {}

impl<T: ?Sized, K, O, C> Need<T, K, O, C> for () {}
impl<T: ?Sized, K, O, C, A: Need<T, K, O, C>, B: Need<T, K, O, C>> Need<T, K, O, C> for (A, B) {}

/// What a probe asks for. Under a refusal rustc would quote the `impl` of `Need`, but it quotes no blanket one.
pub trait Met<T: ?Sized, Kind, Optional, Count> {}

impl<T: ?Sized, K, O, C, N: Need<T, K, O, C>> Met<T, K, O, C> for N {}

/// With all its `impl`s on this one type, rustc lists none of them under a refusal.
pub struct Of<K>(PhantomData<K>);

macro_rules! need {
    ($need:ident $form:ident: $message:literal $(, $note:literal)*) => {
        pub struct $need;

        #[diagnostic::on_unimplemented(message = $message, label = "in this contract" $(, note = $note)*)]
        pub trait $form<T: ?Sized, Optional> {}

        impl<T: ?Sized, K, O, C> Need<T, K, O, C> for $need where Of<K>: $form<T, O> {}
    };
}

macro_rules! accept {
    ($form:ident: any $bound:path) => {
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, O, K: $bound> $form<T, O> for Of<K> {}
    };
    ($form:ident: $($kind:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, O> $form<T, O> for Of<$kind> {}
    )*};
}

macro_rules! forms {
    ($($need:ident $form:ident $($text:literal)+: $($kind:ty),*;)*) => {$(
        need!($need $form: $($text),+);
        accept!($form: Dynamic, DynamicScalar, kinds::Mixture, Never $(, $kind)*);
    )*};
}

macro_rules! numbers {
    ($($need:ident $form:ident $($text:literal)+: $($kind:ty),*;)*) => {
        forms!($($need $form $($text)+ "if it is generic, bound it by `num_traits::Float`, `PrimInt` or `ToPrimitive`": AnyNumber $(, $kind)*;)*);
    };
}

macro_rules! containers {
    ($($need:ident $form:ident $($text:literal)+: $($kind:ty),*;)*) => {
        forms!($($need $form $($text)+
            "if it only has a length, check that, as in `x.len() = \"8\"`"
            "a check would use up an iterator, so collect it, or write `assert_contract!` in the loop"
            "a type of your own becomes a container by implementing `contracts_runtime::Value`": $($kind),*;)*);
    };
}

numbers! {
    Int8 int8 "the contract needs `int8`, but the type is `{T}`": i8, AnyInt;
    Int16 int16 "the contract needs `int16`, but the type is `{T}`": i16, AnyInt;
    Int32 int32 "the contract needs `int32`, but the type is `{T}`": i32, AnyInt;
    Int64 int64 "the contract needs `int64`, but the type is `{T}`": i64, AnyInt;
    Int128 int128 "the contract needs `i128`, but the type is `{T}`": i128, AnyInt;
    Isize int_size "the contract needs `isize`, but the type is `{T}`": isize, AnyInt;
    Uint8 uint8 "the contract needs `uint8`, but the type is `{T}`": u8, AnyInt;
    Uint16 uint16 "the contract needs `uint16`, but the type is `{T}`": u16, AnyInt;
    Uint32 uint32 "the contract needs `uint32`, but the type is `{T}`": u32, AnyInt;
    Uint64 uint64 "the contract needs `uint64`, but the type is `{T}`": u64, AnyInt;
    Uint128 uint128 "the contract needs `u128`, but the type is `{T}`": u128, AnyInt;
    Usize uint_size "the contract needs `usize`, but the type is `{T}`": usize, AnyInt;
    Float16 float16 "the contract needs `float16`, but the type is `{T}`": kinds::Float16, AnyFloat;
    BFloat16 bfloat16 "the contract needs `bfloat16`, but the type is `{T}`": kinds::BFloat16, AnyFloat;
    Float32 float32 "the contract needs `float32`, but the type is `{T}`": f32, AnyFloat;
    Float64 float64 "the contract needs `float64`, but the type is `{T}`": f64, AnyFloat;
    Uint uint "the contract needs `uint`, an unsigned integer, but the type is `{T}`":
        u8, u16, u32, u64, u128, usize, AnyInt, BigInteger;
    Int int "the contract needs `int`, an integer, but the type is `{T}`":;
    Float float "the contract needs a `float`, but the type is `{T}`": Fraction;
    Number number "the contract needs a number, but the type is `{T}`"
        "for the elements of a container, write `list(…)` or `array(…)`; for a part of a struct, a key like `x.len()`": Fraction;
    Whole whole "a capital letter stands for an integer, but the type is `{T}`"
        "for a length write `list[N]`; a small letter stands for any value": Fraction;
    Finite finite "`finite` needs a number or an array of numbers, but the type is `{T}`"
        "for the elements of a `Vec` or a slice, write `list(finite)`":
        Fraction, kinds::Array, kinds::Complex64, kinds::Complex128, kinds::AnyComplex;
    FiniteItem finite_item "`finite` needs an array of numbers, but its elements are `{T}`":
        Fraction, kinds::Complex64, kinds::Complex128, kinds::AnyComplex;
}

macro_rules! families {
    (ints $($int:ty),*; floats $($float:ty),*) => {
        accept!(int: $($int),*);
        accept!(float: $($float),*);
        accept!(whole: $($int,)* $($float),*);
        accept!(number: $($int,)* $($float),*);
        accept!(finite: $($int,)* $($float),*);
        accept!(finite_item: $($int,)* $($float),*);
    };
}

families! {
    ints i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, AnyInt, BigInteger;
    floats f32, f64, kinds::Float16, kinds::BFloat16, AnyFloat
}

containers! {
    List list "the contract needs a list, but the type is `{T}`"
        "for an array with axes, write `array[…]`; `seq` takes both": kinds::List;
    Set set "the contract needs a set, but the type is `{T}`": kinds::Set;
    Map map "the contract needs a map, but the type is `{T}`": kinds::Map;
    Array array "the contract needs an array with axes, but the type is `{T}`"
        "for a `Vec`, a slice or a Rust array, write `list[…]`"
        "a library's arrays need its feature: `ndarray` (0.17), `ndarray-016`, `nalgebra`, `faer`, `candle`, `image` or `numpy`"
        "for any other library, check the axes that it gives, as in `x.shape() = \"[MxN]\"`": kinds::Array;
    Seq seq "the contract needs a list, a tuple, a string or an array, but the type is `{T}`":
        kinds::List, kinds::Tuple, FlatTuple, (), kinds::Text, kinds::Array;
    Collection collection "the contract needs a collection, but the type is `{T}`":
        kinds::List, kinds::Tuple, FlatTuple, (), kinds::Text, kinds::Array, kinds::Set, kinds::Map;
}

forms! {
    Bool boolean "the contract needs a `bool`, but the type is `{T}`": bool;
    Char character "the contract needs a `char`, but the type is `{T}`": char;
    Str str "the contract needs a `str`, but the type is `{T}`": kinds::Text;
    Letter letter "the contract needs a `char` or a `str`, but the type is `{T}`": kinds::Text, char;
    Tuple tuple "the contract needs a tuple, but the type is `{T}`": kinds::Tuple, FlatTuple, ();
    Axes axes "a shape in brackets needs a list or a tuple of axis lengths, but the type is `{T}`"
        "for an array, write `array[…]`; for a range, `0..=1`": kinds::List, kinds::Tuple, FlatTuple, ();
    Complex complex "the contract needs a `complex` number, but the type is `{T}`"
        "`num_complex::Complex` needs the feature `num-complex`":
        kinds::Complex64, kinds::Complex128, kinds::AnyComplex;
    Complex64 complex64 "the contract needs `complex64`, but the type is `{T}`": kinds::Complex64, kinds::AnyComplex;
    Complex128 complex128 "the contract needs `complex128`, but the type is `{T}`": kinds::Complex128, kinds::AnyComplex;
}

/// An array that is a flat list too, as it is through `Deref` while its library's feature is off.
#[cfg(feature = "image")]
pub trait FlatArray {}

#[cfg(feature = "image")]
#[diagnostic::do_not_recommend]
impl<T: FlatArray + ?Sized, O> list<T, O> for Of<kinds::Array> {}

need!(None none: "the contract needs `None`, but `{T}` is not an `Option`");
need!(
    Known known: "the contract cannot tell what `{T}` is",
    "bound it by `num_traits::Float` or `num_traits::PrimInt`, or implement `contracts_runtime::Value` for it",
    "if it is a part of a value in a named contract, give that a type: `new_contract!(name for Type = \"…\")`"
);
need!(
    KnownOrOptional known_or_optional: "the contract cannot tell whether `{T}` can be `None`",
    "write it as an `Option`, or bound it by `num_traits::Float` or `num_traits::PrimInt`",
    "if it is a part of a value in a named contract, give that a type: `new_contract!(name for Type = \"…\")`"
);
need!(
    Flat flat: "the contract cannot take the fields of `{T}` as elements",
    "write `tuple(a, b)`, with a contract for each field",
    "in a named contract, give it a type: `new_contract!(name for Type = \"…\")`"
);
need!(
    Reached reached: "a named contract cannot see as far into the value as `{T}`",
    "give the contract a type: `new_contract!(name for Type = \"…\")`"
);
need!(
    Comparable comparable: "a named contract compares only numbers and text, but the type is `{T}`",
    "give the contract a type: `new_contract!(name for Type = \"…\")`"
);
need!(
    Plain plain: "a named contract keeps only numbers and text in a variable or a `$value`, but the type is `{T}`",
    "give the contract a type: `new_contract!(name for Type = \"…\")`"
);

accept!(known: any kinds::Known);
accept!(flat: any kinds::Flat);
accept!(reached: any kinds::Known);
accept!(reached: kinds::Unknown);
accept!(comparable: any kinds::Comparable);
accept!(plain: any kinds::AlwaysScalar);

macro_rules! by_option {
    ($($form:ident[$($generics:tt)*] $kind:ty, $optional:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, $($generics)*> $form<T, $optional> for Of<$kind> {}
    )*};
}

by_option! {
    known_or_optional[K: kinds::Known] K, No;
    known_or_optional[K] K, Yes;
    none[K] K, Yes;
    none[] (), No;
    none[] Dynamic, No;
    none[] DynamicScalar, No;
    none[] kinds::Mixture, No;
    none[] Never, No;
}

/// A type that fixes its number of axes or of elements. Generic code must get no false refusal, so
/// this is implemented for each number apart, and not for a const parameter.
///
/// The primitives have it too, with no count: a probe assumes it of a literal whose type is still open.
pub trait Fixed {
    /// A [`Rank`], a [`Length`] or `()`.
    type Count;
}

pub struct Rank<const N: usize>;
pub struct LeastRank<const N: usize>;
pub struct Length<const N: usize>;

macro_rules! counts {
    ($($need:ident $agrees:ident $other:ident: $message:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = "in this contract")]
        pub trait $agrees<const HAS: usize, const NEEDS: usize> {}

        impl<T: ?Sized, K, O, const N: usize> Need<T, K, O, ()> for $need<N> {}
        impl<T: ?Sized, K, O, const H: usize, const N: usize> Need<T, K, O, $other<H>> for $need<N> {}
    )*};
}

counts! {
    Rank rank Length: "the contract needs rank {NEEDS}, but `{Self}` has rank {HAS}";
    LeastRank least_rank Length: "the contract needs rank {NEEDS} or more, but `{Self}` has rank {HAS}";
    Length length Rank: "the contract needs length {NEEDS}, but `{Self}` has length {HAS}";
}

impl<T: rank<H, N> + ?Sized, K, O, const H: usize, const N: usize> Need<T, K, O, Rank<H>>
    for Rank<N>
{
}
impl<T: least_rank<H, N> + ?Sized, K, O, const H: usize, const N: usize> Need<T, K, O, Rank<H>>
    for LeastRank<N>
{
}
impl<T: length<H, N> + ?Sized, K, O, const H: usize, const N: usize> Need<T, K, O, Length<H>>
    for Length<N>
{
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, const N: usize> rank<N, N> for T {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, const N: usize> length<N, N> for T {}

macro_rules! least_ranks {
    ($has:literal $($less:literal)*) => {
        least_ranks!(@ $has: $has $($less)*);
        least_ranks!($($less)*);
    };
    (@ $has:literal: $($needs:literal)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized> least_rank<$has, $needs> for T {}
    )*};
    () => {};
}

least_ranks!(6 5 4 3 2 1 0);
