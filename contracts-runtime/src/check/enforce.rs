//! Acts on a check that has failed. Each use of a contract has one call to here.

use core::panic::Location;

use crate::inspect::{Path, Tree, View, spare};
use crate::report::description::Description;
use crate::report::{Captures, Trace, Violation, explained};

/// For a contract without Rust code, which is checked again to find out why it failed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn violation<R: Tree>(
    check: impl Description,
    tree: R,
    value: &R::Value,
    variables: impl Captures,
) -> Violation {
    #[cold]
    #[inline(never)]
    fn violation_out_of_line<R: Tree>(
        check: impl Description,
        value: View<'_, R>,
        variables: impl Captures,
    ) -> Violation {
        explained(check.read(), &value, &variables)
    }

    let spare = spare!();
    violation_out_of_line(
        check,
        View(tree, R::Path::for_a_report(value, spare)),
        variables,
    )
}

#[cfg(not(debug_assertions))]
#[inline(always)]
#[track_caller]
pub fn fail<R: Tree>(
    check: impl Description,
    tree: R,
    value: &R::Value,
    variables: impl Captures,
) -> ! {
    let spare = spare!();
    fail_out_of_line(check, tree, R::Path::for_a_report(value, spare), variables)
}

// Without optimisation, one more function for each type would only cost build time.
#[cfg(debug_assertions)]
pub use self::fail_out_of_line as fail;

#[cold]
#[inline(never)]
#[track_caller]
pub fn fail_out_of_line<R: Tree>(
    check: impl Description,
    tree: R,
    value: &R::Value,
    variables: impl Captures,
) -> ! {
    raise(explained(check.read(), &View(tree, value), &variables))
}

/// `violation` and `fail`, for any other.
impl Trace<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn violation(&mut self, check: impl Description, variables: impl Captures) -> Violation {
        self.take().into_violation(check, variables)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn fail(&mut self, check: impl Description, variables: impl Captures) -> ! {
        self.take().into_panic(check, variables)
    }

    #[cold]
    #[inline(never)]
    fn into_violation(mut self, check: impl Description, variables: impl Captures) -> Violation {
        self.finish(check.read(), &variables)
    }

    #[cold]
    #[inline(never)]
    #[track_caller]
    fn into_panic(mut self, check: impl Description, variables: impl Captures) -> ! {
        raise(self.finish(check.read(), &variables))
    }
}

#[track_caller]
fn raise(violation: Violation) -> ! {
    panic!("{}", located(violation))
}

/// A function that is passed by name is called from `core`, and that line helps nobody.
#[track_caller]
fn located(mut violation: Violation) -> Violation {
    let mut path = Location::caller().file().rsplit(['/', '\\']);
    if ["function.rs", "ops", "src", "core"]
        .iter()
        .all(|&part| path.next() == Some(part))
    {
        violation.locate();
    }
    violation
}

#[cfg(any(feature = "std", feature = "log"))]
#[cold]
#[inline(never)]
#[track_caller]
pub fn warn(violation: Violation) {
    let violation = located(violation);
    let location = Location::caller();
    #[cfg(feature = "log")]
    log::warn!(target: "contracts", "{}\n  at {}", violation, location);
    #[cfg(not(feature = "log"))]
    {
        use std::io::Write;
        // `eprintln!` would panic if stderr is closed, and a warning must let the call go on.
        let _ = writeln!(std::io::stderr(), "warning: {violation}\n  at {location}");
    }
}

#[cfg(not(any(feature = "std", feature = "log")))]
pub fn warn<V: WarnTarget>(_: V) {}

#[cfg(not(any(feature = "std", feature = "log")))]
#[diagnostic::on_unimplemented(
    message = "`warn` needs the `std` or the `log` feature of `contracts-runtime`"
)]
pub trait WarnTarget {}
