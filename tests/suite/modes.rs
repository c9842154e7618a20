//! The attribute's options.

use std::cell::Cell;
use std::error::Error;

use contracts_runtime::{Blame, Violation, contract};

use crate::support::violation;

thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });

fn counted(n: &i32) -> bool {
    CALLS.set(CALLS.get() + 1);
    *n > 0
}

#[test]
fn a_predicate_runs_once_even_if_it_fails() {
    #[contract(list = "list(<-5|counted)")]
    fn f(list: &[i32]) {}

    violation(|| f(&[1, 0, 0]));
    assert_eq!(CALLS.get(), 2);
}

#[test]
fn unchecked_runs_nothing() {
    #[contract(
        unchecked,
        n = "counted",
        f = "fn(counted)",
        returns = "=${counted(&n)}"
    )]
    fn f(n: i32, f: impl FnOnce(i32)) -> bool {
        f(n);
        true
    }

    assert!(f(0, drop));
    assert_eq!(CALLS.get(), 0);
}

#[test]
fn debug_follows_debug_assertions() {
    #[contract(a = "list[N]")]
    #[contract(debug, b = "list[N](counted)", returns = "<${counted(&1) as u8}")]
    fn f(a: &[i32], b: &[i32]) -> u8 {
        0
    }

    f(&[0], &[1]);
    assert_eq!(CALLS.get(), if cfg!(debug_assertions) { 2 } else { 0 });
    assert_eq!(
        std::panic::catch_unwind(|| f(&[0], &[1, 1])).is_err(),
        cfg!(debug_assertions)
    );
}

#[test]
fn warn_goes_on() {
    #[contract(warn, n = "counted", returns = "counted")]
    fn f(n: i32) -> i32 {
        n - 1
    }

    assert_eq!((f(0), CALLS.get()), (-1, 2));
}

#[test]
fn fallible_returns_the_violation() {
    #[contract(fallible, n = ">0", returns = "<9")]
    fn f(n: i32) -> Result<i32, Violation> {
        Ok(n)
    }
    #[contract(fallible, n = ">0")]
    async fn g(n: i32) -> Result<(), Box<dyn Error + Send + Sync>> {
        Ok(())
    }

    let (early, late) = (f(0).unwrap_err(), f(9).unwrap_err());
    assert_eq!(
        (early.function(), early.parameter(), early.blame()),
        (Some("f"), Some("n"), Blame::Caller)
    );
    assert_eq!(
        (late.parameter(), late.contract(), late.blame()),
        (None, "<9", Blame::Function)
    );
    assert!(pollster::block_on(g(0)).unwrap_err().is::<Violation>());
    assert_eq!(size_of::<Violation>(), size_of::<usize>());
}

#[test]
fn after_sees_what_the_body_left() {
    struct Account {
        balance: i32,
    }

    impl Account {
        #[contract(
            self = "attr(balance: B)",
            log = "list[N]",
            after(self = "attr(balance: 0..B)", log = "list[N+1]")
        )]
        fn withdraw(
            &mut self,
            amount: i32,
            log: &mut Vec<String>,
            note: Option<String>,
        ) -> Result<(), ()> {
            self.balance -= amount;
            log.push(note.ok_or(())?);
            Ok(())
        }
    }

    let withdraw = |amount, note| Account { balance: 5 }.withdraw(amount, &mut vec![], note);
    assert_eq!(withdraw(1, Some(String::new())), Ok(()));
    violation(|| withdraw(6, Some(String::new())));
    violation(|| withdraw(1, None));
}

#[test]
fn the_runtime_can_be_elsewhere() {
    mod facade {
        pub use contracts_runtime as inner;
    }
    #[facade::inner::contract(crate = facade::inner, n = ">0")]
    fn f(n: u8) {}

    violation(|| f(0));
}
