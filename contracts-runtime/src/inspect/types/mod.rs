//! How contracts see the types of `core`, `alloc` and `std`, and types that they know little of.

#[macro_use]
mod collections;
mod containers;
mod deref;
pub mod exact;
mod generic;
mod mixed;
mod opaque;
mod primitive;
mod rows;
mod tuple;
mod wrappers;

pub use self::deref::Behind;
pub use self::exact::Exactly;
#[cfg(feature = "nalgebra")]
pub(super) use self::generic::class_of;
pub use self::mixed::{FromMember, Member};

pub use self::primitive::Primitive;
pub use self::rows::Flattened;
