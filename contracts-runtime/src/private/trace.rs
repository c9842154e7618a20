//! Notes why a check fails while it runs, so that no predicate need run twice.

use alloc::vec::Vec;
use core::mem;

use super::{About, Event, Site, describe};
use crate::Violation;

/// A check that fails leaves one tree of events here, children first. One that passes leaves none.
#[derive(Default)]
pub struct Trace<'a> {
    log: Log<'a>,
    is_muted: bool,
    /// Some elements could not be read, so `false` is no proof of anything.
    pub(crate) is_in_doubt: bool,
}

/// Events go on the stack while a later branch may still pass, since passing must not allocate.
#[derive(Default)]
pub(crate) struct Log<'a> {
    scratch: &'a mut [Option<Event>],
    used: usize,
    overflow: Vec<Event>,
}

impl Log<'_> {
    pub fn push(&mut self, event: Event) {
        match self.scratch.get_mut(self.used) {
            Some(slot) => {
                *slot = Some(event);
                self.used += 1;
            }
            None => self.overflow.push(event),
        }
    }

    fn events(&self) -> impl Iterator<Item = &Event> {
        self.scratch[..self.used].iter().flatten().chain(&self.overflow)
    }

    fn append(&mut self, other: &Log<'_>) {
        other.events().for_each(|event| self.push(*event));
    }
}

#[inline(always)]
pub fn trace() -> Trace<'static> {
    Trace { log: Log { scratch: &mut [], used: 0, overflow: Vec::new() }, is_muted: false, is_in_doubt: false }
}

#[inline(always)]
pub fn muted() -> Trace<'static> {
    Trace { is_muted: true, ..trace() }
}

impl<'a> Trace<'a> {
    /// Gives `false`, the verdict. The log moves in and out of the cold code by value: had its
    /// address escaped, it would have to be built in memory on the passing path too.
    #[inline(always)]
    pub(crate) fn record(&mut self, write: impl FnOnce(&mut Log<'a>)) -> bool {
        #[cold]
        #[inline(never)]
        fn out_of_line<'a>(mut log: Log<'a>, write: impl FnOnce(&mut Log<'a>)) -> Log<'a> {
            write(&mut log);
            log
        }

        if !self.is_muted {
            self.log = out_of_line(mem::take(&mut self.log), write);
        }
        false
    }

    /// Whether a failure now would surely end in a report.
    #[inline(always)]
    pub(crate) fn is_final(&self) -> bool {
        !self.is_muted && self.log.scratch.is_empty()
    }

    #[inline(always)]
    pub(crate) fn silently(&mut self, check: impl FnOnce(&mut Trace<'_>) -> bool) -> bool {
        let mut inner = muted();
        let holds = check(&mut inner);
        self.is_in_doubt |= inner.is_in_doubt;
        holds
    }

    /// `!`
    #[inline(always)]
    pub fn refutes(&mut self, check: impl FnOnce(&mut Trace<'_>) -> bool) -> bool {
        !self.silently(check) && !self.is_in_doubt
    }

    /// `|` over branches that run none of the user's code. Only if all fail do they run again, to say why.
    #[inline(always)]
    pub fn retrying(&mut self, mut branches: impl FnMut(&mut Trace<'_>) -> bool) -> bool {
        self.silently(&mut branches) || !self.is_muted && branches(self)
    }

    /// `|` over branches that may run only once.
    #[inline(always)]
    pub fn tentatively<const EVENTS: usize>(&mut self, branches: impl FnOnce(&mut Trace<'_>) -> bool) -> bool {
        let mut scratch = [None; EVENTS];
        let mut inner = Trace { is_muted: self.is_muted, ..Trace::default() };
        inner.log.scratch = &mut scratch;
        let holds = branches(&mut inner);
        self.is_in_doubt |= inner.is_in_doubt;
        holds || self.record(move |log| log.append(&inner.log))
    }

    /// Ends a `|` of which no branch held.
    #[inline(always)]
    pub fn branches(&mut self, site: Site, count: usize) -> bool {
        self.record(move |log| log.push(Event::Branches { site, count }))
    }

    #[inline(always)]
    pub fn described(&mut self, text: &'static str) -> bool {
        self.record(move |log| log.push(Event::Described(text)))
    }

    #[inline(always)]
    pub fn violation(&mut self, about: &'static About) -> Violation {
        #[cold]
        #[inline(never)]
        fn report(log: Log<'_>, about: &'static About) -> Violation {
            Violation::new(about, describe(about, &mut log.events()))
        }

        report(mem::take(&mut self.log), about)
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
