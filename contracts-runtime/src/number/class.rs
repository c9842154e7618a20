//! What sort of thing a value is.

#![allow(
    non_upper_case_globals,
    reason = "named like the variants of the grammar's `Class`"
)]

use super::notation::{Reader, unknown};

/// A set of sorts of value.
#[derive(Clone, Copy, PartialEq)]
pub struct Class(u32);

macro_rules! classes {
    ($($single:ident)*; $($union:ident = $($part:ident)|+;)*) => {
        enum Bit { $($single),* }

        impl Class {
            $(pub const $single: Class = Class(1 << Bit::$single as u32);)*
            $(pub const $union: Class = Class($(Class::$part.0)|+);)*

            /// Reads a name, or an operator and then its two sides, as in `Union None Int`.
            pub(crate) fn read(reader: &mut Reader) -> Class {
                match reader.word() {
                    $(stringify!($single) => Class::$single,)*
                    $(stringify!($union) => Class::$union,)*
                    "Union" => Class::read(reader).or(Class::read(reader)),
                    "Intersection" => Class::read(reader).and(Class::read(reader)),
                    other => unknown(other),
                }
            }
        }
    };
}

classes! {
    None Bool Char Str List Tuple Set Map Array Other
    Int8 Int16 Int32 Int64 Int128 Isize Uint8 Uint16 Uint32 Uint64 Uint128 Usize OtherInt OtherUint
    Float16 BFloat16 Float32 Float64 OtherFloat OtherNumber Complex64 Complex128;
    Uint = Uint8 | Uint16 | Uint32 | Uint64 | Uint128 | Usize | OtherUint;
    Int = Uint | Int8 | Int16 | Int32 | Int64 | Int128 | Isize | OtherInt;
    Float = Float16 | BFloat16 | Float32 | Float64 | OtherFloat;
    Number = Int | Float | OtherNumber;
    Complex = Complex64 | Complex128;
    Seq = List | Tuple | Str | Array;
    Collection = Seq | Set | Map;
}

impl Class {
    pub const Any: Class = Class(u32::MAX);

    #[inline]
    pub const fn or(self, other: Class) -> Class {
        Class(self.0 | other.0)
    }

    #[inline]
    pub const fn and(self, other: Class) -> Class {
        Class(self.0 & other.0)
    }

    #[inline]
    pub(crate) fn overlaps(self, other: Class) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(crate) fn is_within(self, other: Class) -> bool {
        self.0 & !other.0 == 0
    }
}
