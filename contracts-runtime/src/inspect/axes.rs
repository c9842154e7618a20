//! Axis lengths as a list, and a list as axis lengths.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::{Deref, Range};

use super::kinds;
use super::lens::Lens;
use super::path::Path;
use super::sight::Sight;
use super::spare::{Spare, hold};
use super::value::{List, Value, kind};
use crate::number::{Class, Number};

/// With no more axes than this, a shape needs no allocation.
const FEW: usize = 8;

/// The lengths of some axes. To a contract it is a list.
///
/// No call out of line gets the address of one, so the optimiser can keep a shape of a fixed rank
/// in registers.
pub struct Axes {
    /// The first `count` are in use, unless there are `many`.
    few: [usize; FEW],
    count: usize,
    many: Many,
}

/// The lengths of more than [`FEW`] axes. It is one word, which is dropped out of line. That keeps the
/// code to drop an [`Axes`] short enough to be inlined even where a panic unwinds.
#[allow(clippy::box_collection, reason = "it must be one word")]
struct Many(ManuallyDrop<Option<Box<Vec<usize>>>>);

impl Many {
    const NONE: Many = Many(ManuallyDrop::new(None));

    #[cold]
    fn new(lengths: Vec<usize>) -> Many {
        Many(ManuallyDrop::new(Some(Box::new(lengths))))
    }
}

impl Drop for Many {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn out_of_line<T>(_dropped: T) {}

        if let Some(lengths) = self.0.take() {
            out_of_line(lengths);
        }
    }
}

impl Axes {
    /// Lets a report show a shape, which it would otherwise call a list.
    #[inline]
    pub(crate) fn downcast<T: ?Sized>(value: &T) -> Option<&Axes> {
        if typeid::of::<T>() != typeid::of::<Axes>() {
            return None;
        }
        // SAFETY: `T` is `Axes`, which has no lifetimes for `typeid` to overlook.
        Some(unsafe { &*(value as *const T as *const Axes) })
    }

    /// The lengths of some of an array's axes, which `L` sees.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of<T: ?Sized, L: Lens<T>>(
        array: &T,
        axes: Range<usize>,
        as_matrix: bool,
    ) -> Axes {
        Axes::with_lengths(axes.len(), |lengths| {
            let mut index = 0;
            L::all_axes(array, axes, as_matrix, |len| {
                lengths[index] = len;
                index += 1;
                true
            });
        })
    }

    #[inline]
    pub(crate) fn from_slice(axes: &[usize]) -> Axes {
        Axes::with_lengths(axes.len(), |lengths| lengths.copy_from_slice(axes))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_lengths(count: usize, fill: impl FnOnce(&mut [usize])) -> Axes {
        let mut few = [0; FEW];
        let mut many = Many::NONE;
        if count <= FEW {
            fill(&mut few[..count]);
        } else {
            let mut lengths = alloc::vec![0; count];
            fill(&mut lengths);
            many = Many::new(lengths);
        }
        Axes { few, count, many }
    }
}

impl Clone for Axes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Axes {
        Axes {
            few: self.few,
            count: self.count,
            many: if self.count <= FEW {
                Many::NONE
            } else {
                Many::new(self.to_vec())
            },
        }
    }
}

impl Deref for Axes {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        match self.few.get(..self.count) {
            Some(few) => few,
            None => self.many.0.as_deref().map_or(&[], Vec::as_slice),
        }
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
        // `==` on slices would call `memcmp`, which needs them in memory.
        let other = other.as_ref();
        self.len() == other.len() && self.iter().zip(other).all(|(own, other)| own == other)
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __for_a_report<'a>(&'a self, spare: Spare<'a>) -> &'a Self {
        if self.count > FEW {
            // The copy must own nothing, so it is of no use here.
            return self;
        }
        hold(
            spare.shape,
            Axes {
                many: Many::NONE,
                ..*self
            },
        )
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
