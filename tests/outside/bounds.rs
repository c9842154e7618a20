//! The optimiser learns from a contract, so none of these has a bounds check.

use contracts_runtime::contract;

#[contract(counts = "list[N]", edges = "list[N+1]")]
#[unsafe(no_mangle)]
pub fn area(counts: &[f64], edges: &[f64]) -> f64 {
    let mut sum = 0.0;
    for bin in 0..counts.len() {
        sum += counts[bin] * (edges[bin + 1] - edges[bin]);
    }
    sum
}

#[contract(values = "list[N]", at = "<N")]
#[unsafe(no_mangle)]
pub fn element(values: &[u8], at: usize) -> u8 {
    values[at]
}

#[contract(a = "list[N],N>0", b = "list[N]")]
#[unsafe(no_mangle)]
pub fn ends(a: &[u8], b: &[u8]) -> u8 {
    a[0] ^ b[a.len() - 1]
}
