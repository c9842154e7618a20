//! The ground floor: exact comparison and arithmetic, and the classes of values.

mod arithmetic;
mod class;
mod cold;
#[cfg(feature = "serde_json")]
pub mod digits;
mod expr;
pub mod notation;
mod operand;
pub mod operation;
mod order;
mod quick;
mod real;
mod scalar;
mod small;
mod wide;

pub use self::class::Class;
pub use self::expr::Expr;

pub use self::operand::{Decimal, Float, Operand, Original, Quoted, relate};
pub use self::order::{Comparator, Operator, Order, Reason};

pub use self::cold::{out_of_line, seldom};
pub use self::quick::Quick;
pub use self::real::{Number, Precision, UNBOUND, int};
pub use self::scalar::{Detached, Exact, Scalar, Type};
pub use self::small::SmallVec;
