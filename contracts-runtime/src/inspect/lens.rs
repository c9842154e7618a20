//! A lens says what a contract sees in a type.
//!
//! Every lens answers every question, if only with "no". So the code for a form compiles for any
//! type, and a branch of `|` that cannot match is simply false.

use alloc::string::String;
use core::any::type_name;
use core::convert::Infallible;
use core::marker::{PhantomData, PhantomPinned};
use core::ops::Range;

use super::spare::Spare;
use crate::number::{Class, Comparator, Number, Operand, Scalar, Type};
use crate::scan::{Lane, LaneTest, Test};

pub trait Lens<T: ?Sized>: Sized + 'static {
    /// What is known at compile time: one of the [`kinds`](super::kinds).
    type Kind;
    /// An element, or the key of a map.
    type Item;
    type Key;
    type Mapped;
    type Fields: Fields<Owner = T>;
    /// Which of those parts it has: one of the types in [`structure`](super::structure).
    type Structure;

    /// Whether a kernel takes slices of these.
    const IS_LANE: bool = false;
    /// Whether [`flattened`](Lens::flattened) may have an answer.
    const IS_ROW: bool = false;
    /// Whether it reads a list as the lengths of axes.
    const IS_LIST_OF_AXES: bool = false;

    /// All that a value of this type may be.
    fn classes() -> Class;

    #[inline]
    fn class(_: &T) -> Class {
        Self::classes()
    }

    #[inline]
    fn scalar(_: &T) -> Scalar<'_> {
        Scalar::Other
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(value: &T, comparator: Comparator, bound: &impl Operand) -> bool {
        Self::scalar(value).compare(comparator, bound.scalar())
    }

    #[inline]
    fn is_finite(value: &T) -> bool {
        let number = Self::scalar(value).number();
        number.is_integer() || number.float().is_finite()
    }

    #[inline]
    fn type_of(_: &T) -> Type {
        Type::of::<T>()
    }

    /// The value, or for a number or a shape a copy of it. See [`Spare`].
    #[inline]
    fn for_a_report<'a>(value: &'a T, _: Spare<'a>) -> &'a T {
        value
    }

    /// Whether a stand-in for a value of another type stands for one of this type.
    #[inline]
    fn stands_for(_: &T, _: Type) -> bool {
        false
    }

    #[inline]
    fn len(_: &T) -> usize {
        0
    }

    /// The least and the most that `len` may be, if finding that out takes a count. It is only
    /// 0 if the most is.
    #[inline]
    fn len_bounds(_: &T) -> Option<(usize, usize)> {
        None
    }

    /// [`len`](Lens::len), for a count that is made only where its bounds have not been enough.
    #[inline]
    fn len_out_of_line(value: &T) -> usize {
        Self::len(value)
    }

    /// The number of axes. A vector that is a column or a row has two `as_matrix`, and one otherwise.
    #[inline]
    fn rank(_: &T, _as_matrix: bool) -> usize {
        0
    }

    #[inline]
    fn axis_len(_: &T, _axis: usize, _as_matrix: bool) -> usize {
        0
    }

    /// The lengths of all axes, whether or not `as_matrix`, if the value has them as a slice that
    /// cannot change while it is borrowed.
    #[inline]
    fn lend_shape(_: &T) -> Option<&[usize]> {
        None
    }

    /// Whether `test` holds for the length of each of these axes, in order.
    #[inline]
    fn all_axes(
        value: &T,
        mut axes: Range<usize>,
        as_matrix: bool,
        mut test: impl FnMut(usize) -> bool,
    ) -> bool {
        axes.all(|axis| test(Self::axis_len(value, axis, as_matrix)))
    }

    /// For a list that is read as axes: the first element that is no length, and its index.
    fn bad_axis(_: &T) -> Option<(usize, Number)> {
        None
    }

    /// Whether all positions along an axis are one, so that `visit` takes only the first.
    #[inline]
    fn repeats(_: &T, _axis: usize) -> bool {
        false
    }

    /// The class of all elements, if only the value knows it.
    #[inline]
    fn item_class(_: &T) -> Option<Class> {
        None
    }

    /// `None` for an array that is only a shape.
    fn item_name(_: &T) -> Option<&'static str> {
        Some(type_name::<Self::Item>())
    }

    /// Whether `test` holds for all elements. It stops at the first for which it does not.
    #[inline]
    fn visit(_: &T, _test: impl FnMut(&Self::Item) -> bool) -> Result<bool, Unreadable> {
        Ok(true)
    }

    /// The same, with each position along an axis that [`repeats`](Lens::repeats).
    #[inline]
    fn visit_with_repeats(
        value: &T,
        test: impl FnMut(&Self::Item) -> bool,
    ) -> Result<bool, Unreadable> {
        Self::visit(value, test)
    }

    #[inline]
    fn all_entries(_: &T, _test: impl FnMut(&Self::Key, &Self::Mapped) -> bool) -> bool {
        true
    }

    /// The elements in the order of [`visit`](Lens::visit), if they lie side by side.
    #[inline]
    fn as_slice(_: &T) -> Option<&[Self::Item]> {
        None
    }

    /// See [`List::all_slices`](super::List::all_slices).
    #[inline]
    fn all_slices(_: &T, _test: impl FnMut(&[Self::Item]) -> bool) -> bool {
        false
    }

    /// Whether a loop over the elements is sure to be faster than a [`scan`](Lens::scan), since
    /// they are few or lie in no slices.
    #[inline]
    fn prefers_a_loop(_: &T) -> bool {
        false
    }

    /// Whether all elements pass, if a kernel can tell. `L` is their lens.
    #[inline]
    fn scan<I: ?Sized, L: Lens<I>>(value: &T, test: &impl Test) -> Option<bool> {
        L::scan_in::<T, Self>(value, test)
    }

    /// The half of [`scan`](Lens::scan) that the elements' lens does.
    #[inline]
    fn scan_in<C: ?Sized, L: Lens<C>>(_container: &C, _: &impl Test) -> Option<bool> {
        None
    }

    /// The parts of all `rows` as one slice, if the type is an array of a fixed length.
    #[inline]
    fn flattened(_rows: &[T]) -> Option<&[Self::Item]>
    where
        T: Sized,
    {
        None
    }
}

