//! Integers as a sign and a magnitude, which covers both `i128` and `u128`.

use super::{Number, Reason, int};

#[derive(Clone, Copy)]
pub struct Wide {
    pub is_negative: bool,
    pub magnitude: u128,
}

/// An operation gives `None` if the magnitude overflows.
impl Wide {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(number: Number) -> Option<Wide> {
        match number {
            Number::Int(value) => Some(Wide::signed(value)),
            Number::Big(value) => Some(Wide::unsigned(value)),
            _ => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn signed(value: i128) -> Wide {
        Wide {
            is_negative: value < 0,
            magnitude: value.unsigned_abs(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unsigned(magnitude: u128) -> Wide {
        Wide {
            is_negative: false,
            magnitude,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(self) -> Number {
        if !self.is_negative {
            return int(self.magnitude);
        }
        match 0_i128.checked_sub_unsigned(self.magnitude) {
            Some(value) => Number::Int(value),
            None => Number::Undefined(Reason::Overflow),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(self) -> f64 {
        if self.is_negative {
            -(self.magnitude as f64)
        } else {
            self.magnitude as f64
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plus(self, other: Wide) -> Option<Wide> {
        if self.is_negative == other.is_negative {
            let magnitude = self.magnitude.checked_add(other.magnitude)?;
            return Some(Wide { magnitude, ..self });
        }
        Some(match self.magnitude.checked_sub(other.magnitude) {
            Some(magnitude) => Wide { magnitude, ..self },
            None => Wide {
                magnitude: other.magnitude - self.magnitude,
                ..other
            },
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn minus(self, other: Wide) -> Option<Wide> {
        self.plus(Wide {
            is_negative: !other.is_negative,
            ..other
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn times(self, other: Wide) -> Option<Wide> {
        Some(Wide {
            is_negative: self.is_negative != other.is_negative,
            magnitude: self.magnitude.checked_mul(other.magnitude)?,
        })
    }

    /// The quotient, if it is whole. `divisor` must not be 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn over(self, divisor: Wide) -> Option<Wide> {
        let (magnitude, rest) = divide(self.magnitude, divisor.magnitude);
        (rest == 0).then_some(Wide {
            is_negative: self.is_negative != divisor.is_negative,
            magnitude,
        })
    }

    /// The result has the sign of `divisor`, which must not be 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn modulo(self, divisor: Wide) -> Wide {
        let (_, mut magnitude) = divide(self.magnitude, divisor.magnitude);
        if magnitude != 0 && self.is_negative != divisor.is_negative {
            magnitude = divisor.magnitude - magnitude;
        }
        Wide {
            magnitude,
            ..divisor
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn power(self, exponent: u128) -> Option<Wide> {
        let magnitude = match (self.magnitude, exponent) {
            (base, 2) => base.checked_mul(base)?,
            (2, 0..128) => 1 << exponent,
            (2, _) => return None,
            // Past 128 only 0 and 1 do not overflow, and for them all that matters is parity.
            (base, _) => base.checked_pow(exponent.min(128) as u32)?,
        };
        Some(Wide {
            is_negative: self.is_negative && exponent % 2 == 1,
            magnitude,
        })
    }
}

/// The quotient and the remainder. Dividing 128 bits is a call, so this avoids that where it can.
#[cfg_attr(not(debug_assertions), inline(always))]
fn divide(dividend: u128, divisor: u128) -> (u128, u128) {
    match (u64::try_from(dividend), u64::try_from(divisor)) {
        (Ok(dividend), Ok(divisor)) => ((dividend / divisor).into(), (dividend % divisor).into()),
        _ => (dividend / divisor, dividend % divisor),
    }
}
