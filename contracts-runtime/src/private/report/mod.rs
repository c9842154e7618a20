//! What a failed check notes, and the report that is made from it.

mod place;
mod render;
mod seen;
mod snippet;
mod tree;

pub(crate) use self::render::describe;
pub(crate) use self::seen::Seen;
pub use self::snippet::{Debugger, Snippet, debugger};
use super::{Order, Reason};
use crate::Blame;

/// A clause, as bytes of its contract: the start in the upper half, and the end in the lower.
pub type Site = u32;

/// Which check failed: the blame, the function, the parameter, what the report calls the value,
/// and the contract, with NULs between them. A string is far cheaper to compile than a struct.
pub type About = &'static str;

/// An [`About`], taken apart. An empty name means that there is none.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub blame: Blame,
    pub function: &'static str,
    pub parameter: &'static str,
    pub subject: &'static str,
    pub contract: &'static str,
}

impl Origin {
    pub fn new(about: About) -> Origin {
        let mut parts = about.splitn(5, '\0');
        let [blame, function, parameter, subject, contract] = [(); 5].map(|()| parts.next().unwrap_or_default());
        Origin {
            blame: if blame == "caller" { Blame::Caller } else { Blame::Function },
            function,
            parameter,
            subject,
            contract,
        }
    }
}

/// `Fault` starts a tree, `Branches` joins the last few, and the others add to the last one.
#[derive(Clone, Copy)]
pub(crate) enum Event {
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
        origin: &'static str,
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
pub(crate) enum Problem {
    Mismatch,
    Rejected,
    DifferentKinds,
    Undefined(Reason),
    NotAnInteger,
    WrongElements,
    WrongRank { rank: u16, or_more: bool },
    WrongRun,
    Missing,
    BadArgument,
    Unreadable,
}

/// From a value to one of its parts.
#[derive(Clone, Copy)]
pub enum Step {
    /// By its place in the order of iteration.
    Item(usize),
    Key,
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(order: Order) -> Problem {
        match order {
            Order::DifferentKinds => Problem::DifferentKinds,
            Order::Undefined(reason) => Problem::Undefined(reason),
            _ => Problem::Mismatch,
        }
    }
}
