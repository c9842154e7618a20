//! The lenses behind the public traits.

use crate::__private::{Class, Lens, Scalar, Unreadable, end_of_path, parts};
use crate::{Array, List, Map, Set, kind};

end_of_path!(kind::List, kind::Set, kind::Map, kind::Array, kind::Text);

/// The methods that follow from a class and an iterator over the elements.
macro_rules! elements {
    ($class:ident, |$value:ident| $items:expr) => {
        #[inline]
        fn classes() -> Class {
            Class::$class
        }

        #[inline]
        fn visit($value: &T, mut visit: impl FnMut(&Self::Item) -> bool) -> Result<(), Unreadable> {
            $items.all(|item| visit(core::borrow::Borrow::borrow(&item)));
            Ok(())
        }
    };
}

impl<T: List + ?Sized> Lens<T> for kind::List {
    parts!(Self, T::Item);
    elements!(LIST, |list| list.items());

    #[inline]
    fn len(list: &T) -> usize {
        list.items().len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all_slices(list: &T, test: impl FnMut(&[T::Item]) -> bool) -> bool {
        list.all_slices(test)
    }
}

impl<T: Set + ?Sized> Lens<T> for kind::Set {
    parts!(Self, T::Item);
    elements!(SET, |set| set.items());

    #[inline]
    fn len(set: &T) -> usize {
        set.items().len()
    }
}

impl<T: Map + ?Sized> Lens<T> for kind::Map {
    parts!(Self, T::Key, T::Key, T::Value);
    elements!(MAP, |map| map.entries().map(|(key, _)| key));

    #[inline]
    fn len(map: &T) -> usize {
        map.entries().len()
    }

    #[inline]
    fn all_entries(map: &T, mut test: impl FnMut(&T::Key, &T::Value) -> bool) -> bool {
        map.entries().all(|(key, value)| test(key, value))
    }
}

impl<T: Array + ?Sized> Lens<T> for kind::Array {
    parts!(Self, T::Item);
    elements!(ARRAY, |array| array.items());

    #[inline]
    fn len(array: &T) -> usize {
        (0..array.rank()).fold(1, |len, axis| len.saturating_mul(array.axis_len(axis)))
    }

    #[inline]
    fn rank(array: &T, at_least: usize) -> usize {
        if at_least == 2 && array.is_column() { 2 } else { array.rank() }
    }

    #[inline]
    fn axis_len(array: &T, axis: usize) -> usize {
        if axis == 1 && array.is_column() { 1 } else { array.axis_len(axis) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all_slices(array: &T, test: impl FnMut(&[T::Item]) -> bool) -> bool {
        array.all_slices(test)
    }
}

impl<T: AsRef<str> + ?Sized> Lens<T> for kind::Text {
    parts!(Self, char);
    elements!(STR, |text| text.as_ref().chars());

    #[inline]
    fn scalar(text: &T) -> Scalar<'_> {
        Scalar::Text(text.as_ref())
    }

    #[inline]
    fn len(text: &T) -> usize {
        text.as_ref().chars().count()
    }
}
