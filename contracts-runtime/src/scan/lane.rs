//! The types that can be scanned, and tests on them.

use super::kernel;
use super::vectors::widest;
use crate::number::{Class, Comparator, Float, Number, Operand, Order, Precision, Scalar, int};

pub trait Lane: Copy + PartialOrd + 'static {
    const CLASS: Class;
    const LEAST: Self;
    const GREATEST: Self;
    /// The least and the greatest finite value, for a number.
    const FINITE: Option<Interval<Self>> = None;
    /// `None` unless it is a float that CPUs compare.
    const NAN: Option<Self> = None;

    fn to_scalar(self) -> Scalar<'static>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(self, comparator: Comparator, bound: &impl Operand) -> bool {
        self.to_scalar().compare(comparator, bound.scalar())
    }

    /// The value that equals `bound`, if that is quick to tell. For nearly all bounds it is.
    #[inline]
    fn equal_to(_bound: Scalar<'_>) -> Option<Self> {
        None
    }

    /// A value with no other between it and `bound`, if `bound` is of this kind.
    fn beside(bound: Scalar<'_>) -> Option<Self>;

    fn next(self) -> Option<Self>;

    fn previous(self) -> Option<Self>;

    fn is_same(self, other: Self) -> bool;

    fn is_between(self, low: Self, high: Self) -> bool;

    /// The kernel for an interval that is not empty, which is compiled once, in this crate.
    fn all_between(lanes: &[Self], low: Self, high: Self) -> bool;

    /// The same, but NaN passes too. `None` for a type that has no such kernel.
    #[inline]
    fn all_between_or_nan(_lanes: &[Self], _low: Self, _high: Self) -> Option<bool> {
        None
    }
}

pub trait LaneTest<P: Lane>: Copy {
    /// Whether it passes for NaN and nothing else.
    const IS_NAN: bool = false;

    fn passes(self, lane: P) -> bool;

    #[inline]
    fn all(self, lanes: &[P]) -> bool {
        match self.as_interval() {
            Some(interval) => interval.all(lanes),
            None => all(lanes, self),
        }
    }

    #[inline]
    fn as_interval(self) -> Option<Interval<P>> {
        None
    }

    /// The interval outside of which it passes, if it is such a test.
    #[inline]
    fn as_complement(self) -> Option<Interval<P>> {
        None
    }
}

/// Below this many elements, a call and the dispatch would cost more than they save.
const FEW: usize = 24;

/// For a test that is no interval. Its kernel is compiled in the user's crate, once for each shape of test.
#[inline]
pub(super) fn all<P: Lane>(lanes: &[P], test: impl LaneTest<P>) -> bool {
    // A count is as wide as the lanes, so masks need no packing. A chunk is too short to overflow it.
    macro_rules! count_as {
        ($count:ty, $chunk:ident) => {
            $chunk
                .iter()
                .fold(0, |count, &lane| count + <$count>::from(test.passes(lane)))
                == $chunk.len() as $count
        };
    }

    if lanes.len() < FEW {
        return fold(lanes, test);
    }
    widest(
        lanes,
        #[inline(always)]
        |chunk| match size_of::<P>() {
            4 if !cfg!(debug_assertions) => count_as!(u32, chunk),
            8 if !cfg!(debug_assertions) => count_as!(u64, chunk),
            _ => fold(chunk, test),
        },
    )
}

/// It has no early exit, which would stop it vectorising, and no iterator, which is slow in the dev profile.
#[inline(always)]
fn fold<P: Lane>(lanes: &[P], test: impl LaneTest<P>) -> bool {
    let mut index = 0;
    let len = lanes.len();
    let mut passes = true;
    while index < len {
        passes &= test.passes(lanes[index]);
        index += 1;
    }
    passes
}

/// Closed at both ends, so NaN is in none.
#[derive(Clone, Copy)]
pub struct Interval<P>(pub(super) P, pub(super) P);

impl<P: Lane> Interval<P> {
    const EMPTY: Self = Interval(P::GREATEST, P::LEAST);

    /// The values that compare with `bound` as asked.
    #[inline(always)]
    pub(crate) fn of(comparator: Comparator, bound: Scalar<'_>) -> Option<Self> {
        match P::equal_to(bound) {
            Some(equal) => Self::starting_at(equal, comparator, Order::Equal),
            None => Self::of_any(comparator, bound),
        }
    }

    #[inline(never)]
    fn of_any(comparator: Comparator, bound: Scalar<'_>) -> Option<Self> {
        let near = P::beside(bound)?;
        match near.to_scalar().order(bound) {
            order @ (Order::Less | Order::Equal | Order::Greater) => {
                Self::starting_at(near, comparator, order)
            }
            _ => None,
        }
    }

