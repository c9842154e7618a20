//! The ground floor: exact comparison and arithmetic, and the classes of values.

mod arithmetic;
mod class;
#[cfg(feature = "serde_json")]
pub mod digits;
mod expr;
mod operand;
mod real;
mod scalar;
mod small;

pub use self::class::Class;
pub use self::expr::{Expr, Operator};
pub use self::operand::{Decimal, Float, Operand, Quoted, relate};
pub use self::real::{Number, Precision, Reason, UNBOUND, int};
pub use self::scalar::{Comparator, Detached, Exact, Order, Scalar, Type};
pub use self::small::SmallVec;
