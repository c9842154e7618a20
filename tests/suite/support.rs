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

/// Each row is a contract, values for which it holds, and after `=>` values for which it does not.
macro_rules! verdicts {
    ($($contract:literal: $($good:expr),* => $($bad:expr),*;)*) => {$(
        $(if let Err(violation) = contracts_runtime::check!($contract, $good) {
            panic!("{} was refused:\n{violation}", stringify!($good));
        })*
        $(assert!(!contracts_runtime::is_a!($contract, $bad), "{} holds for {}", $contract, stringify!($bad));)*
    )*};
}
