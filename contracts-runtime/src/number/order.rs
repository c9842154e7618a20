//! The operators, the outcome of a comparison, and what each comparator makes of it.

use core::cmp::Ordering;

use super::notation::{Reader, unknown};

/// Why an expression has no value.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    Unbound,
    NotANumber,
    Overflow,
    DivisionByZero,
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

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Order {
    #[inline]
    pub(super) fn reversed(self) -> Order {
        match self {
            Order::Less => Order::Greater,
            Order::Greater => Order::Less,
            order => order,
        }
    }

    #[inline]
    pub(crate) fn from_equality(is_equal: bool) -> Order {
        if is_equal {
            Order::Equal
        } else {
            Order::Unordered
        }
    }
}

impl From<Option<Ordering>> for Order {
    #[inline]
    fn from(ordering: Option<Ordering>) -> Order {
        match ordering {
            Some(Ordering::Less) => Order::Less,
            Some(Ordering::Equal) => Order::Equal,
            Some(Ordering::Greater) => Order::Greater,
            None => Order::Unordered,
        }
    }
}

impl Operator {
    pub(super) fn read(reader: &mut Reader) -> Operator {
        match reader.word() {
            "Add" => Operator::Add,
            "Subtract" => Operator::Subtract,
            "Multiply" => Operator::Multiply,
            "Divide" => Operator::Divide,
            "Remainder" => Operator::Remainder,
            "Power" => Operator::Power,
            other => unknown(other),
        }
    }
}

impl Comparator {
    pub(crate) fn read(reader: &mut Reader) -> Comparator {
        match reader.word() {
            "Eq" => Comparator::Eq,
            "Ne" => Comparator::Ne,
            "Lt" => Comparator::Lt,
            "Le" => Comparator::Le,
            "Gt" => Comparator::Gt,
            "Ge" => Comparator::Ge,
            other => unknown(other),
        }
    }

    /// By the types' own operators, which need not follow from `partial_cmp`.
    #[inline]
    pub(crate) fn apply<A: PartialOrd<B> + ?Sized, B: ?Sized>(self, left: &A, right: &B) -> bool {
        match self {
            Comparator::Eq => *left == *right,
            Comparator::Ne => *left != *right,
            Comparator::Lt => *left < *right,
            Comparator::Le => *left <= *right,
            Comparator::Gt => *left > *right,
            Comparator::Ge => *left >= *right,
        }
    }

    /// The same comparison with its sides swapped.
    #[inline]
    pub(crate) fn reversed(self) -> Comparator {
        match self {
            Comparator::Lt => Comparator::Gt,
            Comparator::Le => Comparator::Ge,
            Comparator::Gt => Comparator::Lt,
            Comparator::Ge => Comparator::Le,
            symmetric => symmetric,
        }
    }

    #[inline]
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
