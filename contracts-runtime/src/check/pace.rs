//! How a loop steps through a slice. The macro chooses, since a pace that copies the check costs
//! build time and code, and must not do so at each level of a nested contract.

use crate::inspect::{Lens, Unreadable};

pub trait Pace: Copy {
    /// The index of the first element that fails. None after it is tested.
    fn first_failure_in<T>(items: &[T], test: impl FnMut(&T) -> bool) -> Option<usize>;

    /// The same for any container, in the order of [`Lens::visit`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_failure<C: ?Sized, L: Lens<C>>(
        container: &C,
        mut test: impl FnMut(&L::Item) -> bool,
    ) -> Result<Option<usize>, Unreadable> {
        if const { !cfg!(debug_assertions) }
            && let Some(slice) = L::as_slice(container)
        {
            return Ok(Self::first_failure_in(slice, test));
        }
        let mut visited = 0;
        let holds = L::visit(
            container,
            #[inline(always)]
            |item| {
                visited += 1;
                test(item)
            },
        )?;
        Ok((!holds).then(|| visited - 1))
    }
}

#[derive(Clone, Copy)]
pub struct OneByOne;

/// For a short check. A loop of one or two cycles takes half as long again if it happens to cross a
/// cache line, which with two elements in each turn hardly matters.
#[derive(Clone, Copy)]
pub struct InPairs;

/// For a check that binds a variable. The first element does that, so the loop over the rest only compares.
#[derive(Clone, Copy)]
pub struct FirstApart<Rest>(pub Rest);

impl Pace for OneByOne {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_failure_in<T>(items: &[T], mut test: impl FnMut(&T) -> bool) -> Option<usize> {
        for (index, item) in items.iter().enumerate() {
            if !test(item) {
                return Some(index);
            }
        }
        None
    }
}

impl Pace for InPairs {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_failure_in<T>(items: &[T], mut test: impl FnMut(&T) -> bool) -> Option<usize> {
        // What is left tells the index, so the loop need not count.
        let mut left = items;
        while let [first, second, rest @ ..] = left {
            if !test(first) {
                return Some(items.len() - left.len());
            }
            if !test(second) {
                return Some(items.len() - left.len() + 1);
            }
            left = rest;
        }
        if test(left.first()?) {
            None
        } else {
            Some(items.len() - 1)
        }
    }
}

impl<Rest: Pace> Pace for FirstApart<Rest> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_failure_in<T>(items: &[T], mut test: impl FnMut(&T) -> bool) -> Option<usize> {
        let (first, rest) = items.split_first()?;
        if !test(first) {
            return Some(0);
        }
        Some(Rest::first_failure_in(rest, test)? + 1)
    }
}
