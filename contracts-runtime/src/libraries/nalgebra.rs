//! nalgebra's matrices, vectors and views.

use core::slice;

use nalgebra::{Dim, Matrix, RawStorage};

use crate::{Array, Value, kind};

impl<T, R: Dim, C: Dim, S: RawStorage<T, R, C>> Value for Matrix<T, R, C, S> {
    type Kind = kind::Array;
}

impl<T, R: Dim, C: Dim, S: RawStorage<T, R, C>> Array for Matrix<T, R, C, S> {
    type Item = T;

    #[inline]
    fn rank(&self) -> usize {
        if self.is_column() { 1 } else { 2 }
    }

    #[inline]
    fn axis_len(&self, axis: usize) -> usize {
        if axis == 0 { self.nrows() } else { self.ncols() }
    }

    /// nalgebra's own iterator goes down the columns.
    #[inline]
    fn items(&self) -> impl Iterator<Item = &T> {
        (0..self.nrows()).flat_map(move |row| (0..self.ncols()).map(move |column| &self[(row, column)]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all_slices(&self, mut test: impl FnMut(&[T]) -> bool) -> bool {
        let ((rows, columns), (row_stride, column_stride)) = (self.shape(), self.strides());
        if self.is_empty() {
            return true;
        }
        if row_stride != 1 {
            return self.iter().fold(true, |passes, item| passes & test(slice::from_ref(item)));
        }
        let (runs, len) = if column_stride == rows { (1, rows * columns) } else { (columns, rows) };
        (0..runs).all(|column| {
            // SAFETY: by `RawStorage`'s contract the strides locate elements that are initialised
            // and borrowed with `self`. They show that `len` of them follow the top of this column.
            test(unsafe { slice::from_raw_parts(self.data.get_address_unchecked(0, column), len) })
        })
    }

    /// By its type: a `DMatrix` that happens to have one column is still a matrix.
    #[inline]
    fn is_column(&self) -> bool {
        C::try_to_usize() == Some(1)
    }
}
