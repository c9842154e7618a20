//! Tuples of up to twelve fields.

use core::marker::PhantomData;

use crate::inspect::kinds::{FlatTuple, Tuple};
use crate::inspect::lens::NoFields;
use crate::inspect::needs::{Fixed, Length};
use crate::inspect::spare::{Spare, hold_copy, is_primitive};
use crate::inspect::structure::HasFields;
use crate::inspect::{Fields, Lens, Never, Unreadable, Value};
use crate::number::{Class, Scalar};

/// For `seq` over a tuple whose fields all have one type.
pub struct Uniform;

pub struct Field<T, const INDEX: usize>(PhantomData<T>);

end_of_path!(Tuple);

pub trait IsTuple {
    /// The fields' types, as a list.
    type Types;
    type First: Fields<Owner = Self>;
    const LEN: usize;
}

macro_rules! list {
    () => { () };
    ($first:ident $($rest:ident)*) => { ($first, list!($($rest)*)) };
}

macro_rules! same {
    ($index:tt $type:ty) => {
        $type
    };
}

/// The items of a lens on the tuple `$tuple`.
macro_rules! tuple_lens {
    ($tuple:ty: $kind:ty, $item:ty) => {
        type Kind = $kind;
        type Item = $item;
        type Key = Never;
        type Mapped = Never;
        type Fields = <$tuple as IsTuple>::First;
        type Structure = HasFields<<$tuple as IsTuple>::Types>;

        #[inline]
        fn classes() -> Class {
            Class::Tuple
        }

        #[inline]
        fn len(_: &$tuple) -> usize {
            <$tuple>::LEN
        }
    };
}

pub(super) use tuple_lens;

macro_rules! tuples {
    ([$($done:tt)*] $index:tt $field:ident $($later:tt)*) => {
        tuples!(@ $($done)* $index $field);
        tuples!([$($done)* $index $field] $($later)*);
    };
    ([$($done:tt)*]) => {};
    (@ $($index:tt $field:ident)+) => {
        impl<$($field),+> Value for ($($field,)+) {
            type Kind = Tuple;
        }

        impl<$($field),+> IsTuple for ($($field,)+) {
            type Types = list!($($field)+);
            type First = Field<Self, 0>;
            const LEN: usize = [$($index),+].len();
        }

        impl<$($field),+> Fixed for ($($field,)+) {
            type Count = Length<{ [$($index),+].len() }>;
        }

        impl<$($field),+> Lens<($($field,)+)> for Tuple {
            tuple_lens!(($($field,)+): Tuple, Never);

            #[inline]
            fn for_a_report<'a>(tuple: &'a ($($field,)+), spare: Spare<'a>) -> &'a ($($field,)+) {
                if const { !cfg!(debug_assertions) } && $(is_primitive::<$field>())&&+ {
                    // SAFETY: a tuple of primitives is `Copy`.
                    return unsafe { hold_copy(spare.parts, tuple) };
                }
                tuple
            }
        }

        impl<T> Lens<($(same!($index T),)+)> for Uniform {
            tuple_lens!(($(same!($index T),)+): FlatTuple, T);

            #[inline]
            fn visit(tuple: &($(same!($index T),)+), mut test: impl FnMut(&T) -> bool) -> Result<bool, Unreadable> {
                Ok($(test(&tuple.$index))&&+)
            }
        }

        fields!([$($field)+] $($index $field)+);
    };
}

macro_rules! fields {
    ([$($all:ident)+] $index:tt $field:ident $($next:tt $($later:tt)+)?) => {
        impl<$($all),+> Fields for Field<($($all,)+), $index> {
            type Owner = ($($all,)+);
            type Type = $field;
            type Next = fields!(@next $($next)?);

            #[inline]
            fn get(tuple: &Self::Owner) -> Option<&$field> {
                Some(&tuple.$index)
            }
        }

        fields!([$($all)+] $($next $($later)+)?);
    };
    ([$($all:ident)+]) => {};
    (@next) => { NoFields<Self::Owner> };
    (@next $next:tt) => { Field<Self::Owner, $next> };
}

tuples!([] 0 F0 1 F1 2 F2 3 F3 4 F4 5 F5 6 F6 7 F7 8 F8 9 F9 10 F10 11 F11);

impl Value for () {
    type Kind = Tuple;
}

impl Fixed for () {
    type Count = Length<0>;
}

/// `()` is both `None` and the empty tuple.
impl Lens<()> for Tuple {
    parts!((): ());

    #[inline]
    fn classes() -> Class {
        Class::None.or(Class::Tuple)
    }

    #[inline]
    fn scalar((): &()) -> Scalar<'_> {
        Scalar::None
    }
}
