//! Notes why a check fails while it runs, so that no predicate need run twice.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::captured::{Captured, Captures, Variables};
use super::description::{Check, Name, Site};
use super::event::{Event, Problem, Step};
use super::precision::tell_numbers_apart;
use super::render::describe;
use super::seen::Seen;
use super::snippet::Snippet;
use super::violation::Violation;
use crate::inspect::{Inspect, Unreadable};
use crate::number::SmallVec;

/// Above this many elements, a report does without the number that fail.
const MOST_TO_COUNT: usize = 1 << 25;

type Scratch = SmallVec<Event, 64>;

/// A check that fails leaves one tree of events here, children first. One that passes leaves none.
///
/// The methods that note something give `false`, the verdict.
pub struct Trace<'a>(Sink<'a>);

enum Sink<'a> {
    /// A failure is sure to end in a report, which frees the events. With nothing to drop, the
    /// passing path needs no code for unwinding.
    #[allow(clippy::box_collection, reason = "one word is less to initialise")]
    Heap(Option<ManuallyDrop<Box<Vec<Event>>>>),
    /// A later branch may still pass, and passing must not allocate.
    Scratch {
        events: &'a mut Scratch,
        /// Whether this `|` has a branch left.
        may_pass: bool,
        /// Whether any `|` round it has.
        may_pass_outside: bool,
    },
    /// Nobody will ask why.
    Muted { is_negated: bool },
}

type Tally<'a> = dyn FnMut(bool) + 'a;

