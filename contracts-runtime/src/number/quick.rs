//! Arithmetic and comparison in line.
//!
//! In an optimised build the variants here are known from the operands' types, and little is left
//! but the instructions themselves. Integers take up to three steps:
//!
//! 1. The machine's own operation on 64 bits, with its overflow flag.
//! 2. If that overflows, the same on 128 bits. That is still in line, since a call that returns would
//!    make the function save its registers first.
//! 3. What is then still [`Quick::Unknown`] is worked out again as a [`Number`], out of line.
//!
//! `tests/suite/quick.rs` holds all that against the exact arithmetic.

use super::{Comparator, Number, Operator, Precision, Scalar, UNBOUND, int, seldom};

/// Below this, an `f64` holds every integer, and a quotient that is not whole never rounds to one.
const SMALL: u64 = 1 << 52;

#[derive(Clone, Copy)]
pub enum Quick {
    Unsigned(u128),
    Signed(i128),
    /// A float that `is_computed` and is not finite may have overflowed.
    Float {
        value: f64,
        precision: Precision,
        is_computed: bool,
    },
    /// See [`Number::Decimal`].
    Decimal {
        double: f64,
        single: f32,
        is_computed: bool,
    },
    /// A division that has not been made, since a comparison with an integer needs no float.
    /// `divisor` is not 0.
    Quotient {
        dividend: u128,
        divisor: u128,
    },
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
            Scalar::Number(real) => Quick::of_real(real, false),
            _ => Quick::Unknown,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_real(real: Number, is_computed: bool) -> Quick {
        match real {
            Number::Float(value, precision) => Quick::Float {
                value,
                precision,
                is_computed,
            },
            Number::Decimal(double, single) => Quick::Decimal {
                double,
                single,
                is_computed,
            },
            Number::Int(_) | Number::Big(_) | Number::Undefined(_) => Quick::Unknown,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_computed(self) -> bool {
        matches!(
            self,
            Quick::Float {
                is_computed: true,
                ..
            } | Quick::Decimal {
                is_computed: true,
                ..
            }
        )
    }

    /// For an operand whose sign the optimiser knows. For any other, this would add a branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unsigned_if_it_is(self) -> Quick {
        match self {
            Quick::Signed(value @ 0..) => Quick::Unsigned(value as u128),
            other => other,
        }
    }

    /// Makes a division that was put off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settled(self) -> Quick {
        let Quick::Quotient { dividend, divisor } = self else {
            return self;
        };
        match divide(dividend, divisor) {
            (quotient, 0) => Quick::Unsigned(quotient),
            _ => Quick::Float {
                value: dividend as f64 / divisor as f64,
                precision: Precision::Double,
                is_computed: false,
            },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed(self) -> Option<i128> {
        match self {
            Quick::Unsigned(value) => value.try_into().ok(),
            Quick::Signed(value) => Some(value),
            _ => None,
        }
    }

    /// Its value, if that is sure to be the exact one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number(self) -> Option<Number> {
        let number = self.unchecked_number()?;
        (!self.is_computed() || number.float().is_finite()).then_some(number)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unchecked_number(self) -> Option<Number> {
        match self.settled() {
            Quick::Unsigned(value) => Some(int(value)),
            Quick::Signed(value) => Some(Number::Int(value)),
            Quick::Float {
                value, precision, ..
            } => Some(Number::Float(value, precision)),
            Quick::Decimal { double, single, .. } => Some(Number::Decimal(double, single)),
            Quick::Quotient { .. } | Quick::Undefined | Quick::Unknown => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(self, operator: Operator, other: Quick) -> Quick {
        match (self.settled(), other.settled()) {
            (Quick::Undefined, _) | (_, Quick::Undefined) => Quick::Undefined,
            (Quick::Unsigned(left), Quick::Unsigned(right)) => unsigned(left, operator, right),
            (left @ (Quick::Float { .. } | Quick::Decimal { .. }), right)
            | (left, right @ (Quick::Float { .. } | Quick::Decimal { .. })) => {
                real(left, operator, right).unwrap_or(Quick::Unknown)
            }
            (left, right) => match (left.signed(), right.signed()) {
                (Some(left), Some(right)) => signed(left, operator, right),
                _ => Quick::Unknown,
            },
        }
    }

    /// The same by the machine's own instructions and their overflow flag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply_in_64_bits(self, operator: Operator, other: Quick) -> Quick {
        let result = match (self.settled(), other.settled()) {
            (Quick::Unsigned(left), Quick::Unsigned(right)) => {
                unsigned_in_64_bits(left, operator, right)
            }
            (
                left @ (Quick::Unsigned(_) | Quick::Signed(_)),
                right @ (Quick::Unsigned(_) | Quick::Signed(_)),
            ) => signed_in_64_bits(left, operator, right),
            (left, right) => Some(left.apply(operator, right)),
        };
        result.unwrap_or(Quick::Unknown)
    }

    /// `None` unless it is a float. An integer is subtracted from 0, which for a float would lose
    /// the sign of a zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn negated_float(self) -> Option<Quick> {
        match self {
            Quick::Float {
                value,
                precision,
                is_computed,
            } => Some(Quick::Float {
                value: -value,
                precision,
                is_computed,
            }),
            Quick::Decimal {
                double,
                single,
                is_computed,
            } => Some(Quick::Decimal {
                double: -double,
                single: -single,
                is_computed,
            }),
            _ => None,
        }
    }

    /// The verdict, if it can be given exactly.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(self, comparator: Comparator, other: Quick) -> Option<bool> {
        match (self, other) {
            (Quick::Undefined, _) | (_, Quick::Undefined) => Some(false),
            (Quick::Unsigned(left), Quick::Unsigned(right)) => {
                Some(comparator.apply(&left, &right))
            }
            (Quick::Signed(left), Quick::Signed(right)) => Some(comparator.apply(&left, &right)),
            (Quick::Signed(left), Quick::Unsigned(right)) => {
                Some(compare_signs(left, comparator, right))
            }
            (Quick::Unsigned(left), Quick::Signed(right)) => {
                Some(compare_signs(right, comparator.reversed(), left))
            }
            (Quick::Unsigned(_) | Quick::Signed(_), Quick::Quotient { dividend, divisor }) => {
                compare_with_quotient(self.signed()?, comparator, dividend, divisor)
            }
            (Quick::Quotient { dividend, divisor }, Quick::Unsigned(_) | Quick::Signed(_)) => {
                compare_with_quotient(other.signed()?, comparator.reversed(), dividend, divisor)
            }
            _ => compare_as_floats(self, comparator, other),
        }
    }

    /// [`Number::solve`], for a line that is `self` at 0 and `next` at 1. The outer `None` means
    /// that this cannot tell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn solve(self, next: Quick, size: usize) -> Option<Option<Number>> {
        // So near to 0, nothing overflows on the way to the solution.
        let start = self
            .signed()
            .filter(|start| start.unsigned_abs() <= u64::MAX.into())?;
        let slope = next.signed()?.checked_sub(start)?;
        if let (Ok(start), Ok(slope @ 1..)) = (usize::try_from(start), usize::try_from(slope)) {
            if size < start || !(size - start).is_multiple_of(slope) {
                return Some(None);
            }
            return Some(Some(Number::Int(((size - start) / slope) as i128)));
        }
        let rise = size as i128 - start;
        if slope == 0 {
            return Some((rise == 0).then_some(UNBOUND));
        }
        let (solution, rest) = divide(rise.unsigned_abs(), slope.unsigned_abs());
        let is_from_zero_up = rise == 0 || (rise < 0) == (slope < 0);
        Some((rest == 0 && is_from_zero_up).then_some(int(solution)))
    }
}

