//! The lenses behind the public traits.

use crate::inspect::structure::HasEntries;
use crate::inspect::{Array, Lens, List, Map, Set, Spare, Unreadable, kind};
use crate::number::{Class, Scalar, out_of_line};
use crate::scan::{Test, all_letters, count_letters};

end_of_path!(kind::List, kind::Set, kind::Map, kind::Array, kind::Text);

/// The methods that follow from a class and an iterator over the elements.
macro_rules! elements {
    ($class:ident, |$value:ident| $items:expr) => {
        #[inline]
        fn classes() -> Class {
            Class::$class
        }

        #[inline]
        fn visit(
            $value: &T,
            mut test: impl FnMut(&Self::Item) -> bool,
        ) -> Result<bool, Unreadable> {
            Ok($items.all(|item| test(core::borrow::Borrow::borrow(&item))))
        }
    };
}

impl<T: List + ?Sized> Lens<T> for kind::List {
    parts!(T: Self, T::Item);
    elements!(List, |list| list.items());
    const IS_ROW: bool = T::__IS_ROW;

    #[inline]
    fn flattened(rows: &[T]) -> Option<&[T::Item]>
    where
        T: Sized,
    {
        T::__flattened(rows)
    }

    #[inline]
    fn as_slice(list: &T) -> Option<&[T::Item]> {
        list.__as_slice()
    }

    #[inline]
    fn len(list: &T) -> usize {
        list.items().len()
    }

    #[inline]
    fn prefers_a_loop(list: &T) -> bool {
        list.__is_short()
    }

    #[inline]
    fn all_slices(list: &T, test: impl FnMut(&[T::Item]) -> bool) -> bool {
        list.all_slices(test)
    }

    #[inline]
    fn for_a_report<'a>(list: &'a T, spare: Spare<'a>) -> &'a T {
        list.__for_a_report(spare)
    }
}

impl<T: Set + ?Sized> Lens<T> for kind::Set {
    parts!(T: Self, T::Item);
    elements!(Set, |set| set.items());

    #[inline]
    fn len(set: &T) -> usize {
        set.items().len()
    }

    #[inline]
    fn prefers_a_loop(_: &T) -> bool {
        true
    }
}

impl<T: Map + ?Sized> Lens<T> for kind::Map {
    parts!(T: Self, T::Key, T::Key, T::Value, HasEntries<T::Key, T::Value>);
    elements!(Map, |map| map.entries().map(|(key, _)| key));

    #[inline]
    fn len(map: &T) -> usize {
        map.entries().len()
    }

    #[inline]
    fn prefers_a_loop(_: &T) -> bool {
        true
    }

    #[inline]
    fn all_entries(map: &T, mut test: impl FnMut(&T::Key, &T::Value) -> bool) -> bool {
        map.entries().all(|(key, value)| test(key, value))
    }
}

impl<T: Array + ?Sized> Lens<T> for kind::Array {
    parts!(T: Self, T::Item);

    #[inline]
    fn classes() -> Class {
        if T::__IS_ALSO_A_LIST {
            Class::Array.or(Class::List)
        } else {
            Class::Array
        }
    }

    #[inline]
    fn visit(array: &T, test: impl FnMut(&T::Item) -> bool) -> Result<bool, Unreadable> {
        Ok(array.__distinct_items().all(test))
    }

    #[inline]
    fn visit_with_repeats(
        array: &T,
        test: impl FnMut(&T::Item) -> bool,
    ) -> Result<bool, Unreadable> {
        Ok(array.items().all(test))
    }

    #[inline]
    fn as_slice(array: &T) -> Option<&[T::Item]> {
        array.__as_slice()
    }

    #[inline]
    fn len(array: &T) -> usize {
        (0..array.rank()).fold(1, |len, axis| len.saturating_mul(array.axis_len(axis)))
    }

    #[inline]
    fn rank(array: &T, as_matrix: bool) -> usize {
        if as_matrix && (array.is_column() || array.__is_row()) {
            2
        } else {
            array.rank()
        }
    }

    #[inline]
    fn axis_len(array: &T, axis: usize, as_matrix: bool) -> usize {
        match axis {
            1 if array.is_column() => 1,
            0 if as_matrix && array.__is_row() => 1,
            1 if array.__is_row() => array.axis_len(0),
            _ => array.axis_len(axis),
        }
    }

    #[inline]
    fn lend_shape(array: &T) -> Option<&[usize]> {
        array.__shape()
    }

    #[inline]
    fn repeats(array: &T, axis: usize) -> bool {
        array.__repeats(axis)
    }

    #[inline]
    fn all_slices(array: &T, test: impl FnMut(&[T::Item]) -> bool) -> bool {
        array.all_slices(test)
    }
}

impl<T: AsRef<str> + ?Sized> Lens<T> for kind::Text {
    parts!(T: Self, char);
    elements!(Str, |text| text.as_ref().chars());

    #[inline]
    fn scalar(text: &T) -> Scalar<'_> {
        Scalar::Text(text.as_ref())
    }

    #[inline]
    fn len(text: &T) -> usize {
        text.as_ref().chars().count()
    }

    #[inline]
    fn prefers_a_loop(text: &T) -> bool {
        text.as_ref().len() < 32
    }

    #[inline]
    fn scan<I: ?Sized, L: Lens<I>>(text: &T, test: &impl Test) -> Option<bool> {
        Some(all_letters(text.as_ref(), test.for_lanes()?))
    }

    #[inline]
    fn len_out_of_line(text: &T) -> usize {
        let text = text.as_ref();
        out_of_line(move || count_letters(text))
    }

    /// A character takes from one to four bytes. `div_ceil` would guard against an overflow that no
    /// text is long enough for.
    #[inline]
    fn len_bounds(text: &T) -> Option<(usize, usize)> {
        let bytes = text.as_ref().len();
        Some(((bytes + 3) >> 2, bytes))
    }
}
