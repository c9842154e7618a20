//! Values that are compared by content, whatever their Rust type.

use core::any::{TypeId, type_name};
use core::cmp::Ordering;
use core::fmt::Display;

use super::{Comparator, Number, Order, Reason};

#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    Number(Number),
    /// A number that a [`Number`] may be unable to hold.
    Exact(&'a dyn Exact),
    Bool(bool),
    Char(char),
    Text(&'a str),
    /// A literal in quotes. It is text, and if it is one character, that `char` too.
    Quoted(&'a str, Option<char>),
    Type(Type),
    None,
    /// No scalar.
    Other,
}

/// What can be kept of a scalar without borrowing, also across an `await`. Text becomes `Other`.
#[derive(Clone, Copy)]
pub struct Detached(pub(super) Scalar<'static>);

// SAFETY: only `Scalar::Exact` is not `Send`, and `Scalar::detached` never keeps one.
unsafe impl Send for Detached {}
// SAFETY: as for `Send`.
unsafe impl Sync for Detached {}

/// A decimal, a ratio or a big integer.
pub trait Exact {
    /// The same number if it is an integer of 128 bits, or else the nearest `f64`.
    fn nearest(&self) -> Number;

    fn compare(&self, bound: Number) -> Order;

    /// Its digits, if that is how it is kept.
    fn digits(&self) -> Option<&dyn Display> {
        None
    }

    /// A number that is equal to it, if there is one.
    fn as_number(&self) -> Option<Number> {
        let nearest = self.nearest();
        let literal = Number::Decimal(nearest.float(), nearest.float() as f32);
        [nearest, literal]
            .into_iter()
            .find(|&number| self.compare(number) == Order::Equal)
    }

    fn compare_exact(&self, other: &dyn Exact) -> Order {
        if let Some(number) = other.as_number() {
            return self.compare(number);
        }
        if let Some(number) = self.as_number() {
            return other.compare(number).reversed();
        }
        // Rounding keeps order. Two numbers that round alike can only be told apart by their sides.
        let nearest = self.nearest();
        match nearest.compare(other.nearest()) {
            Order::Equal if self.compare(nearest) != other.compare(nearest) => {
                self.compare(nearest)
            }
            order => order,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Type {
    pub(crate) id: TypeId,
    pub(crate) name: fn() -> &'static str,
}

impl Type {
    #[inline]
    pub fn of<T: ?Sized>() -> Type {
        Type {
            id: typeid::of::<T>(),
            name: type_name::<T>,
        }
    }
}

impl From<Detached> for Scalar<'_> {
    #[inline]
    fn from(detached: Detached) -> Self {
        detached.0
    }
}

impl Scalar<'_> {
    #[inline]
    pub(crate) fn is_nan(self) -> bool {
        matches!(self.number(), Number::Float(value, _) if value.is_nan())
    }

    #[inline]
    pub(crate) fn detached(self) -> Detached {
        Detached(match self {
            Scalar::Number(_) | Scalar::Exact(_) => Scalar::Number(self.number()),
            Scalar::Bool(value) => Scalar::Bool(value),
            Scalar::Char(value) => Scalar::Char(value),
            Scalar::Type(value) => Scalar::Type(value),
            Scalar::None => Scalar::None,
            Scalar::Text(_) | Scalar::Quoted(..) | Scalar::Other => Scalar::Other,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(self) -> Number {
        match self {
            Scalar::Number(number) => number,
            Scalar::Exact(number) => number.nearest(),
            _ => Number::Undefined(Reason::NotANumber),
        }
    }

    /// Texts of different lengths are unequal without a look at their bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(self, comparator: Comparator, other: Scalar<'_>) -> bool {
        match (self, other) {
            (Scalar::Text(left), Scalar::Text(right) | Scalar::Quoted(right, _)) => {
                comparator.apply(left, right)
            }
            (Scalar::Char(left), Scalar::Char(right) | Scalar::Quoted(_, Some(right))) => {
                comparator.apply(&left, &right)
            }
            (Scalar::Bool(left), Scalar::Bool(right)) => comparator.apply(&left, &right),
            (Scalar::None, Scalar::Number(_)) => false,
            _ => comparator.admits(self.order(other)),
        }
    }

    #[inline]
    pub fn order(self, other: Scalar<'_>) -> Order {
        match (self, other) {
            (Scalar::Number(left), Scalar::Number(right)) => left.compare(right),
            _ => self.order_others(other),
        }
    }

    #[inline]
    fn order_others(self, other: Scalar<'_>) -> Order {
        let ordering = match (self, other) {
            (Scalar::Number(Number::Undefined(reason)), _)
            | (_, Scalar::Number(Number::Undefined(reason))) => {
                return Order::Undefined(reason);
            }
            (Scalar::Exact(left), Scalar::Number(right)) => return left.compare(right),
            (Scalar::Number(left), Scalar::Exact(right)) => return right.compare(left).reversed(),
            (Scalar::Exact(left), Scalar::Exact(right)) => return left.compare_exact(right),
            (Scalar::Bool(left), Scalar::Bool(right)) => left.cmp(&right),
            (
                Scalar::Text(left) | Scalar::Quoted(left, _),
                Scalar::Text(right) | Scalar::Quoted(right, _),
            ) => left.cmp(right),
            (
                Scalar::Char(left) | Scalar::Quoted(_, Some(left)),
                Scalar::Char(right) | Scalar::Quoted(_, Some(right)),
            ) => left.cmp(&right),
            (Scalar::Type(left), Scalar::Type(right)) => {
                return Order::from_equality(left.id == right.id);
            }
            (Scalar::None, Scalar::None) => Ordering::Equal,
            _ => return Order::DifferentKinds,
        };
        Some(ordering).into()
    }
}
