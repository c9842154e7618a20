//! half's `f16` and `bf16`.

use half::{bf16, f16};

use crate::inspect::lens::scan_as;
use crate::inspect::types::Primitive;
use crate::inspect::{Lens, Value, kinds};
use crate::number::{Class, Comparator, Operand, Scalar};
use crate::scan::{Lane, Test};

macro_rules! floats {
    ($($float:ident $class:ident;)*) => {$(
        impl Value for $float {
            type Kind = Primitive;
        }

        impl Lens<$float> for Primitive {
            parts!($float: kinds::$class);

            #[inline]
            fn classes() -> Class {
                Class::$class
            }

            #[inline]
            fn scalar(value: &$float) -> Scalar<'_> {
                value.to_scalar()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compare(value: &$float, comparator: Comparator, bound: &impl Operand) -> bool {
                value.compare(comparator, bound)
            }

            #[inline]
            fn is_finite(value: &$float) -> bool {
                value.is_finite()
            }

            #[inline]
            fn scan_in<C: ?Sized, L: Lens<C>>(container: &C, test: &impl Test) -> Option<bool> {
                scan_as::<$float, C, L>(container, test)
            }
        }
    )*};
}

floats! {
    f16 Float16;
    bf16 BFloat16;
}
