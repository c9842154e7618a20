//! Runs a whole check, and acts on its failure.

use super::{About, Sizes, Trace, muted, trace};
use crate::Violation;

impl<const SIZES: usize, const RUNS: usize> Sizes<SIZES, RUNS> {
    /// For a check that has no effects. It runs muted, so that all the code for reports folds away,
    /// and if it fails it runs again, out of line, to say why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn verify<'a, T: ?Sized>(
        &mut self,
        value: &'a T,
        about: About,
        mut check: impl FnMut(&mut Trace<'_>, &mut Self, &'a T) -> bool,
    ) -> Result<(), Violation> {
        let before = self.saved();
        if check(&mut muted(), self, value) { Ok(()) } else { Err(before.explain(value, about, &mut { check })) }
    }

    #[cold]
    #[inline(never)]
    fn explain<'a, T: ?Sized>(
        mut self,
        value: &'a T,
        about: About,
        check: &mut dyn FnMut(&mut Trace<'_>, &mut Self, &'a T) -> bool,
    ) -> Violation {
        let mut trace = trace();
        check(&mut trace, &mut self, value);
        self.note(&mut trace);
        trace.violation(about)
    }

    /// For a check that may run only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn verify_once<'a, T: ?Sized>(
        &mut self,
        value: &'a T,
        about: About,
        check: impl FnOnce(&mut Trace<'_>, &mut Self, &'a T) -> bool,
    ) -> Result<(), Violation> {
        let mut trace = trace();
        if check(&mut trace, self, value) || self.note(&mut trace) { Ok(()) } else { Err(trace.violation(about)) }
    }
}

#[cold]
#[inline(never)]
#[track_caller]
pub fn raise(violation: Violation) -> ! {
    panic!("{violation}")
}

#[cfg(any(feature = "std", feature = "log"))]
#[cold]
#[inline(never)]
#[track_caller]
pub fn warn(violation: Violation) {
    let location = core::panic::Location::caller();
    #[cfg(feature = "log")]
    log::warn!(target: "contracts", "{violation}\n  at {location}");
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
#[diagnostic::on_unimplemented(message = "`warn` needs the `std` or the `log` feature of `contracts-runtime`")]
pub trait WarnTarget {}
