//! Values that are compared by content, whatever their Rust type.

use core::any::{TypeId, type_name};
use core::cmp::Ordering;

use super::{Number, Reason};

#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    Number(Number),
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

#[derive(Clone, Copy)]
pub struct Type {
    pub(crate) id: TypeId,
    pub(crate) name: fn() -> &'static str,
}

/// How one value stands to another.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Less,
    Equal,
    Greater,
    /// Different, but not in order, like NaN.
    Unordered,
    DifferentKinds,
    Undefined(Reason),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparator {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Type {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<T: ?Sized>() -> Type {
        Type { id: typeid::of::<T>(), name: type_name::<T> }
    }
}

impl Scalar<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(self) -> Number {
        match self {
            Scalar::Number(number) => number,
            _ => Number::Undefined(Reason::NotANumber),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn order(self, other: Scalar<'_>) -> Order {
        let ordering = match (self, other) {
            (Scalar::Number(left), Scalar::Number(right)) => return left.compare(right),
            (Scalar::Number(Number::Undefined(reason)), _) | (_, Scalar::Number(Number::Undefined(reason))) => {
                return Order::Undefined(reason);
            }
            (Scalar::Bool(left), Scalar::Bool(right)) => left.cmp(&right),
            (Scalar::Text(left) | Scalar::Quoted(left, _), Scalar::Text(right) | Scalar::Quoted(right, _)) => {
                left.cmp(right)
            }
            (
                Scalar::Char(left) | Scalar::Quoted(_, Some(left)),
                Scalar::Char(right) | Scalar::Quoted(_, Some(right)),
            ) => left.cmp(&right),
            (Scalar::Type(left), Scalar::Type(right)) => return Order::from_equality(left.id == right.id),
            (Scalar::None, Scalar::None) => Ordering::Equal,
            _ => return Order::DifferentKinds,
        };
        Some(ordering).into()
    }
}

impl Order {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn from_equality(is_equal: bool) -> Order {
        if is_equal { Order::Equal } else { Order::Unordered }
    }
}

impl From<Option<Ordering>> for Order {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(ordering: Option<Ordering>) -> Order {
        match ordering {
            Some(Ordering::Less) => Order::Less,
            Some(Ordering::Equal) => Order::Equal,
            Some(Ordering::Greater) => Order::Greater,
            None => Order::Unordered,
        }
    }
}

impl Comparator {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn admits(self, order: Order) -> bool {
        match self {
            Comparator::Eq => matches!(order, Order::Equal),
            Comparator::Ne => matches!(order, Order::Less | Order::Greater | Order::Unordered),
            Comparator::Lt => matches!(order, Order::Less),
            Comparator::Le => matches!(order, Order::Less | Order::Equal),
            Comparator::Gt => matches!(order, Order::Greater),
            Comparator::Ge => matches!(order, Order::Greater | Order::Equal),
        }
    }
}
