//! `assert_contract!`, and what people try first.

use contracts_runtime::{Blame, Violation, assert_contract, contract, is_a, new_contract};
use ndarray::Array3;

use crate::support::violation;

#[test]
fn a_statement_reads_the_functions_sizes() {
    #[contract(batch = "array[B... x D]")]
    fn copy(batch: &Array3<f32>, shape: [usize; 3]) {
        let copy = Array3::<f32>::zeros(shape);
        let check = move || assert_contract!(copy = "array[B... x D]");
        check();
        let leading = [shape[0], shape[1]];
        assert_contract!(leading = "[B...]");
    }

    let batch = Array3::zeros((2, 3, 4));
    copy(&batch, [2, 3, 4]);
    assert!(violation(|| copy(&batch, [2, 3, 5])).contains("D = 4, from the last axis of `batch`"));
    violation(|| copy(&batch, [3, 2, 4]));
}

#[test]
fn a_size_lasts_to_the_end_of_its_block() {
    #[contract]
    fn rows(table: &[(&[u8], &[u8])]) {
        for (keys, values) in table {
            assert_contract!(keys = "list[Width]");
            contracts_runtime::assert_contract!(values.len() = "<=Width");
        }
    }

    rows(&[(&[1], &[2]), (&[1, 2], &[3, 4])]);
    violation(|| rows(&[(&[1], &[2, 3])]));
}

#[test]
fn a_name_in_a_statement_sees_the_sizes() {
    new_contract!(as_long = "list[N]");

    #[contract(items = "list[N]")]
    fn skip(items: &[u8], count: usize) {
        let rest = &items[count..];
        assert_contract!(rest = "as_long");
    }

    skip(&[1], 0);
    violation(|| skip(&[1], 1));
}

#[test]
fn a_statement_takes_the_options_and_blames_the_function() {
    fn span(low: u8, high: u8) -> Result<u8, Violation> {
        assert_contract!(unchecked, low = "#");
        assert_contract!(fallible, "$low <= $high");
        Ok(high - low)
    }

    assert_eq!(span(1, 3).unwrap(), 2);
    assert_eq!(span(3, 1).unwrap_err().blame(), Blame::Function);
    let mut total = 0.0;
    for x in [1.0, f64::NAN, 2.0] {
        assert_contract!(x = "finite" else continue);
        total += x;
    }
    assert_eq!(total, 3.0);
}

#[test]
fn a_macro_of_the_users_own_keeps_the_name() {
    macro_rules! assert_contract {
        ($value:ident = $contract:literal) => {
            assert!(is_a!($contract, $value), "their own")
        };
    }

    #[contract(items = "list[N]")]
    fn tail(items: &[u8]) -> usize {
        let tail = &items[1..];
        assert_contract!(tail = "list[N]");
        tail.len()
    }

    assert_eq!(tail(&[1, 2]), 1);
}

#[test]
fn a_dollar_takes_what_a_key_takes() {
    let edges = [1_u8, 5];
    verdicts! {
        ">=$edges[1]": 5 => 4;
        "$size_of::<u16>()": 2 => 3;
        "<$edges.iter().sum::<u8>()": 5 => 6;
        "$u8::max(edges[0], 3)": 3 => 1;
    }
}

#[test]
fn an_else_needs_no_braces_to_leave() {
    #[contract(count = ">0" else return None)]
    fn half(count: u8) -> Option<u8> {
        Some(count / 2)
    }

    #[contract(count = ">0" else "none".into())]
    fn third(count: u8) -> Result<u8, String> {
        Ok(count / 3)
    }

    assert_eq!([half(0), half(4)], [None, Some(2)]);
    assert_eq!([third(0), third(3)], [Err("none".into()), Ok(1)]);
}

#[test]
fn a_size_of_the_body_is_not_the_results() {
    #[contract(returns = "list[K]")]
    fn pair(items: &[u8]) -> [u8; 2] {
        assert_contract!(items = "list[K]");
        [items[0]; 2]
    }

    assert_eq!(pair(&[1]), [1, 1]);
}
