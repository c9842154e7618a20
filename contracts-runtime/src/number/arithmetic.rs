//! Arithmetic that never wraps or panics.

use super::wide::Wide;
use super::{Comparator, Number, Operand, Operator, Precision, Reason, UNBOUND, int};

const OVERFLOW: Number = Number::Undefined(Reason::Overflow);

impl Number {
    #[inline]
    pub fn of(operand: impl Operand) -> Number {
        operand.number()
    }

    /// The same, without trying the quick ways first.
    #[inline]
    pub fn exactly(operand: impl Operand) -> Number {
        operand.exact().number()
    }

    #[inline]
    pub fn negated(self) -> Number {
        match self {
            Number::Float(value, precision) => Number::Float(-value, precision),
            Number::Decimal(double, single) => Number::Decimal(-double, -single),
            _ => int(0).minus(self),
        }
    }

    #[inline]
    pub fn plus(self, other: impl Operand) -> Number {
        Operator::Add.apply(self, other.number())
    }

    #[inline]
    pub fn minus(self, other: impl Operand) -> Number {
        Operator::Subtract.apply(self, other.number())
    }

    #[inline]
    pub fn times(self, other: impl Operand) -> Number {
        Operator::Multiply.apply(self, other.number())
    }

    #[inline]
    pub fn over(self, other: impl Operand) -> Number {
        Operator::Divide.apply(self, other.number())
    }

    /// The result has the sign of the divisor.
    #[inline]
    pub fn modulo(self, other: impl Operand) -> Number {
        Operator::Remainder.apply(self, other.number())
    }

    #[inline]
    pub fn power(self, other: impl Operand) -> Number {
        Operator::Power.apply(self, other.number())
    }

    /// The whole number from 0 up at which `line`, which is linear, gives `size`. It is
    /// [`UNBOUND`] if every number does, and `None` if none does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn solve(size: usize, line: impl Fn(Number) -> Number) -> Option<Number> {
        let unknown = Number::likely_solution(size, line(int(0)), line(int(1)))?;
        let tried = if unknown.is_integer() {
            unknown
        } else {
            int(0)
        };
        line(tried).is_size(size).then_some(unknown)
    }

    /// For a line that is `start` at 0 and `next` at 1.
    #[cold]
    #[inline(never)]
    fn likely_solution(size: usize, start: Number, next: Number) -> Option<Number> {
        let slope = next.minus(start);
        if slope.is_zero() {
            return Some(UNBOUND);
        }
        let unknown = match Number::of(size).minus(start).over(slope) {
            Number::Float(near, _) | Number::Decimal(near, _) => int((near + 0.5) as u128),
            unknown => unknown,
        };
        unknown.admits_int(0, Comparator::Le).then_some(unknown)
    }

    #[cold]
    #[inline(never)]
    fn is_size(self, size: usize) -> bool {
        self.admits_int(size as i128, Comparator::Eq)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_zero(self) -> bool {
        match self {
            Number::Int(value) => value == 0,
            _ => self.float() == 0.0,
        }
    }
}

impl Operator {
    pub(super) fn apply(self, left: Number, right: Number) -> Number {
        if self.divides_by_zero(left, right) {
            return Number::Undefined(Reason::DivisionByZero);
        }
        match (Wide::of(left), Wide::of(right)) {
            (Some(left), Some(right)) => self.on_integers(left, right),
            _ => self.on_reals(left, right),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn divides_by_zero(self, left: Number, right: Number) -> bool {
        match self {
            Operator::Add | Operator::Subtract | Operator::Multiply => false,
            Operator::Divide | Operator::Remainder => right.is_zero(),
            Operator::Power => left.is_zero() && right.float() < 0.0,
        }
    }

    fn on_integers(self, left: Wide, right: Wide) -> Number {
        let fraction = || {
            Number::Float(
                self.on_floats(left.float(), right.float()),
                Precision::Double,
            )
        };
        let whole = match self {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.minus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => return left.over(right).map_or_else(fraction, Wide::number),
            Operator::Remainder => Some(left.modulo(right)),
            Operator::Power if right.is_negative => return fraction(),
            Operator::Power => left.power(right.magnitude),
        };
        whole.map_or(OVERFLOW, Wide::number)
    }

    /// For numbers that are not both integers.
    fn on_reals(self, left: Number, right: Number) -> Number {
        if let (Number::Undefined(reason), _) | (_, Number::Undefined(reason)) = (left, right) {
            return Number::Undefined(reason);
        }
        let a = left.float_beside(right);
        let b = right.float_beside(left);
        let result = self.on_floats(a, b);
        if result.is_finite() || !a.is_finite() || !b.is_finite() {
            Number::result_of(result, left, right)
        } else if result.is_nan() {
            Number::Undefined(Reason::NotANumber)
        } else {
            OVERFLOW
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn on_floats(self, left: f64, right: f64) -> f64 {
        match self {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder => match left % right {
                rest if rest != 0.0 && (rest < 0.0) != (right < 0.0) => rest + right,
                rest => rest,
            },
            Operator::Power => float_power(left, right),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn float_power(base: f64, exponent: f64) -> f64 {
    // A product is much faster than `powf`, which need not round in the same way.
    if exponent == 2.0 {
        return base * base;
    }
    #[cfg(feature = "std")]
    return base.powf(exponent);
    #[cfg(not(feature = "std"))]
    return portable_power(base, exponent);
}

/// `core` has no `powf`. Each bit of the exponent stands for a square or a square root.
#[cfg(any(test, not(feature = "std")))]
fn portable_power(base: f64, exponent: f64) -> f64 {
    let mut fraction = exponent.abs() % 1.0;
    if exponent.is_nan() || fraction > 0.0 && base < 0.0 {
        return f64::NAN;
    }
    let mut result = num_traits::pow(base, exponent.abs() as usize);
    let mut root = base;
    while fraction > 0.0 {
        if root.is_normal() {
            let guess = f64::from_bits((root.to_bits() >> 1) + (1023 << 51));
            root = (0..6).fold(guess, |guess, _| guess.midpoint(root / guess));
        }
        fraction *= 2.0;
        if fraction >= 1.0 {
            result *= root;
            fraction -= 1.0;
        }
    }
    if exponent < 0.0 {
        result.recip()
    } else {
        result
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    #[test]
    fn portable_power_is_close_to_powf() {
        for base in [0.25, 1.0, 2.0, 9.0, 1e10_f64] {
            for exponent in [-2.5, -1.0, 0.0, 0.1, 0.5, 3.0, 7.25] {
                let ratio = super::portable_power(base, exponent) / base.powf(exponent);
                assert!((ratio - 1.0).abs() < 1e-13, "{base}^{exponent}");
            }
        }
        assert!(super::portable_power(-2.0, 0.5).is_nan());
    }
}
