use contracts_runtime::contract;

#[contract(warn, n = ">0" else ())]
fn under_warn(n: u8) -> Result<(), ()> {
    Ok(())
}

#[contract(n = ">0" else "zero")]
fn without_a_result(n: u8) {}

#[contract(n = ">0" else { drop(n) })]
fn does_not_leave(n: u8) {}

#[contract(">0")]
fn relation_about_a_value(n: u8) {}

#[contract(n = "9..3")]
fn empty_range(n: u8) {}

fn main() {}
