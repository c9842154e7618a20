use contracts_runtime::{Violation, contract, is_a, new_contract};

#[contract(steps = "list(fn(>0))")]
pub fn in_a_list(steps: &[fn(u8)]) {
    steps[0](1);
}

#[contract(fallible, f = "fn(>0)")]
pub fn fallible(f: fn(u8)) -> Result<(), Violation> {
    Ok(f(1))
}

new_contract!(pub step = "fn(>0)");

pub fn borrowed(f: fn(u8)) -> bool {
    is_a!("fn(>0)", f)
}

fn main() {}
