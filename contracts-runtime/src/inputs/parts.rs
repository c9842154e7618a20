//! The types of a value's parts, which a filter on those must spell.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::num::NonZero;
use std::collections::{HashMap, HashSet};

#[diagnostic::on_unimplemented(
    message = "test inputs cannot be made for the Rust code or the `!` on the elements of a `{Self}`",
    note = "take it from a strategy, as in `test(name = strategy)`"
)]
pub trait Parts {
    /// An element, a key or the first field.
    type First;
    /// A tuple of the other fields, or of a map's value.
    type Rest;
}

pub type First<T> = <T as Parts>::First;
pub type Rest<T> = <T as Parts>::Rest;

/// Each row is the generics, the type, its `First` and its `Rest`.
macro_rules! part_types {
    ($([$($generics:tt)*] $type:ty: $first:ty, $rest:ty;)*) => {$(
        impl<$($generics)*> $crate::inputs::parts::Parts for $type {
            type First = $first;
            type Rest = $rest;
        }
    )*};
}

#[cfg(any(feature = "ndarray", feature = "ndarray-016"))]
pub(super) use part_types;

macro_rules! pointers {
    ($($pointer:ty),*) => {
        part_types!($([T: Parts + ?Sized] $pointer: T::First, T::Rest;)*);
    };
}

macro_rules! integers {
    ($($integer:ty)*) => {
        part_types!($([] $integer: (), (); [] NonZero<$integer>: (), ();)*);
    };
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        part_types!([$first, $($rest),*] ($first, $($rest,)*): $first, ($($rest,)*););
        tuples!($($rest)*);
    };
}

pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
tuples!(A B C D E F G H I J K L);

part_types! {
    [] (): (), ();
    [] f32: (), ();
    [] f64: (), ();
    [] bool: (), ();
    [] char: (), ();
    [] str: char, ();
    [] String: char, ();
    [T: Parts] Option<T>: T::First, T::Rest;
    [T: ToOwned<Owned: Parts> + ?Sized] Cow<'_, T>: First<T::Owned>, Rest<T::Owned>;
    [T] [T]: T, ();
    [T, const N: usize] [T; N]: T, ();
    [T] Vec<T>: T, ();
    [T] VecDeque<T>: T, ();
    [T] LinkedList<T>: T, ();
    [T] BTreeSet<T>: T, ();
    [T, S] HashSet<T, S>: T, ();
    [K, V] BTreeMap<K, V>: K, (V,);
    [K, V, S] HashMap<K, V, S>: K, (V,);
}
