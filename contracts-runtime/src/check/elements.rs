//! The checkers for what a container holds, where a failure notes nothing.

use super::pace::{InPairs, OneByOne, Pace};
use crate::inspect::{
    Answer, Behind, Flattened, Item, Key, Lens, Mapped, Path, Sight, Unknown, Unreadable, With,
};
use crate::number::Class;
use crate::scan::{Decides, Test};

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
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
            return self.every(
                value,
                OneByOne,
                if_unreadable,
                #[inline(always)]
                |item| test.holds(item),
            );
        }
        match P::Lens::scan::<Q::Target, Q::Lens>(target, &test) {
            Some(verdict) => verdict,
            // No kernel takes these, so their loop is the common case, and needs its bounds in line.
            None if const { !cfg!(debug_assertions) && (!Q::Lens::IS_LANE || Q::Optional::IS_YES) } => {
                self.every(
                    value,
                    InPairs,
                    if_unreadable,
                    #[inline(always)]
                    |item| test.holds(item),
                )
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

    /// For a scan: this container, with the parts of its elements in their place.
    #[inline]
    pub fn flattened<Q: Path<Item<T, P>>, D>(
        self,
        _: Sight<Item<T, P>, Q, D>,
    ) -> Sight<T, With<Unknown, Flattened<P, Q>>> {
        Sight::NEW
    }

    /// [`scan`](Self::scan), on the parts of the elements. `R` sees those.
    #[inline]
    pub fn scan_rows<Q: Path<Item<T, P>>, D, I: ?Sized, R: Path<I>, E>(
        self,
        value: &T,
        _rows: Sight<Item<T, P>, Q, D>,
        _parts: Sight<I, R, E>,
        test: impl Test,
    ) -> bool {
        Flattened::<P, Q>::scan::<R::Target, R::Lens>(value, &test) == Some(true)
    }

    /// Whether the first element passes, or there is none.
    #[inline(never)]
    pub(super) fn first_holds(self, value: &T, check: &mut dyn FnMut(&Item<T, P>) -> bool) -> bool {
        let mut holds = false;
        let is_empty = P::reach(value).is_none_or(|target| {
            let visit = Self::visit_slowly(target, &mut |item| {
                holds = check(item);
                false
            });
            matches!(visit, Ok(true))
        });
        is_empty || holds
    }

    /// For what a kernel has left. One loop serves all contracts on the type.
    #[inline(never)]
    pub(super) fn visit_slowly(
        target: &P::Target,
        test: &mut dyn FnMut(&Item<T, P>) -> bool,
    ) -> Result<bool, Unreadable> {
        P::Lens::visit(target, test)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn every(
        self,
        value: &T,
        pace: impl Pace,
        if_unreadable: bool,
        check: impl FnMut(&Item<T, P>) -> bool,
    ) -> bool {
        // Without optimisation, a loop for each contract would only cost build time.
        #[cfg(debug_assertions)]
        let check: &mut dyn FnMut(&Item<T, P>) -> bool = &mut { check };
        self.every_with(value, pace, if_unreadable, check)
    }

    /// The same for rows. If a scan has shown that all their parts pass, what is left to check is the
    /// length, which their type fixes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn every_row(
        self,
        value: &T,
        do_parts_pass: bool,
        pace: impl Pace,
        if_unreadable: bool,
        check: impl FnMut(&Item<T, P>) -> bool,
    ) -> bool {
        #[cfg(debug_assertions)]
        let check: &mut dyn FnMut(&Item<T, P>) -> bool = &mut { check };
        if do_parts_pass {
            self.first_holds(value, &mut { check })
        } else {
            self.every_with(value, pace, if_unreadable, check)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn every_with<Steps: Pace>(
        self,
        value: &T,
        _: Steps,
        if_unreadable: bool,
        check: impl FnMut(&Item<T, P>) -> bool,
    ) -> bool {
        let Some(target) = P::reach(value) else {
            return true;
        };
        Steps::first_failure::<_, P::Lens>(target, check)
            .map_or(if_unreadable, |index| index.is_none())
    }

    #[inline]
    pub fn every_entry(
        self,
        value: &T,
        check: impl FnMut(&Key<T, P>, &Mapped<T, P>) -> bool,
    ) -> bool {
        P::reach(value).is_none_or(|target| P::Lens::all_entries(target, check))
    }
}
