#![deny(deprecated)]

use contracts_runtime::contract;

/// :param a: The count. :type a: >0
/// :keyword >0 b: The width.
/// :type c: >0
///
/// Notes
/// ~~~~~
///
/// :rtype: >0
#[contract]
pub fn f(a: usize, b: usize, c: usize) -> usize {
    a + b + c
}

/// :type a: list of int
/// :type b: Vec<f64>
/// :type c: :class:`Canvas`
/// :rtype: (int, int)
#[contract]
pub fn g(a: &[u8], b: Vec<f64>, c: u8) -> (usize, usize) {
    (a.len() + b.len(), c.into())
}

fn main() {}
