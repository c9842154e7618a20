//! num-complex's numbers. As in NumPy, the word counts the bits of both parts.

use num_complex::Complex;

use crate::inspect::kinds::{self, AnyComplex};
use crate::inspect::lens::{MadeOf, scan_parts};
use crate::inspect::types::Primitive;
use crate::inspect::{Lens, Value};
use crate::number::{Class, Type};
use crate::scan::{Lane, Test};

macro_rules! complex {
    ($($part:ident $class:ident;)*) => {$(
        impl Value for Complex<$part> {
            type Kind = Primitive;
        }

        impl Lens<Complex<$part>> for Primitive {
            parts!(Complex<$part>: kinds::$class);

            #[inline]
            fn classes() -> Class {
                Class::$class
            }

            #[inline]
            fn is_finite(value: &Complex<$part>) -> bool {
                value.re.is_finite() & value.im.is_finite()
            }

            #[inline]
            fn scan_in<C: ?Sized, L: Lens<C>>(container: &C, test: &impl Test) -> Option<bool> {
                // No other test says of a complex number what it says of its parts.
                let on_parts = || <$part>::FINITE.filter(|_| test.is_only_finite(Class::$class));
                scan_parts::<Complex<$part>, $part, _, C, L>(container, on_parts)
            }
        }

        // SAFETY: `Complex` is `repr(C)`, and has two fields of this type.
        unsafe impl MadeOf<$part> for Complex<$part> {}
    )*};
}

complex! {
    f32 Complex64;
    f64 Complex128;
}

/// A complex number with parts of a generic type.
pub trait OfFloats {
    fn parts(&self) -> [Option<f64>; 2];

    fn part_type() -> Type;
}

#[cfg(feature = "std")]
impl<T: num_traits::Float> OfFloats for Complex<T> {
    #[inline]
    fn parts(&self) -> [Option<f64>; 2] {
        [&self.re, &self.im].map(T::to_f64)
    }

    #[inline]
    fn part_type() -> Type {
        Type::of::<T>()
    }
}

impl<T: OfFloats + ?Sized> Lens<T> for AnyComplex {
    parts!(T: AnyComplex);

    #[inline]
    fn classes() -> Class {
        if T::part_type().id == typeid::of::<f32>() {
            Class::Complex64
        } else {
            Class::Complex128
        }
    }

    #[inline]
    fn is_finite(value: &T) -> bool {
        value
            .parts()
            .iter()
            .all(|part| part.is_some_and(f64::is_finite))
    }
}
