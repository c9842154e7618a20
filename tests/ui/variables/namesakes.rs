use contracts_runtime::contract;

#[contract(a = "list[n]", b = "list[N]", c = "array[B x B...]")]
pub fn f<const N: usize>(a: &[u8], b: &[u8], c: u8, n: usize) -> usize {
    a.len() + b.len() + usize::from(c) + n
}

fn main() {}
