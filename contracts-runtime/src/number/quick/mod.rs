//! Arithmetic and comparison in line.
//!
//! In an optimised build the variants here are known from the operands' types, and little is left
//! but the instructions themselves. An expression takes up to three steps:
//!
//! 1. The machine's own operations on 64 bits, which give up if one overflows.
//! 2. Exact operations. They are still in line, since a call that returns would make the function
//!    save its registers first.
//! 3. What is then still [`Quick::Unknown`] is worked out again as a [`Number`], out of line.
//!
//! `tests/suite/quick.rs` holds all that against the third step alone.

mod evaluate;
mod floats;
mod integers;
mod quotient;
mod real;
mod value;

pub use self::value::Quick;
