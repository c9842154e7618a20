//! The first two steps for integers. Each gives `None` to leave the work to the next.

use super::value::Quick;
use crate::number::wide::Wide;
use crate::number::{Comparator, Operator};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn in_u64(left: u128, operator: Operator, right: u128) -> Option<Quick> {
    let left = u64::try_from(left).ok()?;
    let right = u64::try_from(right).ok()?;
    let result = match operator {
        Operator::Add => left.checked_add(right)?,
        Operator::Subtract => left.checked_sub(right)?,
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Divide => {
            return Some(Quick::of_division(
                Wide::unsigned(left.into()),
                Wide::unsigned(right.into()),
            ));
        }
        Operator::Remainder => left.checked_rem(right)?,
        Operator::Power if left == 2 => 1_u64.checked_shl(right.try_into().ok()?)?,
        Operator::Power if right == 2 => left.checked_mul(left)?,
        Operator::Power => left.checked_pow(right.try_into().ok()?)?,
    };
    Some(Quick::Unsigned(result.into()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn in_i64(left: Quick, operator: Operator, right: Quick) -> Option<Quick> {
    let left = i64::try_from(left.signed()?).ok()?;
    let right = i64::try_from(right.signed()?).ok()?;
    let result = match operator {
        Operator::Add => left.checked_add(right)?,
        Operator::Subtract => left.checked_sub(right)?,
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Divide => {
            return Some(Quick::of_division(
                Wide::signed(left.into()),
                Wide::signed(right.into()),
            ));
        }
        Operator::Remainder if right > 0 => {
            return Some(Quick::Unsigned(
                left.rem_euclid(right).cast_unsigned().into(),
            ));
        }
        Operator::Remainder => return None,
        Operator::Power if right == 2 => left.checked_mul(left)?,
        Operator::Power => return in_u64(left.try_into().ok()?, operator, right.try_into().ok()?),
    };
    Some(Quick::Signed(result.into()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn exactly(left: Quick, operator: Operator, right: Quick) -> Option<Quick> {
    if let Some(result) = in_i128(left, operator, right) {
        return Some(Quick::Signed(result));
    }
    let left = left.wide()?;
    let right = right.wide()?;
    let result = match operator {
        Operator::Add => left.plus(right),
        Operator::Subtract => left.minus(right),
        Operator::Multiply => left.times(right),
        Operator::Divide => return Some(Quick::of_division(left, right)),
        Operator::Remainder => (right.magnitude != 0).then(|| left.modulo(right)),
        Operator::Power if !right.is_negative || right.magnitude == 0 => {
            left.power(right.magnitude)
        }
        Operator::Power if left.magnitude == 0 => None,
        Operator::Power => {
            let fraction = operator.on_floats(left.float(), right.float());
            return Some(Quick::of_double(fraction));
        }
    };
    Some(result.map_or(Quick::Undefined, Quick::of_wide))
}

/// For a sign that is not known. The optimiser can often tell that these do not overflow, which with
/// a sign and a magnitude it cannot.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_i128(left: Quick, operator: Operator, right: Quick) -> Option<i128> {
    if !matches!((left, right), (Quick::Signed(_), _) | (_, Quick::Signed(_))) {
        return None;
    }
    let left = left.signed()?;
    let right = right.signed()?;
    let narrow = |value: i128| i64::try_from(value).ok().map(i128::from);
    match operator {
        Operator::Subtract => left.checked_sub(right),
        Operator::Add => left.checked_add(right),
        Operator::Multiply => Some(narrow(left)? * narrow(right)?),
        _ => None,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare_signs(signed: i128, comparator: Comparator, unsigned: u128) -> bool {
    match i128::try_from(unsigned) {
        Ok(unsigned) => comparator.apply(&signed, &unsigned),
        Err(_) => comparator.apply(&0, &1),
    }
}
