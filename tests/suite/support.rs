//! What the tests share.

use std::panic::{self, AssertUnwindSafe};

/// The report of the violation that `call` must panic with.
#[track_caller]
pub fn violation<R>(call: impl FnOnce() -> R) -> String {
    let Err(payload) = panic::catch_unwind(AssertUnwindSafe(call)) else {
        panic!("a bad call was let through")
    };
    let report = payload
        .downcast::<String>()
        .map_or_else(|_| String::new(), |text| *text);
    assert!(
        report.starts_with("contract violated"),
        "some other panic: {report}"
    );
    report
}

/// Fails unless a report points at a cause, and its own reading of the contract found one too.
#[track_caller]
pub fn assert_gives_a_cause(report: &str, contract: &str) {
    let is_cause = |line: &str| !line.trim().trim_matches('^').is_empty();
    let has_cause = report.lines().skip(2).any(is_cause);
    assert!(
        report.starts_with("contract violated") && has_cause,
        "{contract}:\n{report}"
    );
    assert!(
        !report.contains("changed while it was checked"),
        "{contract}:\n{report}"
    );
}

/// Each row is a contract, values for which it holds, and after `=>` values for which it does not.
///
/// A bad value may have a type that can never match, which is a compile error except under `|`. So
/// its report is built for `#|(contract)`.
macro_rules! verdicts {
    ($($contract:literal: $($good:expr),* => $($bad:expr),*;)*) => {$(
        $(crate::support::apart(|| {
            if let Err(violation) = contracts_runtime::check!($contract, $good) {
                panic!("{} was refused:\n{violation}", stringify!($good));
            }
            assert!(contracts_runtime::is_a!($contract, $good), "{} fails for {}", $contract, stringify!($good));
            Ok(())
        });)*
        $(crate::support::apart(|| {
            assert!(!contracts_runtime::is_a!($contract, $bad), "{} holds for {}", $contract, stringify!($bad));
            let violation = contracts_test_macros::check_in_a_branch!($contract, $bad).unwrap_err();
            crate::support::assert_gives_a_cause(&violation.to_string(), $contract);
            Ok(())
        });)*
    )*};
}

/// With hundreds of checks in one function, the optimiser would take minutes.
#[inline(never)]
pub fn apart(case: impl FnOnce() -> Result<(), Box<dyn std::error::Error>>) {
    case().expect("the value of a case can be made");
}
