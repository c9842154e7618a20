//! Function contracts.

#![no_std]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[doc(hidden)]
#[macro_use]
mod types;
#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;
#[doc(hidden)]
mod libraries;
mod macros;
mod value;
mod violation;

#[cfg(contracts_off)]
pub use contracts_macros::__contract_off as contract;
#[cfg(not(contracts_off))]
pub use contracts_macros::contract;

pub use crate::value::{Array, List, Map, Set, Value, kind};
pub use crate::violation::{Blame, Violation};
