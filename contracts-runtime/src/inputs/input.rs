//! The types of which values can be made.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::{BuildHasher, Hash};
use core::num::NonZero;
use std::collections::{HashMap, HashSet};

use super::arena::Arena;
use super::draft::{Data, Draft, Layout};
use super::foreign::Source;
use super::ordinal::{Ordinal, Scale};
use crate::number::Class;

#[derive(Clone)]
pub enum Kind {
    Scalar(&'static Scale),
    NonZero(&'static Scale),
    Option(Box<Kind>),
    Tuple(Vec<Kind>),
    /// Its class, its items, and the length or the rank that its type fixes. A map's items are pairs.
    Many {
        class: Class,
        items: Box<Kind>,
        fixed: Option<usize>,
    },
    Foreign(Source),
}

impl Kind {
    pub(super) fn class(&self) -> Class {
        match self {
            Kind::Scalar(scale) | Kind::NonZero(scale) => scale.class,
            Kind::Option(inner) => inner.class(),
            Kind::Tuple(fields) if fields.is_empty() => Class::Tuple.or(Class::None),
            Kind::Tuple(_) => Class::Tuple,
            Kind::Many { class, .. } => *class,
            Kind::Foreign(_) => Class::Any,
        }
    }

    /// The number of elements, if the type fixes it.
    pub(super) fn fixed_length(&self) -> Option<usize> {
        match self {
            Kind::Many { class, fixed, .. } if *class != Class::Array => *fixed,
            Kind::Tuple(fields) => Some(fields.len()),
            _ => None,
        }
    }

    /// Whether a draft of one is a draft of the other.
    pub(super) fn is(&self, other: &Kind) -> bool {
        match (self, other) {
            (Kind::Option(inner), other) | (other, Kind::Option(inner)) => inner.is(other),
            (Kind::Tuple(fields), Kind::Tuple(others)) => {
                fields.len() == others.len()
                    && fields
                        .iter()
                        .zip(others)
                        .all(|(field, other)| field.is(other))
            }
            (
                Kind::Many {
                    class,
                    items,
                    fixed,
                },
                Kind::Many {
                    class: other,
                    items: others,
                    fixed: other_fixed,
                },
            ) => (class, fixed) == (other, other_fixed) && items.is(others),
            (Kind::Scalar(scale), Kind::Scalar(other))
            | (Kind::NonZero(scale), Kind::NonZero(other)) => scale.class == other.class,
            (Kind::Foreign(source), Kind::Foreign(other)) => source.value_type == other.value_type,
            _ => false,
        }
    }
}

/// # Safety
///
/// What `build` gives may borrow nothing but what `arena` keeps.
#[diagnostic::on_unimplemented(
    message = "test inputs of the type `{Self}` cannot be made from a contract",
    label = "for this parameter",
    note = "they can be numbers, `bool`, `char`, text, `Option`, tuples, std's lists, sets and maps, and ndarray's arrays",
    note = "for another type, implement proptest's `Arbitrary`, or give a strategy as in `test(name = strategy)`"
)]
pub unsafe trait Input<'a>: Debug + Sized + 'a {
    fn kind() -> Kind;

