use contracts_runtime::contract;

pub struct Job;
pub enum Mode {
    Fast,
}

fn count(n: &u8) -> u8 {
    *n
}

#[contract(a = "$Job", b = "isinstance(Vec<_>)", mode = "=$Mode::Fast", n = "count")]
pub fn f(a: u8, b: &[u8], mode: Mode, n: u8) {}

#[contract(text = "count")]
pub fn g(text: &str) {}

fn main() {}