/// The quotient and the remainder. Dividing 128 bits is a call, so this avoids that.
#[cfg_attr(not(debug_assertions), inline(always))]
fn divide(dividend: u128, divisor: u128) -> (u128, u128) {
    match (u64::try_from(dividend), u64::try_from(divisor)) {
        (Ok(dividend), Ok(divisor)) => ((dividend / divisor).into(), (dividend % divisor).into()),
        _ => (dividend / divisor, dividend % divisor),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn unsigned_in_64_bits(left: u128, operator: Operator, right: u128) -> Option<Quick> {
    let left = u64::try_from(left).ok()?;
    let right = u64::try_from(right).ok()?;
    let result = match operator {
        Operator::Add => left.checked_add(right)?,
        Operator::Subtract => left.checked_sub(right)?,
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Power if right == 2 => left.checked_mul(left)?,
        Operator::Power if left == 2 => 1_u64.checked_shl(right.try_into().ok()?)?,
        Operator::Power => left.checked_pow(right.try_into().ok()?)?,
        Operator::Divide | Operator::Remainder => {
            return Some(unsigned(left.into(), operator, right.into()));
        }
    };
    Some(Quick::Unsigned(result.into()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn signed_in_64_bits(left: Quick, operator: Operator, right: Quick) -> Option<Quick> {
    let left = i64::try_from(left.signed()?).ok()?;
    let right = i64::try_from(right.signed()?).ok()?;
    let result = match operator {
        Operator::Add => left.checked_add(right)?,
        Operator::Subtract => left.checked_sub(right)?,
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Power if right == 2 => left.checked_mul(left)?,
        Operator::Remainder if right == 2 => left & 1,
        Operator::Divide | Operator::Remainder | Operator::Power => {
            return Some(signed(left.into(), operator, right.into()));
        }
    };
    Some(Quick::Signed(result.into()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn unsigned(left: u128, operator: Operator, right: u128) -> Quick {
    let result = match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => {
            return match (i128::try_from(left), i128::try_from(right)) {
                (Ok(left), Ok(right)) => Quick::Signed(left - right),
                _ => Quick::Unknown,
            };
        }
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide | Operator::Remainder if right == 0 => None,
        Operator::Divide => {
            return Quick::Quotient {
                dividend: left,
                divisor: right,
            };
        }
        Operator::Remainder => Some(divide(left, right).1),
        Operator::Power if right == 2 => left.checked_mul(left),
        Operator::Power if left == 2 => (right < 128).then(|| 1 << right),
        // Past 128 only 0 and 1 do not overflow.
        Operator::Power => left.checked_pow(right.min(128) as u32),
    };
    result.map_or(Quick::Undefined, Quick::Unsigned)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn signed(left: i128, operator: Operator, right: i128) -> Quick {
    let narrow = i64::try_from(left).ok().zip(i64::try_from(right).ok());
    let result = match (operator, narrow) {
        (Operator::Add, _) => left.checked_add(right),
        (Operator::Subtract, _) => left.checked_sub(right),
        (Operator::Multiply, Some(_)) => Some(left * right),
        (Operator::Power, Some((_, 2))) => Some(left * left),
        (Operator::Remainder, Some((left, right @ 1..))) => Some(left.rem_euclid(right).into()),
        _ if left >= 0 && right >= 0 => return unsigned(left as u128, operator, right as u128),
        _ => None,
    };
    result.map_or(Quick::Unknown, Quick::Signed)
}

/// What is not finite stays so, unless something is divided by it. So one look at the last result
/// serves all the operations before it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn real(left: Quick, operator: Operator, right: Quick) -> Option<Quick> {
    let only_shrinks = operator == Operator::Divide && matches!(right.signed(), Some(1..));
    let may_overflow = left.is_computed() || !only_shrinks;
    let left = left.unchecked_number()?;
    let right = match operator {
        Operator::Divide => right.number()?,
        _ => right.unchecked_number()?,
    };
    let a = left.float_beside(right);
    let b = right.float_beside(left);
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power if matches!(right, Number::Int(2)) => a * a,

        Operator::Remainder | Operator::Power => return None,
    };
    Some(Quick::of_real(
        Number::result_of(result, left, right),
        may_overflow,
    ))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_signs(signed: i128, comparator: Comparator, unsigned: u128) -> bool {
    match i128::try_from(unsigned) {
        Ok(unsigned) => comparator.apply(&signed, &unsigned),
        Err(_) => comparator.apply(&0, &1),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_with_quotient(
    whole: i128,
    comparator: Comparator,
    dividend: u128,
    divisor: u128,
) -> Option<bool> {
    let dividend = u64::try_from(dividend).ok()?;
    let divisor = u64::try_from(divisor).ok()?;
    if dividend >= SMALL {
        seldom();
        if !dividend.is_multiple_of(divisor) {
            // A quotient that is not whole is a float, and one this large is rounded.
            let rounded = dividend as f64 / divisor as f64;
            let floor = rounded as u64;
            return Some(compare_with_floor(
                whole,
                comparator,
                floor,
                floor as f64 == rounded,
            ));
        }
    }
    Some(compare_with_floor(
        whole,
        comparator,
        dividend / divisor,
        dividend.is_multiple_of(divisor),
    ))
}

/// Compares an integer with a number that is `floor`, or if it is not `is_whole`, a little more.
#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_with_floor(integer: i128, comparator: Comparator, floor: u64, is_whole: bool) -> bool {
    let floor = i128::from(floor);
    let ceiling = floor + i128::from(!is_whole);
    match comparator {
        Comparator::Le | Comparator::Gt => comparator.apply(&integer, &floor),
        Comparator::Lt | Comparator::Ge => comparator.apply(&integer, &ceiling),
        Comparator::Eq => is_whole && integer == floor,
        Comparator::Ne => !is_whole || integer != floor,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_as_floats(left: Quick, comparator: Comparator, right: Quick) -> Option<bool> {
    let are_computed = [left.is_computed(), right.is_computed()];
    let left = left.unchecked_number()?;
    let right = right.unchecked_number()?;
    let a = exact_float(left, right)?;
    let b = exact_float(right, left)?;
    // An overflow makes every comparison false, so only "true" can be wrong.
    if !comparator.apply(&a, &b) {
        return Some(false);
    }
    let is_finite = |own: f64, comparator: Comparator, other: f64| match comparator {
        // A finite bound, which most are, leaves only one end to look at.
        Comparator::Lt | Comparator::Le | Comparator::Eq => {
            f64::MIN <= own && (other <= f64::MAX || own <= f64::MAX)
        }
        Comparator::Gt | Comparator::Ge => {
            own <= f64::MAX && (f64::MIN <= other || f64::MIN <= own)
        }
        Comparator::Ne => own.is_finite(),
    };
    let is_sure = (!are_computed[0] || is_finite(a, comparator, b))
        && (!are_computed[1] || is_finite(b, comparator.reversed(), a));
    is_sure.then_some(true)
}

/// The number as it is compared with `other`, unless it is an integer that an `f64` may round.
#[cfg_attr(not(debug_assertions), inline(always))]
fn exact_float(number: Number, other: Number) -> Option<f64> {
    match number {
        Number::Int(value) if value.unsigned_abs() <= SMALL.into() => Some(value as i64 as f64),
        Number::Int(_) | Number::Big(_) => None,
        real => Some(real.float_beside(other)),
    }
}
