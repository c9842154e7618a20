use contracts_runtime::contract;

#[contract(a = "array[3,4]", b = "list[float]", c = "array[BatchxTime]", d = "array[...x3x...]", e = "array[3|4]")]
fn f(a: u8, b: u8, c: u8, d: u8, e: u8) -> u8 {
    a + b + c + d + e
}

fn main() {}
