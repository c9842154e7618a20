//! A lens says what a contract sees in a type.
//!
//! Every lens answers every question, if only with "no". So the code for a form compiles for any
//! type, and a branch of `|` that cannot match is simply false.

use core::any::type_name;
use core::marker::PhantomPinned;

use super::scan::Sieve;
use super::{Class, Scalar, Type};

pub trait Lens<T: ?Sized>: Sized {
    /// What is known at compile time; see [`expect`](super::expect).
    type Kind;
    /// An element, or the key of a map.
    type Item;
    type Key;
    type Mapped;
    type Fields: Fields<T>;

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

    #[inline]
    fn is_finite(value: &T) -> bool {
        let number = Self::scalar(value).number();
        number.is_integer() || number.float().is_finite()
    }

    #[inline]
    fn type_of(_: &T) -> Type {
        Type::of::<T>()
    }

    #[inline]
    fn len(_: &T) -> usize {
        0
    }

    /// The number of axes, for a shape that names `at_least` of them.
    #[inline]
    fn rank(_: &T, _at_least: usize) -> usize {
        0
    }

    #[inline]
    fn axis_len(_: &T, _axis: usize) -> usize {
        0
    }

    /// The class of all elements, if only the value knows it.
    #[inline]
    fn item_class(_: &T) -> Option<Class> {
        None
    }

    fn item_name(_: &T) -> &'static str {
        type_name::<Self::Item>()
    }

    /// Visits the elements until `visit` gives `false`.
    #[inline]
    fn visit(_: &T, _visit: impl FnMut(&Self::Item) -> bool) -> Result<(), Unreadable> {
        Ok(())
    }

    #[inline]
    fn all_entries(_: &T, _test: impl FnMut(&Self::Key, &Self::Mapped) -> bool) -> bool {
        true
    }

    /// See [`List::all_slices`](crate::List::all_slices).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn all_slices(_: &T, _test: impl FnMut(&[Self::Item]) -> bool) -> bool {
        false
    }

    /// Whether a fast scan shows that all elements pass. `L` is their lens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sift<I: ?Sized, L: Lens<I>>(value: &T, sieve: &impl Sieve) -> bool {
        L::sift_in::<T, Self>(value, sieve)
    }

    /// The half of [`sift`](Lens::sift) that the elements' lens does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sift_in<C: ?Sized, L: Lens<C>>(_container: &C, _: &impl Sieve) -> bool {
        false
    }
}

/// A library's error on reading its own elements.
pub struct Unreadable(pub(crate) alloc::string::String);

/// The part that a value does not have. It is `!Unpin`, which keeps it from counting as concrete.
pub struct Never(pub(crate) core::convert::Infallible, PhantomPinned);

macro_rules! fields {
    ($($field:ident)*) => {
        /// The fields of a tuple, padded to twelve.
        pub trait Fields<T: ?Sized> {
            $(type $field;)*

            #[allow(clippy::type_complexity, reason = "one for each field")]
            fn of(value: Option<&T>) -> ($(Option<&Self::$field>,)*);
        }

        impl<T: ?Sized> Fields<T> for Never {
            $(type $field = Never;)*

            #[inline]
            fn of(_: Option<&T>) -> ($(Option<&Self::$field>,)*) {
                Default::default()
            }
        }
    };
}

fields!(F0 F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11);

/// Sets a lens's associated types. Those that are left out are `Never`.
macro_rules! parts {
    ($kind:ty) => {
        parts!($kind, $crate::__private::Never);
    };
    ($kind:ty, $item:ty) => {
        parts!($kind, $item, $crate::__private::Never, $crate::__private::Never);
    };
    ($kind:ty, $item:ty, $key:ty, $mapped:ty) => {
        type Kind = $kind;
        type Item = $item;
        type Key = $key;
        type Mapped = $mapped;
        type Fields = $crate::__private::Never;
    };
}

pub(crate) use parts;
