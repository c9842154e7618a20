//! A function means what it meant without its contract, and no contract is lost.

use contracts_runtime::{contract, contract as renamed};

use crate::support::violation;

#[test]
fn after_sees_the_callers_data() {
    #[contract(after(values = "list[2](>0)"))]
    fn fill(mut values: &mut [u8], value: u8) {
        values = &mut values[1..];
        for slot in values {
            *slot = value;
        }
    }

    fill(&mut [1, 0], 1);
    violation(|| fill(&mut [0, 0], 1));
}

#[test]
fn a_value_of_a_mutable_reference_is_the_one_from_before() {
    #[contract(after(count = ">$count"))]
    fn add(count: &mut u8, step: u8) {
        *count += step;
    }

    add(&mut 1, 1);
    violation(|| add(&mut 1, 0));
}

#[test]
fn a_reader_waits_for_the_parameter_that_is_sure_to_bind() {
    #[contract(at = "<N", maybe = "None|list[N]", values = "list[N]")]
    fn get(at: usize, maybe: Option<&[u8]>, values: &[u8]) {}

    get(0, None, &[1]);
    violation(|| get(1, None, &[1]));
}

#[test]
fn both_twins_of_a_parameter_have_the_contract() {
    #[contract(n = ">0")]
    fn f(#[cfg(false)] n: u16, #[cfg(true)] n: u8) {}

    f(1);
    violation(|| f(0));
}

#[test]
fn an_attribute_under_another_name_is_checked() {
    #[contract(a = ">0")]
    #[renamed(b = ">0")]
    fn f(a: u8, b: u8) {}

    f(1, 1);
    violation(|| f(0, 1));
    violation(|| f(1, 0));
}

#[test]
fn a_recursive_function_may_pass_its_callback_on() {
    #[contract(visit = "fn(<3)")]
    fn walk(depth: u8, visit: &impl Fn(u8)) {
        visit(depth);
        if depth > 0 {
            walk(depth - 1, visit);
        }
    }

    walk(2, &|_| {});
    violation(|| walk(3, &|_| {}));
}

#[test]
fn a_callback_may_borrow_from_its_argument() {
    #[contract(pick = "fn(str) -> str[>0]")]
    fn first(text: &str, pick: impl Fn(&str) -> &str) -> &str {
        pick(text)
    }

    assert_eq!(first(" a", str::trim), "a");
    violation(|| first(" ", str::trim));
}

#[test]
fn the_shim_that_wasm_bindgen_writes_is_left_alone() {
    #[contract(n = ">0")]
    fn total(n: u8) {}
    #[contract(n = ">0")]
    fn __wasm_bindgen_generated_total(arg0_1: u8) {
        total(arg0_1);
    }

    __wasm_bindgen_generated_total(1);
    violation(|| __wasm_bindgen_generated_total(0));
}
