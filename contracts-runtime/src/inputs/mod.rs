//! Test inputs, constructed from contracts.
//!
//! The macros describe each contract as a [`Spec`], and each type has a [`Kind`](input::Kind). From
//! these a maker builds untyped drafts, which become Rust values at the last moment. To shrink, a
//! draft is edited and handed back to the maker as a hint. The function's own checks have the last
//! word on every value.

mod arena;
mod builder;
mod containers;
mod domain;
mod draft;
mod foreign;
mod input;
mod key;
mod maker;
#[cfg(any(feature = "ndarray", feature = "ndarray-016"))]
mod ndarray;
mod ordinal;
mod outline;
mod parts;
mod quiet;
mod random;
mod recipe;
mod runner;
mod scalars;
mod shrink;
mod shrink_foreign;
mod spec;
mod strategy;

pub use alloc::vec;

pub use self::builder::{given, of};
pub use self::foreign::source;
pub use self::key::Key;
pub use self::outline::outline;
pub use self::parts::{First, Rest};
pub use self::recipe::{Entry, Made, Question, Recipe, Reply};
pub use self::runner::{result_of, run_test};
pub use self::spec::{Axis, Known, NamedSpec, Relation, Spec, Specified, Term};