    /// `order` is that of `near` to the bound.
    #[inline(always)]
    fn starting_at(near: P, comparator: Comparator, order: Order) -> Option<Self> {
        Some(match (comparator, comparator.admits(order)) {
            (Comparator::Ne, _) => return None,
            (Comparator::Eq, true) => Interval(near, near),
            (Comparator::Eq, false) => Self::EMPTY,
            (Comparator::Gt | Comparator::Ge, true) => Interval(near, P::GREATEST),
            (Comparator::Gt | Comparator::Ge, false) if near == P::GREATEST => Self::EMPTY,
            (Comparator::Gt | Comparator::Ge, false) => Interval(near.next()?, P::GREATEST),
            (Comparator::Lt | Comparator::Le, true) => Interval(P::LEAST, near),
            (Comparator::Lt | Comparator::Le, false) if near == P::LEAST => Self::EMPTY,
            (Comparator::Lt | Comparator::Le, false) => Interval(P::LEAST, near.previous()?),
        })
    }

    #[cfg(feature = "proptest")]
    pub(crate) fn ends(self) -> (P, P) {
        (self.0, self.1)
    }

    #[inline]
    pub(super) fn and(self, Interval(low, high): Self) -> Self {
        Interval(
            if low > self.0 { low } else { self.0 },
            if high < self.1 { high } else { self.1 },
        )
    }
}

impl<P: Lane> LaneTest<P> for Interval<P> {
    #[inline(always)]
    fn passes(self, lane: P) -> bool {
        lane.is_between(self.0, self.1)
    }

    #[inline]
    fn all(self, lanes: &[P]) -> bool {
        if lanes.len() < FEW {
            return fold(lanes, self);
        }
        self.0 <= self.1 && P::all_between(lanes, self.0, self.1)
    }

    #[inline]
    fn as_interval(self) -> Option<Self> {
        Some(self)
    }
}

/// An interval of at most one value. For a float, that takes one comparison and not two.
#[derive(Clone, Copy)]
pub struct Point<P> {
    interval: Interval<P>,
    /// NaN if the interval is empty, and `P` is a float.
    value: P,
}

impl<P: Lane> Point<P> {
    #[inline]
    pub(super) fn of(interval: Interval<P>) -> Self {
        let Interval(low, high) = interval;
        let value = P::NAN.filter(|_| low != high).unwrap_or(low);
        Point { interval, value }
    }
}

impl<P: Lane> LaneTest<P> for Point<P> {
    #[inline(always)]
    fn passes(self, lane: P) -> bool {
        if const { P::NAN.is_some() } {
            lane.is_same(self.value)
        } else {
            self.interval.passes(lane)
        }
    }

    #[inline]
    fn as_interval(self) -> Option<Interval<P>> {
        Some(self.interval)
    }
}

#[derive(Clone, Copy)]
pub struct Nan;

impl<P: Lane> LaneTest<P> for Nan {
    const IS_NAN: bool = true;

    #[inline(always)]
    fn passes(self, lane: P) -> bool {
        !lane.is_same(lane)
    }

    #[inline]
    fn as_complement(self) -> Option<Interval<P>> {
        Some(Interval(P::LEAST, P::GREATEST))
    }
}

/// A test that the type has settled.
impl<P: Lane> LaneTest<P> for bool {
    #[inline(always)]
    fn passes(self, _: P) -> bool {
        self
    }

    #[inline]
    fn all(self, lanes: &[P]) -> bool {
        self || lanes.is_empty()
    }
}

/// Written out for each type, since in generic code each comparison would be a call in the dev profile.
macro_rules! comparisons {
    () => {
        #[inline(always)]
        fn is_same(self, other: Self) -> bool {
            self == other
        }

        #[inline(always)]
        fn is_between(self, low: Self, high: Self) -> bool {
            (low <= self) & (self <= high)
        }
    };
}

/// Signed and unsigned integers, `bool` and `char` share the kernel of their width.
macro_rules! all_between_as {
    ($bits:ident) => {
        comparisons!();

        #[inline]
        fn all_between(lanes: &[Self], low: Self, high: Self) -> bool {
            const {
                assert!(
                    size_of::<Self>() == size_of::<$bits>()
                        && align_of::<Self>() == align_of::<$bits>()
                )
            };
            let start = lanes.as_ptr().cast::<$bits>();
            // SAFETY: the layouts are equal, a lane has no padding, and all bits make a valid integer.
            let bits = unsafe { core::slice::from_raw_parts(start, lanes.len()) };
            kernel::$bits(bits, low as $bits, high as $bits)
        }
    };
}

