//! Numbers that are known through `num_traits` only. Most turn out to be primitives.

use num_traits::ToPrimitive;

use crate::__private::scan::{self, Lane, Sieve};
use crate::__private::{Class, Lens, Number, Precision, Reason, Scalar, end_of_path, int, parts};

pub struct AnyInt;
pub struct AnyFloat;
pub struct AnyNumber;

end_of_path!(AnyNumber);

/// The class of `T`, if it is one of those that contracts have a word for.
#[cfg_attr(not(debug_assertions), inline(always))]
fn class_of<T: ?Sized>() -> Option<Class> {
    macro_rules! among {
        ($($number:ty: $class:expr),*) => {$(
            if typeid::of::<T>() == typeid::of::<$number>() {
                return Some($class);
            }
        )*};
        ($($lane:ty),*) => { among!($($lane: <$lane>::CLASS),*) };
    }

    among!(f64, f32, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
    #[cfg(feature = "half")]
    among!(half::f16: Class::FLOAT16, half::bf16: Class::BFLOAT16);
    None
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn number<T: ToPrimitive + ?Sized>(value: &T, class: Class) -> Number {
    let integer = || value.to_i128().map(Number::Int).or_else(|| value.to_u128().map(int));
    let float = || value.to_f64().map(|float| Number::Float(float, Precision::of(class)));
    let number = if class.overlaps(Class::INT) {
        integer().or_else(float)
    } else if class.overlaps(Class::FLOAT) {
        float()
    } else {
        // A big integer or a ratio: it counts as an integer if dropping its fraction changes nothing.
        integer().filter(|integer| Some(integer.float()) == value.to_f64()).or_else(float)
    };
    number.unwrap_or(Number::Undefined(Reason::NotANumber))
}

macro_rules! lenses {
    ($($lens:ident, $otherwise:ident: $($lane:ty)*;)*) => {$(
        impl<T: ToPrimitive + ?Sized> Lens<T> for $lens {
            parts!($lens);

            #[inline]
            fn classes() -> Class {
                class_of::<T>().unwrap_or(Class::$otherwise)
            }

            #[inline]
            fn scalar(value: &T) -> Scalar<'_> {
                Scalar::Number(number(value, <Self as Lens<T>>::classes()))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn sift_in<C: ?Sized, L: Lens<C>>(container: &C, sieve: &impl Sieve) -> bool {
                $(scan::sift::<$lane, C, L>(container, sieve))||*
            }
        }
    )*};
}

lenses! {
    AnyInt, OTHER_INT: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize;
    AnyFloat, OTHER_FLOAT: f32 f64;
    AnyNumber, OTHER_NUMBER: f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize;
}
