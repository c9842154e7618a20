//! All that is known of a contract at compile time, as the static data that the macros write.

use crate::number::{Class, Comparator, Decimal, Number, Quoted};

/// One contract, where it is enforced.
///
/// The data here is flat, and partly tuples, since rustc spends time on each constructor in it.
pub struct Check {
    /// Empty outside a function.
    pub function: &'static str,
    pub file: &'static str,
    pub line: u32,
    pub subject: Subject,
    pub text: &'static str,
    /// The variables that are handed over on a failure.
    pub names: &'static [Name],
    /// Empty if the contract has Rust code.
    pub nodes: Nodes,
}

/// What a contract is about.
pub enum Subject {
    /// A parameter, and the key: its name, or a place in it.
    Parameter(&'static str, &'static str),
    /// The same, once the body has run.
    After(&'static str, &'static str),
    /// With the rest of the key, if that is a place like `returns.weights`.
    Result(&'static str),
    /// The value of a macro such as `check!`, if it has a name.
    Value(Option<&'static str>),
    /// Relations without a key.
    Nothing {
        is_after: bool,
    },
    /// An argument of a closure, counted from 1.
    Argument(usize, &'static Subject),
    ResultOf(&'static Subject),
}

/// The same names and nodes, for a part of a contract that has Rust code elsewhere.
pub struct Clause(pub &'static [Name], pub Nodes);

/// Forms that must all hold.
pub type Nodes = &'static [Node];

/// A variable or a `$value`, and where it came from, unless its own value says so.
pub type Name = (&'static str, &'static str);

pub const NO_NAMES: &[Name] = &[];

/// A range of bytes in the contract's text.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Site(pub u16, pub u16);

/// A form, with the start and the end of its text.
pub type Node = (u16, u16, Form);

/// The forms that can be checked again without running any of the user's code.
pub enum Form {
    Nothing,
    Is(Class),
    /// The same, where it helps to name a number's type.
    IsNumber(Class),
    Finite,
    Bytes,
    Negation(Nodes),
    Any(&'static [Nodes]),
    Maybe(Nodes),
    Isolated(Nodes),
    Described(&'static str, Nodes),
    Compare(Comparator, Expr),
    /// The same, with an integer.
    CompareTo(Comparator, i128),
    Relate(Expr, Comparator, Expr),
    /// A variable, and where it is bound, in words.
    Bind(&'static str, &'static str),
    /// The same, for one that stands in an expression.
    Solve(&'static str, &'static str, Expr),
    Length(Nodes),
    /// A length that is a variable.
    BindLength(&'static str, &'static str),
    /// The number of axes, whether there may be more, whether a vector counts as a matrix, and the
    /// contracts on the axes.
    Shape(u16, bool, bool, Nodes),
    /// Counted from the start, or if negative from the end.
    Axis(i16, Nodes),
    /// An axis that is a variable. As most are, it has this short form.
    BindAxis(i16, &'static str, &'static str),
    /// `B...`: a variable, where it is bound, and how many axes stand before and after it.
    Run(&'static str, &'static str, u16, u16),
    ItemType(Class),
    /// Holds if the type of the elements alone shows that all are of this class, or else if the node holds.
    ItemsOf(Class, Nodes),
    /// With whether the elements that fail can be counted, since none binds a variable.
    Each(bool, Nodes),
}

pub enum Expr {
    Int(i128),
    Big(u128),
    Point(Decimal),
    Bool(bool),
    Text(Quoted),
    /// A variable or a `$value`.
    Read(&'static str),
    Negated(&'static Expr),
    /// Applied from the left.
    Chain(&'static Expr, &'static [(Operator, Expr)]),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operator {
    pub(crate) fn apply(self, left: Number, right: Number) -> Number {
        match self {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.minus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => left.over(right),
            Operator::Remainder => left.modulo(right),
            Operator::Power => left.power(right),
        }
    }
}
