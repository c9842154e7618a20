//! Numbers of every type, compared exactly.

use core::cmp::Ordering;
use core::fmt;

use super::{Class, Order, Reason};

#[derive(Clone, Copy)]
pub enum Number {
    Int(i128),
    /// Above `i128::MAX`.
    Big(u128),
    Float(f64, Precision),
    /// A literal with a point or an exponent, as an `f64` and as an `f32`. It takes the precision
    /// of the float that it meets.
    Decimal(f64, f32),
    Undefined(Reason),
}

/// The type that a float came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Double,
    Single,
    /// Significant bits, and the exponent of the smallest positive value.
    Narrow(u8, i16),
}

/// The argument `*`, and any variable without a value.
pub const UNBOUND: Number = Number::Undefined(Reason::Unbound);

#[inline]
pub const fn int(value: u128) -> Number {
    if value <= i128::MAX as u128 {
        Number::Int(value as i128)
    } else {
        Number::Big(value)
    }
}

impl Precision {
    #[inline]
    pub(crate) fn of(class: Class) -> Precision {
        match class {
            Class::Float16 => Precision::Narrow(11, -24),
            Class::BFloat16 => Precision::Narrow(8, -133),
            Class::Float32 => Precision::Single,
            _ => Precision::Double,
        }
    }

    /// A decimal literal, as a float of this type would hold it.
    #[inline]
    pub(crate) fn round(self, double: f64, single: f32) -> f64 {
        match self {
            // A literal too large for the type stays as it is, or infinity would equal it.
            Precision::Single if single.is_finite() => single.into(),
            Precision::Narrow(bits, least) => round(double, bits, least),
            _ => double,
        }
    }
}

impl Number {
    #[inline]
    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Number::Int(_) | Number::Big(_))
    }

    /// The result of an operation has the precision of its first float. That of literals is a literal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn result_of(result: f64, left: Number, right: Number) -> Number {
        match (left, right) {
            (Number::Float(_, precision), _) | (_, Number::Float(_, precision)) => {
                Number::Float(result, precision)
            }
            _ => Number::Decimal(result, result as f32),
        }
    }

    /// The nearest `f64`, for use beside `other`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn float_beside(self, other: Number) -> f64 {
        match (self, other) {
            (Number::Decimal(double, single), Number::Float(_, precision)) => {
                precision.round(double, single)
            }
            (Number::Decimal(value, _) | Number::Float(value, _), _) => value,
            (Number::Int(value), _) => value as f64,
            (Number::Big(value), _) => value as f64,
            (Number::Undefined(_), _) => f64::NAN,
        }
    }

    #[inline]
    pub(crate) fn float(self) -> f64 {
        self.float_beside(UNBOUND)
    }

    #[inline]
    pub fn compare(self, other: Number) -> Order {
        let ordering = match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(&right)),
            (Number::Undefined(reason), _) | (_, Number::Undefined(reason)) => {
                return Order::Undefined(reason);
            }
            (Number::Big(left), Number::Big(right)) => Some(left.cmp(&right)),
            (Number::Int(_), Number::Big(_)) => Some(Ordering::Less),
            (Number::Big(_), Number::Int(_)) => Some(Ordering::Greater),
            (Number::Int(_) | Number::Big(_), _) => self.compare_integer(other.float()),
            (_, Number::Int(_) | Number::Big(_)) => {
                other.compare_integer(self.float()).map(Ordering::reverse)
            }
            _ => self
                .float_beside(other)
                .partial_cmp(&other.float_beside(self)),
        };
        ordering.into()
    }

    #[inline]
    fn compare_integer(self, float: f64) -> Option<Ordering> {
        const EXACT: u128 = 1 << f64::MANTISSA_DIGITS;
        match self {
            Number::Int(small) if small.unsigned_abs() <= EXACT => {
                (small as i64 as f64).partial_cmp(&float)
            }
            _ => self.compare_large_integer(float),
        }
    }

    /// Rounding keeps order, so only a tie is in doubt. A float this large is whole.
    fn compare_large_integer(self, float: f64) -> Option<Ordering> {
        match self.float().partial_cmp(&float)? {
            Ordering::Equal if float == u128::MAX as f64 => Some(Ordering::Less),
            Ordering::Equal => Some(match self {
                Number::Int(value) if value < 0 => value.cmp(&(float as i128)),
                Number::Int(value) => value.unsigned_abs().cmp(&(float as u128)),
                Number::Big(value) => value.cmp(&(float as u128)),
                _ => Ordering::Equal,
            }),
            ordering => Some(ordering),
        }
    }
}

/// Rounds to even, by adding and removing a number whose last bit is the one to keep.
fn round(value: f64, bits: u8, least: i16) -> f64 {
    let exponent = (value.abs().to_bits() >> 52) as i64 - 1023;
    let last_bit = (exponent + 1 - i64::from(bits)).max(least.into());
    if last_bit > 900 {
        return value;
    }
    let large = f64::from_bits(((last_bit + 52 + 1023) as u64) << 52);
    (value.abs() + large - large).copysign(value)
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Number::Int(value) => value.fmt(f),
            Number::Big(value) => value.fmt(f),
            Number::Float(value, Precision::Double) | Number::Decimal(value, _) => {
                write!(f, "{value:?}")
            }
            Number::Float(value, _) => write!(f, "{:?}", value as f32),
            Number::Undefined(_) => f.write_str("not a real number"),
        }
    }
}
