use contracts_runtime::{check, checked, is_a};

pub fn f(n: u8) -> bool {
    let _ = check!(n, ">0").is_ok();
    let n: u8 = checked!("list[", n);
    is_a!(">", n)
}

fn main() {}
