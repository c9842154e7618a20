//! num-complex's numbers. As in NumPy, the word counts the bits of both parts.

use num_complex::Complex;

use crate::__private::expect::{Complex64, Complex128};
use crate::__private::{Class, Lens, Primitive, parts};
use crate::Value;

macro_rules! complex {
    ($($part:ident $kind:ident $class:ident;)*) => {$(
        impl Value for Complex<$part> {
            type Kind = Primitive;
        }

        impl Lens<Complex<$part>> for Primitive {
            parts!($kind);

            #[inline]
            fn classes() -> Class {
                Class::$class
            }

            #[inline]
            fn is_finite(value: &Complex<$part>) -> bool {
                value.re.is_finite() & value.im.is_finite()
            }
        }
    )*};
}

complex! {
    f32 Complex64 COMPLEX64;
    f64 Complex128 COMPLEX128;
}
