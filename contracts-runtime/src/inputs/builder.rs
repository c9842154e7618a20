//! Chooses how a parameter is made: from its contract, from `Arbitrary`, or from a strategy.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::borrow::{Borrow, BorrowMut};
use core::fmt::Debug;

use proptest::arbitrary::{Arbitrary, any};

use super::arena::Arena;
use super::draft::{Data, Draft};
use super::foreign::{SourceOf, source};
use super::input::{Input, Kind};
use crate::inspect::ladder;
use crate::number::Class;

/// How drafts become values of the type `T`.
pub struct Builder<'a, T> {
    pub kind: Kind,
    pub(super) build: fn(&Draft, &'a Arena) -> T,
    pub(super) describe: fn(&Draft, &'a Arena) -> String,
}

ladder! {
    /// Asks for the `builder` of a type that has no strategy.
    Of<T> {
        Constructed,
        // The length of a list can be constructed, even if its elements cannot.
        ArbitraryItems,
        ArbitraryWhole,
        ArbitraryTarget,
        Refused,
    }
}

pub fn of<T>() -> Of<Constructed, T> {
    Of::NEW
}

fn constructed<'a, T: Input<'a>>() -> Builder<'a, T> {
    Builder {
        kind: T::kind(),
        build: T::build,
        describe: |draft, arena| format!("{:?}", T::build(draft, arena)),
    }
}

impl<'a, T: Input<'a>> Of<Constructed, T> {
    pub fn builder(self) -> Builder<'a, T> {
        constructed()
    }
}

impl<T> Of<Refused, T> {
    pub fn builder<'a>(self) -> Builder<'a, T>
    where
        T: Input<'a>,
    {
        constructed()
    }
}

pub(super) fn one<V: Debug + 'static>(draft: &Draft) -> V {
    let Data::Foreign(value) = &draft.data else {
        unreachable!("the draft of a strategy's value")
    };
    value.value()
}

fn several<V: Debug + 'static>(draft: &Draft) -> Vec<V> {
    draft.items().iter().map(one).collect()
}

fn kind_of_one<V: Arbitrary + 'static>() -> Kind {
    Kind::Foreign(source(any::<V>()).0)
}

fn kind_of_several<V: Arbitrary + 'static>() -> Kind {
    Kind::Many {
        class: Class::List,
        items: Box::new(kind_of_one::<V>()),
        fixed: None,
    }
}

/// Each row is a rung, its type, how its kind and its value are found, and how that becomes the type.
macro_rules! arbitrary {
    ($($rung:ident $type:ty: $kind:ident, $value:ident, |$made:ident, $arena:pat_param| $finish:expr;)*) => {$(
        impl<'a, V: Arbitrary + 'static> Of<$rung, $type> {
            pub fn builder(self) -> Builder<'a, $type> {
                Builder {
                    kind: $kind::<V>(),
                    build: |draft, $arena| {
                        let $made = $value::<V>(draft);
                        $finish
                    },
                    describe: |draft, _| format!("{:?}", $value::<V>(draft)),
                }
            }
        }
    )*};
}

arbitrary! {
    ArbitraryItems Vec<V>: kind_of_several, several, |items, _| items;
    ArbitraryItems &'a Vec<V>: kind_of_several, several, |items, arena| arena.own(items);
    ArbitraryItems &'a mut Vec<V>: kind_of_several, several, |items, arena| arena.own(items);
    ArbitraryItems &'a [V]: kind_of_several, several, |items, arena| arena.own(items);
    ArbitraryItems &'a mut [V]: kind_of_several, several, |items, arena| arena.own(items);
    ArbitraryWhole V: kind_of_one, one, |value, _| value;
    ArbitraryTarget &'a V: kind_of_one, one, |value, arena| arena.own(value);
    ArbitraryTarget &'a mut V: kind_of_one, one, |value, arena| arena.own(value);
    ArbitraryTarget Option<&'a V>: kind_of_option, one_or_none, |value, arena| value.map(|value| &*arena.own(value));
}

fn kind_of_option<V: Arbitrary + 'static>() -> Kind {
    Kind::Option(Box::new(kind_of_one::<V>()))
}

fn one_or_none<V: Debug + 'static>(draft: &Draft) -> Option<V> {
    (!matches!(draft.data, Data::None)).then(|| one(draft))
}

ladder! {
    /// Asks for the `builder` of a `T`, from a strategy whose values are `V`s.
    Given<T, V> {
        AsItIs,
        Wrapped,
        Mismatched,
    }
}

pub fn given<T, V>(_: &SourceOf<V>) -> Given<AsItIs, T, V> {
    Given::NEW
}

/// Each row is a rung, its generics and its type, and how a value becomes that.
macro_rules! from_strategies {
    ($($rung:ident [$($generics:tt)*] $value:ty => $type:ty: |$made:ident, $arena:pat_param| $finish:expr;)*) => {$(
        impl<'a, $($generics)*> $crate::inputs::builder::Given<$crate::inputs::builder::$rung, $type, $value> {
            pub fn builder(self, source: &$crate::inputs::foreign::SourceOf<$value>) -> $crate::inputs::builder::Builder<'a, $type> {
                $crate::inputs::builder::Builder {
                    kind: Kind::Foreign(source.0.clone()),
                    build: |draft, $arena| {
                        let $made: $value = $crate::inputs::builder::one(draft);
                        $finish
                    },
                    describe: |draft, _| alloc::format!("{:?}", $crate::inputs::builder::one::<$value>(draft)),
                }
            }
        }
    )*};
}

#[cfg(any(feature = "ndarray", feature = "ndarray-016"))]
pub(super) use from_strategies;

from_strategies! {
    AsItIs [V: Debug + 'static] V => V: |value, _| value;
    Wrapped [T: ?Sized, V: Borrow<T> + Debug + 'static] V => &'a T: |value, arena| V::borrow(arena.own(value));
    Wrapped [T: ?Sized, V: BorrowMut<T> + Debug + 'static] V => &'a mut T: |value, arena| V::borrow_mut(arena.own(value));
    Wrapped [V: Debug + 'static] V => Box<V>: |value, _| Box::new(value);
    Wrapped [V: Debug + 'static] V => Rc<V>: |value, _| Rc::new(value);
    Wrapped [V: Debug + 'static] V => Arc<V>: |value, _| Arc::new(value);
}

#[diagnostic::on_unimplemented(
    message = "this strategy makes values of `{Self}`, but the parameter is a `{T}`",
    note = "a strategy makes the parameter's type, or what a reference, a view, a `Box`, an `Rc` or an `Arc` points at"
)]
pub trait Becomes<T> {}

impl<T, V> Given<Mismatched, T, V> {
    pub fn builder<'a>(self, _: &SourceOf<V>) -> Builder<'a, T>
    where
        V: Becomes<T>,
    {
        unreachable!("a test that does not compile")
    }
}
