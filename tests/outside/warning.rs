//! A check with `warn` prints its report, and lets the call go on.

#[contracts_runtime::contract(warn, rate = "0..=1")]
fn percent(rate: f64) -> f64 {
    rate * 100.0
}

fn main() {
    println!("{}", percent(1.5));
}
