//! An operand or a result, as far as the first two steps know it.

use super::quotient::Quotient;
use super::real::Real;
use crate::number::wide::Wide;
use crate::number::{Class, Number, Precision, Scalar, int, seldom};

#[derive(Clone, Copy)]
pub enum Quick {
    Unsigned(u128),
    /// An integer whose sign the optimiser does not know.
    Signed(i128),
    /// The magnitude of a result that is below zero, or zero. It fits an `i128` when negated.
    Negative(u128),
    Real(Real),
    Quotient(Quotient),
    /// After an overflow or a division by zero. No comparison holds for it.
    Undefined,
    Unknown,
}

impl Quick {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(scalar: Scalar<'_>) -> Quick {
        match scalar {
            Scalar::Number(Number::Int(value)) => Quick::Signed(value),
            Scalar::Number(Number::Big(value)) => Quick::Unsigned(value),
            Scalar::Number(real) => Real::of(real).map_or(Quick::Unknown, Quick::Real),
            _ => Quick::Unknown,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of_wide(wide: Wide) -> Quick {
        if !wide.is_negative {
            return Quick::Unsigned(wide.magnitude);
        }
        seldom();
        if wide.magnitude <= i128::MIN.unsigned_abs() {
            Quick::Negative(wide.magnitude)
        } else {
            Quick::Undefined
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of_double(double: f64) -> Quick {
        Quick::of(Scalar::Number(Number::Float(double, Precision::Double)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of_division(dividend: Wide, divisor: Wide) -> Quick {
        Quotient::of(dividend, divisor).map_or(Quick::Undefined, Quick::Quotient)
    }

    /// For an operand whose sign the optimiser knows. For any other, this would add a branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unsigned_if_it_is(self) -> Quick {
        match self {
            Quick::Signed(value @ 0..) => Quick::Unsigned(value as u128),
            other => other,
        }
    }

    /// For an operand whose type is of these classes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn within(self, classes: Class) -> Quick {
        match self {
            Quick::Signed(_) if classes.is_within(Class::Uint) => self.unsigned_if_it_is(),
            Quick::Real(real) if classes.is_within(Class::Float32) => {
                Quick::Real(real.at_most(f32::MAX.into()))
            }
            other => other,
        }
    }

    /// Makes a division that was put off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settled(self) -> Quick {
        match self {
            Quick::Quotient(quotient) => match quotient.whole() {
                Some(whole) => Quick::of_wide(whole),
                None => Quick::of_double(quotient.float()),
            },
            other => other,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn signed(self) -> Option<i128> {
        match self {
            Quick::Unsigned(value) => value.try_into().ok(),
            Quick::Signed(value) => Some(value),
            Quick::Negative(magnitude) => Some((magnitude as i128).wrapping_neg()),
            _ => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn wide(self) -> Option<Wide> {
        match self {
            Quick::Unsigned(value) => Some(Wide::unsigned(value)),
            Quick::Signed(value) => Some(Wide::signed(value)),
            Quick::Negative(magnitude) => Some(Wide {
                is_negative: true,
                magnitude,
            }),
            _ => None,
        }
    }

    /// Its value, if that is sure to be the exact one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(self) -> Option<Number> {
        match self {
            Quick::Unsigned(value) => Some(int(value)),
            signed @ (Quick::Signed(_) | Quick::Negative(_)) => signed.signed().map(Number::Int),
            Quick::Real(real) => real.checked(),
            Quick::Quotient(_) | Quick::Undefined | Quick::Unknown => None,
        }
    }
}
