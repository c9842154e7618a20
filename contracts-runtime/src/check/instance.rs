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

    /// Ends an `isinstance(Vec<_>)`.
    #[inline]
    pub fn require_open_instance<L: ?Sized, A: IsYes<P::Target>>(
        self,
        level: Level<'_, L, A>,
    ) -> bool {
        level.has_matched
    }

    /// The same in a branch, where "no" will do, unless the type is a bare `T`.
    #[inline]
    pub fn require_sure_answer<L: ?Sized, A: Sure<P::Target, Kind<T, P>>>(
        self,
        level: Level<'_, L, A>,
    ) -> bool {
        level.has_matched
    }
}

/// The search for a type with blanks, like `Vec<_>`, among a value's wrappers. Only the macro can
/// match such a type, with an `impl` of its own, so it drives the search from level to level.
/// `MayMatch` says whether the type of any level so far has matched.
pub struct Level<'a, T: ?Sized, MayMatch> {
    /// `None` inside a `None`.
    pub value: Option<&'a T>,
    has_matched: bool,
    may_match: PhantomData<MayMatch>,
}

impl<'a, T: ?Sized> Level<'a, T, No> {
    #[inline]
    pub fn new(value: Option<&'a T>) -> Self {
        Level {
            value,
            has_matched: false,
            may_match: PhantomData,
        }
    }
}

impl<'a, T: ?Sized, M: Answer> Level<'a, T, M> {
    #[inline]
    pub fn opener(&self) -> Opener<HasInside, T> {
        Opener::NEW
    }

    /// Takes the answer for this level's type, and goes on to the value inside.
    #[inline]
    pub fn next<A: Answer, U: ?Sized>(
        &self,
        _: A,
        open: fn(&T) -> Option<&U>,
    ) -> Level<'a, U, A::Or<M>> {
        Level {
            value: self.value.and_then(open),
            has_matched: self.has_matched || A::IS_YES && self.value.is_some(),
            may_match: PhantomData,
        }
    }
}

ladder! {
    /// Asks for the function that opens a `T`. A type that is no wrapper stays as it is.
    Opener<T> {
        HasInside,
        Innermost,
    }
}

impl<T: Wrapper<Everything> + ?Sized> Opener<HasInside, T> {
    #[inline]
    pub fn get(self) -> fn(&T) -> Option<&T::Inner> {
        T::inner
    }
}

impl<T: ?Sized> Opener<Innermost, T> {
    #[inline]
    pub fn get(self) -> fn(&T) -> Option<&T> {
        |value| Some(value)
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
pub trait IsYes<T: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> IsYes<T> for Yes {}

pub trait Sure<T: ?Sized, K> {}

impl<T: ?Sized, K> Sure<T, K> for Yes {}
impl<T: ?Sized, K> Sure<T, K> for No where Of<K>: known<T, No> {}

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
