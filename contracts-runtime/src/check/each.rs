//! The loop over the elements, for a check that notes its own failure.

use super::pace::{OneByOne, Pace};
use crate::inspect::{Answer, Flattened, Item, Lens, Path, Sight, View};
use crate::report::description::Site;
use crate::report::{Step, Trace};
use crate::scan::Test;

/// A traced check on each element, less its closure.
pub struct Each<Items, S, Steps> {
    /// The sight of the elements.
    pub items: Items,
    /// The same check, as far as a kernel can make it.
    pub test: S,
    /// See [`Sight::every_row`].
    pub do_parts_pass: bool,
    pub pace: Steps,
    pub site: Site,
    /// The check has no effects, so it can go on past a failure to count them for the report.
    pub may_count: bool,
}

type ItemCheck<'a, I> = dyn FnMut(&mut Trace<'_>, &I) -> bool + 'a;

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    /// [`every`](Self::every), for a check that notes its own failure.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn each<Q: Path<Item<T, P>>, D, S: Test, Steps: Pace>(
        self,
        value: &T,
        Each {
            items,
            test,
            mut do_parts_pass,
            site,
            may_count,
            ..
        }: Each<Sight<Item<T, P>, Q, D>, S, Steps>,
        trace: &mut Trace<'_>,
        mut check: impl FnMut(&mut Trace<'_>, &Item<T, P>) -> bool,
    ) -> bool {
        let Some(target) = P::reach(value) else {
            return true;
        };
        let is_negated = trace.is_negated();
        if const { Q::IS_ROW } {
            if const { S::IS_FOR_ROWS } {
                do_parts_pass = Flattened::<P, Q>::scan_for_rows(value, &test) == Some(true);
            }
            // A check that a scan stands in for has no effects, and so may run again.
            if do_parts_pass
                && self.first_holds(value, &mut |row| check(&mut Trace::muted(is_negated), row))
            {
                return true;
            }
        }
        if const { cfg!(debug_assertions) } {
            return const { S::MAY_SCAN } && self.scan(value, items, test)
                || self.each_slowly(value, trace, site, may_count, &mut check);
        }
        if const { S::MAY_SCAN } && !P::Lens::prefers_a_loop(target) {
            if self.scan(value, items, test) {
                return true;
            }
            // A kernel takes nearly all of these that pass, so what is left needs no fast loop.
            if const { Q::Lens::IS_LANE && !Q::Optional::IS_YES } {
                return self.each_slowly(value, trace, site, may_count, &mut check);
            }
        }
        if !may_count {
            return self.each_with::<Steps>(value, trace, site, may_count, check);
        }
        // The check has no effects, so it can first run with no thought for a report.
        match Steps::first_failure::<_, P::Lens>(
            target,
            #[inline(always)]
            |item| check(&mut Trace::muted(is_negated), item),
        ) {
            Ok(None) => true,
            Ok(Some(_)) if trace.is_muted() => false,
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
        self.each_with::<OneByOne>(value, trace, site, may_count, check)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_with<Steps: Pace>(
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
        match Steps::first_failure::<_, P::Lens>(
            target,
            #[inline(always)]
            |item| check(trace, item),
        ) {
            Ok(None) => return true,
            Ok(Some(index)) => self.within(value, trace, Step::Item(index)),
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
