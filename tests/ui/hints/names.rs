use contracts_runtime::{contract, new_contract};

new_contract!(row = "list(flaot)");

#[contract(a = "array[rows x 3]")]
fn small_letters(a: &ndarray::Array2<f64>) {}

#[contract(names = "list(String)")]
fn type_name(names: &[String]) {}

fn main() {}
