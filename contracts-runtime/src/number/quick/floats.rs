//! Arithmetic on floats, for which the first two steps are one. `None` leaves the work to the third.

use super::real::Real;
use super::value::Quick;
use crate::number::{Number, Operator, int};

/// An operand's value, which may come from an overflow, and how far from 0 it can be.
#[cfg_attr(not(debug_assertions), inline(always))]
fn operand(quick: Quick) -> Option<(Number, f64)> {
    match quick {
        Quick::Unsigned(value) => Some((int(value), u128::MAX as f64)),
        Quick::Signed(_) | Quick::Negative(_) => {
            Some((Number::Int(quick.signed()?), u128::MAX as f64))
        }
        Quick::Real(real) => Some((real.unchecked(), real.most())),
        Quick::Quotient(_) | Quick::Undefined | Quick::Unknown => None,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn apply(left: Quick, operator: Operator, right: Quick) -> Option<Quick> {
    let (left_number, left_most) = operand(left)?;
    let (right_number, right_most) = operand(right)?;
    let a = left_number.float_beside(right_number);
    let b = right_number.float_beside(left_number);
    let most = match (operator, right) {
        (Operator::Add | Operator::Subtract, _) => left_most + right_most,
        (Operator::Multiply, _) => left_most * right_most,
        (Operator::Power, Quick::Unsigned(2)) => left_most * left_most,
        // An infinite divisor would give a finite result, and so hide an overflow.
        (Operator::Divide, Quick::Real(divisor)) => {
            divisor.checked()?;
            f64::INFINITY
        }
        (Operator::Divide, _) if b != 0.0 => left_most,
        (Operator::Divide, _) => return Some(Quick::Undefined),
        // These can hide one on either side.
        (Operator::Remainder | Operator::Power, _) => {
            if operator.divides_by_zero(left.number()?, right.number()?) {
                return Some(Quick::Undefined);
            }
            f64::INFINITY
        }
    };
    let result = Number::result_of(operator.on_floats(a, b), left_number, right_number);
    Some(Quick::Real(Real::of(result)?.at_most(most)))
}
