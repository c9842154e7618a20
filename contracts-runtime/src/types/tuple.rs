//! Tuples of up to twelve fields.

use core::marker::{PhantomData, PhantomPinned};

use crate::__private::expect::{DynamicScalar, ScalarKind};
use crate::__private::{Class, Fields, Fixed, Kind, Length, Lens, Never, Path, Rung, Scalar, Type, Unreadable};
use crate::__private::{View, With, end_of_path, parts, rung};
use crate::Value;

pub struct Tuple;

/// For `seq` over a tuple whose fields all have one type.
pub struct Uniform;

/// One field of a tuple whose types differ, which is what `seq` sees there. It is only ever lent
/// out while the tuple is borrowed, and cannot be copied.
pub struct Member<T>(*const T, usize, PhantomPinned);

end_of_path!(Tuple);

/// A tuple of numbers, text and the like.
pub trait Scalars {
    fn field(&self, index: usize) -> (Class, Scalar<'_>, Type);
}

#[inline]
fn describe<T: Value>(value: &T) -> (Class, Scalar<'_>, Type) {
    let view = View::<T, T::Kind>::new(value);
    (view.class(), view.scalar(), view.type_of())
}

macro_rules! tuples {
    ([$($index:tt $field:ident)*] [$($next_index:tt $next:ident $($later_index:tt $later:ident)*)?]) => {
        impl<$($field),*> Value for ($($field,)*) {
            type Kind = Tuple;
        }

        impl<$($field),*> Fixed for ($($field,)*) {
            type Count = Length<{ 0 $(+ one!($index))* }>;
        }

        impl<$($field),*> Fields<($($field,)*)> for Tuple {
            $(type $field = $field;)*
            $(type $next = Never; $(type $later = Never;)*)?

            #[inline]
            fn of(
                _tuple: Option<&($($field,)*)>,
            ) -> ($(Option<&$field>,)* $(Option<&Self::$next>, $(Option<&Self::$later>,)*)?) {
                ($(_tuple.map(|tuple| &tuple.$index),)* $(None::<&Self::$next>, $(None::<&Self::$later>,)*)?)
            }
        }

        tuples!(@lenses $($index $field)*);
        tuples!(@next [$($index $field)*] $($next_index $next [$($later_index $later)*])?);
    };
    (@next [$($done:tt)*] $index:tt $field:ident $rest:tt) => { tuples!([$($done)* $index $field] $rest); };
    (@next $done:tt) => {};
    (@lenses) => {};
    (@lenses $($index:tt $field:ident)+) => {
        impl<$($field),+> Lens<($($field,)+)> for Tuple {
            tuples!(@shared ($($field,)+), Member<($($field,)+)>, $($index)+);

            #[inline]
            fn visit(tuple: &($($field,)+), mut visit: impl FnMut(&Self::Item) -> bool) -> Result<(), Unreadable> {
                let _ = $(visit(&Member(tuple, $index, PhantomPinned)))&&+;
                Ok(())
            }
        }

        impl<T> Lens<($(same!($index T),)+)> for Uniform {
            tuples!(@shared ($(same!($index T),)+), T, $($index)+);

            #[inline]
            fn visit(tuple: &($(same!($index T),)+), mut visit: impl FnMut(&T) -> bool) -> Result<(), Unreadable> {
                let _ = $(visit(&tuple.$index))&&+;
                Ok(())
            }
        }

        impl<$($field: Value),+> Scalars for ($($field,)+) where $(Kind<$field, $field::Kind>: ScalarKind),+ {
            #[inline]
            fn field(&self, index: usize) -> (Class, Scalar<'_>, Type) {
                match index {
                    $($index => describe(&self.$index),)+
                    _ => unreachable!("a member is made for a field"),
                }
            }
        }
    };
    (@shared $tuple:ty, $item:ty, $($index:tt)+) => {
        type Kind = Tuple;
        type Item = $item;
        type Key = Never;
        type Mapped = Never;
        type Fields = Tuple;

        #[inline]
        fn classes() -> Class {
            Class::TUPLE
        }

        #[inline]
        fn len(_: &$tuple) -> usize {
            [$($index),+].len()
        }
    };
}

macro_rules! one {
    ($index:tt) => {
        1
    };
}

macro_rules! same {
    ($index:tt $type:ty) => {
        $type
    };
}

tuples!([] [0 F0 1 F1 2 F2 3 F3 4 F4 5 F5 6 F6 7 F7 8 F8 9 F9 10 F10 11 F11]);

/// `()` is both `None` and the empty tuple.
impl Lens<()> for Tuple {
    parts!(());

    #[inline]
    fn classes() -> Class {
        Class::NONE | Class::TUPLE
    }

    #[inline]
    fn scalar((): &()) -> Scalar<'_> {
        Scalar::None
    }
}

impl<T: Scalars> Member<T> {
    #[inline]
    fn get(&self) -> (Class, Scalar<'_>, Type) {
        // SAFETY: members are made in `visit` alone, from a borrow of the tuple that outlasts them.
        unsafe { &*self.0 }.field(self.1)
    }
}

impl<T: Scalars> Value for Member<T> {
    type Kind = Tuple;
}

impl<T: Scalars> Lens<Member<T>> for Tuple {
    parts!(DynamicScalar, char);

    #[inline]
    fn classes() -> Class {
        Class::ANY
    }

    #[inline]
    fn class(member: &Member<T>) -> Class {
        member.get().0
    }

    #[inline]
    fn scalar(member: &Member<T>) -> Scalar<'_> {
        member.get().1
    }

    #[inline]
    fn type_of(member: &Member<T>) -> Type {
        member.get().2
    }

    #[inline]
    fn len(member: &Member<T>) -> usize {
        if let Scalar::Text(text) = member.get().1 { text.chars().count() } else { 0 }
    }

    #[inline]
    fn visit(member: &Member<T>, mut visit: impl FnMut(&char) -> bool) -> Result<(), Unreadable> {
        if let Scalar::Text(text) = member.get().1 {
            text.chars().all(|c| visit(&c));
        }
        Ok(())
    }
}

pub struct Flatten<T: ?Sized, P>(PhantomData<fn(&T, P)>);

impl<T: ?Sized, P: Path<T>> View<'_, T, P> {
    /// Asks whether this is a tuple that can be seen as a list.
    #[inline]
    pub fn flatten(self) -> Rung<1, Flatten<T, P>> {
        rung()
    }
}

impl<T: ?Sized, P: Path<T>> Rung<1, Flatten<T, P>>
where
    Uniform: Lens<P::Target>,
{
    #[inline]
    pub fn view<'a>(&self, value: &'a T) -> View<'a, T, With<P, Uniform>> {
        View::new(value)
    }
}

impl<T: ?Sized, P: Path<T>> Rung<0, Flatten<T, P>> {
    #[inline]
    pub fn view<'a>(&self, value: &'a T) -> View<'a, T, P> {
        View::new(value)
    }
}
