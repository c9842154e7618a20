//! ndarray 0.17 and 0.16, which differ here only in that 0.17 has `ArrayRef`.

use core::slice;

use crate::__private::{Fixed, Rank};
use crate::{Array, Value, kind};

macro_rules! array {
    ($ndarray:ident, [$($generics:tt)*] $array:ident<$storage:ident>, $item:ty) => {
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

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn all_slices(&self, mut test: impl FnMut(&[$item]) -> bool) -> bool {
                use $ndarray::{ArrayView, Axis, Dimension};

                #[inline(never)]
                fn in_any_layout<A, D: Dimension>(
                    mut view: ArrayView<'_, A, D>,
                    mut test: impl FnMut(&[A]) -> bool,
                ) -> bool {
                    for axis in (0..view.ndim()).map(Axis) {
                        let is_broadcast = view.stride_of(axis) == 0 && view.len_of(axis) > 1;
                        if is_broadcast {
                            view.collapse_axis(axis, 0);
                        }
                    }
                    if let Some(items) = view.as_slice_memory_order() {
                        return test(items);
                    }
                    let long_axes = (0..view.ndim()).map(Axis).filter(|&axis| view.len_of(axis) > 1);
                    let Some(densest) = long_axes.min_by_key(|&axis| view.stride_of(axis).unsigned_abs()) else {
                        return view.is_empty();
                    };
                    view.lanes(densest).into_iter().all(|lane| match lane.as_slice_memory_order() {
                        Some(items) => test(items),
                        None => lane.iter().fold(true, |passes, item| passes & test(slice::from_ref(item))),
                    })
                }

                match self.as_slice() {
                    Some(items) => test(items),
                    None => in_any_layout(self.view(), test),
                }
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

#[cfg(feature = "ndarray")]
array!(ndarray, [S: ndarray::Data] ArrayBase<S>, S::Elem);
#[cfg(feature = "ndarray")]
array!(ndarray, [A] ArrayRef<A>, A);
#[cfg(feature = "ndarray-016")]
array!(ndarray_016, [S: ndarray_016::Data] ArrayBase<S>, S::Elem);
