//! faer's matrices, columns and rows, owned or viewed.

use faer::Unbind;
use faer::col::generic::Col;
use faer::mat::AsMatRef;
use faer::mat::generic::Mat;
use faer::row::generic::Row;

use super::strided::{Strided, walks};
use crate::inspect::{Array, Value, kind};

#[inline]
fn shape<M: AsMatRef>(matrix: &M) -> [usize; 2] {
    let view = matrix.as_mat_ref();
    [view.nrows().unbound(), view.ncols().unbound()]
}

#[inline]
fn strided<M: AsMatRef>(matrix: &M) -> Strided<'_, M::T> {
    let view = matrix.as_mat_ref();
    let [rows, columns] = shape(matrix);
    // SAFETY: a `MatRef` promises this of the elements that its strides locate, and it borrows the matrix.
    unsafe {
        Strided::new(
            view.as_ptr(),
            [(rows, view.row_stride()), (columns, view.col_stride())],
        )
    }
}

/// `$first` is the axis of the matrix that is the array's first.
macro_rules! arrays {
    ($($array:ident: rank $rank:literal, from axis $first:literal;)*) => {$(
        impl<Inner> Value for $array<Inner>
        where
            Self: AsMatRef,
        {
            type Kind = kind::Array;
        }

        impl<Inner> Array for $array<Inner>
        where
            Self: AsMatRef,
        {
            type Item = <Self as AsMatRef>::T;

            walks!(|matrix| strided(matrix));

            #[inline]
            fn rank(&self) -> usize {
                $rank
            }

            #[inline]
            fn axis_len(&self, axis: usize) -> usize {
                shape(self)[$first + axis]
            }

            #[inline]
            fn is_column(&self) -> bool {
                ($rank, $first) == (1, 0)
            }

            #[inline]
            fn __is_row(&self) -> bool {
                $first == 1
            }
        }
    )*};
}

arrays! {
    Mat: rank 2, from axis 0;
    Col: rank 1, from axis 0;
    Row: rank 1, from axis 1;
}
