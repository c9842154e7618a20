//! Uses each small library, in the lowest version that is allowed.

use std::sync::Mutex;

use contracts_runtime::{contract, is_a};

struct Recorder(Mutex<String>);

impl log::Log for Recorder {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        *self.0.lock().unwrap() = record.args().to_string();
    }

    fn flush(&self) {}
}

static RECORDER: Recorder = Recorder(Mutex::new(String::new()));

#[contract(warn, n = ">0")]
fn warns(n: u8) {}

fn main() {
    log::set_logger(&RECORDER).unwrap();
    log::set_max_level(log::LevelFilter::Warn);
    warns(0);
    assert!(RECORDER.0.lock().unwrap().starts_with("contract violated"));

    assert!(is_a!("array[2x3](0)", ndarray::Array2::<u8>::zeros((2, 3))));
    assert!(is_a!(
        "array[2x3](0)",
        ndarray_016::Array2::<u8>::zeros((2, 3))
    ));
    assert!(is_a!("array[2x3x1](0)", image::GrayImage::new(3, 2)));
    assert!(is_a!("float16,1", half::f16::ONE));
    assert!(is_a!(
        "complex64,finite",
        num_complex::Complex::new(1_f32, 0.0)
    ));
    assert!(is_a!(
        "attr(a: list(>0))",
        serde_json::json!({ "a": [1, 0.5] })
    ));
    assert!(is_a!(
        "set[0]",
        indexmap::IndexSet::<u8, std::hash::RandomState>::default()
    ));
}
