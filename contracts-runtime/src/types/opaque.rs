//! Lenses that see nothing.

use crate::__private::{Class, Lens, Never, end_of_path, parts};
use crate::Value;

/// For a concrete type that is none of the things that a contract can name.
pub struct Foreign;

/// For a type that might be anything. Only forms that work on any type accept it.
pub struct Unknown;

impl<T: ?Sized> Lens<T> for Foreign {
    parts!(Foreign);

    #[inline]
    fn classes() -> Class {
        Class::OTHER
    }
}

impl<T: ?Sized> Lens<T> for Unknown {
    parts!(Unknown);

    #[inline]
    fn classes() -> Class {
        Class::ANY
    }

    #[inline]
    fn class(_: &T) -> Class {
        Class::OTHER
    }
}

impl Value for Never {
    type Kind = Never;
}

impl Lens<Never> for Never {
    parts!(Never);

    fn classes() -> Class {
        Class::OTHER
    }
}

/// So that a named contract for generic numbers can look at elements that are not there.
impl num_traits::ToPrimitive for Never {
    fn to_i64(&self) -> Option<i64> {
        match self.0 {}
    }

    fn to_u64(&self) -> Option<u64> {
        match self.0 {}
    }
}

end_of_path!(Unknown, Never);
