use contracts_runtime::contract;

#[contract(a = "satisfying(|x| )", b = "matching(1 +)", c = "isinstance(3)", d = "<${a b}", e = "attr(self: *)")]
fn f(a: u8, b: u8, c: u8, d: u8, e: u8) -> u8 {
    a + b + c + d + e
}

fn main() {}
