//! `else` and `fallible(f)`.

use std::io;

use contracts_runtime::{Violation, contract};

use crate::support::violation;

#[derive(Debug, PartialEq)]
enum Error {
    Rate,
    Empty,
    Negative(Vec<i32>),
    Index,
}

#[test]
fn the_order_of_the_keys_picks_the_error() {
    #[contract(rate = "0..=1" else Error::Rate, values = "list[>0]" else Error::Empty)]
    #[contract(values = "list(>=0)" else Error::Negative(values))]
    fn keep(values: Vec<i32>, rate: f32) -> Result<Vec<i32>, Error> {
        Ok(values)
    }

    assert_eq!(keep(vec![], f32::NAN), Err(Error::Rate));
    assert_eq!(keep(vec![], 0.5), Err(Error::Empty));
    assert_eq!(keep(vec![-1], 0.5), Err(Error::Negative(vec![-1])));
    assert_eq!(keep(vec![1], 0.5), Ok(vec![1]));
}

#[test]
fn a_reader_waits_for_its_binder_and_other_keys_still_panic() {
    #[contract(at = "<N" else Error::Index, values = "list[N](>0)")]
    fn get(at: usize, values: &[u8]) -> Result<u8, Error> {
        Ok(values[at])
    }

    assert_eq!((get(0, &[7]), get(1, &[7])), (Ok(7), Err(Error::Index)));
    violation(|| get(1, &[0]));
}

#[test]
fn an_error_is_made_only_on_a_violation_and_is_converted() {
    #[contract(n = ">0" else { *made += 1; return Err("zero".into()) }, n = "<9" else format!("{n} is large"))]
    fn f(n: u8, made: &mut u8) -> Result<(), Box<dyn std::error::Error>> {
        Ok(())
    }

    let mut made = 0;
    assert!(f(1, &mut made).is_ok() && made == 0);
    assert!(f(0, &mut made).is_err() && made == 1);
    assert_eq!(f(9, &mut made).unwrap_err().to_string(), "9 is large");
}

#[test]
fn on_exit() {
    #[contract(returns = "finite" else { return None }, after(log = "list[<3]" else { return Some(0.0) }))]
    fn inverse(x: f64, log: &mut Vec<f64>) -> Option<f64> {
        log.push(x);
        Some(1.0 / x)
    }

    let mut log = Vec::new();
    assert_eq!(
        [2.0, 0.0, 2.0].map(|x| inverse(x, &mut log)),
        [Some(0.5), None, Some(0.0)]
    );
}

#[test]
fn a_violation_is_converted() {
    #[contract(fallible(|violation: Violation| violation.contract().len()), a = ">=10", b = ">0" else 0_usize)]
    fn own(a: u8, b: u8) -> Result<(), usize> {
        Ok(())
    }
    #[contract(fallible, n = ">0")]
    fn read(n: u8) -> io::Result<()> {
        Ok(())
    }

    assert_eq!(
        [own(10, 1), own(9, 1), own(10, 0)],
        [Ok(()), Err(4), Err(0)]
    );
    assert_eq!(read(0).unwrap_err().kind(), io::ErrorKind::InvalidInput);
}
