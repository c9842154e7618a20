//! The arrays that the numpy crate borrows from Python.
//!
//! They are read by their own strides, and not through `as_array`. That takes the data to be aligned
//! and each stride to be a whole number of elements, which is not so for a field of a packed record.
//! It also panics above 32 axes, where NumPy allows 64.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use numpy::ndarray::{Dim, Dimension};
use numpy::{Element, PyArrayMethods, PyReadonlyArray, PyReadwriteArray, PyUntypedArrayMethods};

use crate::inspect::needs::{Fixed, Rank};
use crate::inspect::types::Primitive;
use crate::inspect::{Lens, Unreadable, Value, kind};
use crate::number::{Class, SmallVec};

#[derive(Clone, Copy)]
struct Axis {
    len: usize,
    /// In bytes.
    stride: isize,
}

/// Where an array's elements are. The axes are a copy, since a predicate may call Python, which
/// can reshape the array.
struct Elements<'a, T> {
    first: *const T,
    axes: SmallVec<Axis, 8>,
    borrow: PhantomData<&'a T>,
}

impl<'a, T: Element> Elements<'a, T> {
    fn with_repeats<D: Dimension>(array: &'a PyReadonlyArray<'_, T, D>) -> Self {
        let axes = array.shape().iter().zip(array.strides());
        Elements {
            first: array.data(),
            axes: axes.map(|(&len, &stride)| Axis { len, stride }).collect(),
            borrow: PhantomData,
        }
    }

    /// With only the first position along an axis that is broadcast.
    fn distinct<D: Dimension>(array: &'a PyReadonlyArray<'_, T, D>) -> Self {
        let all = Self::with_repeats(array);
        let once = |&Axis { len, stride }| Axis {
            len: if stride == 0 { len.min(1) } else { len },
            stride,
        };
        Elements {
            axes: all.axes.iter().map(once).collect(),
            ..all
        }
    }

    fn is_empty(&self) -> bool {
        self.axes.iter().any(|axis| axis.len == 0)
    }

    /// In row-major order.
    fn all(&self, mut test: impl FnMut(&T) -> bool) -> bool {
        let mut test_at = |place: *const T| {
            // SAFETY: NumPy's strides lead to an element, which the borrow keeps from changing. The
            // copy is not dropped, and no `Element` minds where it lies.
            test(&ManuallyDrop::new(unsafe { place.read_unaligned() }))
        };
        self.is_empty() || all_places(self.first, &self.axes, &mut test_at)
    }

    /// In any order. It gives `false` at once if the elements are not aligned.
    fn all_slices(&self, mut test: impl FnMut(&[T]) -> bool) -> bool {
        if self.is_empty() {
            return true;
        }
        let mut lowest = self.first;
        let mut axes = SmallVec::<Axis, 8>::default();
        for &Axis { len, stride } in self.axes.iter().filter(|axis| axis.len > 1) {
            if stride < 0 {
                lowest = lowest.wrapping_byte_offset(stride * (len as isize - 1));
            }
            axes.push(Axis {
                len,
                stride: stride.abs(),
            });
        }
        let is_aligned = |axis: &Axis| axis.stride.unsigned_abs().is_multiple_of(align_of::<T>());
        if !lowest.is_aligned() || !axes.iter().all(is_aligned) {
            return false;
        }

        // Each axis that goes on where the run so far ends makes that longer.
        let mut run = 1;
        while let Some(next) = axes
            .iter()
            .position(|axis| axis.stride.unsigned_abs() == run * size_of::<T>())
        {
            run *= axes[next].len;
            axes = axes[..next]
                .iter()
                .chain(&axes[next + 1..])
                .copied()
                .collect();
        }
        all_places(lowest, &axes, &mut |start| {
            // SAFETY: from each place on there are `run` adjacent elements, which are aligned.
            test(unsafe { core::slice::from_raw_parts(start, run) })
        })
    }
}

fn all_places<T>(start: *const T, axes: &[Axis], test: &mut impl FnMut(*const T) -> bool) -> bool {
    let Some((axis, inner)) = axes.split_first() else {
        return test(start);
    };
    let mut places =
        (0..axis.len).map(|index| start.wrapping_byte_offset(axis.stride * index as isize));
    if inner.is_empty() {
        places.all(test)
    } else {
        places.all(|place| all_places(place, inner, test))
    }
}

macro_rules! arrays {
    ($($array:ident)*) => {$(
        impl<T: Element, D: Dimension> Value for $array<'_, T, D> {
            type Kind = Primitive;
        }

        impl<'py, T: Element, D: Dimension> Lens<$array<'py, T, D>> for Primitive {
            parts!($array<'py, T, D>: kind::Array, T);

            #[inline]
            fn classes() -> Class {
                Class::Array
            }

            #[inline]
            fn len(array: &$array<'py, T, D>) -> usize {
                array.len()
            }

            #[inline]
            fn rank(array: &$array<'py, T, D>, _: bool) -> usize {
                array.ndim()
            }

            #[inline]
            fn axis_len(array: &$array<'py, T, D>, axis: usize, _: bool) -> usize {
                array.shape()[axis]
            }

            fn repeats(array: &$array<'py, T, D>, axis: usize) -> bool {
                array.strides()[axis] == 0
            }

            fn visit(array: &$array<'py, T, D>, test: impl FnMut(&T) -> bool) -> Result<bool, Unreadable> {
                Ok(Elements::distinct(array).all(test))
            }

            fn visit_with_repeats(array: &$array<'py, T, D>, test: impl FnMut(&T) -> bool) -> Result<bool, Unreadable> {
                Ok(Elements::with_repeats(array).all(test))
            }

            fn all_slices(array: &$array<'py, T, D>, test: impl FnMut(&[T]) -> bool) -> bool {
                Elements::distinct(array).all_slices(test)
            }
        }

        arrays!(@ranks $array: 0 1 2 3 4 5 6);
    )*};
    (@ranks $array:ident: $($rank:literal)*) => {$(
        impl<T: Element> Fixed for $array<'_, T, Dim<[usize; $rank]>> {
            type Count = Rank<$rank>;
        }
    )*};
}

arrays!(PyReadonlyArray PyReadwriteArray);
