//! Kernels over slices of primitives.
//!
//! A [`Test`] is a contract on one element. For a [`Lane`] type it becomes a [`LaneTest`], which
//! has no branches, and which a kernel folds over slices.

#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod avx2;
#[cfg(feature = "half")]
mod half;
mod kernel;
mod lane;
mod predicates;
mod test;
mod text;
mod vectors;

pub use self::lane::{Interval, Lane, LaneTest, Nan, Point};
pub use self::predicates::{IsFinite, IsNan};
pub use self::test::{
    AsRange, Both, Decides, Either, Element, Eq, Ge, Gt, Le, Lt, Ne, Not, Range, Test, Typed,
    Unscanned, Within,
};
pub use self::text::{all_letters, count_letters};
