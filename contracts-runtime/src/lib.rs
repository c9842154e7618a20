//! Contracts on the shapes, types and ranges of a function's arguments and result.
//!
//! ```
//! use contracts_runtime::contract;
//!
//! #[contract(rows = "list[>0](list[N](finite))", returns = "list[N]")]
//! fn column_sums(rows: &[Vec<f64>]) -> Vec<f64> {
//!     (0..rows[0].len())
//!         .map(|column| rows.iter().map(|row| row[column]).sum())
//!         .collect()
//! }
//!
//! assert_eq!(column_sums(&[vec![1.0, 2.0], vec![3.0, 4.0]]), [4.0, 6.0]);
//! ```
//!
//! This says that `rows` has at least one row, that all rows are `N` long and hold only finite
//! numbers, and that the result is `N` long too. A call that breaks it panics, and says which element
//! is wrong. A mistake in a contract is a compile error.
//!
//! **Start with the [tutorial](manual::tutorial).** The [manual] has the rest, with a page on the
//! [Cargo features](manual::libraries).
//!
//! The language is that of [PyContracts](https://github.com/AndreaCensi/contracts), extended for Rust.

#![no_std]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// The floors, from the ground up. Each uses only those before it. Of what they export, all but a few
// items are reached through `__private` alone.
#[allow(missing_docs)]
mod number;

#[allow(missing_docs)]
mod scan;

#[allow(missing_docs)]
mod inspect;

#[allow(missing_docs)]
mod report;

#[allow(missing_docs)]
mod check;

#[cfg(feature = "proptest")]
#[allow(missing_docs)]
mod inputs;

#[doc(hidden)]
pub mod __private;
mod macros;
// Its snippets need other crates, so the workspace runs them.
#[cfg(all(doc, not(doctest)))]
pub mod manual;

#[cfg(contracts_off)]
pub use contracts_macros::__contract_off as contract;
/// Checks a function's parameters and its result. The manual has its [keys and options](manual::attribute),
/// and [the language](manual::language).
///
#[cfg(not(contracts_off))]
#[doc(inline)]
pub use contracts_macros::contract;

#[cfg(contracts_off)]
pub use contracts_macros::__assert_contract_off as assert_contract;
#[cfg(not(contracts_off))]
pub use contracts_macros::assert_contract;

pub use crate::inspect::{Array, List, Map, Set, Value, kind};
pub use crate::report::{Blame, Violation};
