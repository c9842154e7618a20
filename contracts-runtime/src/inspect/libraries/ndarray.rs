//! ndarray 0.17 and 0.16, which differ here only in that 0.17 has `ArrayRef`.

use crate::inspect::needs::{Fixed, Rank};
use crate::inspect::{Array, Value, kind};

macro_rules! array {
    ($ndarray:ident $layouts:ident, [$($generics:tt)*] $array:ident<$storage:ident>, $item:ty) => {
        impl<$($generics)*, D: $ndarray::Dimension> Value for $ndarray::$array<$storage, D> {
            type Kind = kind::Array;
        }

        impl<$($generics)*, D: $ndarray::Dimension> Array for $ndarray::$array<$storage, D> {
            type Item = $item;

            #[inline]
            fn rank(&self) -> usize {
                self.ndim()
            }

            #[inline]
            fn axis_len(&self, axis: usize) -> usize {
                self.shape()[axis]
            }

            #[inline]
            fn items(&self) -> impl Iterator<Item = &$item> {
                self.iter()
            }

            #[inline]
            fn all_slices(&self, mut test: impl FnMut(&[$item]) -> bool) -> bool {
                match self.as_slice() {
                    Some(items) => test(items),
                    None => $layouts::all_slices(self.view(), &mut test),
                }
            }

            #[inline]
            fn __shape(&self) -> Option<&[usize]> {
                Some(self.shape())
            }

            #[inline]
            fn __as_slice(&self) -> Option<&[$item]> {
                self.as_slice()
            }

            fn __repeats(&self, axis: usize) -> bool {
                self.strides()[axis] == 0
            }

            #[inline]
            fn __distinct_items(&self) -> impl Iterator<Item = &$item> {
                $layouts::distinct(self.view()).into_iter()
            }
        }

        array!(@ranks $ndarray, [$($generics)*] $array<$storage>: 0 1 2 3 4 5 6);
    };
    (@ranks $ndarray:ident, $generics:tt $array:ident<$storage:ident>: $($rank:literal)*) => {
        $(array!(@rank $ndarray, $generics $array<$storage>: $rank);)*
    };
    (@rank $ndarray:ident, [$($generics:tt)*] $array:ident<$storage:ident>: $rank:literal) => {
        impl<$($generics)*> Fixed for $ndarray::$array<$storage, $ndarray::Dim<[usize; $rank]>> {
            type Count = Rank<$rank>;
        }
    };
}

/// What all kinds of array share, so that it is compiled once for each element type and rank.
macro_rules! layouts {
    ($layouts:ident, $ndarray:ident) => {
        mod $layouts {
            use $ndarray::{ArrayView, Axis, Dimension};

            #[inline]
            pub fn distinct<A, D: Dimension>(mut view: ArrayView<'_, A, D>) -> ArrayView<'_, A, D> {
                for axis in (0..view.ndim()).map(Axis) {
                    if view.stride_of(axis) == 0 && view.len_of(axis) > 1 {
                        view.collapse_axis(axis, 0);
                    }
                }
                view
            }

            #[inline(never)]
            pub fn all_slices<A, D: Dimension>(
                view: ArrayView<'_, A, D>,
                test: &mut impl FnMut(&[A]) -> bool,
            ) -> bool {
                let view = distinct(view);
                if let Some(items) = view.as_slice_memory_order() {
                    return test(items);
                }
                let long_axes = (0..view.ndim())
                    .map(Axis)
                    .filter(|&axis| view.len_of(axis) > 1);
                let Some(densest) =
                    long_axes.min_by_key(|&axis| view.stride_of(axis).unsigned_abs())
                else {
                    return view.is_empty();
                };
                view.lanes(densest)
                    .into_iter()
                    .all(|lane| match lane.as_slice_memory_order() {
                        Some(items) => test(items),
                        None => lane.iter().fold(true, |passes, item| {
                            passes & test(core::slice::from_ref(item))
                        }),
                    })
            }
        }
    };
}

#[cfg(feature = "ndarray")]
layouts!(layouts, ndarray);
#[cfg(feature = "ndarray-016")]
layouts!(layouts_016, ndarray_016);
#[cfg(feature = "ndarray")]
array!(ndarray layouts, [S: ndarray::Data] ArrayBase<S>, S::Elem);
#[cfg(feature = "ndarray")]
array!(ndarray layouts, [A] ArrayRef<A>, A);
#[cfg(feature = "ndarray-016")]
array!(ndarray_016 layouts_016, [S: ndarray_016::Data] ArrayBase<S>, S::Elem);
