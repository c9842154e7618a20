//! The checkers for one value and for what a container holds.

use crate::inspect::{
    Answer, Behind, Item, Key, Lens, Mapped, Path, Sight, Size, Unknown, Unreadable, View, With,
};
use crate::number::{Class, out_of_line};
use crate::report::description::Site;
use crate::report::{Step, Trace};
use crate::scan::{Decides, Interval, Lane, Range, Test};

/// `finite`, on a value that may be an array.
#[derive(Clone, Copy)]
pub struct Finite<Items> {
    /// The sight of its elements.
    pub items: Items,
    /// The verdict if they cannot be read.
    pub if_unreadable: bool,
}

/// `finite`, on one number.
#[derive(Clone, Copy)]
pub struct FiniteNumber;

macro_rules! finite_tests {
    ($([$($generics:tt)*] $test:ty;)*) => {$(
        impl<$($generics)*> Range for $test {
            #[inline]
            fn interval<P: Lane>(&self) -> Option<Interval<P>> {
                P::FINITE
            }
        }

        impl<$($generics)*> Test for $test {
            type ForLanes<P: Lane> = Interval<P>;
            const IS_FINITE: bool = true;

            #[inline]
            fn for_lanes<P: Lane>(&self) -> Option<Interval<P>> {
                P::FINITE
            }
        }
    )*};
}

finite_tests! {
    [Items] Finite<Items>;
    [] FiniteNumber;
}

impl<T: ?Sized, P: Path<T>, C> Decides<Sight<T, P, C>> for FiniteNumber {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &T) -> bool {
        P::reach(value).is_some_and(P::Lens::is_finite)
    }
}

impl<T: ?Sized, P: Path<T>, C, Q: Path<Item<T, P>>, D> Decides<Sight<T, P, C>>
    for Finite<Sight<Item<T, P>, Q, D>>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, value: &T) -> bool {
        let sight = Sight::<T, P, C>::NEW;
        if const { P::Lens::IS_LANE } || !sight.is(value, Class::Array) {
            return sight.is(value, FiniteNumber);
        }
        sight.may_hold(value, self.items, Class::Number.or(Class::Complex))
            && sight.all(value, self.items, FiniteNumber, self.if_unreadable)
    }
}

/// A traced check on each element, less its closure.
pub struct Each<Items, S> {
    /// The sight of the elements.
    pub items: Items,
    /// The same check, as far as a kernel can make it.
    pub test: S,
    pub site: Site,
    /// The check has no effects, so it can go on past a failure to count them for the report.
    pub may_count: bool,
}

