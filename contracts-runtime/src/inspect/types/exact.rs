//! Decimals, ratios and big integers, which take a bound in their own type and compare it exactly.

use core::marker::PhantomData;
use core::ops::Div;

use num_traits::{CheckedDiv, FromPrimitive, ToPrimitive};

use super::generic::{class_of, float, integer, number, scan_in};
use crate::inspect::lens::scan_as;
use crate::inspect::{Lens, kinds};
use crate::number::{Class, Exact, Number, Order, Precision, Scalar};
use crate::scan::Test;

/// A number that can take a bound in its own type.
pub trait Ordered: ToPrimitive + FromPrimitive + PartialOrd {}

impl<T: ToPrimitive + FromPrimitive + PartialOrd> Ordered for T {}

/// The lens. `How` is one of the types below.
pub struct Exactly<How>(PhantomData<How>);

/// For a type with bit operators.
pub struct Integer;
/// For a concrete type that can divide, and says when that overflows.
pub struct CheckedDivision;
/// For any other concrete type that can divide.
pub struct Division;
/// For any other, also a type parameter.
pub struct Converted;

pub trait Conversion<T: Ordered> {
    type Kind;

    fn class() -> Class {
        // Only a float has room for infinity.
        let infinity = T::from_f64(f64::INFINITY).and_then(|infinity| infinity.to_f64());
        if infinity == Some(f64::INFINITY) {
            Class::OtherFloat
        } else {
            Class::OtherNumber
        }
    }

    /// A literal with a point, if the type can hold it.
    fn decimal(double: f64, single: f32) -> Option<T> {
        T::from_f64(double).filter(|bound| {
            bound
                .to_f64()
                .is_some_and(|back| back == double || back == f64::from(single))
        })
    }
}

impl<T: Ordered> Conversion<T> for Converted {
    type Kind = kinds::AnyNumber;
}

impl<T: Ordered> Conversion<T> for Integer {
    type Kind = kinds::BigInteger;

    fn class() -> Class {
        if from_float::<T>(0.5).is_some() {
            // Fixed-point numbers have bit operators too.
            Class::OtherNumber
        } else if from_integer::<T>(Number::Int(-1)).is_some() {
            Class::OtherInt
        } else {
            Class::OtherUint
        }
    }
}

impl<T: Ordered + CheckedDiv> Conversion<T> for CheckedDivision {
    type Kind = kinds::Fraction;

    fn decimal(double: f64, single: f32) -> Option<T> {
        as_quotient(double, single, |digits: T, scale| {
            digits.checked_div(&scale)
        })
    }
}

impl<T: Ordered + Div<Output = T>> Conversion<T> for Division {
    type Kind = kinds::Fraction;

    fn decimal(double: f64, single: f32) -> Option<T> {
        // A type of a fixed size may overflow, and so panic, on its way to a quotient that it can hold.
        let is_unbounded = || from_float::<T>(1e300).is_some() && from_float::<T>(1e-300).is_some();
        as_quotient(double, single, |digits: T, scale| {
            if is_unbounded() {
                Some(digits / scale)
            } else {
                None
            }
        })
    }
}

/// A literal as its digits over a power of ten, since `from_f64` may give a big ratio the binary
/// fraction that is nearest to 0.1.
fn as_quotient<T: Ordered>(
    double: f64,
    single: f32,
    divide: impl FnOnce(T, T) -> Option<T>,
) -> Option<T> {
    const MOST_DIGITS: f64 = 1e15;
    let converted = Converted::decimal(double, single)?;
    let scales = core::iter::successors(Some(1.0), |scale| Some(scale * 10.0))
        .take_while(|&scale| scale <= MOST_DIGITS);
    let mut fractions =
        scales.map(|scale: f64| ((double * scale + 0.5_f64.copysign(double)) as i64, scale));
    let quotient = fractions
        .find(|&(digits, scale)| digits as f64 / scale == double)
        .and_then(|(digits, scale)| {
            let whole = |value: i64| from_integer::<T>(Number::Int(value.into()));
            divide(whole(digits)?, whole(scale as i64)?)
        });
    Some(
        quotient
            .filter(|bound| bound.to_f64() == Some(double))
            .unwrap_or(converted),
    )
}

fn from_integer<T: Ordered>(bound: Number) -> Option<T> {
    match bound {
        Number::Int(bound) => {
            T::from_i128(bound).filter(|converted| converted.to_i128() == Some(bound))
        }
        Number::Big(bound) => {
            T::from_u128(bound).filter(|converted| converted.to_u128() == Some(bound))
        }
        _ => None,
    }
}

fn from_float<T: Ordered>(bound: f64) -> Option<T> {
    T::from_f64(bound).filter(|converted| converted.to_f64() == Some(bound))
}

#[repr(transparent)]
struct Wrapped<T, How>(T, PhantomData<How>);

impl<T: Ordered, How: Conversion<T>> Exact for Wrapped<T, How> {
    fn nearest(&self) -> Number {
        let is_exact =
            |&whole: &Number| from_integer::<T>(whole).is_some_and(|whole| whole == self.0);
        integer(&self.0)
            .filter(is_exact)
            .unwrap_or_else(|| float(&self.0, Precision::Double))
    }

    fn compare(&self, bound: Number) -> Order {
        let is_nan = self.0.to_f64().is_some_and(f64::is_nan);
        let converted = match bound {
            _ if is_nan => None,
            Number::Decimal(double, single) => How::decimal(double, single),
            // Every value is nearer to 0 than that, even one that an `f64` cannot hold.
            Number::Float(infinity, _)
                if infinity.is_infinite() && How::class() != Class::OtherFloat =>
            {
                return 0.0.partial_cmp(&infinity).into();
            }
            Number::Float(float, _) => from_float(float),
            whole => from_integer(whole),
        };
        converted.map_or_else(
            || self.nearest().compare(bound),
            |bound| self.0.partial_cmp(&bound).into(),
        )
    }
}

impl<T: Ordered, How: Conversion<T> + 'static> Lens<T> for Exactly<How> {
    parts!(T: How::Kind);
    scan_in!();

    #[inline]
    fn classes() -> Class {
        class_of::<T>().unwrap_or_else(How::class)
    }

    #[inline]
    fn scalar(value: &T) -> Scalar<'_> {
        match class_of::<T>() {
            Some(class) => Scalar::Number(number(value, class)),
            None => {
                let wrapped = core::ptr::from_ref(value).cast::<Wrapped<T, How>>();
                // SAFETY: `Wrapped` is a transparent wrapper round `T`.
                Scalar::Exact(unsafe { &*wrapped })
            }
        }
    }

    fn is_finite(value: &T) -> bool {
        let is_float = || <Self as Lens<T>>::classes().overlaps(Class::Float);
        value
            .to_f64()
            .is_none_or(|float| float.is_finite() || float.is_infinite() && !is_float())
    }
}
