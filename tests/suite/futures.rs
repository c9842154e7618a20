//! Functions that return a future.

use std::cell::Cell;
use std::pin::Pin;

use contracts_runtime::contract;
use pollster::block_on;

use crate::support::violation;

#[test]
fn returns_is_about_the_output() {
    #[contract(v = "list[N],N>0", returns = "<N")]
    fn opaque(v: &[u8], result: usize) -> impl Future<Output = usize> + Send + Unpin + use<> {
        std::future::ready(result)
    }
    #[contract(returns = ">0")]
    fn boxed(n: u8) -> Pin<Box<dyn Future<Output = Result<u8, ()>> + Send>> {
        Box::pin(async move { if n < 9 { Ok(n) } else { Err(()) } })
    }

    assert_eq!(block_on(opaque(&[1], 0)), 0);
    violation(|| drop(opaque(&[], 0)));
    let late = opaque(&[1], 1);
    violation(|| block_on(late));
    assert_eq!((block_on(boxed(1)), block_on(boxed(9))), (Ok(1), Err(())));
    violation(|| block_on(boxed(0)));
}

#[test]
fn after_waits_for_a_future_that_borrows() {
    #[contract(after(count.get() = "1"))]
    fn add(count: &Cell<u8>, step: u8) -> impl Future<Output = ()> {
        count.set(0);
        async move { count.set(step) }
    }

    block_on(add(&Cell::new(0), 1));
    violation(|| block_on(add(&Cell::new(1), 2)));
}

#[test]
fn an_error_is_the_output() {
    #[contract(n = ">0" else "zero", returns = "<9" else "large")]
    async fn double(n: u8) -> Result<u8, &'static str> {
        Ok(n * 2)
    }

    assert_eq!(
        [0, 1, 5].map(|n| block_on(double(n))),
        [Err("zero"), Ok(2), Err("large")]
    );
}
