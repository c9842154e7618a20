//! `RUSTFLAGS="--cfg contracts_off" cargo test --test off`

#![cfg(contracts_off)]

use contracts_runtime::{Violation, check, checked, contract, is_a};

fn never_asked(_: &i32) -> bool {
    panic!("a predicate ran")
}

fn never_read() -> i32 {
    panic!("a value was read")
}

#[test]
fn checks_that_panic_or_warn_are_gone() {
    #[contract(n = "never_asked", f = "fn(#)", returns = "=${never_read()}")]
    #[contract(warn, n = "never_asked")]
    fn apply(n: i32, f: impl FnOnce(i32) -> i32) -> i32 {
        f(n)
    }
    #[contract(out = "#", after(out = "#"), returns = "#")]
    async fn push(out: &mut Vec<i32>) -> impl Sized + use<> {
        out.push(1);
    }

    assert_eq!(apply(0, |n| n + 1), 1);
    pollster::block_on(push(&mut vec![]));
    assert_eq!(checked!("never_asked", 0), 0);
    assert_eq!(checked!("fn(#)", |n: i32| n)(0), 0);
}

#[test]
fn checks_whose_results_programs_use_stay() {
    #[contract(a = "list[N](>0)")]
    #[contract(fallible, i = "<N")]
    fn get(a: &[i32], i: usize) -> Result<i32, Violation> {
        Ok(a[i])
    }

    assert_eq!(get(&[0], 0).unwrap(), 0);
    assert!(get(&[0], 1).is_err());
    assert!(check!(">0", 0).is_err() && !is_a!(">0", 0));
}

#[test]
fn an_error_of_the_functions_own_stays() {
    fn is_never_asked(_: &[i32]) -> bool {
        panic!("a predicate ran")
    }
    #[contract(a = "is_never_asked, list[N](>${never_read()})", i = "<N" else "far")]
    fn get(a: &[i32], i: usize) -> Result<i32, &'static str> {
        Ok(a[i])
    }

    assert_eq!([get(&[7], 0), get(&[7], 1)], [Ok(7), Err("far")]);
}

#[test]
fn traits_and_invariants_are_gone_too() {
    #[contract]
    trait Counter {
        #[contract(step = "never_asked", step = "<9" else { return 0 })]
        fn add(&mut self, step: i32) -> i32;
    }
    struct Total(i32);
    #[contract(inherit, self.0 = "never_asked")]
    impl Counter for Total {
        fn add(&mut self, step: i32) -> i32 {
            self.0 += step;
            self.0
        }
    }

    assert_eq!([Total(1).add(1), Total(1).add(9)], [2, 0]);
}

#[test]
fn a_statement_with_else_keeps_its_sizes() {
    use contracts_runtime::assert_contract;

    #[contract(keys = "list[N]")]
    fn pair(keys: &[i32], values: &[i32], at: usize) -> Option<i32> {
        assert_contract!(keys[0] = "never_asked", values = "list[M]");
        assert_contract!(at = "<N,<M" else return None);
        Some(keys[at] + values[at])
    }

    assert_eq!([pair(&[1], &[2], 0), pair(&[1], &[], 0)], [Some(3), None]);
}
