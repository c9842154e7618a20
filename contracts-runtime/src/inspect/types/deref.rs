//! Types that no form can see, but that deref to one that it can.

use core::marker::PhantomData;
use core::ops::Range;

use crate::inspect::lens::{Fields, Lens, Unreadable};
use crate::inspect::path::{FieldsOf, Item, Key, Kind, Mapped, Path};
use crate::inspect::sight::Sight;
use crate::inspect::tree::Missing;
use crate::number::{Class, Comparator, Operand, Scalar};
use crate::scan::{Element, Test};

/// Sees what a type leads to along `Q`. The type stays the end of its own path, so Rust code,
/// `attr`, `type(t)` and its own operators still get it as declared.
///
/// With `WITH_REPEATS`, it visits each position of a broadcast axis, and not just the first.
pub struct Behind<Q, const WITH_REPEATS: bool = false>(PhantomData<Q>);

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

impl<T: ?Sized, Q: Path<T>, const WITH_REPEATS: bool> Lens<T> for Behind<Q, WITH_REPEATS> {
    type Kind = Kind<T, Q>;
    type Item = Item<T, Q>;
    type Key = Key<T, Q>;
    type Mapped = Mapped<T, Q>;
    type Fields = FieldBehind<T, Q, FieldsOf<T, Q>>;
    type Structure = <Q::Lens as Lens<Q::Target>>::Structure;

    #[inline]
    fn classes() -> Class {
        Q::Lens::classes()
    }

    #[inline]
    fn compare(value: &T, comparator: Comparator, bound: &impl Operand) -> bool {
        Sight::<T, Q>::compare(value, comparator, bound)
    }

    #[inline]
    fn repeats(value: &T, axis: usize) -> bool {
        !WITH_REPEATS && Q::reach(value).is_some_and(|target| Q::Lens::repeats(target, axis))
    }

    #[inline]
    fn visit(value: &T, test: impl FnMut(&Self::Item) -> bool) -> Result<bool, Unreadable> {
        let Some(target) = Q::reach(value) else {
            return Ok(true);
        };
        if const { WITH_REPEATS } {
            Q::Lens::visit_with_repeats(target, test)
        } else {
            Q::Lens::visit(target, test)
        }
    }

    forward! {
        fn class() -> Class = Class::None;
        fn scalar() -> Scalar<'_> = Scalar::None;
        fn is_finite() -> bool = false;
        fn len() -> usize = 0;
        fn prefers_a_loop() -> bool = false;
        fn len_out_of_line() -> usize = 0;
        fn len_bounds() -> Option<(usize, usize)> = None;

        fn lend_shape() -> Option<&[usize]> = None;
        fn rank(as_matrix: bool) -> usize = 0;
        fn axis_len(axis: usize, as_matrix: bool) -> usize = 0;
        fn all_axes(axes: Range<usize>, as_matrix: bool, test: impl FnMut(usize) -> bool) -> bool = true;

        fn as_slice() -> Option<&[Self::Item]> = None;
        fn all_slices(test: impl FnMut(&[Self::Item]) -> bool) -> bool = false;
        fn item_class() -> Option<Class> = None;
        fn item_name() -> Option<&'static str> = None;
        fn visit_with_repeats(test: impl FnMut(&Self::Item) -> bool) -> Result<bool, Unreadable> = Ok(true);
        fn all_entries(test: impl FnMut(&Self::Key, &Self::Mapped) -> bool) -> bool = true;
        fn scan[I: ?Sized, L: Lens<I>]::[I, L](test: &impl Test) -> Option<bool> = None;
    }
}

pub struct FieldBehind<T: ?Sized, Q, F>(PhantomData<fn(&T, Q, F)>);

impl<T: ?Sized, Q: Path<T>, F: Fields<Owner = Q::Target>> Fields for FieldBehind<T, Q, F> {
    type Owner = T;
    type Type = F::Type;
    type Next = FieldBehind<T, Q, F::Next>;

    #[inline]
    fn get(owner: &T) -> Option<&F::Type> {
        F::get(Q::reach(owner)?)
    }
}

impl<T: ?Sized, Q: Path<T>, F: Missing<Owner = Q::Target>> Missing for FieldBehind<T, Q, F> {}
