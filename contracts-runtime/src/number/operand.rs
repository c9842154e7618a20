//! What a value is compared with.

use core::any::Any;

use super::quick::Quick;
use super::{Comparator, Detached, Number, Precision, Scalar, out_of_line, seldom};

/// The right side of a comparison.
///
/// The meaning of a comparison is `Scalar::order`. The `admits` methods are short cuts for a
/// primitive on the left, which leave the optimiser nothing to fold but a `match` on the comparator.
pub trait Operand {
    // What these constants rule out is never given to the optimiser, which saves it much time.

    /// Whether it is the result of arithmetic.
    const IS_COMPUTED: bool = false;
    /// Whether it is the result of a division.
    const IS_QUOTIENT: bool = false;

    fn scalar(&self) -> Scalar<'_>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        Quick::of(self.scalar())
    }

    /// Its value, if it is a whole number that stands in the contract's text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal(&self) -> Option<i32> {
        None
    }

    /// The same as `quick`, by the first of the steps that `number::quick` has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_64_bits(&self) -> Quick {
        self.quick()
    }

    /// The same as `scalar`, for where `quick` has been tried already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exact(&self) -> Scalar<'_> {
        self.scalar()
    }

    /// Reads the numbers in an expression, and gives what works it out exactly in one call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn postponed(&self) -> impl FnOnce() -> Number {
        let number = self.scalar().number();
        move || number
    }

    /// The same as `scalar`, for a check that has failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_a_report(&self) -> Scalar<'_> {
        self.scalar()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        Scalar::Number(Number::Int(left)).compare(comparator, self.scalar())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        comparator.admits(left.scalar().order(self.scalar()))
    }

    #[inline]
    fn number(&self) -> Number {
        self.scalar().number()
    }

    /// The value itself, if a named contract is to compare it by its own operators.
    #[inline]
    fn original(&self) -> Option<Original<'_>> {
        None
    }
}

/// A value, and how its type compares.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub value: &'a dyn Any,
    /// `None` if the other value is of another type, or if there is no such operator.
    pub operator: fn(&dyn Any, Comparator, &dyn Any) -> Option<bool>,
}

/// One link of `0<N<=8`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn relate<L: Operand, R: Operand>(left: L, comparator: Comparator, right: R) -> bool {
    if const { L::IS_COMPUTED || R::IS_COMPUTED } {
        if let Some(verdict) = compare::<L, R>(left.in_64_bits(), comparator, right.in_64_bits()) {
            return verdict;
        }
        seldom();
    }
    match compare::<L, R>(left.quick(), comparator, right.quick()) {
        Some(verdict) => verdict,
        None if const { L::IS_COMPUTED || R::IS_COMPUTED } => {
            compare_out_of_line(left.exact(), comparator, right.exact())
        }
        None => left.exact().compare(comparator, right.exact()),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare<L: Operand, R: Operand>(
    left: Quick,
    comparator: Comparator,
    right: Quick,
) -> Option<bool> {
    if const { L::IS_QUOTIENT || R::IS_QUOTIENT } {
        left.compare_quotient(comparator, right)
    } else {
        left.compare(comparator, right)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compare_out_of_line(left: Scalar<'_>, comparator: Comparator, right: Scalar<'_>) -> bool {
    out_of_line(move || left.compare(comparator, right))
}

/// The value of a float, and the type that it came from.
#[derive(Clone, Copy)]
pub struct Float(pub f64, pub Precision);

/// A literal with a point or an exponent, as an `f64` and as an `f32`. They are given as bits,
/// which lints on constants and precision have nothing to say about.
#[derive(Clone, Copy)]
pub struct Decimal(pub u64, pub u32);

/// A literal in quotes. It is text, and if it is one character, that `char` too.
#[derive(Clone, Copy)]
pub struct Quoted(pub &'static str, pub Option<char>);

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Operand for $integer {
            #[inline]
            fn scalar(&self) -> Scalar<'_> {
                Scalar::Number(Number::Int(*self as i128))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn quick(&self) -> Quick {
                // An `i32` is a literal. An `i128` is that, or a value that is about to be compared.
                let quick = Quick::Signed(*self as i128);
                if const { <$integer>::BITS < 128 } { quick.unsigned_if_it_is() } else { quick }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn literal(&self) -> Option<i32> {
                const { <$integer>::MIN as i128 == i32::MIN as i128 }.then_some(*self as i32)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
                comparator.apply(&left, &(*self as i128))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
                if const { <$integer>::BITS <= f64::MANTISSA_DIGITS } {
                    comparator.apply(&left.0, &(*self as f64))
                } else {
                    relate(left, comparator, self)
                }
            }
        }
    )*};
}

integers!(i32 i128 usize);

impl Operand for Float {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        Scalar::Number(Number::Float(self.0, self.1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        relate(left, comparator, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        comparator.apply(&left.0, &self.0)
    }
}

impl Operand for Decimal {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        Scalar::Number(Number::Decimal(
            f64::from_bits(self.0),
            f32::from_bits(self.1),
        ))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        // For a literal such as `1e6`, this is decided when compiling.
        let double = f64::from_bits(self.0);
        if double.abs() < i64::MAX as f64 && double as i64 as f64 == double {
            return comparator.apply(&left, &(double as i64).into());
        }
        relate(left, comparator, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        comparator.apply(
            &left.0,
            &left.1.round(f64::from_bits(self.0), f32::from_bits(self.1)),
        )
    }
}

impl Operand for Number {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        Scalar::Number(*self)
    }

    /// It is a size, more often than not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        Quick::of(self.scalar()).unsigned_if_it_is()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        match *self {
            Number::Int(right) => comparator.apply(&left, &right),
            right => comparator.admits(Number::Int(left).compare(right)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        relate(left, comparator, self)
    }
}

impl Operand for bool {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        Scalar::Bool(*self)
    }
}

impl Operand for Quoted {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        Scalar::Quoted(self.0, self.1)
    }
}

impl<O: Operand> Operand for &O {
    const IS_COMPUTED: bool = O::IS_COMPUTED;
    const IS_QUOTIENT: bool = O::IS_QUOTIENT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        O::scalar(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        O::quick(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_64_bits(&self) -> Quick {
        O::in_64_bits(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exact(&self) -> Scalar<'_> {
        O::exact(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn postponed(&self) -> impl FnOnce() -> Number {
        O::postponed(self)
    }

    #[inline]
    fn original(&self) -> Option<Original<'_>> {
        O::original(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        O::admits_int(self, left, comparator)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        O::admits_float(self, left, comparator)
    }
}

impl Operand for Detached {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        self.0
    }
}

impl Operand for Scalar<'_> {
    #[inline]
    fn scalar(&self) -> Scalar<'_> {
        *self
    }
}
