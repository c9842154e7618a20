//! How a loop steps through a slice. The macro chooses, since a pace that copies the check costs
//! build time and code, and must not do so at each level of a nested contract.

use core::slice::Iter;

use crate::inspect::{Lens, Unreadable};

pub trait Pace: Copy {
    /// As `items.all(test)`.
    fn all<T>(items: &mut Iter<'_, T>, test: impl FnMut(&T) -> bool) -> bool;

    /// The index of the first element that fails, in the order of [`Lens::visit`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_failure<C: ?Sized, L: Lens<C>>(
        container: &C,
        mut test: impl FnMut(&L::Item) -> bool,
    ) -> Result<Option<usize>, Unreadable> {
        if const { !cfg!(debug_assertions) }
            && let Some(slice) = L::as_slice(container)
        {
            // What is left tells the index, so the loop need not count.
            let mut items = slice.iter();
            let holds = Self::all(&mut items, test);
            return Ok((!holds).then(|| slice.len() - items.len() - 1));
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

/// For a check that binds a variable. The first element does that, so the loop only compares.
#[derive(Clone, Copy)]
pub struct FirstApart;

impl Pace for OneByOne {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<T>(items: &mut Iter<'_, T>, mut test: impl FnMut(&T) -> bool) -> bool {
        for item in items {
            if !test(item) {
                return false;
            }
        }
        true
    }
}

impl Pace for InPairs {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<T>(items: &mut Iter<'_, T>, mut test: impl FnMut(&T) -> bool) -> bool {
        while let [first, second, rest @ ..] = items.as_slice() {
            if !test(first) {
                items.next();
                return false;
            }
            *items = rest.iter();
            if !test(second) {
                return false;
            }
        }
        items.next().is_none_or(test)
    }
}

impl Pace for FirstApart {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all<T>(items: &mut Iter<'_, T>, mut test: impl FnMut(&T) -> bool) -> bool {
        let Some(first) = items.next() else {
            return true;
        };
        test(first) && OneByOne::all(items, test)
    }
}
