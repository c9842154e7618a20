//! Arithmetic and comparison in the machine's own types.
//!
//! Nearly every number fits in 64 bits, and nearly no operation overflows. So a check first tries
//! the plain instruction. Whatever that cannot answer exactly is [`Quick::Unknown`], and is worked
//! out again as a [`Number`], out of line. `tests/suite/quick.rs` holds the two against each other.
//!
//! In an optimised build all of this is inlined. The variants are then known from the operands'
//! types, and only the instruction and its overflow test are left.

use super::{Comparator, Number, Operator, Precision, Scalar};

/// Below this, an `f64` holds every integer, and a quotient that is not whole never rounds to one.
const SMALL: u64 = 1 << 52;

#[derive(Clone, Copy)]
pub enum Quick {
    Unsigned(u64),
    Signed(i64),
    /// A `Number::Float` or a `Number::Decimal`.
    Real(Number),
    /// A division that has not been made, since a comparison with an integer needs no float.
    /// `dividend` is below [`SMALL`], and `divisor` is not 0.
    Quotient {
        dividend: u64,
        divisor: u64,
    },
    Unknown,
}

impl Quick {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of(scalar: Scalar<'_>) -> Quick {
        match scalar {
            Scalar::Number(Number::Int(value)) => Quick::of_integer(Some(value)),
            Scalar::Number(real @ (Number::Float(..) | Number::Decimal(..))) => Quick::Real(real),
            _ => Quick::Unknown,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of_integer(value: Option<i128>) -> Quick {
        let Some(value) = value else {
            return Quick::Unknown;
        };
        if let Ok(unsigned) = u64::try_from(value) {
            Quick::Unsigned(unsigned)
        } else if let Ok(signed) = i64::try_from(value) {
            Quick::Signed(signed)
        } else {
            Quick::Unknown
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(self) -> Option<i128> {
        match self {
            Quick::Unsigned(value) => Some(value.into()),
            Quick::Signed(value) => Some(value.into()),
            Quick::Real(_) | Quick::Quotient { .. } | Quick::Unknown => None,
        }
    }

    /// Makes a division that was put off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settled(self) -> Quick {
        match self {
            Quick::Quotient { dividend, divisor } if dividend % divisor == 0 => {
                Quick::Unsigned(dividend / divisor)
            }
            Quick::Quotient { dividend, divisor } => Quick::Real(Number::Float(
                dividend as f64 / divisor as f64,
                Precision::Double,
            )),
            other => other,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number(self) -> Option<Number> {
        match self.settled() {
            Quick::Real(real) => Some(real),
            other => Some(Number::Int(other.integer()?)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(self, operator: Operator, other: Quick) -> Quick {
        match (self.settled(), other.settled()) {
            (Quick::Unsigned(left), Quick::Unsigned(right)) => unsigned(left, operator, right),
            (left @ Quick::Real(_), right) | (left, right @ Quick::Real(_)) => {
                match (left.number(), right.number()) {
                    (Some(left), Some(right)) => real(left, operator, right),
                    _ => Quick::Unknown,
                }
            }
            (left, right) => match (left.signed(), right.signed()) {
                (Some(left), Some(right)) => signed(left, operator, right),
                _ => Quick::Unknown,
            },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed(self) -> Option<i64> {
        self.integer()?.try_into().ok()
    }

    /// The verdict, if these types can give it exactly.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(self, comparator: Comparator, other: Quick) -> Option<bool> {
        match (self, other) {
            (Quick::Unsigned(left), Quick::Unsigned(right)) => {
                return Some(comparator.apply(&left, &right));
            }
            (Quick::Unsigned(whole), Quick::Quotient { dividend, divisor }) => {
                return Some(compare_with_quotient(whole, comparator, dividend, divisor));
            }
            (Quick::Quotient { dividend, divisor }, Quick::Unsigned(whole)) => {
                return Some(compare_with_quotient(
                    whole,
                    comparator.reversed(),
                    dividend,
                    divisor,
                ));
            }
            _ => {}
        }
        let left = self.number()?;
        let right = other.number()?;
        if let (Number::Int(left), Number::Int(right)) = (left, right) {
            return Some(comparator.apply(&left, &right));
        }
        Some(comparator.apply(&exact_float(left, right)?, &exact_float(right, left)?))
    }

    /// The whole number from 0 up at which a line that is `self` at 0 and `next` at 1 gives `size`.
    /// The outer `None` means that these types cannot tell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn solve(self, next: Quick, size: usize) -> Option<Option<u64>> {
        let Quick::Unsigned(slope @ 1..) = next.apply(Operator::Subtract, self) else {
            return None;
        };
        match Quick::Unsigned(size as u64).apply(Operator::Subtract, self) {
            Quick::Unsigned(rise) => Some((rise % slope == 0).then_some(rise / slope)),
            _ => None,
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn unsigned(left: u64, operator: Operator, right: u64) -> Quick {
    let result = match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => return Quick::of_integer(Some(i128::from(left) - i128::from(right))),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide if left < SMALL && right != 0 => {
            return Quick::Quotient {
                dividend: left,
                divisor: right,
            };
        }
        Operator::Divide => None,
        Operator::Remainder => left.checked_rem(right),
        Operator::Power => u32::try_from(right)
            .ok()
            .and_then(|right| left.checked_pow(right)),
    };
    result.map_or(Quick::Unknown, Quick::Unsigned)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn signed(left: i64, operator: Operator, right: i64) -> Quick {
    let result = match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Remainder if right > 0 => Some(left.rem_euclid(right)),
        Operator::Divide | Operator::Remainder | Operator::Power => None,
    };
    result.map_or(Quick::Unknown, Quick::Signed)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn real(left: Number, operator: Operator, right: Number) -> Quick {
    let a = left.float_beside(right);
    let b = right.float_beside(left);
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Remainder | Operator::Power => return Quick::Unknown,
    };
    if !result.is_finite() {
        return Quick::Unknown;
    }
    Quick::Real(Number::result_of(result, left, right))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_with_quotient(whole: u64, comparator: Comparator, dividend: u64, divisor: u64) -> bool {
    let floor = dividend / divisor;
    let is_equal = whole == floor && dividend.is_multiple_of(divisor);
    match comparator {
        Comparator::Le => whole <= floor,
        Comparator::Gt => whole > floor,
        Comparator::Lt => whole <= floor && !is_equal,
        Comparator::Ge => whole > floor || is_equal,
        Comparator::Eq => is_equal,
        Comparator::Ne => !is_equal,
    }
}

/// The number as it is compared with `other`, unless it is an integer that an `f64` may round.
#[cfg_attr(not(debug_assertions), inline(always))]
fn exact_float(number: Number, other: Number) -> Option<f64> {
    match number {
        Number::Int(value) if value.unsigned_abs() > SMALL.into() => None,
        Number::Int(value) => Some(value as i64 as f64),
        real => Some(real.float_beside(other)),
    }
}
