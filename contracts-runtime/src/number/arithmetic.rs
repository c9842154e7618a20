//! Arithmetic that never wraps or panics.

use super::{Comparator, Number, Operand, Operator, Precision, Reason, UNBOUND, int};

const OVERFLOW: Number = Number::Undefined(Reason::Overflow);
const DIVISION_BY_ZERO: Number = Number::Undefined(Reason::DivisionByZero);

/// An integer as whether it is negative and its magnitude, which covers `i128` and `u128`.
type Wide = (bool, u128);

/// Each operation keeps only its case for two `i128`s in line.
impl Number {
    #[inline]
    pub fn of(operand: impl Operand) -> Number {
        operand.number()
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
        self.operate(other.number(), i128::checked_add, add, |left, right| {
            left + right
        })
    }

    #[inline]
    pub fn minus(self, other: impl Operand) -> Number {
        let wide = |left, right: Wide| add(left, (!right.0, right.1));
        self.operate(other.number(), i128::checked_sub, wide, |left, right| {
            left - right
        })
    }

    #[inline]
    pub fn times(self, other: impl Operand) -> Number {
        let wide = |left: Wide, right: Wide| narrow(left.0 != right.0, left.1.checked_mul(right.1));
        self.operate(other.number(), i128::checked_mul, wide, |left, right| {
            left * right
        })
    }

    #[inline]
    pub fn over(self, other: impl Operand) -> Number {
        let exact = |left: i128, right| (left.checked_rem(right)? == 0).then(|| left / right);
        let wide = |left: Wide, right: Wide| match left.1 % right.1 {
            0 => narrow(left.0 != right.0, Some(left.1 / right.1)),
            _ => Number::Float(signed(left) / signed(right), Precision::Double),
        };
        let other = other.number();
        if other.is_zero() {
            DIVISION_BY_ZERO
        } else {
            self.operate(other, exact, wide, |left, right| left / right)
        }
    }

    /// The result has the sign of the divisor.
    #[inline]
    pub fn modulo(self, other: impl Operand) -> Number {
        let positive = |left: i128, right| (right > 0).then(|| left.rem_euclid(right));
        let wide = |left: Wide, right: Wide| match left.1 % right.1 {
            rest if rest == 0 || left.0 == right.0 => narrow(right.0, Some(rest)),
            rest => narrow(right.0, Some(right.1 - rest)),
        };
        let float = |left: f64, right: f64| match left % right {
            rest if rest != 0.0 && (rest < 0.0) != (right < 0.0) => rest + right,
            rest => rest,
        };
        let other = other.number();
        if other.is_zero() {
            DIVISION_BY_ZERO
        } else {
            self.operate(other, positive, wide, float)
        }
    }

    #[inline]
    pub fn power(self, exponent: impl Operand) -> Number {
        let small = |base: i128, exponent| base.checked_pow(u32::try_from(exponent).ok()?);
        let wide = |base: Wide, exponent: Wide| match exponent {
            (true, _) => Number::Float(
                float_power(signed(base), signed(exponent)),
                Precision::Double,
            ),
            // Past 128 only 0 and 1 do not overflow, and for them all that matters is parity.
            (false, times) => narrow(
                base.0 && times % 2 == 1,
                base.1.checked_pow(times.min(128) as u32),
            ),
        };
        let exponent = exponent.number();
        if self.is_zero() && exponent.float() < 0.0 {
            return DIVISION_BY_ZERO;
        }
        self.operate(exponent, small, wide, float_power)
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

    #[inline]
    fn is_zero(self) -> bool {
        match self {
            Number::Int(value) => value == 0,
            _ => self.float() == 0.0,
        }
    }

    /// Integers take `small` if it has an answer, and `wide` otherwise.
    #[inline]
    fn operate(
        self,
        other: Number,
        small: impl FnOnce(i128, i128) -> Option<i128>,
        wide: fn(Wide, Wide) -> Number,
        float: fn(f64, f64) -> f64,
    ) -> Number {
        if let (Number::Int(left), Number::Int(right)) = (self, other)
            && let Some(result) = small(left, right)
        {
            return Number::Int(result);
        }
        self.operate_widely(other, wide, float)
    }

    #[inline]
    fn operate_widely(
        self,
        other: Number,
        wide: fn(Wide, Wide) -> Number,
        float: fn(f64, f64) -> f64,
    ) -> Number {
        if let (Some(left), Some(right)) = (self.wide(), other.wide()) {
            return wide(left, right);
        }
        let left = self.float_beside(other);
        let right = other.float_beside(self);
        let result = float(left, right);
        match (self, other) {
            (Number::Undefined(reason), _) | (_, Number::Undefined(reason)) => {
                Number::Undefined(reason)
            }
            _ if result.is_infinite() && left.is_finite() && right.is_finite() => OVERFLOW,
            _ if result.is_nan() && left.is_finite() && right.is_finite() => {
                Number::Undefined(Reason::NotANumber)
            }
            _ => Number::result_of(result, self, other),
        }
    }

    #[inline]
    fn wide(self) -> Option<Wide> {
        match self {
            Number::Int(value) => Some((value < 0, value.unsigned_abs())),
            Number::Big(value) => Some((false, value)),
            _ => None,
        }
    }
}

impl Operator {
    pub(super) fn apply(self, left: Number, right: Number) -> Number {
        match self {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.minus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => left.over(right),
            Operator::Remainder => left.modulo(right),
            Operator::Power => left.power(right),
        }
    }
}

fn add(left: Wide, right: Wide) -> Number {
    if left.0 == right.0 {
        narrow(left.0, left.1.checked_add(right.1))
    } else {
        narrow(
            if left.1 > right.1 { left.0 } else { right.0 },
            Some(left.1.abs_diff(right.1)),
        )
    }
}

fn narrow(is_negative: bool, magnitude: Option<u128>) -> Number {
    match magnitude {
        Some(magnitude) if is_negative => 0_i128
            .checked_sub_unsigned(magnitude)
            .map_or(OVERFLOW, Number::Int),
        Some(magnitude) => int(magnitude),
        None => OVERFLOW,
    }
}

#[inline]
fn signed((is_negative, magnitude): Wide) -> f64 {
    if is_negative {
        -(magnitude as f64)
    } else {
        magnitude as f64
    }
}

fn float_power(base: f64, exponent: f64) -> f64 {
    // `powf` need not round as a product does, and the passing path multiplies.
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
