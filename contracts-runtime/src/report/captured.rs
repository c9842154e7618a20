//! The variables that a check hands to a report, or to a named contract.

use super::description::Name;
use crate::inspect::Axes;
use crate::number::{Operand, Scalar};

/// What a variable holds.
#[derive(Clone, Copy)]
pub enum Contents<'a> {
    Scalar(Scalar<'a>),
    Axes(&'a [usize]),
}

/// A variable that has a value, or a `$value`.
#[derive(Clone, Copy)]
pub struct Captured<'a> {
    pub contents: Contents<'a>,
    /// Where a variable was bound, in words.
    pub origin: Option<&'static str>,
}

impl<'a> Captured<'a> {
    #[inline]
    pub fn scalar(value: Scalar<'a>) -> Self {
        Captured {
            contents: Contents::Scalar(value),
            origin: None,
        }
    }

    #[inline]
    pub fn axes(axes: &'a [usize]) -> Self {
        Captured {
            contents: Contents::Axes(axes),
            origin: None,
        }
    }
}

pub trait Capture {
    /// `None` for a variable without a value.
    fn captured(&self) -> Option<Captured<'_>>;
}

impl Capture for usize {
    #[inline]
    fn captured(&self) -> Option<Captured<'_>> {
        Some(Captured::scalar(self.scalar()))
    }
}

impl Capture for Scalar<'_> {
    #[inline]
    fn captured(&self) -> Option<Captured<'_>> {
        Some(Captured::scalar(*self))
    }
}

/// What a report shows of a variable. Given this, and not a reference, it leaves the variable in
/// registers on the passing path.
pub enum Copied<'a> {
    Unbound,
    Scalar(Scalar<'a>, Option<&'static str>),
    Axes(Axes<'static>, Option<&'static str>),
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn copied(variable: &impl Capture) -> Copied<'_> {
    let Some(Captured { contents, origin }) = variable.captured() else {
        return Copied::Unbound;
    };
    match contents {
        Contents::Scalar(scalar) => Copied::Scalar(scalar, origin),
        Contents::Axes(axes) => Copied::Axes(Axes::from_slice(axes), origin),
    }
}

impl Capture for Copied<'_> {
    fn captured(&self) -> Option<Captured<'_>> {
        let (contents, origin) = match self {
            Copied::Unbound => return None,
            Copied::Scalar(scalar, origin) => (Contents::Scalar(*scalar), *origin),
            Copied::Axes(axes, origin) => (Contents::Axes(axes), *origin),
        };
        Some(Captured { contents, origin })
    }
}

impl<C: Capture> Capture for &C {
    #[inline]
    fn captured(&self) -> Option<Captured<'_>> {
        C::captured(self)
    }
}

/// A tree of pairs, with variables as its leaves. It is passed by value, so that variables can stay
/// in registers on the passing path.
pub trait Captures {
    const LEN: usize;

    fn get(&self, index: usize) -> Option<Captured<'_>>;

    /// The same tree, with each variable [`copied`].
    fn copies(&self) -> impl Captures;
}

impl Captures for () {
    const LEN: usize = 0;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, _: usize) -> Option<Captured<'_>> {
        None
    }

    #[inline]
    fn copies(&self) -> impl Captures {}
}

impl<C: Capture> Captures for C {
    const LEN: usize = 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, _: usize) -> Option<Captured<'_>> {
        self.captured()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copies(&self) -> impl Captures {
        copied(self)
    }
}

impl<A: Captures, B: Captures> Captures for (A, B) {
    const LEN: usize = A::LEN + B::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, index: usize) -> Option<Captured<'_>> {
        if index < A::LEN {
            self.0.get(index)
        } else {
            self.1.get(index - A::LEN)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copies(&self) -> impl Captures {
        (self.0.copies(), self.1.copies())
    }
}

/// [`Captures`], behind `dyn`.
pub trait Variables {
    fn at(&self, index: usize, name: &Name) -> Option<Captured<'_>>;
}

impl<C: Captures> Variables for C {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, index: usize, name: &Name) -> Option<Captured<'_>> {
        let mut captured = self.get(index)?;
        if let Name::WithOrigin { origin, .. } = name {
            captured.origin = Some(origin);
        }
        Some(captured)
    }
}
