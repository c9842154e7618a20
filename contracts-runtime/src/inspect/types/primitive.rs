//! Numbers, `bool` and `char`.

use core::num::NonZero;

use crate::inspect::lens::scan_as;
use crate::inspect::needs::Fixed;
use crate::inspect::spare::hold;
use crate::inspect::{Lens, Spare, Value};
use crate::number::{Class, Comparator, Operand, Scalar, Type};
use crate::scan::{Lane, Test};

pub struct Primitive;

end_of_path!(Primitive);

macro_rules! lanes {
    ($($lane:ty)*) => {$(
        impl Value for $lane {
            type Kind = Primitive;
        }

        impl Fixed for $lane {
            type Count = ();
        }

        impl Lens<$lane> for Primitive {
            parts!($lane: $lane);
            const IS_LANE: bool = true;

            #[inline]
            fn classes() -> Class {
                <$lane>::CLASS
            }

            #[inline]
            fn scalar(value: &$lane) -> Scalar<'_> {
                value.to_scalar()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compare(value: &$lane, comparator: Comparator, bound: &impl Operand) -> bool {
                value.compare(comparator, bound)
            }

            #[inline]
            fn for_a_report<'a>(value: &'a $lane, spare: Spare<'a>) -> &'a $lane {
                hold(spare.number, *value)
            }

            #[inline]
            fn scan_in<C: ?Sized, L: Lens<C>>(container: &C, test: &impl Test) -> Option<bool> {
                scan_as::<$lane, C, L>(container, test)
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
            parts!(NonZero<$integer>: $integer);

            #[inline]
            fn classes() -> Class {
                <$integer>::CLASS
            }

            #[inline]
            fn scalar(value: &NonZero<$integer>) -> Scalar<'_> {
                value.get().to_scalar()
            }
        }
    )*};
}

lanes!(f32 f64 bool char);
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// What `type(…)` looks at.
impl Lens<Type> for Primitive {
    parts!(Type: Type);

    #[inline]
    fn classes() -> Class {
        Class::Other
    }

    #[inline]
    fn scalar(value: &Type) -> Scalar<'_> {
        Scalar::Type(*value)
    }
}

impl Value for Type {
    type Kind = Primitive;
}
