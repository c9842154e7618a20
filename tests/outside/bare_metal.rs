//! It has its own panic handler, so it only compiles if nothing brings in `std`.

#![no_std]

use contracts_runtime::{Violation, contract};

#[contract(samples = "list[N](finite),N^0.5>=2", filter = "fn(finite)")]
#[contract(fallible, gain = "0..=1")]
pub fn peak(samples: &[f32], gain: f32, filter: fn(f32) -> f32) -> Result<f32, Violation> {
    Ok(samples
        .iter()
        .fold(0.0, |peak, &sample| filter(sample * gain).max(peak)))
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
