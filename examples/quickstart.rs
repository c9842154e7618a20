//! A call that passes, and the report of one that does not.

use std::panic;

use contracts_runtime::contract;
use ndarray::{Array2, array};

#[contract(weights = "array[NxN](float64,>=0)", returns = "array[NxN](<=1)")]
fn normalize(weights: &Array2<f64>) -> Array2<f64> {
    weights / weights.sum()
}

fn main() {
    println!(
        "A good call gives\n{}\n",
        normalize(&array![[1.0, 2.0], [3.0, 4.0]])
    );

    // A violation panics. This program only prints it, so as to end well.
    panic::set_hook(Box::new(|panic| println!("A bad call {panic}")));
    assert!(panic::catch_unwind(|| normalize(&array![[1.0, 2.0], [-3.5, 4.0]])).is_err());
}

#[test]
fn runs() {
    main();
}
