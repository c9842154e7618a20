//! nalgebra's matrices, vectors, views and points, and numbers that are known as `RealField`.

use nalgebra::allocator::Allocator;
use nalgebra::{DefaultAllocator, Dim, DimName, Matrix, OPoint, RawStorage, RealField};

use super::strided::{Strided, walks};
use crate::inspect::lens::scan_as;
use crate::inspect::types::class_of;
use crate::inspect::{Array, Lens, Value, kind, kinds};
use crate::number::{Class, Number, Precision, Scalar};
use crate::scan::Test;

/// nalgebra's own iterator leaves a view whose row stride is 0, so it is never used.
#[inline]
fn strided<T, R: Dim, C: Dim, S: RawStorage<T, R, C>>(
    matrix: &Matrix<T, R, C, S>,
) -> Strided<'_, T> {
    let (rows, columns) = matrix.shape();
    let (down, across) = matrix.strides();
    // SAFETY: by `RawStorage`'s contract the strides locate elements that are borrowed with the matrix.
    unsafe {
        Strided::new(
            matrix.data.ptr(),
            [(rows, down as isize), (columns, across as isize)],
        )
    }
}

impl<T, R: Dim, C: Dim, S: RawStorage<T, R, C>> Value for Matrix<T, R, C, S> {
    type Kind = kind::Array;
}

impl<T, R: Dim, C: Dim, S: RawStorage<T, R, C>> Array for Matrix<T, R, C, S> {
    type Item = T;

    walks!(|matrix| strided(matrix));

    #[inline]
    fn rank(&self) -> usize {
        if self.is_column() { 1 } else { 2 }
    }

    #[inline]
    fn axis_len(&self, axis: usize) -> usize {
        if axis == 0 {
            self.nrows()
        } else {
            self.ncols()
        }
    }

    /// By its type: a `DMatrix` that happens to have one column is still a matrix.
    #[inline]
    fn is_column(&self) -> bool {
        C::try_to_usize() == Some(1)
    }
}

impl<T: nalgebra::Scalar, D: DimName> Value for OPoint<T, D>
where
    DefaultAllocator: Allocator<D>,
{
    type Kind = kind::Array;
}

impl<T: nalgebra::Scalar, D: DimName> Array for OPoint<T, D>
where
    DefaultAllocator: Allocator<D>,
{
    type Item = T;

    walks!(|point| strided(&point.coords));

    #[inline]
    fn rank(&self) -> usize {
        1
    }

    #[inline]
    fn axis_len(&self, _: usize) -> usize {
        self.coords.nrows()
    }

    #[inline]
    fn is_column(&self) -> bool {
        true
    }
}

/// The lens of a `RealField`. A value that is no `f64`, such as a dual number, counts as its real part.
pub struct Real;

impl<T: RealField> Lens<T> for Real {
    parts!(T: kinds::AnyFloat);

    #[inline]
    fn classes() -> Class {
        class_of::<T>().unwrap_or(Class::OtherFloat)
    }

    #[inline]
    fn scalar(value: &T) -> Scalar<'_> {
        let float = nalgebra::convert_ref_unchecked::<T, f64>(value);
        Scalar::Number(Number::Float(
            float,
            Precision::of(<Self as Lens<T>>::classes()),
        ))
    }

    #[inline]
    fn scan_in<C: ?Sized, L: Lens<C>>(container: &C, test: &impl Test) -> Option<bool> {
        scan_as::<f64, C, L>(container, test).or_else(|| scan_as::<f32, C, L>(container, test))
    }
}
