//! The contract language of `contracts-runtime`: a parser, its syntax tree and a printer.
//!
//! The language is that of [PyContracts](https://github.com/AndreaCensi/contracts), extended for
//! Rust. To check functions you do not need this crate; it is for tools that read contracts.
//!
//! ```
//! let contract = contracts_grammar::parse("array[N × N] (float64, ≥ 0)")?;
//! assert_eq!(contract.to_string(), "array[NxN](float64,>=0)");
//! # Ok::<(), contracts_grammar::Error>(())
//! ```

#![forbid(unsafe_code)]

mod ast;

mod docs;
mod error;
mod hir;
mod parse;
mod print;
mod resolve;
mod spelling;
mod words;

pub use crate::ast::Contract;
pub use crate::error::Error;
pub use crate::parse::parse;

/// What `contracts-macros` builds on. Not public API: the macros pin this crate's exact version.
#[doc(hidden)]
pub mod __private {
    pub mod ast {
        pub use crate::ast::*;
    }
    pub mod docs {
        pub use crate::docs::*;
    }
    pub mod hir {
        pub use crate::hir::*;
    }
    pub mod resolve {
        pub use crate::resolve::*;
    }
    pub use crate::spelling::closest;
    pub use crate::words::{TypeWord, similar_keyword};
}
