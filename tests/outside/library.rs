//! A crate that exports named contracts, and whose docs must build without a warning.

#![deny(warnings, missing_docs)]

use contracts_runtime::{contract, new_contract};

const CHANNELS: usize = 3;

new_contract!(pixel = "list[$CHANNELS](uint8)");
new_contract!(
    /// Pixels in a row.
    pub row(N) = "list[N](pixel)"
);

/// Counts.
///
/// :param rows: The picture, top
///     row first.
/// :type rows: list[H](row(W))
/// :type mark: '`[a](b)` <p> ``{}'|str[0]
/// :returns: How many rows there are.
#[contract(returns = "H")]
pub fn height(rows: &[Vec<[u8; 3]>], mark: &str) -> usize {
    rows.len() + mark.len()
}

/**
 * Starred prose.
 */
#[contract(n = ">0")]
pub fn starred(n: u8) -> u8 {
    n
}

/**
        Indented prose.

        :type n: >0
*/
#[contract]
pub fn indented(n: u8) -> u8 {
    n
}

/// Summary.
///
/// :param >0 n: First paragraph,
/// wrapped.
///
///     Second paragraph:
///
///     - one
///     - two
///
/// :raises Early: Never.
/// :raises Late: Seldom.
#[contract]
pub fn described(n: u8) -> u8 {
    n
}

pub use contracts_runtime::contract as library_contract;

/// A trait that another crate implements.
#[contract]
pub trait Resize {
    /// Gives a row of another width.
    ///
    /// :type row: list[>0]
    /// :rtype: list[$width]
    fn resize(&self, row: &[u8], width: usize) -> Vec<u8>;
}

/// Has an invariant.
pub struct Scale(f32);

#[contract(self.0 = ">0")]
impl Scale {
    /// Reads it.
    pub fn get(&self) -> f32 {
        self.0
    }
}
