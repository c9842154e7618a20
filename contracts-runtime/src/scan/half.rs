//! half's floats as lanes. Few CPUs compare them, so a kernel compares their bits.

use half::{bf16, f16};

use super::lane::{Interval, Lane, all};
use crate::number::{Class, Comparator, Number, Operand, Precision, Scalar};

const SIGN: u16 = 0x8000;

/// An integer that is in the same order as the float with these bits. Both zeros are 0, and NaN
/// lies beyond the infinities.
#[inline(always)]
fn rank(bits: u16) -> i16 {
    let magnitude = (bits & !SIGN) as i16;
    if bits & SIGN == 0 {
        magnitude
    } else {
        -magnitude
    }
}

#[inline]
fn bits_at(rank: i16) -> u16 {
    if rank < 0 {
        rank.unsigned_abs() | SIGN
    } else {
        rank.unsigned_abs()
    }
}

macro_rules! floats {
    ($($float:ident $class:ident;)*) => {$(
        impl Lane for $float {
            const CLASS: Class = Class::$class;
            const LEAST: Self = Self::NEG_INFINITY;
            const GREATEST: Self = Self::INFINITY;
            const FINITE: Option<Interval<Self>> = Some(Interval(Self::MIN, Self::MAX));

            #[inline]
            fn to_scalar(self) -> Scalar<'static> {
                // `to_f64` asks at each call what the CPU has.
                Scalar::Number(Number::Float(self.to_f64_const(), Precision::of(Self::CLASS)))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compare(self, comparator: Comparator, bound: &impl Operand) -> bool {
                let bound = bound.scalar();
                match Self::equal_to(bound) {
                    Some(bound) => comparator.apply(&self, &bound),
                    None => self.to_scalar().compare(comparator, bound),
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn equal_to(bound: Scalar<'_>) -> Option<Self> {
                // Even a `bf16` holds these.
                let Scalar::Number(Number::Int(whole @ -256..=256)) = bound else { return None };
                Some(Self::from_f32_const(whole as i16 as f32))
            }

            fn beside(bound: Scalar<'_>) -> Option<Self> {
                let Scalar::Number(bound) = bound else { return None };
                let example = Number::Float(0.0, Precision::of(Self::CLASS));
                Some(Self::from_f64(bound.float_beside(example)))
            }

            fn next(self) -> Option<Self> {
                Some(Self::from_bits(bits_at(rank(self.to_bits()).checked_add(1)?)))
            }

            fn previous(self) -> Option<Self> {
                Some(Self::from_bits(bits_at(rank(self.to_bits()).checked_sub(1)?)))
            }

            #[inline(always)]
            fn is_same(self, other: Self) -> bool {
                (rank(self.to_bits()) == rank(other.to_bits())) & !self.is_nan()
            }

            #[inline(always)]
            fn is_between(self, low: Self, high: Self) -> bool {
                let own = rank(self.to_bits());
                (rank(low.to_bits()) <= own) & (own <= rank(high.to_bits()))
            }

            fn all_between(lanes: &[Self], low: Self, high: Self) -> bool {
                all(lanes, Interval(low, high))
            }
        }
    )*};
}

floats! {
    f16 Float16;
    bf16 BFloat16;
}
