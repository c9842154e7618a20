//! Chains of types that deref, with pointers and `Option`s among them.

use std::cell::RefCell;
use std::fmt::Display;
use std::num::Wrapping;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use contracts_runtime::new_contract;
use num_rational::Ratio;

struct W<T>(T);

impl<T> Deref for W<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

struct Town;

#[test]
fn a_chain_is_followed_to_a_container() {
    let long = |items: Option<Vec<i32>>| W(Box::new(W(Some(W(Rc::new(W(items)))))));
    verdicts! {
        "list[1](>0)": long(Some(vec![1])) => long(Some(vec![0])), long(Some(vec![])), long(None);
        "None": long(None) => long(Some(vec![1]));
        "!str[0]": RefCell::new(W(W("a"))).borrow() => RefCell::new(W(W(""))).borrow();
    }
}

#[test]
fn a_chain_is_followed_to_any_number() {
    fn generic<F: num_traits::Float>(one: F) {
        verdicts!("float,>0": W(W(one)) => W(W(-one)););
    }

    generic(1.0_f32);
    verdicts! {
        ">0": W(W(Wrapping(1_u8))) => W(W(Wrapping(0_u8)));
        "None|<=0.1": W(Some(Ratio::new(1_i64, 10))), W(None::<Ratio<i64>>) => W(Some(Ratio::new(1_i64, 9)));
    }
}

#[test]
fn a_chain_that_ends_in_a_struct_is_no_container() {
    let shown: Mutex<Box<dyn Display>> = Mutex::new(Box::new(1));
    verdicts! {
        "!None": W(Arc::new(Town)), shown.lock().unwrap(), W(Some(Town)) => W(None::<Town>);
        "!list": W(Arc::new(Town)), shown.lock().unwrap() => W(Arc::new([Town]));
    }
}

#[test]
fn a_name_sees_through_a_chain() {
    new_contract!(positive_row = "list(>0)");
    new_contract!(sorted for [i32] = "satisfying(|items| items.is_sorted())");
    new_contract!(optional for Option<i32> = "None|>0");
    verdicts! {
        "positive_row": W(W([W(Some(1_u8))])) => W(W([W(Some(0_u8))]));
        "sorted": W(W(vec![1, 2])), W(Some(vec![1, 2])) => W(W(vec![2, 1])), W(Some(vec![2, 1]));
        "optional": Some(1), None::<i32> => Some(0);
    }
}

#[test]
fn a_name_sees_a_wide_row_of_exact_numbers() {
    new_contract!(rows = "list(tuple(>0, >0, >0, >0, >0, >0, >0, >=0))");
    let one = Ratio::from(1_i64);
    verdicts! {
        "rows": [(one, one, one, one, one, one, one, one)] => [(one, one, one, one, one, one, one, -one)];
    }
}

#[test]
fn isinstance_with_a_blank_sees_each_wrapper() {
    verdicts! {
        "maybe(isinstance(Rc<_>))": Some(Rc::new(1)), None::<Rc<i32>> => Some(Box::new(1));
        "isinstance(Rc<_>)": Box::new(Some(Rc::new(1))) => Box::new(None::<Rc<i32>>);
    }
}
