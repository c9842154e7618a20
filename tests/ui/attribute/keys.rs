use contracts_runtime::contract;

#[contract(lable = "str", result = ">0", n = 3, fallable, after())]
pub fn keys(label: &str, n: usize) -> usize {
    label.len() + n
}

#[contract(returns = "list[>1]")]
pub fn sharpe(returns: &[f64]) -> f64 {
    returns[0]
}

#[contract(fallible, warn, n = ">0")]
pub fn options(n: u8) -> u8 {
    n
}

#[contract(fallible, n = ">0")]
pub fn no_result(n: u8) -> u8 {
    n
}

fn main() {}
