//! The checkers for an array's axes.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::{Deref, Range};

use super::{Class, Lens, Number, Path, Problem, Site, Step, Trace, Variable, View, primitive};
use crate::{List, Value, kind};

/// More axes than this go on the heap.
const INLINE: usize = 8;

/// The lengths of some axes. To a contract it is a list.
#[derive(Clone)]
pub struct Axes {
    count: usize,
    inline: [usize; INLINE],
    spilled: Vec<usize>,
}

impl<T: ?Sized, P: Path<T>> View<'_, T, P> {
    /// The number of axes, as a shape that names `at_least` of them sees it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rank(self, at_least: usize) -> usize {
        self.ask(0, |target| P::Lens::rank(target, at_least))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn axis(self, axis: usize) -> usize {
        self.ask(0, |target| P::Lens::axis_len(target, axis))
    }

    /// Whether this is an array with `rank` axes or, if `or_more`, at least as many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_rank(self, trace: &mut Trace<'_>, site: Site, rank: usize, or_more: bool) -> bool {
        self.is(trace, site, Class::ARRAY)
            && (self.rank(rank) == rank
                || or_more && self.rank(rank) > rank
                || self.fail_with(trace, site, Problem::WrongRank { rank: rank as u16, or_more }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shape(self) -> Axes {
        self.axes(0..self.rank(0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn axes(self, range: Range<usize>) -> Axes {
        let mut axes = Axes { count: range.len(), inline: [0; INLINE], spilled: Vec::new() };
        if axes.count > INLINE {
            axes.spilled = range.map(|axis| self.axis(axis)).collect();
        } else {
            axes.inline.iter_mut().zip(range).for_each(|(slot, axis)| *slot = self.axis(axis));
        }
        axes
    }

    /// An axis that is a variable on its own. As most are, it has this short form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_axis(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        axis: usize,
        variable: &mut Variable<Number>,
        origin: &'static str,
    ) -> bool {
        primitive(&self.axis(axis)).bind(trace, site, variable, origin) || self.within(trace, Step::Axis(axis))
    }

    /// Likewise for a length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_length(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        variable: &mut Variable<Number>,
        origin: &'static str,
    ) -> bool {
        primitive(&self.length()).bind(trace, site, variable, origin) || self.within(trace, Step::Length)
    }

    /// `B...`, with `before` axes before it and `after` axes after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_run(
        self,
        trace: &mut Trace<'_>,
        site: Site,
        (before, after): (usize, usize),
        variable: &mut Variable<Axes>,
        origin: &'static str,
    ) -> bool {
        let range = before..self.rank(before + after) - after;
        match &variable.value {
            Some(bound) => {
                bound.iter().copied().eq(range.map(|axis| self.axis(axis)))
                    || self.fail_with(trace, site, Problem::WrongRun)
            }
            None => {
                variable.set(self.axes(range), origin);
                true
            }
        }
    }
}

impl Axes {
    /// Lets a report show a shape, which it would otherwise call a list.
    pub(crate) fn downcast<T: ?Sized>(value: &T) -> Option<&Axes> {
        // SAFETY: `T` is `Axes`, which has no lifetimes for `typeid` to overlook.
        (typeid::of::<T>() == typeid::of::<Axes>()).then(|| unsafe { &*core::ptr::from_ref(value).cast::<Axes>() })
    }
}

impl Deref for Axes {
    type Target = [usize];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &[usize] {
        self.inline.get(..self.count).unwrap_or(&self.spilled)
    }
}

impl AsRef<[usize]> for Axes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_ref(&self) -> &[usize] {
        self
    }
}

impl<T: AsRef<[usize]> + ?Sized> PartialEq<T> for Axes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eq(&self, other: &T) -> bool {
        **self == *other.as_ref()
    }
}

impl<T: AsRef<[usize]> + ?Sized> PartialOrd<T> for Axes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        (**self).partial_cmp(other.as_ref())
    }
}

impl Value for Axes {
    type Kind = kind::List;
}

impl List for Axes {
    type Item = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&self) -> impl ExactSizeIterator<Item = &usize> {
        self.iter()
    }
}
