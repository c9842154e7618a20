//! The types that can be scanned.

use crate::__private::{Class, Number, Precision, Scalar, int};

pub trait Lane: Copy + PartialOrd + 'static {
    const CLASS: Class;
    const LEAST: Self;
    const GREATEST: Self;
    /// The least and the greatest finite value, for a number.
    const FINITE: Option<(Self, Self)>;

    fn scalar(self) -> Scalar<'static>;

    /// A value with no other between it and `bound`, if `bound` is of this kind.
    fn beside(bound: Scalar<'_>) -> Option<Self>;

    fn next(self) -> Option<Self>;

    fn previous(self) -> Option<Self>;

    fn is_between(self, low: Self, high: Self) -> bool;
}

/// Written out for each type, since in generic code each comparison would be a call in the dev profile.
macro_rules! is_between {
    () => {
        #[inline(always)]
        fn is_between(self, low: Self, high: Self) -> bool {
            (low <= self) & (self <= high)
        }
    };
}

macro_rules! integers {
    ($($lane:ident $class:ident |$value:ident| $number:expr;)*) => {$(
        impl Lane for $lane {
            const CLASS: Class = Class::$class;
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;
            const FINITE: Option<(Self, Self)> = Some((Self::MIN, Self::MAX));

            is_between!();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scalar(self) -> Scalar<'static> {
                let $value = self;
                Scalar::Number($number)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn beside(bound: Scalar<'_>) -> Option<Self> {
                match bound.number() {
                    Number::Int(value @ ..0) => Some(value.try_into().unwrap_or(Self::MIN)),
                    Number::Int(value) => Some(value.try_into().unwrap_or(Self::MAX)),
                    Number::Big(value) => Some(value.try_into().unwrap_or(Self::MAX)),
                    Number::Float(value, _) | Number::Decimal(value, _) => Some(value as Self),
                    Number::Undefined(_) => None,
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(self) -> Option<Self> {
                self.checked_add(1)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn previous(self) -> Option<Self> {
                self.checked_sub(1)
            }
        }
    )*};
}

integers! {
    i8 INT8 |n| Number::Int(n as i128);
    i16 INT16 |n| Number::Int(n as i128);
    i32 INT32 |n| Number::Int(n as i128);
    i64 INT64 |n| Number::Int(n as i128);
    i128 INT128 |n| Number::Int(n);
    isize INT_SIZE |n| Number::Int(n as i128);
    u8 UINT8 |n| Number::Int(n as i128);
    u16 UINT16 |n| Number::Int(n as i128);
    u32 UINT32 |n| Number::Int(n as i128);
    u64 UINT64 |n| Number::Int(n as i128);
    u128 UINT128 |n| int(n);
    usize UINT_SIZE |n| Number::Int(n as i128);
}

macro_rules! floats {
    ($($lane:ident $class:ident $precision:ident;)*) => {$(
        impl Lane for $lane {
            const CLASS: Class = Class::$class;
            const LEAST: Self = Self::NEG_INFINITY;
            const GREATEST: Self = Self::INFINITY;
            const FINITE: Option<(Self, Self)> = Some((Self::MIN, Self::MAX));

            is_between!();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scalar(self) -> Scalar<'static> {
                Scalar::Number(Number::Float(self.into(), Precision::$precision))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn beside(bound: Scalar<'_>) -> Option<Self> {
                Some(bound.number().float_beside(Number::Float(0.0, Precision::$precision)) as Self)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(self) -> Option<Self> {
                Some(self.next_up())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn previous(self) -> Option<Self> {
                Some(self.next_down())
            }
        }
    )*};
}

floats! {
    f32 FLOAT32 Single;
    f64 FLOAT64 Double;
}

impl Lane for bool {
    const CLASS: Class = Class::BOOLEAN;
    const LEAST: bool = false;
    const GREATEST: bool = true;
    const FINITE: Option<(bool, bool)> = None;

    is_between!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) -> Scalar<'static> {
        Scalar::Bool(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn beside(bound: Scalar<'_>) -> Option<bool> {
        if let Scalar::Bool(value) = bound { Some(value) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(self) -> Option<bool> {
        Some(true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn previous(self) -> Option<bool> {
        Some(false)
    }
}

impl Lane for char {
    const CLASS: Class = Class::CHARACTER;
    const LEAST: char = char::MIN;
    const GREATEST: char = char::MAX;
    const FINITE: Option<(char, char)> = None;

    is_between!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) -> Scalar<'static> {
        Scalar::Char(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn beside(bound: Scalar<'_>) -> Option<char> {
        if let Scalar::Char(value) | Scalar::Quoted(_, Some(value)) = bound { Some(value) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(self) -> Option<char> {
        char::from_u32(u32::from(self) + 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn previous(self) -> Option<char> {
        char::from_u32(u32::from(self).checked_sub(1)?)
    }
}
