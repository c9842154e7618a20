//! What sort of thing a value is.

use core::ops::{BitAnd, BitOr};

/// A set of sorts of value. The names of the constants follow the contract language's words.
#[derive(Clone, Copy, PartialEq)]
pub struct Class(u32);

macro_rules! classes {
    ($($single:ident)*; $($union:ident = $($part:ident)|+;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "named after the constants")]
        enum Bit { $($single),* }

        impl Class {
            $(pub const $single: Class = Class(1 << Bit::$single as u32);)*
            $(pub const $union: Class = Class($(Class::$part.0)|+);)*
        }
    };
}

classes! {
    NONE BOOLEAN CHARACTER STR LIST TUPLE SET MAP ARRAY OTHER
    INT8 INT16 INT32 INT64 INT128 INT_SIZE UINT8 UINT16 UINT32 UINT64 UINT128 UINT_SIZE OTHER_INT
    FLOAT16 BFLOAT16 FLOAT32 FLOAT64 OTHER_FLOAT OTHER_NUMBER COMPLEX64 COMPLEX128;
    UINT = UINT8 | UINT16 | UINT32 | UINT64 | UINT128 | UINT_SIZE;
    INT = UINT | INT8 | INT16 | INT32 | INT64 | INT128 | INT_SIZE | OTHER_INT;
    FLOAT = FLOAT16 | BFLOAT16 | FLOAT32 | FLOAT64 | OTHER_FLOAT;
    NUMBER = INT | FLOAT | OTHER_NUMBER;
    COMPLEX = COMPLEX64 | COMPLEX128;
    SEQ = LIST | TUPLE | STR | ARRAY;
    COLLECTION = SEQ | SET | MAP;
}

impl Class {
    pub(crate) const ANY: Class = Class(u32::MAX);

    #[inline]
    pub(crate) fn overlaps(self, other: Class) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(crate) fn is_within(self, other: Class) -> bool {
        self.0 & !other.0 == 0
    }
}

impl BitOr for Class {
    type Output = Class;

    #[inline]
    fn bitor(self, other: Class) -> Class {
        Class(self.0 | other.0)
    }
}

impl BitAnd for Class {
    type Output = Class;

    #[inline]
    fn bitand(self, other: Class) -> Class {
        Class(self.0 & other.0)
    }
}
