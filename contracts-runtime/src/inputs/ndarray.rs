//! ndarray's arrays and views, in any layout.

use alloc::vec::Vec;
use core::fmt::Debug;

use super::arena::Arena;
use super::builder::from_strategies;
use super::draft::{Draft, Layout, Many};
use super::input::{Input, Kind, inputs, lend, many};
use super::parts::part_types;
use crate::number::Class;

/// How an array lies in memory. Each `Option` is the axis that is changed in that way, if one is.
struct Storage {
    shape: Vec<usize>,
    /// For each place in memory, the index of its item.
    order: Vec<usize>,
    reversed: Option<usize>,
    /// Each item is stored twice, side by side.
    strided: Option<usize>,
    /// Each row is stored twice.
    cropped: Option<usize>,
}

impl Storage {
    fn of(many: &Many) -> Storage {
        let shape = many.shape();
        let last = shape.len().checked_sub(1);
        let first = last.map(|_| 0);
        let along = |axis: Option<usize>, layout| axis.filter(|_| many.layout == layout);
        let reversed = along(last, Layout::Reversed).or(along(first, Layout::RowsReversed));
        let strided = along(last, Layout::Strided).or(along(first, Layout::RowsStrided));
        let cropped = along(last, Layout::Cropped);

        // What each position along each stored axis adds to the index of the item.
        let mut offsets: Vec<Vec<usize>> = Vec::new();
        for (axis, &len) in shape.iter().enumerate() {
            let stride: usize = shape[axis + 1..].iter().product();
            let plain = (0..len).map(|position| position * stride);
            offsets.push(match Some(axis) {
                axis if axis == reversed => plain.rev().collect(),
                axis if axis == strided => plain.flat_map(|offset| [offset; 2]).collect(),
                axis if axis == cropped => plain.clone().chain(plain).collect(),
                _ => plain.collect(),
            });
        }
        let shape = offsets.iter().map(Vec::len).collect();
        if many.layout == Layout::Transposed {
            offsets.reverse();
        }
        let mut order = Vec::from([0]);
        for along_axis in &offsets {
            for start in core::mem::take(&mut order) {
                for offset in along_axis {
                    order.push(start + offset);
                }
            }
        }
        Storage {
            shape,
            order,
            reversed,
            strided,
            cropped,
        }
    }
}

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
                let Storage { shape: stored, order, reversed, strided, cropped } = Storage::of(many);
                let items = order.into_iter().map(|place| T::build(&many.items[place], arena));
                let stored = IxDyn(&stored).set_f(many.layout == Layout::Transposed);
                let mut array = Array::from_shape_vec(stored, items.collect()).expect("there is an item for each place");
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
                [T: Input<'a>, D: Dimension + 'static] Array<T, D>:
                many::<T>(Class::Array, D::NDIM), |draft, arena| array(draft, arena);
                [T: Input<'a>, D: Dimension + 'static] ArcArray<T, D>:
                <Array<T, D>>::kind(), |draft, arena| array::<T, D>(draft, arena).into();
                [T: Input<'a>, D: Dimension + 'static] ArrayView<'a, T, D>:
                <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena).view();
                [T: Input<'a>, D: Dimension + 'static] ArrayViewMut<'a, T, D>:
                <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena).view_mut();
            }

            part_types!([S: $ndarray::RawData, D] $ndarray::ArrayBase<S, D>: S::Elem, (););

            from_strategies! {
                Wrapped [T: Debug + 'static, D: Dimension + 'static] Array<T, D> => ArrayView<'a, T, D>:
                |array, arena| arena.own(array).view();
                Wrapped [T: Debug + 'static, D: Dimension + 'static] Array<T, D> => ArrayViewMut<'a, T, D>:
                |array, arena| arena.own(array).view_mut();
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

    part_types!([T, D] ArrayRef<T, D>: T, (););

    inputs! {
        [T: Input<'a>, D: Dimension + 'static] &'a ArrayRef<T, D>:
        <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena);
        [T: Input<'a>, D: Dimension + 'static] &'a mut ArrayRef<T, D>:
        <Array<T, D>>::kind(), |draft, arena| lend::<Array<T, D>>(draft, arena);
    }
};
