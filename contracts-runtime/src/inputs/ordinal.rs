//! Numbers the values of each primitive in order, so that one piece of code serves them all.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::domain::Domain;
use crate::number::{Class, Comparator, Number, Order, Scalar};
use crate::scan::{Interval, Lane};

/// NaN comes after all other floats.
pub(super) const NAN: i128 = i128::MAX;

/// How one primitive is numbered.
pub struct Scale {
    pub(super) class: Class,
    /// Zero, `false` or `'a'`, to which values shrink.
    pub(super) origin: i128,
    /// The stretches of ordinals that are values.
    pub(super) stretches: &'static [(i128, i128)],
    pub(super) scalar: fn(i128) -> Scalar<'static>,
    /// The value next to a bound of its own kind.
    pub(super) beside: fn(Scalar<'_>) -> Option<i128>,
    interval: fn(Comparator, Scalar<'_>) -> Option<(i128, i128)>,
}

pub trait Ordinal: Lane {
    const SCALE: &'static Scale;

    fn ordinal(self) -> i128;

    fn at(ordinal: i128) -> Self;
}

const fn scale<P: Ordinal>(origin: i128, stretches: &'static [(i128, i128)]) -> Scale {
    Scale {
        class: P::CLASS,
        origin,
        stretches,
        scalar: |ordinal| P::at(ordinal).to_scalar(),
        beside: |bound| P::beside(bound).map(P::ordinal),
        interval: |comparator, bound| {
            let (low, high) = Interval::<P>::of(comparator, bound)?.ends();
            // The two zeros of a float are equal.
            let is_zero = |end: P| P::CLASS.overlaps(Class::Float) && end == P::at(0);
            Some((
                if is_zero(low) { -1 } else { low.ordinal() },
                if is_zero(high) { 0 } else { high.ordinal() },
            ))
        },
    }
}

macro_rules! ordinals {
    ($($lane:ty: $origin:expr, $stretches:expr, |$value:ident| $ordinal:expr, |$index:ident| $at:expr;)*) => {$(
        impl Ordinal for $lane {
            const SCALE: &'static Scale = &scale::<$lane>($origin, &$stretches);

            fn ordinal(self) -> i128 {
                let $value = self;
                $ordinal
            }

            fn at($index: i128) -> Self {
                $at
            }
        }
    )*};
}

macro_rules! integers {
    ($($lane:ty)*) => {
        ordinals!($($lane: 0, [(<$lane>::MIN as i128, <$lane>::MAX as i128)], |value| value as i128, |index| index as $lane;)*);
    };
}

macro_rules! floats {
    ($($lane:ty)*) => {
        ordinals!($(
            $lane: 0,
            [(!(<$lane>::INFINITY.to_bits() as i128), <$lane>::INFINITY.to_bits() as i128), (NAN, NAN)],
            |value| match value.abs().to_bits() as i128 {
                _ if value.is_nan() => NAN,
                bits if value.is_sign_negative() => !bits,
                bits => bits,
            },
            |index| match index {
                NAN => <$lane>::NAN,
                ..0 => -<$lane>::from_bits(!index as _),
                _ => <$lane>::from_bits(index as _),
            };
        )*);
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);
floats!(f32 f64);
ordinals! {
    u128: i128::MIN, [(i128::MIN, i128::MAX)], |value| value as i128 ^ i128::MIN, |index| (index ^ i128::MIN) as u128;
    bool: 0, [(0, 1)], |value| value.into(), |index| index == 1;
    char: 'a' as i128, [(0, 0xD7FF), (0xE000, char::MAX as i128)], |value| value as i128, |index| char::from_u32(index as u32).unwrap_or_default();
}

impl Scale {
    pub(super) fn is_float(&self) -> bool {
        self.class.overlaps(Class::Float)
    }

    pub(super) fn all(&self) -> Domain {
        Domain(self.stretches.to_vec())
    }

    pub(super) fn finite(&self) -> Domain {
        match self.stretches[0] {
            (low, high) if self.is_float() => Domain::between(low + 1, high - 1),
            _ if self.class.overlaps(Class::Number) => self.all(),
            _ => Domain::EMPTY,
        }
    }

    /// The values that compare with `bound` as asked, unless that cannot be told.
    pub(super) fn compared(&self, comparator: Comparator, bound: Scalar<'_>) -> Option<Domain> {
        match ((self.scalar)(self.origin).order(bound), comparator) {
            _ if matches!(bound, Scalar::Other) => None,
            (Order::DifferentKinds | Order::Undefined(_), _) => Some(Domain::EMPTY),
            (_, Comparator::Ne) => Some(self.all().without(&self.compared(Comparator::Eq, bound)?)),
            (Order::Unordered, _) => Some(Domain::EMPTY),
            _ => (self.interval)(comparator, bound)
                .map(|(low, high)| Domain::between(low, high).and(&self.all())),
        }
    }

    pub(super) fn float(&self, ordinal: i128) -> f64 {
        (self.scalar)(ordinal).number().float()
    }

    pub(super) fn near(&self, value: f64) -> Option<i128> {
        (self.beside)(Scalar::Number(Number::Decimal(value, value as f32)))
    }

    /// Smaller for a value that is simpler to read: whole before fractions, and short before long.
    pub(super) fn complexity(&self, ordinal: i128) -> (usize, u128, bool) {
        let tier = match self.float(ordinal) {
            value if !self.is_float() || value.fract() == 0.0 => 0,
            value if value.is_finite() => (self.scalar)(ordinal).number().to_string().len(),
            _ => usize::MAX,
        };
        let distance = if self.is_float() && ordinal < 0 {
            !ordinal as u128
        } else {
            ordinal.abs_diff(self.origin)
        };
        (tier, distance, ordinal < self.origin)
    }

    /// Values to try in place of this one, before any search.
    pub(super) fn simpler(&self, ordinal: i128) -> Vec<i128> {
        let value = self.float(ordinal);
        let mut simpler = Vec::from([self.origin]);
        let rounded = [1.0, 1e1, 1e2, 1e3, 1e6].map(|scale| (value * scale).round() / scale);
        let floats = [1.0, -1.0, value.abs(), value.trunc(), 0.5]
            .into_iter()
            .chain(rounded);
        // There are always as many, so that a list of edits keeps its order as values change.
        let near = |float: f64| {
            self.near(float)
                .filter(|_| float.is_finite())
                .unwrap_or(self.origin)
        };
        simpler.extend(floats.filter(|_| self.is_float()).map(near));
        simpler
    }
}
