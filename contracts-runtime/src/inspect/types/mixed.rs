//! `seq` over a tuple. One piece of code checks all its fields, so if their types differ, it sees
//! each through `dyn`.

use core::marker::{PhantomData, PhantomPinned};

use super::tuple::{IsTuple, Uniform, tuple_lens};
use crate::inspect::kinds::{DynamicScalar, FlatTuple, Known, OfMembers, Unseen};
use crate::inspect::ladder;
use crate::inspect::lens::NoFields;
use crate::inspect::structure::{Closed, HasFields};
use crate::inspect::survey::{AllPlain, MostDepth};
use crate::inspect::tree::{Absent, AssemblePlain, Parts, Zipped};
use crate::inspect::{
    Fields, Inspect, Kind, Lens, Never, Path, Sight, Tree, Unreadable, Value, View, With,
};
use crate::number::{Class, Scalar, Type};

/// The lens of the tuple, which sees its fields down to `Depth`.
pub struct Mixed<Depth = MostDepth>(PhantomData<Depth>);

/// A field, or an element of one, of the kind `K`. It is only ever lent out, and cannot be copied.
pub struct Member<K>(*const dyn Inspect, PhantomData<K>, PhantomPinned);

impl<K> Member<K> {
    #[inline]
    fn lend(value: &dyn Inspect, test: &mut impl FnMut(&Self) -> bool) -> bool {
        // SAFETY: only a lifetime changes. The member is gone before this function returns.
        let value =
            unsafe { core::mem::transmute::<&dyn Inspect, *const (dyn Inspect + 'static)>(value) };
        test(&Member(value, PhantomData, PhantomPinned))
    }

    #[inline]
    fn get(&self) -> &dyn Inspect {
        // SAFETY: members are made in `lend` alone, from a borrow that outlasts them.
        unsafe { &*self.0 }
    }
}

/// A type in which a predicate can take a [`Member`] that turns out to be of that type.
#[diagnostic::on_unimplemented(
    message = "the fields of this tuple differ, so a predicate on each cannot take `{Self}`",
    note = "it can take a primitive or a `&str`; or write `tuple(a, b)`, with a contract for each field"
)]
pub trait FromMember<'a>: Sized {
    fn from_member<K>(member: &'a Member<K>) -> Option<Self>;
}

macro_rules! from_member {
    ($($primitive:ty)*) => {$(
        impl<'a> FromMember<'a> for &'a $primitive {
            fn from_member<K>(member: &'a Member<K>) -> Option<Self> {
                let (address, stored_type) = member.get().facts().storage?;
                if stored_type != typeid::of::<$primitive>() {
                    return None;
                }
                // SAFETY: the value at that address has this type, and lives as long as the member.
                Some(unsafe { &*address.cast::<$primitive>() })
            }
        }

        impl<'a> FromMember<'a> for $primitive {
            fn from_member<K>(member: &'a Member<K>) -> Option<Self> {
                <&$primitive>::from_member(member).copied()
            }
        }
    )*};
}

from_member!(bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<'a> FromMember<'a> for &'a str {
    fn from_member<K>(member: &'a Member<K>) -> Option<Self> {
        let Scalar::Text(text) = member.get().facts().scalar else {
            return None;
        };
        Some(text)
    }
}

/// A list of the trees of the field `F` and of those after it.
pub trait Members<F: Fields> {
    type Kind: OfMembers;

    fn all<K>(tuple: &F::Owner, test: &mut impl FnMut(&Member<K>) -> bool) -> bool;
}

impl<F: Fields> Members<F> for () {
    type Kind = DynamicScalar;

    #[inline]
    fn all<K>(_: &F::Owner, _: &mut impl FnMut(&Member<K>) -> bool) -> bool {
        true
    }
}

impl<F: Fields, First: Tree<Value = F::Type>, Rest: Members<F::Next>> Members<F> for (First, Rest)
where
    Kind<F::Type, First::Path>: Known,
{
    type Kind = <Kind<F::Type, First::Path> as Known>::Beside<Rest::Kind>;

    #[inline]
    fn all<K>(tuple: &F::Owner, test: &mut impl FnMut(&Member<K>) -> bool) -> bool {
        F::get(tuple).is_none_or(|field| Member::lend(&View(First::NEW, field), test))
            && Rest::all(tuple, test)
    }
}

