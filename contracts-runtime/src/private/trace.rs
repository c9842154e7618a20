//! Notes why a check fails while it runs, so that no predicate need run twice.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

use super::{About, Event, Origin, Site, describe};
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

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn trace() -> Trace<'static> {
    Trace { log: Log { scratch: &mut [], used: 0, overflow: Vec::new() }, is_muted: false, is_in_doubt: false }
}

/// It never allocates, and dropping it would keep it from folding away.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn muted() -> ManuallyDrop<Trace<'static>> {
    ManuallyDrop::new(Trace { is_muted: true, ..trace() })
}

impl<'a> Trace<'a> {
    /// Gives `false`, the verdict. The log moves in and out of the cold code by value: had its
    /// address escaped, it would have to be built in memory on the passing path too.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_final(&self) -> bool {
        !self.is_muted && self.log.scratch.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn silently(&mut self, check: impl FnOnce(&mut Trace<'_>) -> bool) -> bool {
        let mut inner = muted();
        let holds = check(&mut inner);
        self.is_in_doubt |= inner.is_in_doubt;
        holds
    }

    /// `!`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refutes(&mut self, check: impl FnOnce(&mut Trace<'_>) -> bool) -> bool {
        !self.silently(check) && !self.is_in_doubt
    }

    /// `|` over branches that run none of the user's code. Only if all fail do they run again, to say why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retrying(&mut self, mut branches: impl FnMut(&mut Trace<'_>) -> bool) -> bool {
        self.silently(&mut branches) || !self.is_muted && branches(self)
    }

    /// `|` over branches that may run only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tentatively<const EVENTS: usize>(&mut self, branches: impl FnOnce(&mut Trace<'_>) -> bool) -> bool {
        let mut scratch = [None; EVENTS];
        let mut inner = Trace { is_muted: self.is_muted, ..Trace::default() };
        inner.log.scratch = &mut scratch;
        let holds = branches(&mut inner);
        self.is_in_doubt |= inner.is_in_doubt;
        holds || self.record(move |log| log.append(&inner.log))
    }

    /// Ends a `|` of which no branch held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn branches(&mut self, site: Site, count: usize) -> bool {
        self.record(move |log| log.push(Event::Branches { site, count }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn described(&mut self, text: &'static str) -> bool {
        self.record(move |log| log.push(Event::Described(text)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn violation(&mut self, about: About) -> Violation {
        #[cold]
        #[inline(never)]
        fn report(log: Log<'_>, about: About) -> Violation {
            let origin = Origin::new(about);
            Violation::new(origin, describe(&origin, &mut log.events()))
        }

        report(mem::take(&mut self.log), about)
    }
}