impl Trace<'_> {
    pub const NEW: Self = Trace(Sink::Heap(None));

    #[inline]
    pub fn muted(is_negated: bool) -> Self {
        Trace(Sink::Muted { is_negated })
    }

    /// Whether the check stands under an odd number of `!`. What cannot be read then counts as
    /// holding, so that the whole contract fails either way.
    #[inline]
    pub fn is_negated(&self) -> bool {
        matches!(self.0, Sink::Muted { is_negated: true })
    }

    #[inline]
    pub(crate) fn is_muted(&self) -> bool {
        matches!(self.0, Sink::Muted { .. })
    }

    /// Whether what is noted now is sure to end in a report.
    pub(crate) fn is_sure_to_fail(&self) -> bool {
        match self.0 {
            Sink::Heap(_) => true,
            Sink::Scratch {
                may_pass,
                may_pass_outside,
                ..
            } => !may_pass && !may_pass_outside,
            Sink::Muted { .. } => false,
        }
    }

    /// Says that all branches of a [`tentatively`](Self::tentatively) have failed.
    #[inline]
    pub fn give_up(&mut self) {
        if let Sink::Scratch { may_pass, .. } = &mut self.0 {
            *may_pass = false;
        }
    }

    /// Runs `write` out of line, unless the trace is muted. The trace goes there by value, so that
    /// the passing path need not keep it in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record(&mut self, write: impl FnOnce(&mut Self)) -> bool {
        #[cold]
        #[inline(never)]
        fn out_of_line<T>(mut trace: T, write: impl FnOnce(&mut T)) -> T {
            write(&mut trace);
            trace
        }

        if !self.is_muted() {
            *self = out_of_line(self.take(), write);
        }
        false
    }

    #[inline]
    pub(crate) fn take(&mut self) -> Self {
        core::mem::replace(self, Trace::NEW)
    }

    pub(crate) fn push(&mut self, event: Event) -> bool {
        match &mut self.0 {
            Sink::Heap(events) => events.get_or_insert_default().push(event),
            Sink::Scratch { events, .. } => events.push(event),
            Sink::Muted { .. } => {}
        }
        false
    }

    pub(crate) fn fault(&mut self, site: Site, problem: Problem, value: &dyn Inspect) -> bool {
        !self.is_muted()
            && self.push(Event::Fault {
                site,
                problem,
                seen: Seen::of(value),
            })
    }

    pub(crate) fn within(&mut self, step: Step, container: &dyn Inspect) -> bool {
        !self.is_muted()
            && self.push(Event::Within {
                step,
                container: Seen::of(container),
            })
    }

    pub(crate) fn unreadable(
        &mut self,
        site: Site,
        container: &dyn Inspect,
        error: &Unreadable,
    ) -> bool {
        self.fault(site, Problem::Unreadable, container);
        Snippet::for_each_of(&error.0, &mut |part| _ = self.push(Event::Note(part)));
        self.is_negated()
    }

    /// Adds how many elements fail. `count` tells a tally the verdict on each that is distinct.
    pub(crate) fn tally(&mut self, container: &dyn Inspect, count: &mut dyn FnMut(&mut Tally<'_>)) {
        let total = container.len();
        let distinct = Seen::of(container).distinct_items().unwrap_or(total);
        if matches!(self.0, Sink::Heap(_)) && total > 1 && (1..=MOST_TO_COUNT).contains(&distinct) {
            let mut failing = 0;
            count(&mut |passes| failing += usize::from(!passes));
            // None fails if the elements cannot be read.
            if failing > 0 {
                self.push(Event::Tally {
                    failing: failing * (total / distinct),
                    total,
                });
            }
        }
    }

    /// Adds variables to the failure just noted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&mut self, names: &'static [Name], variables: impl Captures) -> bool {
        self.record(move |trace| trace.note_all(names, &variables))
    }

    pub(crate) fn note_all(&mut self, names: &[Name], variables: &dyn Variables) {
        for (index, name) in names.iter().enumerate() {
            if let Some(Captured { contents, origin }) = variables.at(index, name) {
                self.push(Event::Bound {
                    name: name.text(),
                    origin,
                    seen: Seen::of_variable(contents),
                });
            }
        }
    }

    /// `|` over branches that run none of the user's code. Only if all fail do they run again, to say why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn retrying(&mut self, mut branches: impl FnMut(&mut Trace<'_>) -> bool) -> bool {
        branches(&mut Trace::muted(self.is_negated())) || !self.is_muted() && branches(self)
    }

    /// `|` over branches that may run only once. If they `are_quiet`, they note nothing until all
    /// have failed, and so need no room for that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tentatively(
        &mut self,
        are_quiet: bool,
        mut branches: impl FnMut(&mut Trace<'_>) -> bool,
    ) -> bool {
        if self.is_muted() || are_quiet && matches!(self.0, Sink::Heap(_)) {
            branches(self)
        } else {
            // As in `record`, no call gets the address of this trace.
            let mut moved = self.take();
            let holds = moved.with_scratch(&mut branches);
            *self = moved;
            holds
        }
    }

    #[inline(never)]
    fn with_scratch(&mut self, branches: &mut dyn FnMut(&mut Trace<'_>) -> bool) -> bool {
        // The room is in a frame of its own, which is gone before the function's body runs. A
        // contract that recurses needs only one.
        #[inline(never)]
        fn outermost(
            trace: &mut Trace<'_>,
            branches: &mut dyn FnMut(&mut Trace<'_>) -> bool,
        ) -> bool {
            let mut scratch = Scratch::default();
            let sink = Sink::Scratch {
                events: &mut scratch,
                may_pass: true,
                may_pass_outside: false,
            };
            if branches(&mut Trace(sink)) {
                return true;
            }
            for &event in scratch.iter() {
                trace.push(event);
            }
            false
        }

        let may_pass_outside = !self.is_sure_to_fail();
        let Sink::Scratch {
            events: scratch, ..
        } = &mut self.0
        else {
            return outermost(self, branches);
        };
        let before = scratch.len();
        let holds = branches(&mut Trace(Sink::Scratch {
            events: scratch,
            may_pass: true,
            may_pass_outside,
        }));
        if holds {
            scratch.truncate(before);
        }
        holds
    }

    /// Ends a `|` of which no branch held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn branches(&mut self, site: Site, count: usize) -> bool {
        self.record(move |trace| _ = trace.push(Event::Branches { site, count }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn described(&mut self, text: &'static str) -> bool {
        self.record(move |trace| _ = trace.push(Event::Described(text)))
    }

    #[cold]
    pub(crate) fn finish(&mut self, check: Check, variables: &dyn Variables) -> Violation {
        self.note_all(&check.names, variables);
        let mut events = match &mut self.0 {
            Sink::Heap(events) => events
                .take()
                .map(ManuallyDrop::into_inner)
                .unwrap_or_default(),
            _ => Box::default(),
        };
        tell_numbers_apart(&mut events);
        let report = describe(&check, &events);
        Violation::new(check, report)
    }
}
