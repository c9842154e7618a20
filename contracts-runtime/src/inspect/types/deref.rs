//! Types that no form can see, but that deref to one that it can.

use core::marker::PhantomData;
use core::ops::Deref;

use crate::inspect::lens::{Fields, Lens, Unreadable};
use crate::inspect::path::{FieldsOf, Item, Key, Kind, Mapped, Path};
use crate::inspect::sight::Sight;
use crate::inspect::tree::Missing;
use crate::number::{Class, Comparator, Operand, Scalar};
use crate::scan::{Element, Test};

/// Sees what a type derefs to, along `Q`. The type stays the end of its own path, so Rust code,
/// `attr`, `type(t)` and its own operators still get it as declared.
pub struct Behind<Q>(PhantomData<Q>);

/// Forwards methods to the lens at the end of `Q`, with an answer for `None`.
macro_rules! forward {
    ($(fn $method:ident$([$($generics:tt)*]::[$($arguments:tt)*])?($($name:ident: $ty:ty),*) -> $output:ty = $if_none:expr;)*) => {$(
        #[inline]
        fn $method$(<$($generics)*>)?(value: &T, $($name: $ty),*) -> $output {
            match Q::reach(value) {
                Some(target) => Q::Lens::$method$(::<$($arguments)*>)?(target, $($name),*),
                None => $if_none,
            }
        }
    )*};
}

impl<T: Deref + ?Sized, Q: Path<T::Target>> Lens<T> for Behind<Q> {
    type Kind = Kind<T::Target, Q>;
    type Item = Item<T::Target, Q>;
    type Key = Key<T::Target, Q>;
    type Mapped = Mapped<T::Target, Q>;
    type Fields = FieldBehind<T, Q, FieldsOf<T::Target, Q>>;
    type Structure = <Q::Lens as Lens<Q::Target>>::Structure;

    #[inline]
    fn classes() -> Class {
        Q::Lens::classes()
    }

    #[inline]
    fn compare(value: &T, comparator: Comparator, bound: &impl Operand) -> bool {
        Sight::<T::Target, Q>::compare(value, comparator, bound)
    }

    forward! {
        fn class() -> Class = Class::None;
        fn scalar() -> Scalar<'_> = Scalar::None;
        fn is_finite() -> bool = false;
        fn len() -> usize = 0;
        fn rank(as_matrix: bool) -> usize = 0;
        fn axis_len(axis: usize, as_matrix: bool) -> usize = 0;
        fn repeats(axis: usize) -> bool = false;
        fn item_class() -> Option<Class> = None;
        fn item_name() -> Option<&'static str> = None;
        fn visit(test: impl FnMut(&Self::Item) -> bool) -> Result<bool, Unreadable> = Ok(true);
        fn all_entries(test: impl FnMut(&Self::Key, &Self::Mapped) -> bool) -> bool = true;
        fn scan[I: ?Sized, L: Lens<I>]::[I, L](test: &impl Test) -> Option<bool> = None;
    }
}

pub struct FieldBehind<T: ?Sized, Q, F>(PhantomData<fn(&T, Q, F)>);

impl<T: Deref + ?Sized, Q: Path<T::Target>, F: Fields<Owner = Q::Target>> Fields
    for FieldBehind<T, Q, F>
{
    type Owner = T;
    type Type = F::Type;
    type Next = FieldBehind<T, Q, F::Next>;

    #[inline]
    fn get(owner: &T) -> Option<&F::Type> {
        F::get(Q::reach(owner)?)
    }
}

impl<T: Deref + ?Sized, Q: Path<T::Target>, F: Missing<Owner = Q::Target>> Missing
    for FieldBehind<T, Q, F>
{
}
