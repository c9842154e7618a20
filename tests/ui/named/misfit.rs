use contracts_runtime::{contract, new_contract};
use ndarray::{Array2, Array3};

new_contract!(rgb = "array[HxWx3](uint8)");
new_contract!(positive = ">0");
new_contract!(word for str = "str[>0]");

#[contract(a = "word")]
fn other_type(a: u8) {}

#[contract(a = "rgb")]
fn dtype(a: &Array3<f32>) {}

#[contract(a = "rgb")]
fn rank(a: &Array2<u8>) {}

#[contract(a = "positive")]
fn bare<T>(a: T) {}

fn main() {}
