//! Axis lengths as a list, and a list as axis lengths.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ops::{Deref, Range};

use super::kinds;
use super::lengths::Lengths;
use super::lens::Lens;
use super::path::Path;
use super::sight::Sight;
use super::spare::{Spare, hold};
use super::value::{List, Value, kind};
use crate::number::{Class, Number};

/// The lengths of some axes. To a contract it is a list.
///
/// As an enum it would take more code to drop, which the optimiser would then not inline.
pub struct Axes<'a> {
    /// The lengths in an array that outlives this, in which case `copy` is empty.
    lent: Option<&'a [usize]>,
    copy: Lengths,
}

impl<'a> Axes<'a> {
    /// Lets a report show a shape, which it would otherwise call a list.
    #[inline]
    pub(crate) fn downcast<T: ?Sized>(value: &'a T) -> Option<&'a Axes<'a>> {
        if typeid::of::<T>() != typeid::of::<Axes<'_>>() {
            return None;
        }
        // SAFETY: `T` is `Axes` with a lifetime that outlives `'a`, and `Axes` is covariant in that.
        Some(unsafe { &*core::ptr::from_ref(value).cast::<Axes<'a>>() })
    }

    /// The lengths of some of an array's axes, which `L` sees.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of<T: ?Sized, L: Lens<T>>(
        array: &T,
        axes: Range<usize>,
        as_matrix: bool,
    ) -> Self {
        let copy = Lengths::filled(axes.len(), |lengths| {
            let mut index = 0;
            L::all_axes(array, axes, as_matrix, |len| {
                lengths[index] = len;
                index += 1;
                true
            });
        });
        Axes { lent: None, copy }
    }

    #[inline]
    pub(crate) fn from_slice(axes: &[usize]) -> Self {
        let copy = Lengths::copy_of(axes);
        Axes { lent: None, copy }
    }

    #[inline]
    pub(crate) fn lent(axes: &'a [usize]) -> Self {
        Axes {
            lent: Some(axes),
            copy: Lengths::EMPTY,
        }
    }
}

impl Clone for Axes<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        Axes {
            lent: self.lent,
            copy: self.copy.clone(),
        }
    }
}

impl Deref for Axes<'_> {
    type Target = [usize];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &[usize] {
        self.lent.unwrap_or(&self.copy)
    }
}

impl AsRef<[usize]> for Axes<'_> {
    #[inline]
    fn as_ref(&self) -> &[usize] {
        self
    }
}

impl<T: AsRef<[usize]> + ?Sized> PartialEq<T> for Axes<'_> {
    #[inline]
    fn eq(&self, other: &T) -> bool {
        // `==` on slices would call `memcmp`, which needs them in memory.
        let other = other.as_ref();
        self.len() == other.len() && self.iter().zip(other).all(|(own, other)| own == other)
    }
}

impl<T: AsRef<[usize]> + ?Sized> PartialOrd<T> for Axes<'_> {
    #[inline]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        (**self).partial_cmp(other.as_ref())
    }
}

impl Value for Axes<'_> {
    type Kind = kind::List;
}

impl List for Axes<'_> {
    type Item = usize;

    #[inline]
    fn items(&self) -> impl ExactSizeIterator<Item = &usize> {
        self.iter()
    }

    /// No kernel takes a shape, which is nearly always short.
    #[inline]
    fn __is_short(&self) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __for_a_report<'a>(&'a self, spare: Spare<'a>) -> &'a Self {
        match self.copy.plain_copy() {
            Some(copy) => hold(
                spare.parts,
                Axes {
                    lent: self.lent,
                    copy,
                },
            ),
            None => self,
        }
    }
}

/// Sees a list or a tuple of integers as an array of that shape. `L` is its own lens, and `Q` the
/// path of its elements.
pub struct AsAxes<L, Q>(PhantomData<(L, Q)>);

impl<L, Q> AsAxes<L, Q> {
    #[inline]
    fn size<I: ?Sized>(item: &I) -> Option<usize>
    where
        Q: Path<I>,
    {
        let Number::Int(size) = Sight::<I, Q>::NEW.scalar(item).number() else {
            return None;
        };
        size.try_into().ok()
    }
}

impl<T: ?Sized, L: Lens<T>, Q: Path<L::Item>> Lens<T> for AsAxes<L, Q> {
    parts!(T: kinds::Array);
    const IS_LIST_OF_AXES: bool = true;

    #[inline]
    fn classes() -> Class {
        Class::Array
    }

    #[inline]
    fn class(list: &T) -> Class {
        let is_shape = L::class(list).overlaps(Class::List.or(Class::Tuple))
            && matches!(L::visit(list, |item| Self::size(item).is_some()), Ok(true));
        if is_shape { Class::Array } else { Class::Other }
    }

    #[inline]
    fn rank(list: &T, _: bool) -> usize {
        L::len(list)
    }

    #[inline]
    fn axis_len(list: &T, axis: usize, _: bool) -> usize {
        let mut size = 0;
        Self::all_axes(list, axis..axis + 1, false, |len| {
            size = len;
            true
        });
        size
    }

    /// A list may have no faster way to an element than from its start, so this reads it once.
    #[inline]
    fn all_axes(
        list: &T,
        axes: Range<usize>,
        _: bool,
        mut test: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut next = 0;
        let mut holds = true;
        let _ = L::visit(list, |item| {
            if axes.contains(&next) {
                holds = test(Self::size(item).unwrap_or(0));
            }
            next += 1;
            holds && next < axes.end
        });
        holds
    }

    fn bad_axis(list: &T) -> Option<(usize, Number)> {
        let mut index = 0;
        let mut found = None;
        let _ = L::visit(list, |item| {
            if Self::size(item).is_none() {
                found = Some((index, Sight::<L::Item, Q>::NEW.scalar(item).number()));
            }
            index += 1;
            found.is_none()
        });
        found
    }

    fn item_name(_: &T) -> Option<&'static str> {
        None
    }
}
