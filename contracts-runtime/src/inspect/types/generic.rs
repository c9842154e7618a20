//! Numbers that are known through `num_traits` only. Most turn out to be primitives.

use num_traits::ToPrimitive;

use crate::inspect::Lens;
#[cfg(feature = "std")]
use crate::inspect::kinds::AnyFloat;
use crate::inspect::kinds::{AnyInt, AnyNumber};
use crate::inspect::lens::scan_as;
use crate::number::{Class, Number, Precision, Reason, Scalar, int};
#[cfg(feature = "std")]
use crate::number::{Comparator, Float, Operand};
use crate::scan::{Lane, Test};

/// The class of `T`, if it is one of those that contracts have a word for.
#[inline]
pub fn class_of<T: ?Sized>() -> Option<Class> {
    macro_rules! among {
        ($($number:ty: $class:expr),*) => {$(
            if typeid::of::<T>() == typeid::of::<$number>() {
                return Some($class);
            }
        )*};
        ($($lane:ty),*) => { among!($($lane: <$lane>::CLASS),*) };
    }

    among!(
        f64, f32, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
    );
    #[cfg(feature = "half")]
    among!(half::f16: Class::Float16, half::bf16: Class::BFloat16);
    None
}

#[inline]
pub(super) fn integer<T: ToPrimitive + ?Sized>(value: &T) -> Option<Number> {
    value
        .to_i128()
        .map(Number::Int)
        .or_else(|| value.to_u128().map(int))
}

#[inline]
pub(super) fn float<T: ToPrimitive + ?Sized>(value: &T, precision: Precision) -> Number {
    value
        .to_f64()
        .map_or(Number::Undefined(Reason::NotANumber), |float| {
            Number::Float(float, precision)
        })
}

#[inline]
pub(super) fn number<T: ToPrimitive + ?Sized>(value: &T, class: Class) -> Number {
    let integer = if class.overlaps(Class::Int) {
        integer(value)
    } else if class.overlaps(Class::Float) {
        None
    } else {
        // It counts as an integer if dropping its fraction changes nothing.
        integer(value).filter(|integer| Some(integer.float()) == value.to_f64())
    };
    integer.unwrap_or_else(|| float(value, Precision::of(class)))
}

/// Scans the elements as whichever of these they turn out to be.
macro_rules! scan_in {
    () => {
        scan_in!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    };
    ($($lane:ty)+) => {
        #[inline]
        fn scan_in<C: ?Sized, L: Lens<C>>(container: &C, test: &impl Test) -> Option<bool> {
            None$(.or_else(|| scan_as::<$lane, C, L>(container, test)))*
        }
    };
}

pub(super) use scan_in;

impl<T: num_traits::PrimInt> Lens<T> for AnyInt {
    parts!(T: AnyInt);
    scan_in!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

    #[inline]
    fn classes() -> Class {
        class_of::<T>().unwrap_or(if T::min_value().is_zero() {
            Class::OtherUint
        } else {
            Class::OtherInt
        })
    }

    #[inline]
    fn scalar(value: &T) -> Scalar<'_> {
        Scalar::Number(number(value, Class::Int))
    }
}

#[cfg(feature = "std")]
impl<T: num_traits::Float> Lens<T> for AnyFloat {
    parts!(T: AnyFloat);
    scan_in!(f32 f64);

    #[inline]
    fn classes() -> Class {
        class_of::<T>().unwrap_or(Class::OtherFloat)
    }

    #[inline]
    fn scalar(value: &T) -> Scalar<'_> {
        Scalar::Number(float(value, precision::<T>()))
    }

    #[inline]
    fn compare(value: &T, comparator: Comparator, bound: &impl Operand) -> bool {
        value
            .to_f64()
            .is_some_and(|float| bound.admits_float(Float(float, precision::<T>()), comparator))
    }
}

/// A wrapper round an `f32` rounds literals as an `f32` does.
#[cfg(feature = "std")]
#[inline]
fn precision<T: num_traits::Float>() -> Precision {
    match class_of::<T>() {
        Some(class) => Precision::of(class),
        None if size_of::<T>() == size_of::<f32>() && T::max_value().to_f32() == Some(f32::MAX) => {
            Precision::Single
        }
        None => Precision::Double,
    }
}

impl<T: ToPrimitive + ?Sized> Lens<T> for AnyNumber {
    parts!(T: AnyNumber);
    scan_in!();

    #[inline]
    fn classes() -> Class {
        class_of::<T>().unwrap_or(Class::OtherNumber)
    }

    #[inline]
    fn scalar(value: &T) -> Scalar<'_> {
        Scalar::Number(number(value, <Self as Lens<T>>::classes()))
    }
}
