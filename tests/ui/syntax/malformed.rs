use contracts_runtime::contract;

#[contract(a = "array[NxN(float64)", b = "list[3", c = "list[>=](int)", d = "", e = "int >0", f = "'open", g = "2**3")]
fn f(a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8) -> u8 {
    a + b + c + d + e + f + g
}

fn main() {}
