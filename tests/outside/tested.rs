//! Has the feature `proptest` only among its dev-dependencies. `middle` has a bug.

use contracts_runtime::contract;

#[contract(test, values = "list[N],N>0", returns = "<N")]
pub fn last(values: &[f64]) -> usize {
    values.len() - 1
}

#[contract(test, values = "list[N],N>0", returns = "<N")]
pub fn middle(values: &[f64]) -> usize {
    values.len().div_ceil(2)
}
