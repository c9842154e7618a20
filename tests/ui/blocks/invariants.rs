use contracts_runtime::contract;

struct Counter(u8);

#[contract(fallible, self.0 = ">0")]
impl Counter {
    fn fallible(&self) {}
}

#[contract(self.0 = ">0" else ())]
impl Counter {
    fn with_else(&self) {}
}

#[contract(step = ">0")]
impl Counter {
    fn not_about_self(&self, step: u8) {}
}

#[contract]
impl Counter {
    fn without_any(&self) {}
}

#[contract(inherit)]
impl Counter {
    fn without_a_trait(&self) {}
}

struct Buffer<const N: usize>;

#[contract]
impl<const N: usize> Buffer<N> {
    /// :type data: list[N]
    fn namesake(&self, data: &[u8]) {}
}

fn main() {}
