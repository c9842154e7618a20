//! The types that contracts look through.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;

use crate::inspect::spare::{Spare, hold_copy, is_primitive};
use crate::inspect::{Everything, No, Optionals, References, Through, Value, Wrapper, Yes};

macro_rules! pointer {
    ($pointer:ty $(where T: $bound:ident)?; $($counted_by:ident),*) => {
        impl<T: Value $(+ $bound)? + ?Sized> Value for $pointer {
            type Kind = Through<T::Kind>;
        }

        pointer!(@ $pointer [$($bound)?] $($counted_by)*);
    };
    (@ $pointer:ty [$($bound:ident)?] $counted_by:ident $($rest:ident)*) => {
        impl<T: $($bound +)? ?Sized> Wrapper<$counted_by> for $pointer {
            type Inner = T;
            type Optional = No;

            #[inline]
            fn inner(&self) -> Option<&T> {
                Some(self)
            }
        }

        pointer!(@ $pointer [$($bound)?] $($rest)*);
    };
    (@ $pointer:ty [$($bound:ident)?]) => {};
}

pointer!(&T; References, Optionals, Everything);
pointer!(&mut T; References, Optionals, Everything);
pointer!(Box<T>; Everything);
pointer!(Rc<T>; Everything);
#[cfg(target_has_atomic = "ptr")]
pointer!(alloc::sync::Arc<T>; Everything);
pointer!(Cow<'_, T> where T: ToOwned; Everything);

impl<T: Value> Value for Option<T> {
    type Kind = Through<T::Kind>;
}

macro_rules! option {
    ($($counted_by:ident),*) => {$(
        impl<T> Wrapper<$counted_by> for Option<T> {
            type Inner = T;
            type Optional = Yes;

            #[inline]
            fn inner(&self) -> Option<&T> {
                self.as_ref()
            }

            #[inline]
            fn for_a_report<'a>(&'a self, spare: Spare<'a>) -> &'a Self {
                if const { !cfg!(debug_assertions) } && is_primitive::<T>() {
                    // SAFETY: an `Option` of a primitive is `Copy`.
                    return unsafe { hold_copy(spare.number, self) };
                }
                self
            }
        }
    )*};
}

option!(Optionals, Everything);