macro_rules! integers {
    ($($lane:ident $class:ident $bits:ident;)*) => {$(
        impl Lane for $lane {
            const CLASS: Class = Class::$class;
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;
            const FINITE: Option<Interval<Self>> = Some(Interval(Self::MIN, Self::MAX));

            all_between_as!($bits);

            #[inline]
            fn to_scalar(self) -> Scalar<'static> {
                let may_be_big = const { Self::MAX as i128 == -1 };
                Scalar::Number(if may_be_big { int(self as u128) } else { Number::Int(self as i128) })
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compare(self, comparator: Comparator, bound: &impl Operand) -> bool {
                if const { Self::MAX as i128 == -1 } {
                    comparator.admits(self.to_scalar().order(bound.scalar()))
                } else {
                    bound.admits_int(self as i128, comparator)
                }
            }

            #[inline]
            fn equal_to(bound: Scalar<'_>) -> Option<Self> {
                if let Scalar::Number(Number::Int(value)) = bound { value.try_into().ok() } else { None }
            }

            #[inline]
            fn beside(bound: Scalar<'_>) -> Option<Self> {
                match bound {
                    Scalar::Number(Number::Int(value @ ..0)) => Some(value.try_into().unwrap_or(Self::MIN)),
                    Scalar::Number(Number::Int(value)) => Some(value.try_into().unwrap_or(Self::MAX)),
                    Scalar::Number(Number::Big(value)) => Some(value.try_into().unwrap_or(Self::MAX)),
                    Scalar::Number(Number::Float(value, _) | Number::Decimal(value, _)) => Some(value as Self),
                    _ => None,
                }
            }

            #[inline]
            fn next(self) -> Option<Self> {
                self.checked_add(1)
            }

            #[inline]
            fn previous(self) -> Option<Self> {
                self.checked_sub(1)
            }
        }
    )*};
}

integers! {
    i8 Int8 u8; i16 Int16 u16; i32 Int32 u32; i64 Int64 u64; i128 Int128 u128; isize Isize usize;
    u8 Uint8 u8; u16 Uint16 u16; u32 Uint32 u32; u64 Uint64 u64; u128 Uint128 u128; usize Usize usize;
}

macro_rules! floats {
    ($($lane:ident $class:ident $precision:ident;)*) => {$(
        impl Lane for $lane {
            const CLASS: Class = Class::$class;
            const LEAST: Self = Self::NEG_INFINITY;
            const GREATEST: Self = Self::INFINITY;
            const NAN: Option<Self> = Some($lane::NAN);
            const FINITE: Option<Interval<Self>> = Some(Interval(Self::MIN, Self::MAX));

            comparisons!();

            #[inline]
            fn all_between(lanes: &[Self], low: Self, high: Self) -> bool {
                kernel::$lane(lanes, low, high)
            }

            #[inline]
            fn all_between_or_nan(lanes: &[Self], low: Self, high: Self) -> Option<bool> {
                Some(kernel::or_nan::$lane(lanes, low, high))
            }

            #[inline]
            fn to_scalar(self) -> Scalar<'static> {
                Scalar::Number(Number::Float(self.into(), Precision::$precision))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compare(self, comparator: Comparator, bound: &impl Operand) -> bool {
                bound.admits_float(Float(self.into(), Precision::$precision), comparator)
            }

            #[inline]
            fn equal_to(bound: Scalar<'_>) -> Option<Self> {
                match bound {
                    // Even an `f32` holds these.
                    Scalar::Number(Number::Int(value @ -0x100_0000..=0x100_0000)) => Some(value as i32 as Self),
                    Scalar::Number(Number::Decimal(_, single)) if single.is_finite() => Self::beside(bound),
                    Scalar::Number(Number::Float(value, Precision::$precision)) if !value.is_nan() => Some(value as Self),
                    _ => None,
                }
            }

            #[inline]
            fn beside(bound: Scalar<'_>) -> Option<Self> {
                let Scalar::Number(bound) = bound else { return None };
                Some(bound.float_beside(Number::Float(0.0, Precision::$precision)) as Self)
            }

            #[inline]
            fn next(self) -> Option<Self> {
                Some(self.next_up())
            }

            #[inline]
            fn previous(self) -> Option<Self> {
                Some(self.next_down())
            }
        }
    )*};
}

floats! {
    f32 Float32 Single;
    f64 Float64 Double;
}

impl Lane for bool {
    const CLASS: Class = Class::Bool;
    const LEAST: bool = false;
    const GREATEST: bool = true;

    all_between_as!(u8);

    #[inline]
    fn to_scalar(self) -> Scalar<'static> {
        Scalar::Bool(self)
    }

    #[inline]
    fn beside(bound: Scalar<'_>) -> Option<bool> {
        if let Scalar::Bool(value) = bound {
            Some(value)
        } else {
            None
        }
    }

    #[inline]
    fn next(self) -> Option<bool> {
        Some(true)
    }

    #[inline]
    fn previous(self) -> Option<bool> {
        Some(false)
    }
}

impl Lane for char {
    const CLASS: Class = Class::Char;
    const LEAST: char = char::MIN;
    const GREATEST: char = char::MAX;

    all_between_as!(u32);

    #[inline]
    fn to_scalar(self) -> Scalar<'static> {
        Scalar::Char(self)
    }

    #[inline]
    fn equal_to(bound: Scalar<'_>) -> Option<char> {
        Self::beside(bound)
    }

    #[inline]
    fn beside(bound: Scalar<'_>) -> Option<char> {
        if let Scalar::Char(value) | Scalar::Quoted(_, Some(value)) = bound {
            Some(value)
        } else {
            None
        }
    }

    #[inline]
    fn next(self) -> Option<char> {
        char::from_u32(u32::from(self) + 1)
    }

    #[inline]
    fn previous(self) -> Option<char> {
        char::from_u32(u32::from(self).checked_sub(1)?)
    }
}
