//! `$Type` and `isinstance`.

use core::marker::PhantomData;
use core::panic::UnwindSafe;

use super::expect::{OfKind, known};
use super::{Everything, Kind, No, Of, Path, Rung, Site, Trace, Type, View, Wrapper, Yes, rung};

impl<T: ?Sized, P: Path<T>> View<'_, T, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_instance<Wanted: ?Sized>(self, trace: &mut Trace<'_>, site: Site) -> bool {
        let wanted = Type::of::<Wanted>();
        P::passes(self.value, wanted) || self.fail(trace, site)
    }

    /// Asks whether it is plain, at compile time, that the value is no `Wanted`.
    #[inline]
    pub fn instance_of<Wanted: ?Sized>(self) -> Rung<3, Instance<P::Target, Wanted>> {
        rung()
    }

    /// For `isinstance(Vec<_>)`, which the macro decides with an `impl` of its own. The answers are
    /// for the type as declared, and for that inside its wrappers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_open_instance<D: Answer, E: Answer>(self, trace: &mut Trace<'_>, site: Site, _: (D, E)) -> bool {
        D::IS_YES || E::IS_YES && P::reach(self.value).is_some() || self.fail(trace, site)
    }

    #[inline]
    pub fn require_open_instance<A: EitherYes<P::Target>>(self, answers: A) -> A {
        answers
    }

    /// In a branch, "no" will do, unless the type is a bare `T`.
    #[inline]
    pub fn require_sure_answer<A: Sure<P::Target, Kind<T, P>>>(self, answers: A) -> A {
        answers
    }
}

#[inline]
pub fn type_of<T: ?Sized>(_: Option<&T>) -> PhantomData<Of<T>> {
    PhantomData
}

pub trait Answer {
    const IS_YES: bool;
}

impl Answer for Yes {
    const IS_YES: bool = true;
}

impl Answer for No {
    const IS_YES: bool = false;
}

#[diagnostic::on_unimplemented(
    message = "the contract's `isinstance` names a type that `{T}` is not",
    label = "can never hold"
)]
pub trait EitherYes<T: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, A> EitherYes<T> for (A, Yes) {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> EitherYes<T> for (Yes, No) {}

pub trait Sure<T: ?Sized, K> {}

impl<T: ?Sized, K, A> Sure<T, K> for (A, Yes) {}
impl<T: ?Sized, K> Sure<T, K> for (Yes, No) {}
impl<T: ?Sized, K> Sure<T, K> for (No, No) where OfKind<K>: known<T, No> {}

pub struct Instance<T: ?Sized, Wanted: ?Sized>(PhantomData<fn(&T, &Wanted)>);

#[diagnostic::on_unimplemented(
    message = "the contract needs a `{Wanted}`, but this is a `{Self}`",
    label = "can never hold"
)]
pub trait Is<Wanted: ?Sized> {}

impl<T: ?Sized> Rung<3, Instance<T, T>> {
    #[inline]
    pub fn require(&self) {}
}

impl<T: ?Sized, Wanted: Wrapper<Everything> + ?Sized> Rung<2, Instance<T, Wanted>> {
    #[inline]
    pub fn require(&self) {}
}

/// Neither type has parameters; see the lenses in `probe`.
impl<T: Unpin + UnwindSafe + ?Sized, Wanted: Unpin + UnwindSafe + ?Sized> Rung<1, Instance<T, Wanted>> {
    pub fn require(&self)
    where
        T: Is<Wanted>,
    {
    }
}

impl<T: ?Sized, Wanted: ?Sized> Rung<0, Instance<T, Wanted>> {
    #[inline]
    pub fn require(&self) {}
}
