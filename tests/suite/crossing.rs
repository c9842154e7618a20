//! Each kind of type, in each way that a contract can meet a value.

use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::Mutex;
use std::time::Duration;

use contracts_runtime::new_contract;
use num_bigint::BigInt;
use num_rational::Ratio;

/// A wrapper without operators of its own, which compares by its target.
#[derive(Clone)]
struct Plain<T>(T);

impl<T> Deref for Plain<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// A wrapper whose order is not that of its target.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Stamp {
    epoch: u8,
    tick: u32,
}

impl Deref for Stamp {
    type Target = u32;

    fn deref(&self) -> &u32 {
        &self.tick
    }
}

const EARLY: Stamp = Stamp { epoch: 0, tick: 9 };
const LATE: Stamp = Stamp { epoch: 1, tick: 2 };

new_contract!(above_five = ">5");
new_contract!(rising = "tuple(a, >a)");
new_contract!(related = "tuple(a, b), a<b");
new_contract!(constant = "list(x)");

/// For two values of which `$low` is less than `$high`, and for only `$above` of which `>5` holds.
macro_rules! number {
    ($low:expr, $high:expr; $above:expr, $below:expr) => {
        ordered!($low, $high);
        verdicts! {
            ">5": $above => $below;
            "above_five": $above => $below;
            "<0|above_five": $above => $below;
            "!above_five": $below => $above;
            "maybe(>5)": Some($above) => Some($below);
            "list(above_five)": [$above] => [$above, $below];
            "rising": ($low, $high) => ($high, $low), ($low, $low);
            "!rising": ($high, $low) => ($low, $high);
            "related": ($low, $high) => ($high, $low);
            "constant": [$low, $low] => [$low, $high];
            "list[0]|constant": [$high, $high] => [$high, $low];
        }
    };
}

/// For two values of which `$low` is less than `$high`.
macro_rules! ordered {
    ($low:expr, $high:expr) => {{
        let low = $low;
        let high = $high;
        verdicts! {
            "<$high": $low => $high;
            "=$low": $low => $high;
            "!(=$low)": $high => $low;
            "None|>$low": $high => $low;
            "tuple(a, >a)": ($low, $high) => ($high, $low), ($low, $low);
            "!tuple(a, a)": ($low, $high) => ($low, $low);
            "tuple(a, b), a<b": ($low, $high) => ($high, $low);
            "list(x)": [$low, $low] => [$low, $high];
            "list[0]|list(x)": [$high, $high] => [$high, $low];
        }
    }};
}

#[test]
fn a_primitive() {
    number!(2_u8, 9_u8; 9_u8, 2_u8);
}

#[test]
fn a_generic_number() {
    fn float<F: num_traits::Float>(low: F, high: F) {
        number!(low, high; high, low);
    }

    float(2.0_f32, 9.0);
}

#[test]
fn an_exact_number() {
    // No `f64` tells these apart.
    let third = |more: i64| Ratio::new(10_i64.pow(18) + more, 3 * 10_i64.pow(18));
    number!(third(0), third(1); Ratio::new(11_i64, 2), Ratio::new(9_i64, 2));
    let huge = |more: u8| BigInt::from(7).pow(60) + more;
    number!(huge(0), huge(1); huge(0), BigInt::from(5));
}

#[test]
fn a_wrapper_without_operators() {
    number!(Plain(2_u8), Plain(9_u8); Plain(Plain(Some(9_u8))), Plain(Plain(Some(2_u8))));
}

#[test]
fn a_wrapper_with_operators() {
    number!(EARLY, LATE; EARLY, LATE);
    let twin = Stamp { epoch: 1, ..EARLY };
    ordered!(EARLY, twin);
}

#[test]
fn a_plain_struct() {
    new_contract!(rising_time for (Duration, Duration) = "tuple(a, >a)");
    let short = Duration::from_secs(1);
    let long = Duration::from_secs(2);
    ordered!(short, long);
    verdicts! {
        "rising_time": (short, long) => (long, short);
        "!rising_time": (long, short) => (short, long);
    }
}

#[test]
fn a_name_compares_with_a_constant_by_its_operators() {
    const TENTH: Ratio<i64> = Ratio::new_raw(1, 10);
    new_contract!(not_late = "<$LATE");
    new_contract!(to_a_tenth = "<=$TENTH");
    verdicts! {
        "not_late": EARLY, 1 => LATE, 2;
        "to_a_tenth": TENTH => Ratio::new(10_i64.pow(17) + 1, 10_i64.pow(18));
    }
}

#[test]
fn operators_count_behind_a_guard() {
    let early = Mutex::new(EARLY);
    let late = Mutex::new(LATE);
    let late = late.lock().unwrap();
    verdicts! {
        "<$LATE": early.lock().unwrap() => late;
        "<$late": early.lock().unwrap(), EARLY => LATE;
    }
}

#[test]
fn operators_count_between_two_types() {
    struct Percent(f64);

    impl Deref for Percent {
        type Target = f64;

        fn deref(&self) -> &f64 {
            &self.0
        }
    }

    impl PartialEq<f64> for Percent {
        fn eq(&self, share: &f64) -> bool {
            self.0 / 100.0 == *share
        }
    }

    impl PartialOrd<f64> for Percent {
        fn partial_cmp(&self, share: &f64) -> Option<Ordering> {
            (self.0 / 100.0).partial_cmp(share)
        }
    }

    let half = 0.5_f64;
    let tenth = Percent(10.0);
    verdicts! {
        "<$half": Percent(49.0) => Percent(50.0), Percent(f64::NAN);
        ">$tenth": 0.2_f64 => 0.1_f64;
    }
}

#[test]
fn a_variable_is_shared_between_types() {
    let none: [u8; 0] = [];
    let third = Ratio::new(BigInt::from(1), BigInt::from(3));
    let one = Ratio::from(BigInt::from(1));
    verdicts! {
        "tuple(list(x), list(x))": ([1_u8], [&one]), (none, [&third, &third]), ([1_u8], [Plain(1_i64)])
            => ([1_u8], [&third]), (none, [&third, &one]), (none, [EARLY, LATE]);
    }
}
