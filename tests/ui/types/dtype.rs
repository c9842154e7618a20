use contracts_runtime::contract;
use ndarray::Array1;

#[contract(x = "list(array[N](float32))")]
fn dtype(x: &[Array1<f64>]) {}

#[contract(x = "int")]
fn boolean(x: bool) {}

#[contract(x = "bytes")]
fn bytes(x: &[i8]) {}

fn main() {}
