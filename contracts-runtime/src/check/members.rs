//! `attr`, which reads a struct's fields and a JSON object's keys alike.

use crate::inspect::{Keyed, Never, Path, Sight, ladder};

ladder! {
    /// Asks for something on which the macro can write `.field`.
    Members<T> {
        HasKeys,
        HasFields,
    }
}

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn members(self) -> Members<HasKeys, P::Target> {
        Members::NEW
    }
}

impl<T: Keyed + ?Sized> Members<HasKeys, T> {
    /// `dress` puts the member in a struct that has a field of its name.
    #[inline]
    pub fn owner<'a, S>(
        self,
        value: Option<&'a T>,
        key: &str,
        dress: impl FnOnce(&'a T::Member) -> S,
    ) -> Option<S> {
        value?.member(key).map(dress)
    }
}

impl<T: ?Sized> Members<HasFields, T> {
    #[inline]
    pub fn owner<'a, S>(
        self,
        value: Option<&'a T>,
        _: &str,
        _: impl FnOnce(Never) -> S,
    ) -> Option<&'a T> {
        value
    }
}
