//! ndarray's arrays and views, in any layout.

use super::arena::Arena;
use super::draft::{Draft, Layout};
use super::input::{Input, Kind, inputs, lend, many};
use crate::number::Class;

macro_rules! arrays {
    ($ndarray:ident) => {
        const _: () = {
            use $ndarray::{
                ArcArray, Array, ArrayView, ArrayViewMut, Axis, Dimension, IxDyn, ShapeBuilder,
                Slice,
            };

            fn array<'a, T: Input<'a>, D: Dimension>(
                draft: &Draft,
                arena: &'a Arena,
            ) -> Array<T, D> {
                let many = draft.many().expect("the draft of an array");
                let shape = many.shape();
                let last = shape.len().checked_sub(1);
                let first = last.map(|_| 0);
                let along = |axis: Option<usize>, layout| axis.filter(|_| many.layout == layout);
                let reversed = along(last, Layout::Reversed).or(along(first, Layout::RowsReversed));
                let strided = along(last, Layout::Strided).or(along(first, Layout::RowsStrided));
                let cropped = along(last, Layout::Cropped);
                let mut stored = shape.clone();
                if let Some(axis) = strided {
                    stored[axis] *= 2;
                }
                if let Some(axis) = cropped {
                    stored[axis] *= 2;
                }
                let mut array = Array::from_shape_fn(
                    IxDyn(&stored).set_f(many.layout == Layout::Transposed),
                    |mut index| {
                        if let Some(axis) = reversed {
                            index[axis] = shape[axis] - 1 - index[axis];
                        }
                        if let Some(axis) = strided {
                            index[axis] /= 2;
                        }
                        if let Some(axis) = cropped {
                            index[axis] %= shape[axis];
                        }
                        let place = index
                            .slice()
                            .iter()
                            .zip(&shape)
                            .fold(0, |place, (index, len)| place * len + index);
                        T::build(&many.items[place], arena)
                    },
                );
                if let Some(axis) = reversed {
                    array.invert_axis(Axis(axis));
                }
                if let Some(axis) = strided {
                    array.slice_axis_inplace(Axis(axis), Slice::new(0, None, 2));
                }
                if let Some(axis) = cropped {
                    array.slice_axis_inplace(Axis(axis), Slice::from(..shape[axis]));
                }
                array
                    .into_dimensionality()
                    .expect("its kind fixes the rank")
            }

            inputs! {
                [T: Input<'a>, D: Dimension + 'static] Array<T, D>: T, ();
                many::<T>(Class::Array, D::NDIM), |draft, arena| array(draft, arena);
                [T: Input<'a>, D: Dimension + 'static] ArcArray<T, D>: T, ();
                <Array<T, D>>::kind(), |draft, arena| array::<T, D>(draft, arena).into();
                [T: Input<'a>, D: Dimension + 'static] ArrayView<'a, T, D>: T, ();
                <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena).view();
                [T: Input<'a>, D: Dimension + 'static] ArrayViewMut<'a, T, D>: T, ();
                <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena).view_mut();
            }
        };
    };
}

#[cfg(feature = "ndarray")]
arrays!(ndarray);
#[cfg(feature = "ndarray-016")]
arrays!(ndarray_016);

#[cfg(feature = "ndarray")]
const _: () = {
    use ndarray::{Array, ArrayRef, Dimension};

    inputs! {
        [T: Input<'a>, D: Dimension + 'static] &'a ArrayRef<T, D>: T, ();
        <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena);
        [T: Input<'a>, D: Dimension + 'static] &'a mut ArrayRef<T, D>: T, ();
        <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena);
    }
};
