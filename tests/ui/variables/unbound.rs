use contracts_runtime::contract;

#[contract(a = "list[N>0]", b = "list[")]
pub fn never_bound(a: &[u8], b: &[u8]) -> usize {
    a.len() + b.len()
}

#[contract(debug, a = "list[N]")]
#[contract(i = "<N")]
pub fn only_bound_in_debug(a: &[u8], i: usize) -> u8 {
    a[i]
}

fn main() {}
