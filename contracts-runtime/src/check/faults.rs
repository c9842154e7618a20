//! What a check that involves Rust code notes when it fails. Each method gives `false`, the verdict.

use core::fmt::Display;

use crate::inspect::{Key, Path, Sight, View};
use crate::number::{Operand, Order, Reason, Scalar};
use crate::report::description::Site;
use crate::report::{Debugger, Event, Problem, Seen, Snippet, Step, Trace, Using};

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn fault(self, value: &T, trace: &mut Trace<'_>, site: Site, problem: Problem) -> bool {
        trace.record(move |trace| _ = trace.fault(site, problem, &View(self, value)))
    }

    /// Says that the failure just noted was in a part of this value.
    #[inline]
    pub fn within(self, value: &T, trace: &mut Trace<'_>, step: Step) -> bool {
        trace.record(move |trace| _ = trace.within(step, &View(self, value)))
    }

    /// The same for a map. `step` is `Step::Key` or `Step::Entry`.
    #[inline]
    pub fn within_entry<Q: Path<Key<T, P>>, D>(
        self,
        value: &T,
        trace: &mut Trace<'_>,
        step: fn(Snippet) -> Step,
        key: View<'_, Sight<Key<T, P>, Q, D>>,
        debugger: Debugger<Key<T, P>>,
    ) -> bool {
        trace.record(move |trace| {
            let debug = debugger.map(|debug| Using(key.1, debug));
            let key = Snippet::of_key(
                key.scalar(),
                debug.as_ref().map(|debug| debug as &dyn Display),
            );
            trace.within(step(key), &View(self, value));
        })
    }

    /// A comparison with the variable or the `$value` of this name.
    #[inline]
    pub fn mismatch(
        self,
        value: &T,
        trace: &mut Trace<'_>,
        site: Site,
        (name, other): (&'static str, impl Operand),
        debugger: Debugger<T>,
    ) -> bool {
        trace.record(move |trace| {
            let scalar = self.scalar(value);
            let problem = problem(scalar, other.scalar(), name);
            trace.fault(site, problem, &View(self, value));
            match (scalar, problem) {
                // Only text that was compared with text is shown.
                (Scalar::Text(text), Problem::Mismatch) => {
                    _ = trace.push(Event::Shown(Snippet::quoting(text)))
                }
                _ => show(trace, Seen::of(&View(self, value)), value, debugger),
            }
        })
    }
}

impl Trace<'_> {
    /// A relation between two variables or `$values`.
    #[inline]
    pub fn unrelated(
        &mut self,
        site: Site,
        names: &'static [&'static str; 2],
        left: impl Operand,
        right: impl Operand,
    ) -> bool {
        self.record(move |trace| {
            let is_left_unbound =
                left.scalar().order(Scalar::None) == Order::Undefined(Reason::Unbound);
            let problem = problem(
                left.scalar(),
                right.scalar(),
                names[usize::from(!is_left_unbound)],
            );
            trace.push(Event::Fault {
                site,
                problem,
                seen: Seen::Nothing,
            });
        })
    }
}

fn problem(left: Scalar<'_>, right: Scalar<'_>, name: &'static str) -> Problem {
    match (left, right, left.order(right)) {
        (Scalar::Other, Scalar::Other, _) => Problem::Mismatch,
        (.., Order::Undefined(Reason::Unbound)) => Problem::Unbound(name),
        (.., order) => order.into(),
    }
}

/// Adds a value's `Debug` text to the failure just noted, if nothing else can describe it.
pub(super) fn show<T: ?Sized>(trace: &mut Trace<'_>, seen: Seen, value: &T, debugger: Debugger<T>) {
    if let (Seen::Opaque(_), Some(debug)) = (seen, debugger)
        && let Some(text) = Snippet::without_strings(&Using(value, debug))
    {
        trace.push(Event::Shown(text));
    }
}
