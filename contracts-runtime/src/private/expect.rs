//! Refusals at compile time.
//!
//! Each form has a trait for the kinds that it can hold for, so that a refusal is a sentence about
//! that form. The macros call a method of the trait, since for a bound on a function rustc would
//! quote this file.

#![allow(non_camel_case_types, reason = "named after the forms")]

use super::{Kind, Never, No, Path, Sight, Type, View, Yes};
use crate::kind::{Array, List, Map, Set, Text};
use crate::types::{AnyFloat, AnyInt, AnyNumber, Foreign, Tuple};

/// The kind of a value that says only at run time what it is.
pub struct Dynamic;
/// The same, for one that is sure to be a number, text or the like.
pub struct DynamicScalar;
pub struct Float16;
pub struct BFloat16;
pub struct Complex64;
pub struct Complex128;

/// With all its `impl`s on this one type, rustc lists none of them under a refusal.
pub struct OfKind<K>(core::marker::PhantomData<K>);

/// A view or a sight.
pub trait Subject {
    type Target: ?Sized;
    type Kind;
    type Optional;
}

impl<T: ?Sized, P: Path<T>> Subject for View<'_, T, P> {
    type Target = P::Target;
    type Kind = OfKind<Kind<T, P>>;
    type Optional = P::Optional;
}

impl<T: ?Sized, P: Path<T>> Subject for Sight<T, P> {
    type Target = P::Target;
    type Kind = OfKind<Kind<T, P>>;
    type Optional = P::Optional;
}

macro_rules! requirement {
    ($form:ident: $message:literal $(, $note:literal)*) => {
        #[diagnostic::on_unimplemented(message = $message, label = "in this contract" $(, note = $note)*)]
        pub trait $form<T: ?Sized, Optional> {
            #[inline]
            fn of<S: Subject<Target = T, Kind = Self, Optional = Optional>>(subject: S) -> S {
                subject
            }
        }
    };
}

macro_rules! accept {
    ($form:ident: $($kind:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, O> $form<T, O> for OfKind<$kind> {}
    )*};
}

macro_rules! numbers {
    ($($form:ident $message:literal $($kind:ty),*;)*) => {$(
        requirement!($form: $message, "if it is generic, bound it by `num_traits::Float` or `num_traits::PrimInt`");
        accept!($form: Dynamic, DynamicScalar, Never, AnyNumber $(, $kind)*);
    )*};
}

macro_rules! containers {
    ($($form:ident $message:literal $($kind:ty),*;)*) => {$(
        requirement!($form: $message, "if it is a container of your own, implement `contracts_runtime::Value` for it");
        accept!($form: Dynamic, DynamicScalar, Never $(, $kind)*);
    )*};
}

macro_rules! others {
    ($($form:ident $message:literal $($kind:ty),*;)*) => {$(
        requirement!($form: $message);
        accept!($form: Dynamic, DynamicScalar, Never $(, $kind)*);
    )*};
}

numbers! {
    int8 "the contract needs `int8`, but the type is `{T}`" i8, AnyInt;
    int16 "the contract needs `int16`, but the type is `{T}`" i16, AnyInt;
    int32 "the contract needs `int32`, but the type is `{T}`" i32, AnyInt;
    int64 "the contract needs `int64`, but the type is `{T}`" i64, AnyInt;
    int128 "the contract needs `i128`, but the type is `{T}`" i128, AnyInt;
    int_size "the contract needs `isize`, but the type is `{T}`" isize, AnyInt;
    uint8 "the contract needs `uint8`, but the type is `{T}`" u8, AnyInt;
    uint16 "the contract needs `uint16`, but the type is `{T}`" u16, AnyInt;
    uint32 "the contract needs `uint32`, but the type is `{T}`" u32, AnyInt;
    uint64 "the contract needs `uint64`, but the type is `{T}`" u64, AnyInt;
    uint128 "the contract needs `u128`, but the type is `{T}`" u128, AnyInt;
    uint_size "the contract needs `usize`, but the type is `{T}`" usize, AnyInt;
    float16 "the contract needs `float16`, but the type is `{T}`" Float16, AnyFloat;
    bfloat16 "the contract needs `bfloat16`, but the type is `{T}`" BFloat16, AnyFloat;
    float32 "the contract needs `float32`, but the type is `{T}`" f32, AnyFloat;
    float64 "the contract needs `float64`, but the type is `{T}`" f64, AnyFloat;
    uint "the contract needs `uint`, an unsigned integer, but the type is `{T}`" u8, u16, u32, u64, u128, usize, AnyInt;
    int "the contract needs `int`, an integer, but the type is `{T}`";
    float "the contract needs a `float`, but the type is `{T}`";
    number "the contract needs a number, but the type is `{T}`";
    finite "`finite` needs a number or an array of numbers, but the type is `{T}`" Array, Complex64, Complex128;
    finite_element "`finite` needs an array of numbers, but its elements are `{T}`" Complex64, Complex128;
}

