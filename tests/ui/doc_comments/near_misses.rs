use contracts_runtime::contract;

/// :type a >0
/// :rtype int
/// :tpye b: >0
/// :type lable: str
/// :type b: list[>=]
#[contract]
pub fn f(a: usize, b: usize, label: &str) -> usize {
    a + b + label.len()
}

/// Only prose.
#[contract]
pub fn g() {}

fn main() {}
