//! What a check notes while it fails. An event borrows nothing and owns nothing.

use super::description::Site;
use super::seen::Seen;
use super::snippet::Snippet;
use crate::number::{Order, Reason};

/// `Fault` starts a tree, `Branches` joins the last few, and the others add to the last one.
#[derive(Clone, Copy)]
pub enum Event {
    Fault {
        site: Site,
        problem: Problem,
        seen: Seen,
    },
    /// The value's own text, in place of its description.
    Shown(Snippet),
    /// Part of a predicate's or a library's error.
    Note(Snippet),
    Within {
        step: Step,
        container: Seen,
    },
    Tally {
        failing: usize,
        total: usize,
    },
    Bound {
        name: &'static str,
        origin: Option<&'static str>,
        seen: Seen,
    },
    Branches {
        site: Site,
        count: usize,
    },
    Named {
        site: Site,
        name: &'static str,
        text: &'static str,
    },
    Described(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Problem {
    Mismatch,
    /// A mismatch of which the type of a number is the cause.
    WrongType,
    /// The two values would compare as asked, but their type's own operator says otherwise.
    OwnOperator,
    /// A `!` whose contract held.
    RuledOut,
    Rejected,
    DifferentKinds,
    Unbound(&'static str),
    Undefined(Reason),
    NotAnInteger,
    NoSolution(&'static str),
    WrongElements,
    WrongRank {
        rank: u16,
        or_more: bool,
    },
    WrongRun,
    Missing,
    BadArgument,
    Unreadable,
    /// The clause failed, and then held when it was checked again.
    Changed,
}

/// From a value to one of its parts.
#[derive(Clone, Copy)]
pub enum Step {
    /// By its place in the order of iteration.
    Item(usize),
    Key(Snippet),
    Entry(Snippet),
    /// `.name`, `.0` or `.name()`, without the dot.
    Member(&'static str),
    Length,
    Rank,
    Axis(usize),
    Shape,
    Type,
    Converted,
}

impl From<Order> for Problem {
    fn from(order: Order) -> Problem {
        match order {
            Order::DifferentKinds => Problem::DifferentKinds,
            Order::Undefined(reason) => Problem::Undefined(reason),
            _ => Problem::Mismatch,
        }
    }
}
