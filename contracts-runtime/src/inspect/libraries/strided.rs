//! A matrix as a pointer and two strides, which is what nalgebra's and faer's come to.

use core::marker::PhantomData;
use core::slice;

pub struct Strided<'a, T> {
    start: *const T,
    /// The length and the stride of the rows' axis and of the columns'.
    axes: [(usize, isize); 2],
    borrow: PhantomData<&'a T>,
}

impl<'a, T> Strided<'a, T> {
    /// # Safety
    ///
    /// Each element that the lengths and strides locate must be initialised, and borrowed for `'a`.
    #[inline]
    pub unsafe fn new(start: *const T, axes: [(usize, isize); 2]) -> Self {
        Strided {
            start,
            axes,
            borrow: PhantomData,
        }
    }

    #[inline]
    pub fn repeats(&self, axis: usize) -> bool {
        self.axes[axis].1 == 0
    }

    /// With only the first position along an axis that repeats.
    #[inline]
    pub fn distinct(self) -> Self {
        Strided {
            axes: self
                .axes
                .map(|(len, stride)| (if stride == 0 { len.min(1) } else { len }, stride)),
            ..self
        }
    }

    /// In row-major order.
    #[inline]
    pub fn items(self) -> impl Iterator<Item = &'a T> {
        let Strided {
            start,
            axes: [(rows, down), (columns, across)],
            ..
        } = self;
        let row = move |row: usize| {
            // SAFETY: both indices are in bounds, so this is one of the elements that `new` was promised.
            (0..columns).map(move |column| unsafe {
                &*start.offset(row as isize * down + column as isize * across)
            })
        };
        (0..if columns == 0 { 0 } else { rows }).flat_map(row)
    }

    #[inline]
    pub fn all_slices(self, mut test: impl FnMut(&[T]) -> bool) -> bool {
        let matrix = self.distinct();
        let is_dense = |(len, stride): (usize, isize)| len == 1 || stride.unsigned_abs() == 1;
        let [(mut len, step), (mut runs, stride)] = match matrix.axes {
            [(0, _), _] | [_, (0, _)] => return true,
            [rows, columns] if is_dense(columns) && (rows.0 == 1 || !is_dense(rows)) => {
                [columns, rows]
            }
            [rows, columns] if is_dense(rows) => [rows, columns],
            _ => {
                return matrix
                    .items()
                    .fold(true, |passes, item| passes & test(slice::from_ref(item)));
            }
        };
        let lowest = if step < 0 { 1 - len as isize } else { 0 };
        if stride == len as isize {
            len *= runs;
            runs = 1;
        }
        (0..runs).all(|run| {
            // SAFETY: the elements of a run are adjacent, and `lowest` leads to the first in memory.
            // Runs were joined only if each starts where the one before it ends.
            test(unsafe {
                slice::from_raw_parts(matrix.start.offset(run as isize * stride + lowest), len)
            })
        })
    }
}

/// The methods of `Array` that walk a matrix, for which `$strided` gives the [`Strided`].
macro_rules! walks {
    (|$matrix:ident| $strided:expr) => {
        #[inline]
        fn items(&self) -> impl Iterator<Item = &Self::Item> {
            let $matrix = self;
            $strided.items()
        }

        #[inline]
        fn all_slices(&self, test: impl FnMut(&[Self::Item]) -> bool) -> bool {
            let $matrix = self;
            $strided.all_slices(test)
        }

        fn __repeats(&self, axis: usize) -> bool {
            let $matrix = self;
            $strided.repeats(if self.__is_row() { 1 } else { axis })
        }

        #[inline]
        fn __distinct_items(&self) -> impl Iterator<Item = &Self::Item> {
            let $matrix = self;
            $strided.distinct().items()
        }
    };
}

pub(super) use walks;
