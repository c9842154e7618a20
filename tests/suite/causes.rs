//! A report gives the true cause, and a call that passes does no work for one.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use contracts_runtime::{List, Value, check, contract, is_a, kind, new_contract};
use num_rational::Ratio;

use crate::support::violation;

macro_rules! assert_says {
    ($result:expr, $($expected:literal),+) => {{
        let report = $result.unwrap_err().to_string();
        $(assert!(report.contains($expected), "no {:?} in:\n{report}", $expected);)+
    }};
}

#[test]
fn a_relation_names_its_element() {
    let pairs = [(1_u8, 2_u8), (4, 3)];
    assert_says!(
        check!("list($(tuple(a, b), a<b))", pairs),
        "a<b is false for pairs[1]"
    );
    let rows = [vec![1, 2], vec![1]];
    assert_says!(
        check!("list($(list[N], N>1))", rows),
        "N>1 is false for rows[1]"
    );
}

#[test]
fn a_deep_cause_is_kept() {
    struct Link {
        value: i32,
        next: Option<Box<Link>>,
    }

    new_contract!(chain for Link = "attr(value: >0; next: maybe(chain))");
    let mut first = Link {
        value: -1,
        next: None,
    };
    for _ in 0..200 {
        first = Link {
            value: 1,
            next: Some(Box::new(first)),
        };
    }
    let report = check!("chain", first).unwrap_err().to_string();
    assert!(report.contains("is -1, which is not >0"), "{report}");
    assert!(report.lines().count() <= 25, "{report}");
}

#[test]
fn numbers_that_differ_print_differently() {
    let limit = 0.1_f64;
    assert_says!(
        check!("<=$limit", 0.1_f32),
        "is 0.10000000149011612,",
        "$limit = 0.1"
    );
    assert_says!(check!("<0.1", 0.1_f32), "is 0.1,");
    assert_says!(check!("<=123456790", 123_456_792_f32), "is 123456792.0,");
    assert_says!(
        check!("<=1", Ratio::new(10_i64.pow(18) + 1, 10_i64.pow(18))),
        "is just above 1.0,"
    );
}

#[test]
fn a_bound_is_shown() {
    let least = Duration::from_secs(2);
    let given = Duration::from_secs(1);
    assert_says!(check!(">=$least", given), "is 1s", "$least = 2s");
    assert_says!(check!("$least <= $given", ()), "$least = 2s", "$given = 1s");
}

#[test]
fn generic_values_are_shown() {
    fn anything<T>(_: &[i32], _: T) -> bool {
        true
    }

    #[contract(
        items = "anything($count), list[$count](>0)",
        by_key = "dict(*: >0)",
        scale = "F::is_normal"
    )]
    fn run<K: num_traits::PrimInt, F: num_traits::Float>(
        count: K,
        items: &[i32],
        by_key: &BTreeMap<K, i32>,
        scale: F,
    ) {
    }

    let map = |value| BTreeMap::from([(3_u8, value)]);
    assert!(violation(|| run(1, &[-1], &map(1), 1.0)).contains("items[0] is -1"));
    assert!(violation(|| run(1, &[1], &map(-1), 1.0)).contains("by_key[3] is -1"));
    assert!(violation(|| run(1, &[1], &map(1), 0.0)).contains("`scale` is 0.0"));
}

#[test]
fn a_negative_axis_is_shown() {
    assert_says!(check!("[MxN]", [3, -1]), "element 1 is -1");
}

#[test]
fn the_failing_variable_is_listed_among_many() {
    let axes = ([1; 10], [2]);
    assert_says!(check!("tuple([AxBxCxDxExFxGxHxIxJ], [J])", axes), "J = 1");
}

#[test]
fn a_call_that_passes_runs_no_debug() {
    struct Loud<'a>(i32, &'a Cell<usize>);

    impl fmt::Debug for Loud<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.1.set(self.1.get() + 1);
            write!(f, "Loud({})", self.0)
        }
    }

    fn big(value: &Loud<'_>) -> bool {
        value.0 > 9
    }

    fn small(value: &Loud<'_>) -> bool {
        value.0 < 3
    }

    let calls = Cell::new(0);
    assert!(check!("(big, attr(0: <100)) | small", Loud(1, &calls)).is_ok());
    assert!(check!("((big | big), *) | small", Loud(1, &calls)).is_ok());
    assert_eq!(calls.get(), 0);
    assert_says!(check!("big | small", Loud(5, &calls)), "Loud(5)");
}

#[test]
fn a_run_of_axes_reads_a_list_a_few_times() {
    struct Counted(Vec<usize>, Cell<usize>);

    impl Value for Counted {
        type Kind = kind::List;
    }

    impl List for Counted {
        type Item = usize;

        fn items(&self) -> impl ExactSizeIterator<Item = &usize> {
            self.0.iter().inspect(|_| self.1.set(self.1.get() + 1))
        }
    }

    let axes = Counted(vec![3; 1000], Cell::new(0));
    assert!(is_a!("[B... x 3], [B... x *]", axes));
    assert!(check!("[B... x 4]", axes).is_err());
    assert!(axes.1.get() < 30_000, "{} reads", axes.1.get());
}
