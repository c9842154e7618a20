//! `attr`, which reads a struct's fields and a JSON object's keys alike.

use core::marker::PhantomData;

use super::{Never, Path, Problem, Rung, Site, Trace, View, rung};

/// A value whose members are looked up at run time.
pub trait Keyed {
    type Member;

    fn member(&self, key: &str) -> Option<&Self::Member>;
}

pub struct Members<T: ?Sized>(PhantomData<fn(&T)>);

impl<'a, T: ?Sized, P: Path<T>> View<'a, T, P> {
    #[inline]
    pub fn target(self) -> Option<&'a P::Target> {
        P::reach(self.value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lacks(self, trace: &mut Trace<'_>, site: Site) -> bool {
        self.fail_with(trace, site, Problem::Missing)
    }

    /// Asks for something on which the macro can write `.field`.
    #[inline]
    pub fn members(self) -> Rung<1, Members<P::Target>> {
        rung()
    }
}

impl<T: Keyed + ?Sized> Rung<1, Members<T>> {
    /// `dress` puts the member in a struct that has a field of its name.
    #[inline]
    pub fn owner<'a, S>(&self, value: Option<&'a T>, key: &str, dress: impl FnOnce(&'a T::Member) -> S) -> Option<S> {
        value?.member(key).map(dress)
    }
}

impl<T: ?Sized> Rung<0, Members<T>> {
    #[inline]
    pub fn owner<'a, S>(&self, value: Option<&'a T>, _: &str, _: impl FnOnce(Never) -> S) -> Option<&'a T> {
        value
    }
}
