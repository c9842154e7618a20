//! Contracts on the shapes, types and ranges of a function's arguments and result.
//!
//! ```
//! use contracts_runtime::contract;
//!
//! #[contract(rows = "list[>0](list[N](finite))", returns = "list[N]")]
//! fn column_sums(rows: &[Vec<f64>]) -> Vec<f64> {
//!     (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).sum()).collect()
//! }
//!
//! assert_eq!(column_sums(&[vec![1.0, 2.0], vec![3.0, 4.0]]), [4.0, 6.0]);
//! ```
//!
//! Contracts are parsed at compile time and expand to plain comparisons and vectorised scans. The
//! language is that of [PyContracts](https://github.com/AndreaCensi/contracts), extended for Rust:
//!
//! | Contract | Holds for |
//! |---|---|
//! | `int,>0`, `0..=1`, `finite` | numbers; `,` is "and" |
//! | `None\|str[>0]`, `!None` | options; `\|` is "or" and `!` is "not" |
//! | `list[N](c)`, `dict(k: v)`, `tuple(a, b)` | containers; a capital binds a size that all contracts of the function share |
//! | `array[B... x M x K](float32)` | arrays, here with any number of batch axes |
//! | `<$limit`, `attr(len(): >0)`, `is_prime` | Rust values, members and predicates |
//! | `fn(>0) -> >0` | closures, at each call |
//!
//! Start with [`contract`], and [`assert_contract!`] inside a body. [`check!`], [`is_a!`] and [`checked!`] check a value anywhere,
//! [`new_contract!`] names a contract, and [`Value`] plugs in a type of your own.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `HashMap`, `HashSet`, CPU detection and `warn` on stderr. Without it the crate is `no_std` with `alloc`. |
//! | `ndarray` (default), `ndarray-016` | ndarray 0.17, 0.16 |
//! | `nalgebra`, `faer`, `candle`, `image`, `serde_json`, `indexmap`, `num-complex`, `half` | those crates' types |
//! | `proptest` | `inputs!` and the option `test`, which make test inputs from contracts |
//! | `log` | `warn` goes to `log`, with the target `contracts` |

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

#[cfg(contracts_off)]
pub use contracts_macros::__contract_off as contract;
#[cfg(not(contracts_off))]
pub use contracts_macros::contract;

#[cfg(contracts_off)]
pub use contracts_macros::__assert_contract_off as assert_contract;
#[cfg(not(contracts_off))]
pub use contracts_macros::assert_contract;

pub use crate::inspect::{Array, List, Map, Set, Value, kind};
pub use crate::report::{Blame, Violation};
