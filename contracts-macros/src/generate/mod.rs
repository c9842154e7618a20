//! Lowered contracts to tokens.
//!
//! | Files | Job |
//! |---|---|
//! | `storage`, `describe`, `notation`, `classes`, `rows`, `pace` | Read a tree and give data. |
//! | `probes`, `bounds`, `variables`, `values` | Collect what the checks need declared. A `Writer` has one of each. |
//! | `operand`, `test`, `limits`, `compare`, `bind`, `call`, `instance` | Write the forms that hold no other contract. |
//! | `captures`, `explanation` | Write what a report is given. |
//! | `verdict` | Walks the tree, and writes it as an expression of type `bool`. |
//! | `statement`, `callback`, `name` | Act on that verdict. |
//!
//! The output has these names in scope: `__rt`, the runtime's hidden module; `__x1` and `__l2`, a
//! value and the sight of it; and `__t`, the trace, if there is one.

#[macro_use]
mod tokens;

mod about;
mod bind;
mod bounds;
mod call;
mod callback;
mod captures;
mod classes;
mod compare;
mod describe;
mod explanation;
mod instance;
mod leave;
mod limits;
mod name;
mod needs;
mod notation;
mod operand;
mod pace;
mod probes;
mod rows;
mod statement;
mod storage;
mod subject;
mod test;
mod values;
mod variables;
mod verdict;
mod writer;

pub use self::about::About;
pub use self::callback::{Callable, Layer, Wrapping, with_signature, wrap};
pub use self::describe::describe_expression;
pub use self::name::{NameItems, define_name};
pub use self::operand::literal;
pub use self::statement::{boolean, result, statement};
pub use self::tokens::{class_path, comparator_path};
pub use self::writer::{Context, EarlyFuture, Writer};
