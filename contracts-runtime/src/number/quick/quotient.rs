//! A division of integers that has not been made, since a comparison with an integer needs no float.

use crate::number::wide::Wide;
use crate::number::{Comparator, seldom};

/// Below this, a quotient that is not whole never rounds to an integer.
const SMALL: u64 = 1 << 52;

#[derive(Clone, Copy)]
pub struct Quotient {
    dividend: Wide,
    /// It is not 0.
    divisor: Wide,
}

impl Quotient {
    /// `None` for a division by zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(dividend: Wide, divisor: Wide) -> Option<Quotient> {
        (divisor.magnitude != 0).then_some(Quotient { dividend, divisor })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn whole(self) -> Option<Wide> {
        self.dividend.over(self.divisor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(self) -> f64 {
        self.dividend.float() / self.divisor.float()
    }

    /// Its value, if an `f64` holds both sides. One that is whole then needs no other division.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn small_float(self) -> Option<f64> {
        let float = |side: Wide| {
            let magnitude = side.magnitude as i64 as f64;
            if side.is_negative {
                -magnitude
            } else {
                magnitude
            }
        };
        ((self.dividend.magnitude | self.divisor.magnitude) < SMALL.into())
            .then(|| float(self.dividend) / float(self.divisor))
    }

    /// Whether `integer` stands to it as `comparator` asks. `None` if a side has more than 64 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn admits(self, integer: i128, comparator: Comparator) -> Option<bool> {
        let dividend = u64::try_from(self.dividend.magnitude).ok()?;
        let divisor = u64::try_from(self.divisor.magnitude).ok()?;
        Some(if self.dividend.is_negative == self.divisor.is_negative {
            compare(integer, comparator, dividend, divisor)
        } else {
            compare(
                integer.checked_neg()?,
                comparator.reversed(),
                dividend,
                divisor,
            )
        })
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare(integer: i128, comparator: Comparator, dividend: u64, divisor: u64) -> bool {
    if comparator == Comparator::Eq {
        // This needs no division, and is all that a passing check runs.
        if u64::try_from(integer)
            .ok()
            .and_then(|integer| integer.checked_mul(divisor))
            == Some(dividend)
        {
            return true;
        }
        seldom();
    }
    let floor = dividend / divisor;
    let is_whole = dividend.is_multiple_of(divisor);
    if dividend >= SMALL {
        seldom();
        if !is_whole {
            // A quotient that is not whole is a float, and one this large is rounded.
            let rounded = dividend as f64 / divisor as f64;
            let floor = rounded as u64;
            return compare_with_floor(integer, comparator, floor, floor as f64 == rounded);
        }
    }
    compare_with_floor(integer, comparator, floor, is_whole)
}

/// Compares an integer with a number that is `floor`, or if it is not `is_whole`, a little more.
#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_with_floor(integer: i128, comparator: Comparator, floor: u64, is_whole: bool) -> bool {
    // What is not whole has a divisor above 1, so this cannot wrap.
    let ceiling = i128::from(floor.wrapping_add(u64::from(!is_whole)));
    let floor = i128::from(floor);
    match comparator {
        Comparator::Le | Comparator::Gt => comparator.apply(&integer, &floor),
        Comparator::Lt | Comparator::Ge => comparator.apply(&integer, &ceiling),
        Comparator::Eq => is_whole && integer == floor,
        Comparator::Ne => !is_whole || integer != floor,
    }
}
