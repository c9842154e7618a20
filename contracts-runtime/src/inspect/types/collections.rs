//! The standard library's strings and collections.

use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;

use crate::inspect::needs::{Fixed, Length};
use crate::inspect::{List, Value, kind};

impl Value for str {
    type Kind = kind::Text;
}

impl Value for String {
    type Kind = kind::Text;
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty { $($items:tt)* })*) => {$(
        impl<$($generics)*> Value for $list {
            type Kind = kind::List;
        }

        impl<$($generics)*> List for $list {
            type Item = T;

            #[inline]
            fn items(&self) -> impl ExactSizeIterator<Item = &T> {
                self.iter()
            }

            // With a limit below 9, the optimiser would unroll the loop at each check.
            #[inline]
            fn __is_short(&self) -> bool {
                self.len() < 16
            }

            $($items)*
        }
    )*};
}

macro_rules! one_slice {
    () => {
        #[inline]
        fn all_slices(&self, mut test: impl FnMut(&[T]) -> bool) -> bool {
            test(self)
        }

        #[inline]
        fn __as_slice(&self) -> Option<&[T]> {
            Some(self)
        }
    };
}

lists! {
    [T] [T] { one_slice!(); }
    [T] Vec<T> { one_slice!(); }
    [T, const N: usize] [T; N] {
        one_slice!();

        // There may be more parts of no size than a slice can count.
        const __IS_ROW: bool = size_of::<Self>() > 0;

        #[inline]
        fn __flattened(rows: &[Self]) -> Option<&[T]> {
            if Self::__IS_ROW { Some(rows.as_flattened()) } else { None }
        }
    }
    [T] VecDeque<T> {
        #[inline]
        fn all_slices(&self, mut test: impl FnMut(&[T]) -> bool) -> bool {
            let (front, back) = self.as_slices();
            test(front) && test(back)
        }
    }
    [T] LinkedList<T> {}
}

macro_rules! fixed_lengths {
    ($($length:literal)*) => {$(
        impl<T> Fixed for [T; $length] {
            type Count = Length<$length>;
        }
    )*};
}

fixed_lengths!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);
fixed_lengths!(36 40 48 50 60 64 80 96 100 128 200 256 384 500 512 768 784 1000 1024 2048 4096);

/// Implements the traits for a set that has `iter`.
macro_rules! set {
    ($set:ident<T $(, $hasher:ident)?>) => {
        impl<T $(, $hasher)?> $crate::Value for $set<T $(, $hasher)?> {
            type Kind = $crate::kind::Set;
        }

        impl<T $(, $hasher)?> $crate::Set for $set<T $(, $hasher)?> {
            type Item = T;

            #[inline]
            fn items(&self) -> impl ExactSizeIterator<Item = &T> {
                self.iter()
            }
        }
    };
}

/// Implements the traits for a map that has `iter`.
macro_rules! map {
    ($map:ident<K, V $(, $hasher:ident)?>) => {
        impl<K, V $(, $hasher)?> $crate::Value for $map<K, V $(, $hasher)?> {
            type Kind = $crate::kind::Map;
        }

        impl<K, V $(, $hasher)?> $crate::Map for $map<K, V $(, $hasher)?> {
            type Key = K;
            type Value = V;

            #[inline]
            fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
                self.iter()
            }
        }
    };
}

set!(BTreeSet<T>);
map!(BTreeMap<K, V>);

#[cfg(feature = "std")]
const _: () = {
    use std::collections::{HashMap, HashSet};

    set!(HashSet<T, S>);
    map!(HashMap<K, V, S>);
};
