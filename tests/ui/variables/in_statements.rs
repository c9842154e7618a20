use contracts_runtime::{assert_contract, contract};

#[contract(items = "list[N]")]
fn pick(items: &[u8], at: usize) -> u8 {
    assert_contract!(at = "<M");
    items[at]
}

fn main() {}
