//! A container of arrays such as `[f32; 3]`, seen as a container of their parts.

use core::marker::PhantomData;

use crate::inspect::kinds::Unknown;
use crate::inspect::lens::{Lens, scan_parts};
use crate::inspect::path::{Item, Path};
use crate::number::Class;
use crate::scan::Test;

/// `P` sees the container, and `Q` its rows. This lens only serves scans.
pub struct Flattened<P, Q>(PhantomData<(P, Q)>);

impl<T: ?Sized, P: Path<T>, Q: Path<Item<T, P>>> Lens<T> for Flattened<P, Q> {
    parts!(T: Unknown, Item<Item<T, P>, Q>);

    #[inline]
    fn classes() -> Class {
        Class::Other
    }

    #[inline]
    fn all_slices(value: &T, mut test: impl FnMut(&[Self::Item]) -> bool) -> bool {
        P::reach(value).is_some_and(|container| {
            P::Lens::all_slices(container, |rows| Q::flattened(rows).is_some_and(&mut test))
        })
    }

    #[inline]
    fn scan<I: ?Sized, L: Lens<I>>(value: &T, test: &impl Test) -> Option<bool> {
        if const { !Q::IS_ROW } {
            return None;
        }
        if Self::prefers_a_loop(value) {
            None
        } else {
            L::scan_in::<T, Self>(value, test)
        }
    }

    #[inline]
    fn prefers_a_loop(value: &T) -> bool {
        P::reach(value).is_some_and(P::Lens::prefers_a_loop)
    }
}

impl<P, Q> Flattened<P, Q> {
    /// For a test that is about whole rows. Nothing has probed their parts, so this tries each type.
    #[inline]
    pub fn scan_for_rows<T: ?Sized>(value: &T, test: &impl Test) -> Option<bool>
    where
        Self: Lens<T>,
    {
        macro_rules! as_one_of {
            ($($lane:ty)*) => {
                None$(.or_else(|| scan_parts::<$lane, $lane, _, T, Self>(value, || test.for_parts())))*
            };
        }

        if Self::prefers_a_loop(value) {
            return None;
        }
        as_one_of!(f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize)
    }
}
