//! The variables that a check hands to a report, or to a named contract.

use core::any::type_name;
use core::marker::PhantomData;

use super::description::Name;
use crate::inspect::{Tree, View};
use crate::number::{Detached, Operand, Scalar};

/// What a variable holds, and where that came from unless its [`Name`] says so.
#[derive(Clone, Copy)]
pub enum Captured<'a> {
    Unbound,
    Scalar(Scalar<'a>, &'static str),
    Axes(&'a [usize], &'static str),
    /// No variable, but the type whose method is checked.
    Implementor(&'static str),
}

pub trait Capture {
    fn captured(&self) -> Captured<'_>;
}

impl Capture for usize {
    #[inline]
    fn captured(&self) -> Captured<'_> {
        Captured::Scalar(self.scalar(), "")
    }
}

impl<R: Tree> Capture for View<'_, R> {
    #[inline]
    fn captured(&self) -> Captured<'_> {
        Captured::Scalar(self.scalar(), "")
    }
}

impl Capture for Detached {
    fn captured(&self) -> Captured<'_> {
        Captured::Scalar(self.scalar(), "")
    }
}

impl<C: Capture> Capture for &C {
    #[inline]
    fn captured(&self) -> Captured<'_> {
        C::captured(self)
    }
}

pub struct Implementor<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> Implementor<T> {
    pub const NEW: Self = Implementor(PhantomData);
}

impl<T: ?Sized> Capture for Implementor<T> {
    fn captured(&self) -> Captured<'_> {
        Captured::Implementor(type_name::<T>())
    }
}

/// A tree of pairs, with variables as its leaves. It is passed by value, so that variables can stay
/// in registers on the passing path.
pub trait Captures {
    const LEN: usize;

    fn get(&self, index: usize) -> Captured<'_>;
}

impl Captures for () {
    const LEN: usize = 0;

    #[inline]
    fn get(&self, _: usize) -> Captured<'_> {
        Captured::Unbound
    }
}

impl<C: Capture> Captures for C {
    const LEN: usize = 1;

    #[inline]
    fn get(&self, _: usize) -> Captured<'_> {
        self.captured()
    }
}

impl<A: Captures, B: Captures> Captures for (A, B) {
    const LEN: usize = A::LEN + B::LEN;

    #[inline]
    fn get(&self, index: usize) -> Captured<'_> {
        if index < A::LEN {
            self.0.get(index)
        } else {
            self.1.get(index - A::LEN)
        }
    }
}

/// [`Captures`], behind `dyn`.
pub trait Variables {
    fn at(&self, index: usize, name: &Name) -> Captured<'_>;
}

impl<C: Captures> Variables for C {
    #[inline]
    fn at(&self, index: usize, name: &Name) -> Captured<'_> {
        match self.get(index) {
            Captured::Scalar(value, "") => Captured::Scalar(value, name.1),
            captured => captured,
        }
    }
}
