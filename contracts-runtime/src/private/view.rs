//! The checkers for one value. Each gives its verdict, and notes the reason if that is `false`.

use core::marker::PhantomData;

use super::{Class, Comparator, Event, Lens, LensOf, Number, Order, Path, Problem, Reason, Scalar, Seen, Site};
use super::{Snippet, Step, Target, Trace, Type, Variable};
use crate::types::Primitive;

/// A value, and the path along which it is seen.
pub struct View<'a, T: ?Sized, P> {
    pub(crate) value: &'a T,
    path: PhantomData<fn(P)>,
}

impl<T: ?Sized, P> Clone for View<'_, T, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, P> Copy for View<'_, T, P> {}

/// Sees a length, an axis or a type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn primitive<T>(value: &T) -> View<'_, T, Primitive> {
    View { value, path: PhantomData }
}

impl<'a, T: ?Sized, P: Path<T>> View<'a, T, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(value: &'a T) -> Self {
        View { value, path: PhantomData }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value(self) -> &'a T {
        self.value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ask<R>(self, if_none: R, question: impl FnOnce(&Target<T, P>) -> R) -> R {
        match P::reach(self.value) {
            Some(target) => question(target),
            None => if_none,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn class(self) -> Class {
        self.ask(Class::NONE, LensOf::<T, P>::class)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scalar(self) -> Scalar<'a> {
        match P::reach(self.value) {
            Some(target) => P::Lens::scalar(target),
            None => Scalar::None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_none(self) -> bool {
        self.class().overlaps(Class::NONE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn length(self) -> usize {
        self.ask(0, LensOf::<T, P>::len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn type_of(self) -> Type {
        self.ask(Type::of::<()>(), LensOf::<T, P>::type_of)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(self, trace: &mut Trace<'_>, site: Site) -> bool {
        self.fail_with(trace, site, Problem::Mismatch)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fail_with(self, trace: &mut Trace<'_>, site: Site, problem: Problem) -> bool {
        trace.record(move |log| log.push(Event::Fault { site, problem, seen: Seen::of(self) }))
    }

    /// Says that the failure just noted was in a part of this value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within(self, trace: &mut Trace<'_>, step: Step) -> bool {
        trace.record(move |log| log.push(Event::Within { step, container: Seen::of(self) }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is(self, trace: &mut Trace<'_>, site: Site, class: Class) -> bool {
        self.class().overlaps(class) || self.fail(trace, site)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn compare(self, trace: &mut Trace<'_>, site: Site, comparator: Comparator, other: Number) -> bool {
        let order = match P::reach(self.value) {
            Some(target) => P::Lens::scalar(target).order(Scalar::Number(other)),
            None => Order::DifferentKinds,
        };
        comparator.admits(order) || self.fail_with(trace, site, order.into())
    }

    /// Ends a comparison with something that may not be a number. Only here do reports show text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stands(self, trace: &mut Trace<'_>, site: Site, comparator: Comparator, order: Order) -> bool {
        comparator.admits(order)
            || trace.record(move |log| {
                log.push(Event::Fault { site, problem: order.into(), seen: Seen::of(self) });
                if !matches!(order, Order::DifferentKinds | Order::Undefined(_))
                    && let Some(Scalar::Text(text)) = P::reach(self.value).map(P::Lens::scalar)
                {
                    log.push(Event::Shown(Snippet::quoting(text)));
                }
            })
    }

    /// An upper-case variable on its own: binds it, or compares with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        variable: &mut Variable<Number>,
        origin: &'static str,
    ) -> bool {
        match variable.value {
            Some(bound) => self.compare(trace, site, Comparator::Eq, bound),
            None => {
                let number = self.ask(Number::Undefined(Reason::NotANumber), |value| P::Lens::scalar(value).number());
                if number.is_integer() {
                    variable.set(number, origin);
                }
                number.is_integer() || self.fail_with(trace, site, Problem::NotAnInteger)
            }
        }
    }
}

/// One link of `0<N<=8`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn relate(trace: &mut Trace<'_>, site: Site, comparator: Comparator, order: Order) -> bool {
    comparator.admits(order)
        || trace.record(move |log| log.push(Event::Fault { site, problem: order.into(), seen: Seen::Nothing }))
}
