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

#[test]
fn a_future_that_cannot_be_wrapped_is_checked_at_the_return() {
    #[contract(after(count.get() = ">0"))]
    fn shown(count: &std::cell::Cell<i32>) -> impl Future<Output = i32> + std::fmt::Debug {
        std::future::ready(1)
    }

    #[contract(after(count.get() = ">0"))]
    fn pinned(count: &std::cell::Cell<i32>) -> impl Future<Output = i32> + Unpin {
        std::future::ready(1)
    }

    assert!(format!("{:?}", shown(&1.into())).contains("Ready"));
    crate::support::violation(|| drop(shown(&0.into())));
    let count = 0.into();
    let future = pinned(&count);
    count.set(1);
    assert_eq!(pollster::block_on(future), 1);
}

#[test]
fn a_trait_of_the_users_own_may_be_called_future() {
    trait Future {
        fn price(&self) -> f64;
    }

    struct Oil(f64);

    impl Future for Oil {
        fn price(&self) -> f64 {
            self.0
        }
    }

    #[contract(returns = "attr(price(): >0)")]
    fn quote(price: f64) -> impl Future {
        Oil(price)
    }

    assert_eq!(quote(70.0).price(), 70.0);
    violation(|| quote(0.0));
}

#[test]
fn a_future_need_not_name_its_output() {
    #[contract(returns = ">0")]
    fn later(n: u8) -> impl Future {
        std::future::ready(n)
    }

    block_on(later(1));
    violation(|| block_on(later(0)));
}

#[test]
fn a_fallible_future_is_send_though_its_output_is_not() {
    #[contract(fallible, n = ">0")]
    fn share(
        n: u8,
    ) -> impl Future<Output = Result<std::rc::Rc<u8>, contracts_runtime::Violation>> + Send {
        std::future::poll_fn(move |_| std::task::Poll::Ready(Ok(n.into())))
    }

    assert_eq!(*block_on(share(1)).unwrap(), 1);
    assert!(block_on(share(0)).is_err());
}
