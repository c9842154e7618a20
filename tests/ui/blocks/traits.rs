use contracts_runtime::contract;

#[contract]
trait Metric {
    #[contract(returns = ">=0")]
    fn distance(&self) -> f64 {
        0.0
    }
}

impl Metric for u8 {}

macro_rules! distance {
    () => {};
}

#[contract(inherit)]
impl Metric for u16 {
    distance!();
}

trait Unmarked {
    #[contract(n = ">0")]
    fn without_a_body(&self, n: u8);
}

#[contract(self = "list")]
trait WithInvariant {}

#[contract(inherit, n = ">0")]
fn on_a_function(n: u8) {}

fn main() {}
