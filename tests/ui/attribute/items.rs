use contracts_runtime::contract;

#[contract(n = ">0")]
pub const fn constant(n: u8) -> u8 {
    n
}

pub trait Shape {
    #[contract(k = ">0")]
    fn scale(&self, k: f64);
}

#[contract(n = ">0")]
pub struct Count {
    pub n: u8,
}

pub const ONE: Count = Count { n: constant(1) };

fn main() {}
