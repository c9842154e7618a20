//! What test inputs cost. Tests run without optimisation, so this is for the dev profile:
//!
//!     cargo bench --profile dev --bench inputs

use std::hint::black_box;
use std::time::{Duration, Instant};

use contracts_runtime::inputs;
use ndarray::{Array2, Array3};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestError, TestRunner};

fn is_even(byte: &u8) -> bool {
    byte.is_multiple_of(2)
}

fn runner() -> TestRunner {
    let config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    TestRunner::new_with_rng(config, TestRunner::deterministic().new_rng())
}

/// The mean over enough values to meet each layout and pattern.
fn time_to_make(strategy: impl Strategy) -> Duration {
    const VALUES: u32 = 40;

    let mut runner = runner();
    let start = Instant::now();
    for _ in 0..VALUES {
        black_box(strategy.new_tree(&mut runner).unwrap().current());
    }
    start.elapsed() / VALUES
}

fn main() {
    let baseline = time_to_make(prop::collection::vec(any::<u8>(), 224 * 224 * 3));
    let plain = time_to_make(inputs!(image: Array3<u8> = "array[224x224x3]"));
    let filtered = time_to_make(inputs!(image: Array3<u8> = "array[224x224x3](is_even)"));
    for (what, time) in [("a 224x224x3 image", plain), ("with a predicate", filtered)] {
        println!(
            "{what}: {time:.0?}, over proptest's `vec` {:.2}",
            time.div_duration_f64(baseline)
        );
    }

    let start = Instant::now();
    let outcome = runner().run(&inputs!(image: Array3<u8> = "array[32x32x3]"), |image| {
        prop_assert!(image[[20, 11, 1]] < 100);
        Ok(())
    });
    let Err(TestError::Fail(_, image)) = outcome else {
        panic!("the bright pixel was missed")
    };
    let lit = image.iter().filter(|value| **value > 0).count();
    println!(
        "shrinking a 32x32x3 image to {lit} value: {:.1?}",
        start.elapsed()
    );

    let start = Instant::now();
    let factors =
        inputs!(a: Array2<f64> = "array[MxK](finite)", b: Array2<f64> = "array[KxN](finite)");
    let outcome = runner().run(&factors, |(a, b)| {
        prop_assert_eq!(a.dot(&b).dim(), (a.nrows(), b.ncols()));
        Ok(())
    });
    outcome.unwrap();
    println!("256 matrix products: {:.1?}", start.elapsed());
}
