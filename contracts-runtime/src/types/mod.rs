//! How contracts see the types of `core`, `alloc` and `std`, and types that they know nothing of.

#[macro_use]
mod collections;
mod containers;
mod generic;
mod opaque;
mod primitive;
mod tuple;
mod wrappers;

pub use self::generic::{AnyFloat, AnyInt, AnyNumber};
pub use self::opaque::{Foreign, Unknown};
pub use self::primitive::Primitive;
pub use self::tuple::Tuple;
