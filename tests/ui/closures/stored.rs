use contracts_runtime::contract;

pub struct Holder<F>(F);

#[contract(f = "fn(>0)")]
pub fn stored<F: Fn(u8)>(f: F) -> Holder<F> {
    Holder(f)
}

fn main() {}
