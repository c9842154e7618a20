//! Calls into the user's code: predicates, `satisfying` and `converting`.

use core::fmt::Display;

use super::{Debugger, Event, Log, Number, Path, Precision, Problem, Reason, Seen, Site, Snippet, Trace, View};

/// What a predicate may return.
#[diagnostic::on_unimplemented(
    message = "a predicate must return `bool` or `Result<(), impl Display>`, not `{Self}`",
    label = "used as a predicate here"
)]
pub trait Verdict {
    fn holds(&self) -> bool;

    fn reason(&self) -> Option<&dyn Display> {
        None
    }
}

impl Verdict for bool {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self) -> bool {
        *self
    }
}

impl<E: Display> Verdict for Result<(), E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self) -> bool {
        self.is_ok()
    }

    fn reason(&self) -> Option<&dyn Display> {
        self.as_ref().err().map(|error| error as &dyn Display)
    }
}

impl<T: ?Sized, P: Path<T>> View<'_, T, P> {
    /// `None` means that the value or an argument was not there to ask with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn verdict(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        debugger: Debugger<T>,
        verdict: Option<impl Verdict>,
    ) -> bool {
        verdict.as_ref().is_some_and(Verdict::holds)
            || trace.record(move |log| {
                let seen = Seen::of(self);
                let is_uncalled = verdict.is_none() && !matches!(seen, Seen::None);
                log.push(Event::Fault {
                    site,
                    problem: if is_uncalled { Problem::BadArgument } else { Problem::Rejected },
                    seen,
                });
                self.log_debug_text(log, seen, debugger);
                if let Some(reason) = verdict.as_ref().and_then(Verdict::reason) {
                    Snippet::for_each_of(reason, &mut |part| log.push(Event::Note(part)));
                }
            })
    }

    /// Adds this value's `Debug` text to the failure just noted, if nothing else can describe it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn show(self, trace: &mut Trace<'_>, debugger: Debugger<T>) -> bool {
        trace.record(move |log| self.log_debug_text(log, Seen::of(self), debugger))
    }

    fn log_debug_text(self, log: &mut Log<'_>, seen: Seen, debugger: Debugger<T>) {
        if let Seen::Opaque(_) = seen
            && let Some(text) = Snippet::debugging(self.value, debugger)
        {
            log.push(Event::Shown(text));
        }
    }
}

/// Calls a closure, and so tells it the type of its parameter.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn apply<'a, T: ?Sized, R>(value: &'a T, function: impl FnOnce(&'a T) -> R) -> R {
    function(value)
}

/// Stands for `*`, or a variable without a value, on its way to a named contract.
pub(crate) const OPEN: usize = usize::MAX;

/// A type in which a predicate can take a number from its contract.
#[diagnostic::on_unimplemented(message = "the contract passes a number, but the predicate takes `{Self}`")]
pub trait FromNumber: Sized {
    /// `None` if the type cannot hold it.
    fn from_number(number: Number) -> Option<Self>;
}

/// Converts an argument. Only a named contract, for which `may_be_open`, takes one without a value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn argument<T: FromNumber>(number: Number, may_be_open: bool) -> Option<T> {
    match number {
        Number::Undefined(Reason::Unbound) if may_be_open => T::from_number(Number::Int(OPEN as i128)),
        _ => T::from_number(number),
    }
}

macro_rules! from_number {
    ($($integer:ty)*; $($float:ty: $precision:ident)*) => {
        $(impl FromNumber for $integer {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_number(number: Number) -> Option<Self> {
                match number {
                    Number::Int(value) => value.try_into().ok(),
                    Number::Big(value) => value.try_into().ok(),
                    _ => None,
                }
            }
        })*
        $(impl FromNumber for $float {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_number(number: Number) -> Option<Self> {
                let is_defined = !matches!(number, Number::Undefined(_));
                is_defined.then(|| number.float_beside(Number::Float(0.0, Precision::$precision)) as $float)
            }
        })*
    };
}

from_number!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize; f32: Single f64: Double);

/// A type in which a predicate can take one character in quotes.
#[diagnostic::on_unimplemented(message = "the contract passes text, but the predicate takes `{Self}`")]
pub trait FromLetter {
    fn from_letter(text: &'static str, letter: char) -> Self;
}

impl FromLetter for char {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_letter(_: &'static str, letter: char) -> char {
        letter
    }
}

impl FromLetter for &str {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_letter(text: &'static str, _: char) -> Self {
        text
    }
}