impl<T: IsTuple<Types: AllPlain<D, Trees = Trees>>, Trees: Members<T::First>, D: 'static> Lens<T>
    for Mixed<D>
{
    tuple_lens!(T: FlatTuple, Member<Trees::Kind>);

    #[inline]
    fn visit(tuple: &T, mut test: impl FnMut(&Self::Item) -> bool) -> Result<bool, Unreadable> {
        Ok(Trees::all(tuple, &mut test))
    }
}

/// The lens of a [`Member`], and its tree.
pub struct Erased<K>(PhantomData<K>);

impl<K: OfMembers> Value for Member<K> {
    type Kind = With<Unseen, Erased<K>>;
}

impl<K: OfMembers> Lens<Member<K>> for Erased<K> {
    type Kind = K;
    type Item = Member<K>;
    type Key = K::Part;
    type Mapped = K::Part;
    type Fields = NoFields<Member<K>, K::Part>;
    type Structure = Closed<Self, Sight<K::Part, Unseen>, Sight<K::Part, Unseen>, Unseen>;

    fn classes() -> Class {
        Class::Any
    }

    fn class(member: &Member<K>) -> Class {
        member.get().facts().class
    }

    fn scalar(member: &Member<K>) -> Scalar<'_> {
        member.get().facts().scalar
    }

    fn is_finite(member: &Member<K>) -> bool {
        member.get().facts().is_finite
    }

    fn type_of(member: &Member<K>) -> Type {
        member.get().facts().ty
    }

    fn stands_for(member: &Member<K>, wanted: Type) -> bool {
        Self::type_of(member).id == wanted.id
    }

    fn len(member: &Member<K>) -> usize {
        member.get().len()
    }

    fn rank(member: &Member<K>, as_matrix: bool) -> usize {
        let facts = member.get().facts();
        if as_matrix {
            facts.matrix_rank
        } else {
            facts.rank
        }
    }

    fn axis_len(member: &Member<K>, axis: usize, as_matrix: bool) -> usize {
        member.get().axis(axis, as_matrix).len
    }

    fn repeats(member: &Member<K>, axis: usize) -> bool {
        member.get().axis(axis, false).repeats
    }

    fn item_class(member: &Member<K>) -> Option<Class> {
        Some(member.get().facts().item_classes)
    }

    fn item_name(member: &Member<K>) -> Option<&'static str> {
        member.get().facts().item_name
    }

    fn visit(
        member: &Member<K>,
        mut test: impl FnMut(&Member<K>) -> bool,
    ) -> Result<bool, Unreadable> {
        member
            .get()
            .all_items(&mut |item| Member::lend(item, &mut test))
    }
}

impl<K: OfMembers> Tree for Erased<K> {
    type Value = Member<K>;
    type Path = With<Unseen, Self>;
    type Item = Self;
    type Key = Sight<K::Part, Unseen>;
    type Mapped = Sight<K::Part, Unseen>;
    type Fields = Zipped<NoFields<Member<K>, K::Part>, Unseen>;
    const NEW: Self = Erased(PhantomData);
}

impl<T: ?Sized, P: Path<T, Target: IsTuple>, Types, Trees, D> AssemblePlain<Sight<T, P>, Trees, D>
    for HasFields<Types>
where
    Trees: Members<<P::Target as IsTuple>::First>,
{
    type Tree = Parts<Sight<T, With<P, Mixed<D>>>, Erased<Trees::Kind>, Absent, Absent, Trees>;
}

ladder! {
    /// Asks how to visit the fields, if the value is a tuple.
    Flatten<T, P, Count> {
        FieldsAlike,
        FieldsDiffer,
        NoTuple,
    }
}

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn flatten(self) -> Flatten<FieldsAlike, T, P, C> {
        Flatten::NEW
    }
}

impl<T: ?Sized, P: Path<T>, C> Flatten<FieldsAlike, T, P, C>
where
    Uniform: Lens<P::Target>,
{
    #[inline]
    pub fn get(self) -> Sight<T, With<P, Uniform>, C> {
        Sight::NEW
    }
}

impl<T: ?Sized, P: Path<T>, C> Flatten<FieldsDiffer, T, P, C>
where
    Mixed: Lens<P::Target>,
{
    #[inline]
    pub fn get(self) -> Sight<T, With<P, Mixed>, C> {
        Sight::NEW
    }
}

impl<T: ?Sized, P, C> Flatten<NoTuple, T, P, C> {
    #[inline]
    pub fn get(self) -> Sight<T, P, C> {
        Sight::NEW
    }
}
