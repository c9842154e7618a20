//! A float that may come from an overflow, and how it compares.
//!
//! An operation on finite floats is undefined if its result is not finite. What is not finite mostly
//! stays so, and so one look at the last result serves all the operations before it.

use crate::number::{Comparator, Number, Precision, seldom};

/// A float or a decimal literal.
#[derive(Clone, Copy)]
pub struct Real {
    double: f64,
    /// The same as an `f32`, which only a literal needs.
    single: f32,
    /// `None` for a literal. See [`Number::Decimal`].
    precision: Option<Precision>,
    /// How far from 0 it can be if all its operands are finite. If that is finite too, nothing has
    /// overflowed. It follows from types and literals, so the optimiser works it out.
    most: f64,
}

impl Real {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(number: Number) -> Option<Real> {
        match number {
            Number::Float(double, precision) => Some(Real {
                double,
                single: 0.0,
                precision: Some(precision),
                most: f64::MAX,
            }),
            Number::Decimal(double, single) => Some(Real {
                double,
                single,
                precision: None,
                most: double.abs(),
            }),
            Number::Int(_) | Number::Big(_) | Number::Undefined(_) => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at_most(self, most: f64) -> Real {
        Real { most, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn most(self) -> f64 {
        // A literal is rounded to the precision of the other operand, which at most doubles it.
        if self.is_literal() {
            self.most * 2.0
        } else {
            self.most
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn negated(self) -> Real {
        Real {
            double: -self.double,
            single: -self.single,
            ..self
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cannot_have_overflowed(self) -> bool {
        self.most <= f64::MAX
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unchecked(self) -> Number {
        match self.precision {
            Some(precision) => Number::Float(self.double, precision),
            None => Number::Decimal(self.double, self.single),
        }
    }

    /// Its value, unless that may come from an overflow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn checked(self) -> Option<Number> {
        // `is_finite` would move the float to another kind of register.
        let is_sure = self.cannot_have_overflowed() || !zero_if_finite(self.double).is_nan();
        is_sure.then_some(self.unchecked())
    }

    /// An overflow makes every comparison false, so this gives `None` where "true" may come from one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn compare(self, comparator: Comparator, other: Real) -> Option<bool> {
        let left = self.unchecked().float_beside(other.unchecked());
        let right = other.unchecked().float_beside(self.unchecked());
        if other.cannot_have_overflowed() && (other.is_literal() || self.cannot_have_overflowed()) {
            return self.compare_as(left, comparator, right);
        }
        if self.cannot_have_overflowed() && self.is_literal() {
            return other.compare_as(right, comparator.reversed(), left);
        }
        // Where one side is below the other, each has only one end of the floats left to be at.
        let are_clear = match comparator {
            Comparator::Lt | Comparator::Le if left < right => {
                self.is_above_least(left) && other.is_below_greatest(right)
            }
            Comparator::Gt | Comparator::Ge if left > right => {
                self.is_below_greatest(left) && other.is_above_least(right)
            }
            _ if comparator.apply(&left, &right) => {
                self.checked().is_some() && other.checked().is_some()
            }
            _ => return Some(false),
        };
        if are_clear {
            return Some(true);
        }
        seldom();
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn compare_with_integer(self, comparator: Comparator, integer: i128) -> Option<bool> {
        let rounded = if integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS {
            integer as i64 as f64
        } else {
            seldom();
            let magnitude = u64::try_from(integer.unsigned_abs()).ok()? as f64;
            let rounded = if integer < 0 { -magnitude } else { magnitude };
            // Rounding keeps order, so only a tie is in doubt.
            if self.double == rounded {
                let own = if magnitude < u64::MAX as f64 {
                    i128::from(magnitude as u64)
                } else {
                    1 << 64
                };
                return Some(comparator.apply(&(own * integer.signum()), &integer));
            }
            rounded
        };
        self.compare_as(self.double, comparator, rounded)
    }

    /// `float` is its value in some precision. If that may come from an overflow, `bound` must be
    /// finite, which leaves only one end of the floats to look at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::double_comparisons, reason = "`!=` would hold for NaN")]
    fn compare_as(self, float: f64, comparator: Comparator, bound: f64) -> Option<bool> {
        let is_clear = match comparator {
            Comparator::Eq => true,
            Comparator::Ne if self.cannot_have_overflowed() => true,
            Comparator::Ne => {
                let finite_or_nan = float - zero_if_finite(float);
                if finite_or_nan < bound || finite_or_nan > bound {
                    return Some(true);
                }
                float == bound
            }
            Comparator::Lt | Comparator::Le => self.is_above_least(float),
            Comparator::Gt | Comparator::Ge => self.is_below_greatest(float),
        };
        is_clear.then_some(comparator.apply(&float, &bound))
    }

    /// Whether it is sure not to have overflowed to the negative infinity.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_above_least(self, float: f64) -> bool {
        self.cannot_have_overflowed() || float >= f64::MIN
    }

    /// The same for the positive one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(
        clippy::neg_cmp_op_on_partial_ord,
        reason = "NaN is in no order anyway, and this takes one instruction less"
    )]
    fn is_below_greatest(self, float: f64) -> bool {
        self.cannot_have_overflowed() || !(float > f64::MAX)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_literal(self) -> bool {
        self.precision.is_none()
    }
}

/// NaN otherwise.
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(clippy::eq_op, reason = "infinity less itself is NaN")]
fn zero_if_finite(float: f64) -> f64 {
    float - float
}