containers! {
    list "the contract needs a list, but the type is `{T}`" List;
    set "the contract needs a set, but the type is `{T}`" Set;
    map "the contract needs a map, but the type is `{T}`" Map;
    array "the contract needs an array with axes, but the type is `{T}`" Array;
    seq "the contract needs a list, a tuple, a string or an array, but the type is `{T}`" List, Tuple, (), Text, Array;
    collection "the contract needs a collection, but the type is `{T}`" List, Tuple, (), Text, Array, Set, Map;
}

others! {
    boolean "the contract needs a `bool`, but the type is `{T}`" bool;
    character "the contract needs a `char`, but the type is `{T}`" char;
    str "the contract needs a `str`, but the type is `{T}`" Text;
    letter "the contract needs a `char` or a `str`, but the type is `{T}`" Text, char;
    tuple "the contract needs a tuple, but the type is `{T}`" Tuple, ();
    complex "the contract needs a `complex` number, but the type is `{T}`" Complex64, Complex128;
    complex64 "the contract needs `complex64`, but the type is `{T}`" Complex64;
    complex128 "the contract needs `complex128`, but the type is `{T}`" Complex128;
}

requirement!(none: "the contract needs `None`, but `{T}` is not an `Option`");
requirement!(
    known: "the contract cannot tell what `{T}` is",
    "bound it by `num_traits::Float` or `num_traits::PrimInt`, or implement `contracts_runtime::Value` for it"
);
requirement!(
    known_or_optional: "the contract cannot tell whether `{T}` can be `None`",
    "write it as an `Option`, or bound it by `num_traits::Float` or `num_traits::PrimInt`"
);
requirement!(
    scalar: "a named contract compares only numbers and text, but the type is `{T}`",
    "give the contract a type: `new_contract!(name for Type = \"…\")`"
);

/// Every kind but that of a bare type parameter.
pub trait Known {}

/// A kind whose values are all [`Scalar`](super::Scalar)s.
pub trait ScalarKind {}

macro_rules! kinds {
    (ints $($int:ty)*; floats $($float:ty)*; scalars $($scalar:ty),*; others $($other:ty),*) => {
        accept!(int: $($int),*);
        accept!(float: $($float),*);
        accept!(number: $($int,)* $($float),*);
        accept!(finite: $($int,)* $($float),*);
        accept!(finite_element: $($int,)* $($float),*);
        accept!(scalar: Dynamic, $($int,)* $($float,)* $($scalar),*);
        $(impl ScalarKind for $int {})*
        $(impl ScalarKind for $float {})*
        $(impl ScalarKind for $scalar {})*
        kinds!(known $($int,)* $($float,)* $($scalar,)* $($other),*);
    };
    (known $($kind:ty),*) => {$(impl Known for $kind {})*};
}

kinds! {
    ints i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize AnyInt;
    floats f32 f64 Float16 BFloat16 AnyFloat;
    scalars DynamicScalar, AnyNumber, bool, char, Text, Type, (), Never;
    others List, Set, Map, Array, Tuple, Complex64, Complex128, Foreign, Dynamic
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, O, K: Known> known<T, O> for OfKind<K> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, K: Known> known_or_optional<T, No> for OfKind<K> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, K> known_or_optional<T, Yes> for OfKind<K> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, K> none<T, Yes> for OfKind<K> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> none<T, No> for OfKind<()> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> none<T, No> for OfKind<Dynamic> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> none<T, No> for OfKind<Never> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> none<T, No> for OfKind<DynamicScalar> {}
