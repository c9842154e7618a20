//! What a check that involves Rust code notes when it fails. Each method gives `false`, the verdict.

use core::fmt::{Debug, Display};

use super::compare::Side;
use crate::inspect::{Key, Path, Sight, View, ladder, spare};
use crate::number::{Comparator, Operand, Order, Reason, Scalar};
use crate::report::description::Site;
use crate::report::{Debugger, Event, Problem, Seen, Snippet, Step, Trace, Using};
use crate::scan::Element;

/// A variable or a `$value` that takes part in a comparison, as far as a report shows it.
pub struct NamedSide<'a, T: ?Sized> {
    name: &'static str,
    scalar: Scalar<'a>,
    /// `None` if its `Debug` text cannot help.
    value: Option<&'a T>,
    debugger: Debugger<T>,
}

ladder! {
    /// Asks whether a side's value has `Debug`.
    SideOf<S> {
        SideWithDebug,
        SideWithoutDebug,
    }
}

#[inline]
pub fn side_of<S>(_: &S) -> SideOf<SideWithDebug, S> {
    SideOf::NEW
}

impl<S: Side<Target: Debug>> SideOf<SideWithDebug, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn named<'a>(self, name: &'static str, side: &'a S) -> NamedSide<'a, S::Target> {
        NamedSide {
            name,
            scalar: side.scalar(),
            value: if S::IS_PRIMITIVE { None } else { side.target() },
            debugger: Some(Debug::fmt),
        }
    }
}

impl<S: Side> SideOf<SideWithoutDebug, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn named<'a>(self, name: &'static str, side: &'a S) -> NamedSide<'a, S::Target> {
        NamedSide {
            name,
            scalar: side.scalar(),
            value: None,
            debugger: None,
        }
    }
}

impl<T: ?Sized> NamedSide<'_, T> {
    /// Adds its `Debug` text to the failure just noted, if its contents would not explain that.
    fn show(&self, trace: &mut Trace<'_>, problem: Problem) {
        let scalar = self.scalar;
        let is_unexplained = matches!(scalar, Scalar::Other)
            || Seen::of_scalar(scalar).is_vague()
            || problem == Problem::OwnOperator && !matches!(scalar, Scalar::Text(_));
        if let (true, Some(value)) = (is_unexplained, self.value)
            && let Some(text) = debug_text(trace, value, self.debugger)
        {
            trace.push(Event::Bound {
                name: self.name,
                origin: None,
                seen: Seen::Text(text),
            });
        }
    }
}

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fault(self, value: &T, trace: &mut Trace<'_>, site: Site, problem: Problem) -> bool {
        let spare = spare!();
        let value = P::for_a_report(value, spare);
        trace.record(move |trace| _ = trace.fault(site, problem, &View(self, value)))
    }

    /// Says that the failure just noted was in a part of this value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within(self, value: &T, trace: &mut Trace<'_>, step: Step) -> bool {
        let spare = spare!();
        let value = P::for_a_report(value, spare);
        trace.record(move |trace| _ = trace.within(step, &View(self, value)))
    }

    /// The same for a tuple. A report says nothing of its other fields, so they need not be kept.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within_tuple(self, value: &T, trace: &mut Trace<'_>, index: usize) -> bool {
        let class = Self::class_of(value);
        let len = self.length(value);
        trace.record(move |trace| {
            trace.push(Event::Within {
                step: Step::Item(index),
                container: Seen::Sized(class, len),
            });
        })
    }

    /// The same for a map. `step` is `Step::Key` or `Step::Entry`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within_entry<Q: Path<Key<T, P>>, D>(
        self,
        value: &T,
        trace: &mut Trace<'_>,
        step: fn(Snippet) -> Step,
        key: View<'_, Sight<Key<T, P>, Q, D>>,
        debugger: Debugger<Key<T, P>>,
    ) -> bool {
        trace.record(move |trace| {
            let debugger = debugger.filter(|_| trace.is_sure_to_fail());
            let debug = debugger.map(|debug| Using(key.1, debug));
            let key = Snippet::of_key(
                key.scalar(),
                debug.as_ref().map(|debug| debug as &dyn Display),
            );
            trace.within(step(key), &View(self, value));
        })
    }

    /// A comparison with a variable or a `$value`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mismatch(
        self,
        value: &T,
        trace: &mut Trace<'_>,
        site: Site,
        (comparator, other): (Comparator, NamedSide<'_, impl ?Sized>),
        debugger: Debugger<T>,
    ) -> bool {
        let spare = spare!();
        let value = P::for_a_report(value, spare);
        trace.record(move |trace| {
            let scalar = self.scalar(value);
            let problem = problem(scalar, comparator, other.scalar, other.name);
            trace.fault(site, problem, &View(self, value));
            if let (Scalar::Text(text), Problem::Mismatch | Problem::OwnOperator) =
                (scalar, problem)
            {
                // Only text that was compared with text is shown.
                trace.push(Event::Shown(Snippet::quoting(text)));
            } else if problem == Problem::OwnOperator || Seen::of(&View(self, value)).is_vague() {
                show(trace, value, debugger);
            }
            other.show(trace, problem);
        })
    }
}

impl Trace<'_> {
    /// A relation between two variables or `$values`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unrelated(
        &mut self,
        site: Site,
        left: NamedSide<'_, impl ?Sized>,
        comparator: Comparator,
        right: NamedSide<'_, impl ?Sized>,
    ) -> bool {
        self.record(move |trace| {
            let is_left_unbound =
                left.scalar.order(Scalar::None) == Order::Undefined(Reason::Unbound);
            let name = if is_left_unbound {
                left.name
            } else {
                right.name
            };
            let problem = problem(left.scalar, comparator, right.scalar, name);
            trace.push(Event::Fault {
                site,
                problem,
                seen: Seen::Nothing,
            });
            left.show(trace, problem);
            right.show(trace, problem);
        })
    }
}

/// Why a comparison has failed. `name` is that of the side which may be unbound.
fn problem(
    left: Scalar<'_>,
    comparator: Comparator,
    right: Scalar<'_>,
    name: &'static str,
) -> Problem {
    match (left, right, left.order(right)) {
        (Scalar::Other, Scalar::Other, _) | (Scalar::Exact(_), Scalar::Exact(_), _) => {
            Problem::Mismatch
        }
        (.., Order::Undefined(Reason::Unbound)) => Problem::Unbound(name),
        (.., order) if comparator.admits(order) => Problem::OwnOperator,
        (.., order) => order.into(),
    }
}

/// Adds a value's `Debug` text to the failure just noted.
pub(super) fn show<T: ?Sized>(trace: &mut Trace<'_>, value: &T, debugger: Debugger<T>) {
    if let Some(text) = debug_text(trace, value, debugger) {
        trace.push(Event::Shown(text));
    }
}

/// A call that passes must not run `Debug`, so there is no text while a later branch may pass.
fn debug_text<T: ?Sized>(trace: &Trace<'_>, value: &T, debugger: Debugger<T>) -> Option<Snippet> {
    if !trace.is_sure_to_fail() {
        return None;
    }
    Snippet::without_strings(&Using(value, debugger?))
}
