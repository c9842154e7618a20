//! What can be a predicate, what it is given, and when it runs.

use std::collections::HashSet;
use std::ops::Div;
use std::sync::LazyLock;

use contracts_runtime::{contract, is_a, new_contract};
use ndarray::array;

use crate::support::violation;

static IS_EVEN: LazyLock<fn(&i32) -> bool> = LazyLock::new(|| |number| number % 2 == 0);

#[test]
fn a_predicate_needs_no_fn_trait() {
    extern "C" fn is_positive(number: &i32) -> bool {
        *number > 0
    }

    verdicts! {
        "is_positive": 1 => 0;
        "self::IS_EVEN": 2 => 1;
    }
}

#[test]
fn a_predicate_takes_the_fields_of_a_mixed_tuple() {
    fn is_lower(letter: &char) -> bool {
        letter.is_lowercase()
    }

    fn is_short(text: &str) -> bool {
        text.len() < 3
    }

    verdicts! {
        "seq(int|seq(is_lower))": (1, "ab") => (1, "aB");
        "seq(int|is_short)": (1, "ab") => (1, "abc"), (1, 2.5);
    }
}

#[test]
fn rust_code_sees_each_position_of_a_broadcast() {
    let row = array![1, 2];
    let grid = row.broadcast((3, 2)).unwrap();
    let mut seen = HashSet::new();
    let result = contracts_runtime::check!("array(satisfying(|x| seen.insert(*x)))", grid);
    assert!(result.unwrap_err().to_string().contains("grid[[1, 0]]"));
}

#[test]
fn a_name_that_reads_a_size_waits_for_one_that_binds_it() {
    new_contract!(row(N) = "list[N]");
    new_contract!(index(N) = "<N");
    new_contract!(position(N) = "index(N)");

    #[contract(first = "index(N)", second = "position(N)", items = "row(N)")]
    fn swap(first: usize, second: usize, items: &mut [u8]) {
        items.swap(first, second);
    }

    swap(0, 1, &mut [1, 2]);
    assert!(violation(|| swap(2, 1, &mut [1, 2])).contains("`first` is 2"));
    assert!(violation(|| swap(0, 2, &mut [1, 2])).contains("`second` is 2"));
}

#[test]
fn each_closure_has_its_own_variables() {
    #[contract(number = "fn(x) -> x", list = "fn(x) -> x")]
    fn call(number: impl Fn(i32) -> i32, list: impl Fn(Vec<i32>) -> Vec<i32>) {
        number(1);
        list(vec![1]);
    }

    call(|x| x, |x| x);
    violation(|| call(|x| x + 1, |x| x));
    violation(|| call(|x| x, |_| Vec::new()));
}

#[test]
fn a_literal_does_not_overflow_in_a_types_own_division() {
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Milli(i32);

    impl num_traits::ToPrimitive for Milli {
        fn to_i64(&self) -> Option<i64> {
            Some(i64::from(self.0 / 1000))
        }

        fn to_u64(&self) -> Option<u64> {
            (self.0 / 1000).try_into().ok()
        }

        fn to_f64(&self) -> Option<f64> {
            Some(f64::from(self.0) / 1000.0)
        }
    }

    impl num_traits::FromPrimitive for Milli {
        fn from_i64(whole: i64) -> Option<Self> {
            Some(Milli(i32::try_from(whole).ok()?.checked_mul(1000)?))
        }

        fn from_u64(whole: u64) -> Option<Self> {
            Self::from_i64(whole.try_into().ok()?)
        }

        fn from_f64(number: f64) -> Option<Self> {
            Some(Milli((number * 1000.0).round() as i32))
        }
    }

    impl Div for Milli {
        type Output = Milli;

        fn div(self, divisor: Milli) -> Milli {
            Milli(self.0.checked_mul(1000).expect("an overflow") / divisor.0)
        }
    }

    assert!(is_a!("<=3.456", Milli(3456)));
    assert!(!is_a!("<=3.456", Milli(3457)));
}

#[test]
fn each_branch_of_a_choice_names_the_clause_that_failed() {
    use std::cell::Cell;

    use contracts_runtime::{check, new_contract};

    thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });

    fn is_even(number: &u32) -> bool {
        CALLS.set(CALLS.get() + 1);
        number.is_multiple_of(2)
    }

    new_contract!(small = "<100");
    new_contract!(even for u32 = "is_even");
    new_contract!(one = "1");
    new_contract!(small_or_one = "(>9,small,!=50)|one");

    macro_rules! causes {
        ($($contract:literal, $value:literal => $cause:literal, $calls:literal;)*) => {$(
            CALLS.set(0);
            let report = check!($contract, $value).unwrap_err().to_string();
            assert!(report.contains($cause), "{report}");
            assert!(report.ends_with("not 1") || report.ends_with("nor 1"), "{report}");
            assert_eq!(CALLS.get(), $calls, "{report}");
            assert!(check!($contract, 1_u32).is_ok());
        )*};
    }

    causes! {
        "(>9,is_even,<100)|1", 4_u32 => "neither >9 nor", 0;
        "(>9,is_even,<100)|1", 11_u32 => "fails is_even", 1;
        "(>9,is_even,<100)|1", 102_u32 => "neither <100 nor", 1;
        "(>9,even,small)|1", 11_u32 => "fails is_even", 1;
        "(>9,even,small)|1", 102_u32 => "is not <100", 1;
        "(small,even,!=50)|1", 50_u32 => "neither !=50 nor", 1;
        "small_or_one", 4_u32 => "is not >9", 0;
        "small_or_one", 102_u32 => "is not <100", 0;
    }
}
