//! half's `f16` and `bf16`.

use half::{bf16, f16};

use crate::__private::expect::{BFloat16, Float16};
use crate::__private::{Class, Lens, Number, Precision, Primitive, Scalar, parts};
use crate::Value;

macro_rules! floats {
    ($($float:ident $kind:ident $class:ident;)*) => {$(
        impl Value for $float {
            type Kind = Primitive;
        }

        impl Lens<$float> for Primitive {
            parts!($kind);

            #[inline]
            fn classes() -> Class {
                Class::$class
            }

            #[inline]
            fn scalar(value: &$float) -> Scalar<'_> {
                Scalar::Number(Number::Float(value.to_f64(), Precision::of(Class::$class)))
            }

            #[inline]
            fn is_finite(value: &$float) -> bool {
                value.is_finite()
            }
        }
    )*};
}

floats! {
    f16 Float16 FLOAT16;
    bf16 BFloat16 BFLOAT16;
}
