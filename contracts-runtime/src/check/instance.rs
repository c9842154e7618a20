//! `$Type` and `isinstance`.

use core::marker::PhantomData;
use core::panic::UnwindSafe;

use crate::inspect::needs::{Of, known};
use crate::inspect::{Answer, Everything, Kind, Lens, No, Path, Sight, Wrapper, Yes, ladder};
use crate::number::Type;

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    pub fn is_instance<Wanted: ?Sized>(self, value: &T) -> bool {
        let wanted = Type::of::<Wanted>();
        P::passes(value, wanted)
            || P::reach(value).is_some_and(|target| P::Lens::stands_for(target, wanted))
    }

    #[inline]
    pub fn instance_of<Wanted: ?Sized>(self) -> Instance<SameType, P::Target, Wanted> {
        Instance::NEW
    }

    /// For `isinstance(Vec<_>)`, which the macro decides with an `impl` of its own. The answers are
    /// for the type as declared, and for that inside its wrappers.
    #[inline]
    pub fn is_open_instance<D: Answer, E: Answer>(self, value: &T, _: (D, E)) -> bool {
        D::IS_YES || E::IS_YES && P::reach(value).is_some()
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
pub fn type_of<T: ?Sized>(_: Option<&T>) -> PhantomData<T> {
    PhantomData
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
impl<T: ?Sized, K> Sure<T, K> for (No, No) where Of<K>: known<T, No> {}

ladder! {
    /// Asks whether it is plain, at compile time, that a `T` is no `Wanted`.
    Instance<T, Wanted> {
        SameType,
        WantsAWrapper,
        BothConcrete,
        CannotTell,
    }
}

#[diagnostic::on_unimplemented(
    message = "the contract needs a `{Wanted}`, but this is a `{Self}`",
    label = "can never hold"
)]
pub trait Is<Wanted: ?Sized> {}

impl<T: ?Sized> Instance<SameType, T, T> {
    #[inline]
    pub fn require(self) {}
}

impl<T: ?Sized, Wanted: Wrapper<Everything> + ?Sized> Instance<WantsAWrapper, T, Wanted> {
    #[inline]
    pub fn require(self) {}
}

/// Neither type has parameters; `inspect::pick` says how these bounds tell that.
impl<T: Unpin + UnwindSafe + ?Sized, Wanted: Unpin + UnwindSafe + ?Sized>
    Instance<BothConcrete, T, Wanted>
{
    pub fn require(self)
    where
        T: Is<Wanted>,
    {
    }
}

impl<T: ?Sized, Wanted: ?Sized> Instance<CannotTell, T, Wanted> {
    #[inline]
    pub fn require(self) {}
}
