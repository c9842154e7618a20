//! All that is known of a contract at compile time, as the static data that the macros write.

use crate::number::{Class, Comparator, Expr};

/// One contract, where it is enforced.
pub struct Check {
    pub host: Host,
    pub subject: Subject,
    pub text: &'static str,
    /// The variables that are handed over on a failure.
    pub names: &'static [Name],
    /// A traced check has none, since it notes its own failure.
    pub nodes: Nodes,
}

/// What has the contract.
pub enum Host {
    /// A macro such as `check!`.
    Expression,
    Function {
        name: &'static str,
        file: &'static str,
        line: u32,
    },
    /// A trait's method, whose report names the type that implements it.
    Method {
        name: &'static str,
        file: &'static str,
        line: u32,
        implementor: fn() -> &'static str,
    },
}

/// What a contract is about.
pub enum Subject {
    /// `key` is the parameter's name, or a place in it.
    Parameter {
        name: &'static str,
        key: &'static str,
    },
    /// The same, once the body has run.
    After {
        name: &'static str,
        key: &'static str,
    },
    Result,
    /// `place` is the `.weights` of `returns.weights`.
    InResult {
        place: &'static str,
    },
    /// The value of a macro such as `check!`.
    Value,
    /// The same, if it is a local or a field.
    NamedValue(&'static str),
    /// A key of `assert_contract!`.
    Local(&'static str),
    /// Its relations without a key.
    LocalRelations,
    /// Relations without a key.
    Relations {
        is_after: bool,
    },
    /// An argument of a closure, counted from 1.
    Argument {
        number: usize,
        of: &'static Subject,
    },
    ResultOf(&'static Subject),
}

/// A part of a traced contract that can be checked again.
pub struct Clause {
    pub names: &'static [Name],
    pub nodes: Nodes,
}

/// A variable or a `$value`.
pub enum Name {
    Alone {
        name: &'static str,
    },
    /// A plain `usize` cannot say where it came from, so this does.
    WithOrigin {
        name: &'static str,
        origin: &'static str,
    },
}

pub const NO_NAMES: &[Name] = &[];

/// A range of bytes in the contract's text.
#[derive(Clone, Copy, PartialEq)]
pub struct Site {
    pub start: u16,
    pub end: u16,
}

/// Forms that must all hold.
pub type Nodes = &'static [Node];

/// A form, with the start and the end of its text.
pub struct Node {
    pub start: u16,
    pub end: u16,
    pub form: Form,
}

/// The forms that can be checked again without running any of the user's code. An `origin` says in
/// words where a variable is bound.
pub enum Form {
    Nothing,
    Is(Class),
    /// The same, where it helps to name a number's type.
    IsNumber(Class),
    Finite,
    Negation(Nodes),
    Any(&'static [Nodes]),
    Maybe(Nodes),
    Isolated(Nodes),
    Described {
        text: &'static str,
        inner: Nodes,
    },
    Compare {
        comparator: Comparator,
        bound: Expr,
    },
    Relate {
        left: Expr,
        comparator: Comparator,
        right: Expr,
    },
    Bind {
        name: &'static str,
        origin: &'static str,
    },
    Solve {
        name: &'static str,
        origin: &'static str,
        size: Expr,
    },
    Length(Nodes),
    Shape {
        rank: u16,
        or_more: bool,
        /// A column or a row counts as having two axes.
        as_matrix: bool,
        axes: &'static [Axis],
    },
    /// The type of the elements shows that all are of this class.
    ItemsAre(Class),
    /// The type of the elements allows this class.
    ItemsMayBe(Class),
    UnlessItemsAre {
        class: Class,
        inner: Nodes,
    },
    Each {
        /// The elements that fail can be counted, since none binds a variable.
        may_count: bool,
        inner: Nodes,
    },
}

pub enum Axis {
    /// `number` counts from the start, or if it is negative, from the end.
    One { number: i16, inner: Nodes },
    /// `B...`, with this many axes `before` and `after` it.
    Run {
        site: Site,
        name: &'static str,
        origin: &'static str,
        before: u16,
        after: u16,
    },
}

impl Host {
    pub(crate) fn function(&self) -> Option<&'static str> {
        match self {
            Host::Expression => None,
            Host::Function { name, .. } | Host::Method { name, .. } => Some(name),
        }
    }
}

impl Name {
    #[inline]
    pub(crate) fn text(&self) -> &'static str {
        let (Name::Alone { name } | Name::WithOrigin { name, .. }) = self;
        name
    }
}

impl Node {
    pub(super) fn site(&self) -> Site {
        Site {
            start: self.start,
            end: self.end,
        }
    }
}
