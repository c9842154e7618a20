//! Numbers, `bool` and `char`.

use core::num::NonZero;

use crate::__private::scan::{self, Lane, Sieve};
use crate::__private::{Class, Lens, Number, Scalar, Type, end_of_path, parts};
use crate::Value;

pub struct Primitive;

end_of_path!(Primitive);

macro_rules! lanes {
    ($($lane:ty)*) => {$(
        impl Value for $lane {
            type Kind = Primitive;
        }

        impl Lens<$lane> for Primitive {
            parts!($lane);

            #[inline]
            fn classes() -> Class {
                <$lane>::CLASS
            }

            #[inline]
            fn scalar(value: &$lane) -> Scalar<'_> {
                value.scalar()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn sift_in<C: ?Sized, L: Lens<C>>(container: &C, sieve: &impl Sieve) -> bool {
                scan::sift::<$lane, C, L>(container, sieve)
            }
        }
    )*};
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        lanes!($integer);

        impl Value for NonZero<$integer> {
            type Kind = Primitive;
        }

        impl Lens<NonZero<$integer>> for Primitive {
            parts!($integer);

            #[inline]
            fn classes() -> Class {
                <$integer>::CLASS
            }

            #[inline]
            fn scalar(value: &NonZero<$integer>) -> Scalar<'_> {
                value.get().scalar()
            }
        }
    )*};
}

lanes!(f32 f64 bool char);
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// What `type(…)` looks at.
impl Lens<Type> for Primitive {
    parts!(Type);

    #[inline]
    fn classes() -> Class {
        Class::OTHER
    }

    #[inline]
    fn scalar(value: &Type) -> Scalar<'_> {
        Scalar::Type(*value)
    }
}

impl Value for Type {
    type Kind = Primitive;
}

/// A size that a named contract hands back.
impl Lens<Number> for Primitive {
    parts!(i128);

    #[inline]
    fn classes() -> Class {
        Class::INT128
    }

    #[inline]
    fn scalar(value: &Number) -> Scalar<'_> {
        Scalar::Number(*value)
    }
}