/// A type that is a row of `P`s in memory, with no padding.
///
/// # Safety
///
/// That must be true of it.
pub unsafe trait MadeOf<P: Lane>: 'static {}

// SAFETY: it is one `P`.
unsafe impl<P: Lane> MadeOf<P> for P {}

/// Scans a container, if its elements are `P`s and it has them in slices.
#[inline]
pub(super) fn scan_as<P: Lane, C: ?Sized, L: Lens<C>>(
    container: &C,
    test: &impl Test,
) -> Option<bool> {
    scan_parts::<P, P, _, C, L>(container, || test.for_lanes())
}

/// The same, for elements of the type `Row`. The test is for their parts.
#[inline]
pub(super) fn scan_parts<Row: MadeOf<P>, P: Lane, S: LaneTest<P>, C: ?Sized, L: Lens<C>>(
    container: &C,
    test: impl FnOnce() -> Option<S>,
) -> Option<bool> {
    if const { size_of::<L::Item>() == size_of::<Row>() } {
        if typeid::of::<L::Item>() != typeid::of::<Row>() {
            return None;
        }
        // SAFETY: that has just been checked.
        unsafe { scan_slices::<P, C, L>(container, test()?) }
    } else {
        None
    }
}

/// Apart from [`scan_parts`], so that all tests that come to one interval share it. That stays in line,
/// where literal bounds fold to constants.
///
/// # Safety
///
/// `typeid` must take the elements for a type that is [`MadeOf`] `P`s.
#[inline(never)]
unsafe fn scan_slices<P: Lane, C: ?Sized, L: Lens<C>>(
    container: &C,
    test: impl LaneTest<P>,
) -> Option<bool> {
    let mut passes = true;
    let is_covered = L::all_slices(container, |items| {
        let count = size_of_val(items) / size_of::<P>();
        // SAFETY: the elements are of that type but for lifetimes, and it has none.
        passes &=
            test.all(unsafe { core::slice::from_raw_parts(items.as_ptr().cast::<P>(), count) });
        passes
    });
    (is_covered || !passes).then_some(passes)
}

/// A library's error on reading its own elements.
pub struct Unreadable(pub(crate) String);

/// The part that a value does not have. It is `!Unpin`, which keeps it from counting as concrete.
pub struct Never(pub(crate) Infallible, PhantomPinned);

/// One field of a tuple, and the way to the next.
pub trait Fields {
    type Owner: ?Sized;
    type Type;
    type Next: Fields<Owner = Self::Owner>;

    fn get(owner: &Self::Owner) -> Option<&Self::Type>;
}

/// For a value without fields, or past the last. All of them are absent, and of type `Part`.
pub struct NoFields<T: ?Sized, Part = Never>(PhantomData<fn(&T, Part)>);

impl<T: ?Sized, Part> Fields for NoFields<T, Part> {
    type Owner = T;
    type Type = Part;
    type Next = Self;

    #[inline]
    fn get(_: &T) -> Option<&Part> {
        None
    }
}

/// A value whose members are looked up at run time.
pub trait Keyed {
    type Member;

    fn member(&self, key: &str) -> Option<&Self::Member>;
}

/// Sets the associated types of a lens on `$value`. The parts that are left out are `Never`.
macro_rules! parts {
    ($value:ty: $kind:ty) => {
        parts!($value: $kind, $crate::inspect::Never, $crate::inspect::Never, $crate::inspect::Never, $crate::inspect::structure::Leaf);
    };
    ($value:ty: $kind:ty, $item:ty) => {
        parts!($value: $kind, $item, $crate::inspect::Never, $crate::inspect::Never, $crate::inspect::structure::HasItems<$item>);
    };
    ($value:ty: $kind:ty, $item:ty, $key:ty, $mapped:ty, $structure:ty) => {
        type Kind = $kind;
        type Item = $item;
        type Key = $key;
        type Mapped = $mapped;
        type Fields = $crate::inspect::lens::NoFields<$value>;
        type Structure = $structure;
    };
}
