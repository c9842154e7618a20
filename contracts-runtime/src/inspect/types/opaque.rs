//! Lenses that see nothing.

use crate::inspect::kinds::{Foreign, Unknown, Unseen};
use crate::inspect::needs::Fixed;
use crate::inspect::{Lens, Never, Value};
use crate::number::Class;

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
