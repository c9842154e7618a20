//! A sight of a value together with sights of its parts.
//!
//! A report takes one to look into a value, and a named contract, which cannot probe, is given one.

use core::marker::PhantomData;

use super::kinds::Unseen;
use super::lens::{Fields, Never, NoFields};
use super::path::{FieldsOf, Item, Key, Mapped, Path};
use super::sight::Sight;
use super::structure::{Closed, HasEntries, HasFields, HasItems, Leaf};

pub trait Tree {
    type Value: ?Sized;
    type Path: Path<Self::Value>;
    type Item: Tree<Value = Item<Self::Value, Self::Path>>;
    type Key: Tree<Value = Key<Self::Value, Self::Path>>;
    type Mapped: Tree<Value = Mapped<Self::Value, Self::Path>>;
    type Fields: FieldTrees<Field = FieldsOf<Self::Value, Self::Path>>;
    const NEW: Self;
    /// If not, no loop over the elements is compiled for reports.
    const SEES_ITEMS: bool = true;
}

pub trait FieldTrees {
    type Field: Fields;
    type First: Tree<Value = <Self::Field as Fields>::Type>;
    type Rest: FieldTrees<Field = <Self::Field as Fields>::Next>;
}

/// The associated types of a tree that sees only the part `$item`.
macro_rules! only_items {
    ($item:ty) => {
        type Value = T;
        type Path = P;
        type Item = $item;
        type Key = Sight<Key<T, P>, Unseen>;
        type Mapped = Sight<Mapped<T, P>, Unseen>;
        type Fields = Zipped<FieldsOf<T, P>, Unseen>;
    };
}

impl<T: ?Sized, P: Path<T>, C> Tree for Sight<T, P, C> {
    only_items!(Sight<Item<T, P>, Unseen>);
    const NEW: Self = Sight::NEW;
    const SEES_ITEMS: bool = false;
}

/// A container and its elements.
#[derive(Clone, Copy)]
pub struct Items<S, I>(pub S, pub I);

impl<T: ?Sized, P: Path<T>, C, I: Tree<Value = Item<T, P>>> Tree for Items<Sight<T, P, C>, I> {
    only_items!(I);
    const NEW: Self = Items(Sight::NEW, I::NEW);
}

/// A value and all its parts. The fields' trees are a list: `(First, (Second, ()))`.
pub struct Parts<S, I = Absent, K = Absent, M = Absent, F = ()>(PhantomData<(S, I, K, M, F)>);

impl<T: ?Sized, P: Path<T>, I, K, M, F> Tree for Parts<Sight<T, P>, I, K, M, F>
where
    I: Tree<Value = Item<T, P>>,
    K: Tree<Value = Key<T, P>>,
    M: Tree<Value = Mapped<T, P>>,
    Zipped<FieldsOf<T, P>, F>: FieldTrees<Field = FieldsOf<T, P>>,
{
    type Value = T;
    type Path = P;
    type Item = I;
    type Key = K;
    type Mapped = M;
    type Fields = Zipped<FieldsOf<T, P>, F>;
    const NEW: Self = Parts(PhantomData);
}

/// The tree of a part that the value does not have.
pub struct Absent;

impl Tree for Absent {
    type Value = Never;
    type Path = Never;
    type Item = Absent;
    type Key = Absent;
    type Mapped = Absent;
    type Fields = Zipped<NoFields<Never>, ()>;
    const NEW: Self = Absent;
    const SEES_ITEMS: bool = false;
}

/// The field `F` and those after it, with a list of their trees.
pub struct Zipped<F, Trees>(PhantomData<(F, Trees)>);

/// A field past the last.
pub trait Missing: Fields<Type = Never, Next = Self> {}

impl<T: ?Sized> Missing for NoFields<T> {}

impl<F: Missing> FieldTrees for Zipped<F, ()> {
    type Field = F;
    type First = Absent;
    type Rest = Self;
}

impl<F: Fields> FieldTrees for Zipped<F, Unseen> {
    type Field = F;
    type First = Sight<F::Type, Unseen>;
    type Rest = Zipped<F::Next, Unseen>;
}

impl<F: Fields, First: Tree<Value = F::Type>, Rest> FieldTrees for Zipped<F, (First, Rest)>
where
    Zipped<F::Next, Rest>: FieldTrees<Field = F::Next>,
{
    type Field = F;
    type First = First;
    type Rest = Zipped<F::Next, Rest>;
}

/// Which parts a lens sees.
pub trait Structure {
    /// Their types, as a list.
    type Parts;
}

/// How the trees of those parts join the value's own sight `S`.
pub trait Assemble<S, Trees> {
    type Tree;
}

/// The same, where all the parts are `Value`s all the way down.
pub trait AssemblePlain<S, Trees, Depth> {
    type Tree;
}

macro_rules! structures {
    ($([$($type:ident)*] $structure:ty: $parts:ty, [$($tree:ident)*] $trees:ty => $whole:ty;)*) => {$(
        impl<$($type),*> Structure for $structure {
            type Parts = $parts;
        }

        impl<S, $($type,)* $($tree),*> Assemble<S, $trees> for $structure {
            type Tree = $whole;
        }

        impl<S, D, $($type,)* $($tree),*> AssemblePlain<S, $trees, D> for $structure {
            type Tree = $whole;
        }
    )*};
}

structures! {
    [] Leaf: (), [] () => Parts<S>;
    [T] HasItems<T>: (T, ()), [I] (I, ()) => Parts<S, I>;
    [T V] HasEntries<T, V>: (T, (V, ())), [K M] (K, (M, ())) => Parts<S, K, K, M>;
    [I K M F] Closed<I, K, M, F>: (), [] () => Parts<S, I, K, M, F>;
}

impl<Types> Structure for HasFields<Types> {
    type Parts = Types;
}

// `AssemblePlain` is in `types::mixed`.
impl<S, Types, Trees> Assemble<S, Trees> for HasFields<Types> {
    type Tree = Parts<S, Absent, Absent, Absent, Trees>;
}

/// The parts of a tree `R`, as a named contract spells them.
pub mod aliases {
    use super::{FieldTrees, Path, Sight, Tree};
    use crate::inspect::path;

    pub type SightOf<R> = Sight<<R as Tree>::Value, <R as Tree>::Path>;
    pub type Target<R> = path::Target<<R as Tree>::Value, <R as Tree>::Path>;
    pub type Kind<R> = path::Kind<<R as Tree>::Value, <R as Tree>::Path>;
    pub type Optional<R> = <<R as Tree>::Path as Path<<R as Tree>::Value>>::Optional;
    pub type OperatorsOf<R> = <<R as Tree>::Path as Path<<R as Tree>::Value>>::Operators;
    pub type ItemTree<R> = <R as Tree>::Item;
    pub type KeyTree<R> = <R as Tree>::Key;
    pub type MappedTree<R> = <R as Tree>::Mapped;
    pub type Fields<R> = <R as Tree>::Fields;
    pub type First<F> = <F as FieldTrees>::First;
    pub type Rest<F> = <F as FieldTrees>::Rest;
}
