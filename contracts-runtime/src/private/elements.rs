//! The checkers for what a container holds.

use super::scan::{Finite, Sieve};
use super::{Class, Debugger, Event, Fields, FieldsOf, Item, Key, Lens, Mapped, Path, Probe, Problem, Seen, Sight};
use super::{Site, Snippet, Step, Target, Trace, Unreadable, View, rung};

/// Above this many elements, a report does without the number that fail.
const MOST_TO_COUNT: usize = 1 << 25;

type ElementCheck<'a, T, P> = dyn FnMut(&mut Trace<'_>, View<'_, T, P>) -> bool + 'a;

macro_rules! fields_of {
    ($($alias:ident $field:ident)*) => {
        $(pub type $alias<T, P> = <FieldsOf<T, P> as Fields<Target<T, P>>>::$field;)*

        impl<'a, T: ?Sized, P: Path<T>> View<'a, T, P> {
            #[allow(clippy::type_complexity, reason = "one for each field")]
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn fields(self) -> ($(Option<&'a $alias<T, P>>,)*) {
                FieldsOf::<T, P>::of(P::reach(self.value))
            }
        }
    };
}

fields_of! {
    Field0 F0 Field1 F1 Field2 F2 Field3 F3 Field4 F4 Field5 F5
    Field6 F6 Field7 F7 Field8 F8 Field9 F9 Field10 F10 Field11 F11
}

impl<T: ?Sized, P: Path<T>> View<'_, T, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn items(self) -> Probe<Item<T, P>> {
        rung()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keys(self) -> Probe<Key<T, P>> {
        rung()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn values(self) -> Probe<Mapped<T, P>> {
        rung()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_classes<Q: Path<Item<T, P>>>(self) -> Class {
        let by_type = if Q::IS_OPTIONAL { Q::Lens::classes() | Class::NONE } else { Q::Lens::classes() };
        self.ask(None, P::Lens::item_class).unwrap_or(by_type)
    }

    /// Checks the type of the elements, of which there may be none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn dtype<Q: Path<Item<T, P>>>(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        _: Sight<Item<T, P>, Q>,
        class: Class,
    ) -> bool {
        self.item_classes::<Q>().overlaps(class) || self.fail_with(trace, site, Problem::WrongElements)
    }

    /// Whether their type alone shows that all elements are of this class.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn holds_only<Q: Path<Item<T, P>>>(self, _: Sight<Item<T, P>, Q>, class: Class) -> bool {
        self.item_classes::<Q>().is_within(class)
    }

    /// Whether a fast scan shows that all elements pass. `false` only means that [`each`](Self::each) must decide.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sift<Q: Path<Item<T, P>>>(self, _: Sight<Item<T, P>, Q>, sieve: impl Sieve) -> bool {
        match P::reach(self.value) {
            Some(target) => P::Lens::sift::<Q::Target, Q::Lens>(target, &sieve),
            None => false,
        }
    }

    /// If `may_count`, `check` has no effects, and goes on past a failure for the sake of the report.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn each<Q: Path<Item<T, P>>>(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        _: Sight<Item<T, P>, Q>,
        may_count: bool,
        mut check: impl FnMut(&mut Trace<'_>, View<'_, Item<T, P>, Q>) -> bool,
    ) -> bool {
        // In the dev profile, all contracts on a type share one loop, which builds much faster.
        if cfg!(debug_assertions) {
            self.each_with(trace, site, may_count, &mut check as &mut ElementCheck<'_, Item<T, P>, Q>)
        } else {
            self.each_with(trace, site, may_count, check)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_with<Q: Path<Item<T, P>>>(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        may_count: bool,
        mut check: impl FnMut(&mut Trace<'_>, View<'_, Item<T, P>, Q>) -> bool,
    ) -> bool {
        let Some(target) = P::reach(self.value) else { return true };
        let (mut passed, mut holds) = (0, true);
        let read = P::Lens::visit(target, |item| {
            holds = check(trace, View::new(item));
            passed += usize::from(holds);
            holds
        });
        if let Err(error) = read {
            return self.unreadable(trace, site, &error);
        }
        if !holds {
            self.within(trace, Step::Item(passed));
            if may_count && trace.is_final() {
                Self::count_failures(target, trace, &mut check);
            }
        }
        holds
    }

    #[cold]
    fn count_failures<Q: Path<Item<T, P>>>(
        target: &P::Target,
        trace: &mut Trace<'_>,
        check: &mut ElementCheck<'_, Item<T, P>, Q>,
    ) {
        let (mut failing, total) = (0, P::Lens::len(target));
        let count = |item: &_| {
            failing += usize::from(!trace.silently(|trace| check(trace, View::new(item))));
            true
        };
        if (2..=MOST_TO_COUNT).contains(&total) && P::Lens::visit(target, count).is_ok() {
            trace.record(|log| log.push(Event::Tally { failing, total }));
        }
    }

    #[cold]
    fn unreadable(self, trace: &mut Trace<'_>, site: Site, error: &Unreadable) -> bool {
        trace.is_in_doubt = true;
        trace.record(|log| {
            log.push(Event::Fault { site, problem: Problem::Unreadable, seen: Seen::of(self) });
            Snippet::for_each_of(&error.0, &mut |part| log.push(Event::Note(part)));
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn entries<K: Path<Key<T, P>>, V: Path<Mapped<T, P>>>(
        self,
        trace: &mut Trace<'_>,
        _: Sight<Key<T, P>, K>,
        _: Sight<Mapped<T, P>, V>,
        debugger: Debugger<Key<T, P>>,
        mut check: impl FnMut(&mut Trace<'_>, View<'_, Key<T, P>, K>, View<'_, Mapped<T, P>, V>, &mut bool) -> bool,
    ) -> bool {
        let Some(target) = P::reach(self.value) else { return true };
        P::Lens::all_entries(target, |key, value| {
            let (key, mut key_holds) = (View::new(key), false);
            check(trace, key, View::new(value), &mut key_holds)
                || trace.record(move |log| {
                    let step = if key_holds { Step::Entry(Snippet::of_key(key, debugger)) } else { Step::Key };
                    log.push(Event::Within { step, container: Seen::of(self) });
                })
        })
    }

    /// A number, or an array of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finite<Q: Path<Item<T, P>>>(self, trace: &mut Trace<'_>, site: Site, items: Sight<Item<T, P>, Q>) -> bool {
        if !self.class().overlaps(Class::ARRAY) {
            return self.finite_number(trace, site);
        }
        self.dtype(trace, site, items, Class::NUMBER | Class::COMPLEX)
            && (self.sift(items, Finite)
                || self.each(trace, site, items, true, |trace, item| item.finite_number(trace, site)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finite_number(self, trace: &mut Trace<'_>, site: Site) -> bool {
        self.ask(false, P::Lens::is_finite) || self.fail(trace, site)
    }
}
