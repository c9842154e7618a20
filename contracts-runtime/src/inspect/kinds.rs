//! What is known of a type at compile time. A primitive is its own kind, and the containers' kinds
//! are public.

use core::marker::PhantomPinned;

use super::lens::Never;

pub use super::value::kind::{Array, List, Map, Set, Text};
use crate::number::Type;
use crate::scan::Lane;

/// A value that says only at run time what it is.
pub struct Dynamic;
/// The same, for one that is sure to be a number, text or the like.
pub struct DynamicScalar;
/// A field of a tuple whose fields differ, and are not all scalars.
pub struct Mixture;
/// A tuple whose fields can be visited as elements.
pub struct FlatTuple;
pub struct BigInteger;
/// A decimal or a ratio.
pub struct Fraction;
pub struct Float16;
pub struct BFloat16;
pub struct Complex64;
pub struct Complex128;
pub struct AnyComplex;

// These are lenses too.

pub struct AnyInt;
pub struct AnyFloat;
pub struct AnyNumber;
/// Sees the fields, and no elements.
pub struct Tuple;
/// For a concrete type that is none of the things that a contract can name.
pub struct Foreign;

/// For a type that might be anything. Only forms that work on any type accept it.
pub struct Unknown;

/// For a part that no probe has reached, and in place of the type of one that none can reach.
pub struct Unseen(PhantomPinned);

/// Every kind but those of a bare type parameter and of a part that no probe has reached.
pub trait Known {
    /// The kind of a tuple's fields, if one is of this kind and the others are of `Rest`.
    type Beside<Rest: OfMembers>: OfMembers;
}

/// The kind of the fields of a tuple, seen as elements.
pub trait OfMembers: 'static {
    /// What stands for their own keys and fields, which cannot be seen.
    type Part;
}

impl OfMembers for DynamicScalar {
    type Part = Never;
}

impl OfMembers for Mixture {
    type Part = Unseen;
}

/// A kind whose values may be [`Scalar`](crate::number::Scalar)s.
pub trait Comparable {
    /// Values of different families are never equal. `Dynamic` is of every family.
    type Family;
}

/// A kind whose values lose nothing by being kept as a `Scalar`.
pub trait Plain {}

/// A kind of number that may have more digits than an `f64`.
pub trait Exact {}

impl Exact for BigInteger {}
impl Exact for Fraction {}

/// A kind that is [`Plain`] or [`Exact`].
pub trait AlwaysScalar {}

impl AlwaysScalar for BigInteger {}
impl AlwaysScalar for Fraction {}

/// A kind whose own operators are not asked, since they would tell `1` from `1.0`.
pub trait RunTime {}

/// A kind whose own operators have nothing to add.
pub trait Simple {}

impl<P: Lane> Simple for P {}
impl Simple for DynamicScalar {}
impl Simple for Never {}

/// Every kind but that of a tuple whose fields cannot be visited.
pub trait Flat {}

macro_rules! kinds {
    (plain { $($family:ty: $($plain:ty),*;)* } exact { $($other_family:ty: $($exact:ty),*;)* } others { $($other:ty),* }) => {
        $($(
            impl Known for $plain {
                type Beside<Rest: OfMembers> = Rest;
            }
            impl Comparable for $plain {
                type Family = $family;
            }
            impl Plain for $plain {}
            impl AlwaysScalar for $plain {}
            impl Flat for $plain {}
        )*)*
        $($(
            impl Comparable for $exact {
                type Family = $other_family;
            }
        )*)*
        kinds!($($($exact,)*)* $($other),*);
    };
    ($($kind:ty),*) => {$(
        impl Known for $kind {
            type Beside<Rest: OfMembers> = Mixture;
        }
        impl Flat for $kind {}
    )*};
}

kinds! {
    plain {
        AnyNumber: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, AnyInt;
        AnyNumber: f32, f64, Float16, BFloat16, AnyFloat, AnyNumber;
        bool: bool;
        char: char;
        Text: Text;
        Dynamic: DynamicScalar, Type, (), Never;
    }
    exact {
        AnyNumber: BigInteger, Fraction;
        Dynamic: Dynamic, Mixture;
    }
    others { List, Set, Map, Array, FlatTuple, Complex64, Complex128, AnyComplex, Foreign }
}

impl Known for Tuple {
    type Beside<Rest: OfMembers> = Mixture;
}

// These have a refusal of their own.
impl Flat for Unknown {}
impl Flat for Unseen {}

impl RunTime for Dynamic {}
impl RunTime for DynamicScalar {}