    fn build(draft: &Draft, arena: &'a Arena) -> Self;
}

/// Each row is the generics, the type, its kind, and how it is built.
macro_rules! inputs {
    ($([$($generics:tt)*] $type:ty: $kind:expr, |$draft:pat_param, $arena:pat_param| $build:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        // SAFETY: it is built from a draft, which it does not borrow, and from other inputs.
        unsafe impl<'a, $($generics)*> $crate::inputs::input::Input<'a> for $type {
            fn kind() -> Kind {
                $kind
            }

            fn build($draft: &Draft, $arena: &'a Arena) -> Self {
                $build
            }
        }
    )*};
}

#[cfg(any(feature = "ndarray", feature = "ndarray-016"))]
pub(super) use inputs;

#[expect(clippy::mut_from_ref, reason = "each call gives a new allocation")]
pub(super) fn lend<'a, T: Input<'a>>(draft: &Draft, arena: &'a Arena) -> &'a mut T {
    // SAFETY: this is what `Input` promises.
    unsafe { arena.keep(T::build(draft, arena)) }
}

pub(super) fn many<'a, T: Input<'a>>(class: Class, fixed: Option<usize>) -> Kind {
    Kind::Many {
        class,
        items: Box::new(T::kind()),
        fixed,
    }
}

fn collect<'a, T: Input<'a>, C: FromIterator<T>>(draft: &Draft, arena: &'a Arena) -> C {
    draft
        .items()
        .iter()
        .map(|item| T::build(item, arena))
        .collect()
}

/// Unless its layout is standard, it wraps round its buffer.
fn deque<'a, T: Input<'a>>(draft: &Draft, arena: &'a Arena) -> VecDeque<T> {
    let is_standard = draft
        .many()
        .is_none_or(|many| many.layout == Layout::Standard);
    let (front, back) = draft.items().split_at(if is_standard {
        0
    } else {
        draft.items().len() / 2
    });
    let mut deque: VecDeque<T> = back.iter().map(|item| T::build(item, arena)).collect();
    deque.reserve(front.len());
    for item in front.iter().rev() {
        deque.push_front(T::build(item, arena));
    }
    deque
}

macro_rules! scalars {
    ($($scalar:ty)*) => {
        inputs!($([] $scalar: Kind::Scalar(<$scalar>::SCALE), |draft, _| <$scalar>::at(draft.ordinal());)*);
    };
}

macro_rules! integers {
    ($($integer:ty)*) => {
        scalars!($($integer)*);
        inputs!($([] NonZero<$integer>: Kind::NonZero(<$integer>::SCALE), |draft, _| {
            NonZero::new(<$integer>::at(draft.ordinal())).expect("its kind leaves 0 out")
        };)*);
    };
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        inputs! {
            [$first: Input<'a>, $($rest: Input<'a>),*] ($first, $($rest,)*):
            Kind::Tuple(Vec::from([$first::kind(), $($rest::kind()),*])),
            |draft, arena| {
                let mut fields = draft.items().iter();
                let mut next = || fields.next().expect("a draft has all its fields");
                ($first::build(next(), arena), $($rest::build(next(), arena),)*)
            };
        }

        tuples!($($rest)*);
    };
}

macro_rules! references {
    ($($($mutable:ident)?;)*) => {
        inputs! {$(
            [T: Input<'a>] &'a $($mutable)? T: T::kind(), |draft, arena| lend::<T>(draft, arena);
            [T: Input<'a>] &'a $($mutable)? [T]: <Vec<T>>::kind(), |draft, arena| lend::<Vec<T>>(draft, arena).as_mut_slice();
            [] &'a $($mutable)? str: String::kind(), |draft, arena| lend::<String>(draft, arena).as_mut_str();
        )*}
    };
}

macro_rules! pointers {
    ($($pointer:ident)*) => {
        inputs! {$(
            [T: Input<'a>] $pointer<T>: T::kind(), |draft, arena| $pointer::new(T::build(draft, arena));
            [T: Input<'a>] $pointer<[T]>: <Vec<T>>::kind(), |draft, arena| collect(draft, arena);
            [] $pointer<str>: String::kind(), |draft, _| draft.text().into();
        )*}
    };
}

pointers!(Box Rc Arc);
scalars!(f32 f64 bool char);
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
tuples!(A B C D E F G H I J K L);
references!(; mut;);

inputs! {
    [] (): Kind::Tuple(Vec::new()), |_, _| {};
    [] String: many::<char>(Class::Str, None), |draft, _| draft.text();
    [T: Input<'a>] Option<T>: Kind::Option(Box::new(T::kind())), |draft, arena| {
        (!matches!(draft.data, Data::None)).then(|| T::build(draft, arena))
    };
    [T: Input<'a>] Vec<T>: many::<T>(Class::List, None), |draft, arena| collect(draft, arena);
    ['b: 'a, T: ToOwned<Owned: Input<'a>> + Debug + ?Sized] Cow<'b, T>:
    T::Owned::kind(), |draft, arena| Cow::Owned(T::Owned::build(draft, arena));

    [T: Input<'a>] VecDeque<T>: many::<T>(Class::List, None), |draft, arena| deque(draft, arena);
    [T: Input<'a>] LinkedList<T>: many::<T>(Class::List, None), |draft, arena| collect(draft, arena);
    [T: Input<'a>, const N: usize] [T; N]: many::<T>(Class::List, Some(N)), |draft, arena| {
        core::array::from_fn(|index| T::build(&draft.items()[index], arena))
    };
    [T: Input<'a> + Ord] BTreeSet<T>: many::<T>(Class::Set, None), |draft, arena| collect(draft, arena);
    [T: Input<'a> + Eq + Hash, S: BuildHasher + Default + 'static] HashSet<T, S>:
    many::<T>(Class::Set, None), |draft, arena| collect(draft, arena);
    [K: Input<'a> + Ord, V: Input<'a>] BTreeMap<K, V>: many::<(K, V)>(Class::Map, None), |draft, arena| collect(draft, arena);
    [K: Input<'a> + Eq + Hash, V: Input<'a>, S: BuildHasher + Default + 'static] HashMap<K, V, S>:
    many::<(K, V)>(Class::Map, None), |draft, arena| collect(draft, arena);
}