type ItemCheck<'a, I> = dyn FnMut(&mut Trace<'_>, &I) -> bool + 'a;

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is(self, value: &T, test: impl Decides<Self>) -> bool {
        test.holds(value)
    }

    /// Tests the length. If `test` holds for two lengths, it must hold for all between them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_length(self, value: &T, test: impl Decides<Size>) -> bool {
        let test = |len: usize| test.holds(&len);
        if let Some((least, most)) = P::reach(value).and_then(P::Lens::len_bounds) {
            // The first of these needs no division, and serves the common `>0`.
            if test(most) && (test(most.min(1)) || test(least)) {
                return true;
            }
            return least < most && test(out_of_line(move || self.length(value)));
        }
        test(self.length(value))
    }

    /// For Rust code on the elements, which may keep state, and so must see each position of a
    /// broadcast array.
    #[inline]
    pub fn with_repeats(self) -> Sight<T, With<Unknown, Behind<P, true>, P::Optional>> {
        Sight::NEW
    }

    /// Checks the type of the elements, of which there may be none.
    #[inline]
    pub fn may_hold<Q: Path<Item<T, P>>, D>(
        self,
        value: &T,
        _: Sight<Item<T, P>, Q, D>,
        class: Class,
    ) -> bool {
        self.item_classes::<Q>(value).overlaps(class)
    }

    /// Whether their type alone shows that all elements are of this class.
    #[inline]
    pub fn holds_only<Q: Path<Item<T, P>>, D>(
        self,
        value: &T,
        _: Sight<Item<T, P>, Q, D>,
        class: Class,
    ) -> bool {
        self.item_classes::<Q>(value).is_within(class)
    }

    /// Whether all elements pass.
    #[inline]
    pub fn all<Q: Path<Item<T, P>>, D>(
        self,
        value: &T,
        items: Sight<Item<T, P>, Q, D>,
        test: impl Decides<Sight<Item<T, P>, Q, D>>,
        if_unreadable: bool,
    ) -> bool {
        let Some(target) = P::reach(value) else {
            return true;
        };
        if const { !cfg!(debug_assertions) && Q::Lens::IS_LANE && !Q::Optional::IS_YES }
            && P::Lens::prefers_a_loop(target)
        {
            return P::Lens::visit(target, |item| test.holds(item)).unwrap_or(if_unreadable);
        }
        match P::Lens::scan::<Q::Target, Q::Lens>(target, &test) {
            Some(verdict) => verdict,
            // No kernel takes these, so their loop is the common case, and needs its bounds in line.
            None if const { !cfg!(debug_assertions) && (!Q::Lens::IS_LANE || Q::Optional::IS_YES) } => {
                P::Lens::visit(target, |item| test.holds(item)).unwrap_or(if_unreadable)
            }
            None => Self::all_in_turn(target, items, test, if_unreadable),
        }
    }

    /// It is out of line, since all contracts of one shape share it.
    #[inline(never)]
    fn all_in_turn<Q: Path<Item<T, P>>, D>(
        target: &P::Target,
        _: Sight<Item<T, P>, Q, D>,
        test: impl Decides<Sight<Item<T, P>, Q, D>>,
        if_unreadable: bool,
    ) -> bool {
        let mut holds = |item: &_| test.holds(item);
        let verdict = if const { Q::Lens::IS_LANE } {
            Self::visit_slowly(target, &mut holds)
        } else {
            P::Lens::visit(target, holds)
        };
        verdict.unwrap_or(if_unreadable)
    }

    /// Whether a kernel shows that all elements pass.
    #[inline]
    pub fn scan<Q: Path<Item<T, P>>, D>(
        self,
        value: &T,
        _: Sight<Item<T, P>, Q, D>,
        test: impl Test,
    ) -> bool {
        P::reach(value).and_then(|target| P::Lens::scan::<Q::Target, Q::Lens>(target, &test))
            == Some(true)
    }

    /// The same, where the elements are arrays of a few primitives. `Q` sees those. The contract
    /// may ask the arrays to have a length.
    #[inline]
    pub fn scan_rows<I: ?Sized, Q: Path<I>, D>(
        self,
        value: &T,
        _: Sight<I, Q, D>,
        len: Option<usize>,
        test: impl Test,
    ) -> bool {
        P::reach(value).and_then(|target| Q::Lens::scan_rows_in::<_, P::Lens>(target, len, &test))
            == Some(true)
    }

    /// For what a kernel has left. One loop serves all contracts on the type.
    #[inline(never)]
    fn visit_slowly(
        target: &P::Target,
        test: &mut dyn FnMut(&Item<T, P>) -> bool,
    ) -> Result<bool, Unreadable> {
        P::Lens::visit(target, test)
    }

    /// Without optimisation, a loop for each contract would only cost build time.
    #[inline]
    pub fn every(
        self,
        value: &T,
        if_unreadable: bool,
        mut check: impl FnMut(&Item<T, P>) -> bool,
    ) -> bool {
        if const { cfg!(debug_assertions) } {
            self.every_with(
                value,
                if_unreadable,
                &mut check as &mut dyn FnMut(&Item<T, P>) -> bool,
            )
        } else {
            self.every_with(value, if_unreadable, check)
        }
    }

    #[inline]
    fn every_with(
        self,
        value: &T,
        if_unreadable: bool,
        check: impl FnMut(&Item<T, P>) -> bool,
    ) -> bool {
        let Some(target) = P::reach(value) else {
            return true;
        };
        P::Lens::visit(target, check).unwrap_or(if_unreadable)
    }

    #[inline]
    pub fn every_entry(
        self,
        value: &T,
        check: impl FnMut(&Key<T, P>, &Mapped<T, P>) -> bool,
    ) -> bool {
        P::reach(value).is_none_or(|target| P::Lens::all_entries(target, check))
    }

    /// [`every`](Self::every), for a check that notes its own failure.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn each<Q: Path<Item<T, P>>, D, S: Test>(
        self,
        value: &T,
        Each {
            items,
            test,
            site,
            may_count,
        }: Each<Sight<Item<T, P>, Q, D>, S>,
        trace: &mut Trace<'_>,
        mut check: impl FnMut(&mut Trace<'_>, &Item<T, P>) -> bool,
    ) -> bool {
        if const { S::MAY_SCAN } && self.scan(value, items, test) {
            return true;
        }
        if const { S::MAY_SCAN && Q::Lens::IS_LANE && !Q::Optional::IS_YES || cfg!(debug_assertions) }
        {
            return self.each_slowly(value, trace, site, may_count, &mut check);
        }
        if !may_count {
            return self.each_with(value, trace, site, may_count, check);
        }
        // The check has no effects, so it can first run with no thought for a report.
        let is_negated = trace.is_negated();
        let Some(target) = P::reach(value) else {
            return true;
        };
        match P::Lens::visit(target, |item| check(&mut Trace::muted(is_negated), item)) {
            Ok(holds) if holds || trace.is_muted() => holds,
            _ => self.each_slowly(value, trace, site, may_count, &mut check),
        }
    }

    #[inline(never)]
    fn each_slowly(
        self,
        value: &T,
        trace: &mut Trace<'_>,
        site: Site,
        may_count: bool,
        check: &mut ItemCheck<'_, Item<T, P>>,
    ) -> bool {
        self.each_with(value, trace, site, may_count, check)
    }

    #[inline]
    fn each_with(
        self,
        value: &T,
        trace: &mut Trace<'_>,
        site: Site,
        may_count: bool,
        mut check: impl FnMut(&mut Trace<'_>, &Item<T, P>) -> bool,
    ) -> bool {
        let Some(target) = P::reach(value) else {
            return true;
        };
        let mut visited = 0;
        let verdict = P::Lens::visit(target, |item| {
            visited += 1;
            check(trace, item)
        });
        match verdict {
            Ok(true) => return true,
            Ok(false) => self.within(value, trace, Step::Item(visited - 1)),
            Err(error) => return trace.unreadable(site, &View(self, value), &error),
        };
        if may_count && !trace.is_muted() {
            self.count_failures(value, target, trace, &mut check);
        }
        false
    }

    #[cold]
    fn count_failures(
        self,
        value: &T,
        target: &P::Target,
        trace: &mut Trace<'_>,
        check: &mut ItemCheck<'_, Item<T, P>>,
    ) {
        trace.tally(&View(self, value), &mut |count| {
            let _ = Self::visit_slowly(target, &mut |item| {
                count(check(&mut Trace::muted(false), item));
                true
            });
        });
    }
}
