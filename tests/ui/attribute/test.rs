use contracts_runtime::{contract, inputs};

#[contract(test, values = "list[>0]")]
fn generic<T>(values: &[T]) {}

#[contract(test(vales = 1..9), values = "list[>0]")]
fn misspelt(values: &[u8]) {}

#[contract(test, n = ">0")]
async fn asynchronous(n: u8) {}

#[derive(Debug)]
struct Point;

impl Point {
    #[contract(test, n = ">0")]
    fn method(&self, n: u8) {}
}

#[contract]
trait Shape {
    #[contract(test, n = ">0")]
    fn corner(&self, n: u8);
}

fn main() {
    inputs!(point: Point = "*");
}
