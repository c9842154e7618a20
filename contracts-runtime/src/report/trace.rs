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
use crate::number::{SmallVec, out_of_line};

/// Above this many elements, a report does without the number that fail.
const MOST_TO_COUNT: usize = 1 << 25;

/// The events of branches after which another may still pass.
#[derive(Default)]
struct Scratch {
    events: SmallVec<Event, 64>,
    /// How many of the `|`s round the clause in hand have a branch left.
    open_choices: usize,
}

/// A check that fails leaves one tree of events here, children first. One that passes leaves none.
///
/// The methods that note something give `false`, the verdict.
pub struct Trace<'a>(Sink<'a>);

/// No variant has more than a pointer, so a trace is two registers.
enum Sink<'a> {
    /// A failure is sure to end in a report, which frees the events. With nothing to drop, the
    /// passing path needs no code for unwinding.
    #[allow(clippy::box_collection, reason = "one word is less to initialise")]
    Heap(Option<ManuallyDrop<Box<Vec<Event>>>>),
    /// A later branch may still pass, and passing must not allocate.
    Scratch(&'a mut Scratch),
    /// Nobody will ask why.
    Muted,
    /// The same, under an odd number of `!`.
    Negated,
}

type Tally<'a> = dyn FnMut(bool) + 'a;

impl Scratch {
    /// Runs the branches of one `|`, and forgets what they noted if one holds.
    fn try_out(&mut self, branches: &mut dyn FnMut(&mut Trace<'_>) -> bool) -> bool {
        let events_before = self.events.len();
        let choices_before = self.open_choices;
        self.open_choices += 1;
        let holds = branches(&mut Trace(Sink::Scratch(self)));
        self.open_choices = choices_before;
        if holds {
            self.events.truncate(events_before);
        }
        holds
    }
}

impl Trace<'_> {
    pub const NEW: Self = Trace(Sink::Heap(None));

    #[inline]
    pub fn muted(is_negated: bool) -> Self {
        Trace(if is_negated {
            Sink::Negated
        } else {
            Sink::Muted
        })
    }

    /// Whether the check stands under an odd number of `!`. What cannot be read then counts as
    /// holding, so that the whole contract fails either way.
    #[inline]
    pub fn is_negated(&self) -> bool {
        matches!(self.0, Sink::Negated)
    }

    #[inline]
    pub(crate) fn is_muted(&self) -> bool {
        matches!(self.0, Sink::Muted | Sink::Negated)
    }

    /// Whether what is noted now is sure to end in a report.
    pub(crate) fn is_sure_to_fail(&self) -> bool {
        match &self.0 {
            Sink::Heap(_) => true,
            Sink::Scratch(scratch) => scratch.open_choices == 0,
            Sink::Muted | Sink::Negated => false,
        }
    }

    /// Says that all branches of a [`tentatively`](Self::tentatively) have failed.
    #[inline]
    pub fn give_up(&mut self) {
        if let Sink::Scratch(scratch) = &mut self.0 {
            scratch.open_choices -= 1;
        }
    }

    /// Runs `write` out of line, unless the trace is muted. The trace goes there by value, so that
    /// the passing path need not keep it in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record(&mut self, write: impl FnOnce(&mut Self)) -> bool {
        if !self.is_muted() {
            let mut trace = self.take();
            *self = out_of_line(move || {
                write(&mut trace);
                trace
            });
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
            Sink::Scratch(scratch) => scratch.events.push(event),
            Sink::Muted | Sink::Negated => {}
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
            if scratch.try_out(branches) {
                return true;
            }
            for &event in scratch.events.iter() {
                trace.push(event);
            }
            false
        }

        match &mut self.0 {
            Sink::Scratch(scratch) => scratch.try_out(branches),
            _ => outermost(self, branches),
        }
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
