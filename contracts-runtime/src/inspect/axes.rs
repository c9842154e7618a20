//! Axis lengths as a list, and a list as axis lengths.

use core::cmp::Ordering;
use core::marker::PhantomData;
use core::ops::{Deref, Range};

use super::kinds;
use super::lens::Lens;
use super::path::Path;
use super::sight::Sight;
use super::value::{List, Value, kind};
use crate::number::{Class, Number, SmallVec};

/// The lengths of some axes. To a contract it is a list.
#[derive(Clone)]
pub struct Axes(SmallVec<usize, 8>);

impl Axes {
    /// Lets a report show a shape, which it would otherwise call a list.
    #[inline]
    pub(crate) fn downcast<T: ?Sized>(value: &T) -> Option<&[usize]> {
        if typeid::of::<T>() != typeid::of::<Axes>() {
            return None;
        }
        // SAFETY: `T` is `Axes`, which has no lifetimes for `typeid` to overlook.
        Some(unsafe { &*(value as *const T as *const Axes) })
    }
}

impl Axes {
    /// The lengths of some of an array's axes, which `L` sees.
    #[inline]
    pub(crate) fn of<T: ?Sized, L: Lens<T>>(
        array: &T,
        axes: Range<usize>,
        as_matrix: bool,
    ) -> Axes {
        let mut lengths = SmallVec::default();
        L::all_axes(array, axes, as_matrix, |len| {
            lengths.push(len);
            true
        });
        Axes(lengths)
    }
}

impl FromIterator<usize> for Axes {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(lengths: I) -> Axes {
        Axes(lengths.into_iter().collect())
    }
}

impl Deref for Axes {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl AsRef<[usize]> for Axes {
    #[inline]
    fn as_ref(&self) -> &[usize] {
        self
    }
}

impl<T: AsRef<[usize]> + ?Sized> PartialEq<T> for Axes {
    #[inline]
    fn eq(&self, other: &T) -> bool {
        **self == *other.as_ref()
    }
}

impl<T: AsRef<[usize]> + ?Sized> PartialOrd<T> for Axes {
    #[inline]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        (**self).partial_cmp(other.as_ref())
    }
}

impl Value for Axes {
    type Kind = kind::List;
}

impl List for Axes {
    type Item = usize;

    #[inline]
    fn items(&self) -> impl ExactSizeIterator<Item = &usize> {
        self.iter()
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
