//! The lowered tree: what a contract means, and not how it was written.
//!
//! `list[N](0..1)` is four plain clauses here: it is a list, its length binds `N`, and each element
//! is `>=0` and `<1`. All that comes after the parser reads this tree alone.

mod expr;
mod lower;
mod node;
mod read;

pub use self::expr::{Bound, Expr, ExprKind, Literal, Operator, Sort, Variable};
pub use self::node::{Axis, Call, Kind, Level, Nesting, Node, Part, Properties, Shape, TestSize};
pub use self::read::read;
pub(crate) use self::read::read_with_words;
pub use crate::ast::{Comparator, Rust, Span};
pub use crate::words::Class;
