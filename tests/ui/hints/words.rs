use contracts_runtime::contract;

#[contract(a = "lsit[N](int)", b = "Callable", c = "array(np_int8)", d = "Optional[int]", e = "tupel(int,int)")]
fn f(a: u8, b: u8, c: u8, d: u8, e: u8) -> u8 {
    a + b + c + d + e
}

#[contract(x = "list(flaot64)")]
fn g(x: &[f64]) {}

fn main() {}
