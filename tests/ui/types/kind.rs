use contracts_runtime::contract;

#[contract(x = "array[N](>=0)")]
fn array(x: Vec<f64>) {}

#[contract(unchecked, x = "list(tuple(*, str))")]
fn nested(x: &[(u8, u8)]) {}

#[contract(x = "seq(>0)")]
fn iterator(x: impl Iterator<Item = u8>) {}

#[contract(returns = ">0")]
fn result() -> Result<String, ()> {
    Err(())
}

#[contract(x = "None")]
fn none(x: u8) {}

fn main() {}
