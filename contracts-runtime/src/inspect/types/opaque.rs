//! Lenses that see nothing.

use core::marker::PhantomPinned;

use crate::inspect::needs::Fixed;
use crate::inspect::{Lens, Never, Value};
use crate::number::Class;

/// For a concrete type that is none of the things that a contract can name.
pub struct Foreign;

/// For a type that might be anything. Only forms that work on any type accept it.
pub struct Unknown;

/// For a part that no probe has reached, and in place of the type of one that none can reach.
pub struct Unseen(PhantomPinned);

macro_rules! opaque {
    ($($lens:ident $classes:ident)*) => {$(
        impl<T: ?Sized> Lens<T> for $lens {
            parts!(T: $lens);

            #[inline]
            fn classes() -> Class {
                Class::$classes
            }

            #[inline]
            fn class(_: &T) -> Class {
                Class::Other
            }
        }
    )*};
}

opaque!(Foreign Other Unknown Any Unseen Any);

impl Value for Never {
    type Kind = Never;
}

impl Fixed for Never {
    type Count = ();
}

impl Lens<Never> for Never {
    parts!(Never: Never);

    fn classes() -> Class {
        Class::Other
    }
}

end_of_path!(Unknown, Unseen, Never);
