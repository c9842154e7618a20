//! Chooses the arithmetic or the comparison that two operands need.

use super::value::Quick;
use super::{floats, integers};
use crate::number::wide::Wide;
use crate::number::{Comparator, Number, Operator, UNBOUND, int};

impl Quick {
    /// The first step. Both operands must be [`settled`](Quick::settled).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apply_in_64_bits(self, operator: Operator, other: Quick) -> Quick {
        let result = match (self, other) {
            (Quick::Undefined, _) | (_, Quick::Undefined) => Some(Quick::Undefined),
            (Quick::Unsigned(left), Quick::Unsigned(right)) => {
                integers::in_u64(left, operator, right)
            }
            (left @ Quick::Real(_), right) | (left, right @ Quick::Real(_)) => {
                floats::apply(left, operator, right)
            }
            (left, right) => integers::in_i64(left, operator, right),
        };
        result.unwrap_or(Quick::Unknown)
    }

    /// The second step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apply(self, operator: Operator, other: Quick) -> Quick {
        let result = match (self, other) {
            (Quick::Undefined, _) | (_, Quick::Undefined) => Some(Quick::Undefined),
            (left @ Quick::Real(_), right) | (left, right @ Quick::Real(_)) => {
                floats::apply(left, operator, right)
            }
            (left, right) => integers::exactly(left, operator, right),
        };
        result.unwrap_or(Quick::Unknown)
    }

    /// A short cut for the first step, which would cost time if the optimiser did not know `literal`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apply_literal(self, operator: Operator, literal: i32) -> Option<Quick> {
        if operator != Operator::Remainder || literal <= 0 || literal.count_ones() != 1 {
            return None;
        }
        let bits = match self {
            Quick::Unsigned(value) => value,
            Quick::Signed(value) => value as u128,
            _ => return None,
        };
        Some(Quick::Unsigned(bits & (literal as u128 - 1)))
    }

    /// `None` unless it is a float. An integer is subtracted from 0, which for a float would lose
    /// the sign of a zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn negated_float(self) -> Option<Quick> {
        match self {
            Quick::Real(real) => Some(Quick::Real(real.negated())),
            _ => None,
        }
    }

    /// The verdict, if it can be given exactly.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(self, comparator: Comparator, other: Quick) -> Option<bool> {
        let as_signed = |side| match side {
            Quick::Negative(magnitude) => Quick::Signed((magnitude as i128).wrapping_neg()),
            _ => side,
        };
        match (as_signed(self), as_signed(other)) {
            (Quick::Undefined, _) | (_, Quick::Undefined) => Some(false),
            (Quick::Unsigned(left), Quick::Unsigned(right)) => {
                Some(comparator.apply(&left, &right))
            }
            (Quick::Signed(left), Quick::Signed(right)) => Some(comparator.apply(&left, &right)),
            (Quick::Signed(left), Quick::Unsigned(right)) => {
                Some(integers::compare_signs(left, comparator, right))
            }
            (Quick::Unsigned(left), Quick::Signed(right)) => {
                Some(integers::compare_signs(right, comparator.reversed(), left))
            }
            (Quick::Real(left), Quick::Real(right)) => left.compare(comparator, right),
            (Quick::Real(left), right) => left.compare_with_integer(comparator, right.signed()?),
            (left, Quick::Real(right)) => {
                right.compare_with_integer(comparator.reversed(), left.signed()?)
            }
            _ => None,
        }
    }

    /// The same, where a side may be a division that was put off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare_quotient(self, comparator: Comparator, other: Quick) -> Option<bool> {
        match (self, other) {
            (Quick::Quotient(quotient), _) if other.wide().is_some() => {
                quotient.admits(other.signed()?, comparator.reversed())
            }
            (_, Quick::Quotient(quotient)) if self.wide().is_some() => {
                quotient.admits(self.signed()?, comparator)
            }
            _ => self.to_compare().compare(comparator, other.to_compare()),
        }
    }

    /// [`settled`](Quick::settled), where it does not matter whether a whole result is a float.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_compare(self) -> Quick {
        if let Quick::Quotient(quotient) = self
            && let Some(float) = quotient.small_float()
        {
            return Quick::of_double(float);
        }
        self.settled()
    }

    /// [`Number::solve`], for a line that is `self` at 0 and `next` at 1. The outer `None` means
    /// that this cannot tell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn solve(self, next: Quick, size: usize) -> Option<Option<Number>> {
        if matches!((self, next), (Quick::Undefined, _) | (_, Quick::Undefined)) {
            return Some(None);
        }
        if let (Some(start), Some(next)) = (self.size(), next.size())
            && start < next
        {
            let slope = next - start;
            if size < start || !(size - start).is_multiple_of(slope) {
                return Some(None);
            }
            return Some(Some(Number::Int(((size - start) / slope) as i128)));
        }
        // So near to 0, nothing overflows on the way to a solution.
        let start = self
            .signed()
            .filter(|start| start.unsigned_abs() <= u64::MAX.into())?;
        let rise = Wide::signed(size as i128 - start);
        let slope = next.wide()?.minus(Wide::signed(start))?;
        if slope.magnitude == 0 {
            return Some((rise.magnitude == 0).then_some(UNBOUND));
        }
        if slope.magnitude > rise.magnitude {
            return Some((rise.magnitude == 0).then_some(int(0)));
        }
        let from_zero_up = rise.over(slope).filter(|solution| !solution.is_negative);
        Some(from_zero_up.map(|solution| int(solution.magnitude)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn size(self) -> Option<usize> {
        self.signed()?.try_into().ok()
    }
}
