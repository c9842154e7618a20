use contracts_runtime::contract;

struct Stack(Vec<u8>);

#[contract(self.0 = "list[<9]")]
impl Stack {
    fn drain(&mut self) -> std::vec::Drain<u8> {
        self.0.drain(..)
    }
}

#[derive(PartialEq)]
struct Tally(std::cell::Cell<u32>);

#[contract(tally = "x", after(tally = "x"))]
fn count(tally: &Tally) {}

#[contract(returns = ">0")]
fn shown() -> impl Future<Output = u8> + std::fmt::Debug {
    std::future::ready(1)
}

fn main() {}
