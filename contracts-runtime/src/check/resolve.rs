//! Tells a named contract from a predicate, where a name is used. The macro cannot.

use core::fmt::Debug;
use core::marker::PhantomData;
use core::panic::UnwindSafe;

use super::call::{Answered, Verdict};
use super::named::{
    Along, AtChainsEnd, Beyond, Definition, Fits, ForType, Holds, Inside, Misfit, NameTest, Named,
    Nowhere, Use, use_name,
};
use crate::inspect::{
    Derefs, Done, Finished, No, Sight, Survey, Target, Through, Tree, Unknown, View, Yes, ladder,
    survey,
};
use crate::number::{Class, Number};
use crate::scan::Unscanned;

ladder! {
    /// Asks what a name is, by the `Output` of its function, which was handed an `H` for a `T`.
    Callee<Output, H, T> {
        IsName,
        IsPredicate,
    }
}

#[inline]
pub fn callee<Output, H: ?Sized, T: ?Sized, P, C>(
    _: &Option<Output>,
    _: Option<&H>,
    _: Sight<T, P, C>,
) -> Callee<IsName, Output, H, T> {
    Callee::NEW
}

impl<N: Definition, H: ?Sized, T: ?Sized> Callee<IsName, Named<N>, H, T> {
    #[inline]
    pub fn survey(self) -> Survey<T, N> {
        survey()
    }

    #[inline]
    pub fn facts<S, const COUNT: usize>(
        self,
        scope: S,
        sizes: [Option<Number>; COUNT],
    ) -> ElementFacts<NameTest<N, S, COUNT>> {
        ElementFacts {
            classes: N::CLASSES,
            test: NameTest::new(scope, sizes),
        }
    }
}

/// What a name on each element can tell without being called.
pub struct ElementFacts<S> {
    /// Outside these it cannot hold.
    pub classes: Class,
    pub test: S,
}

impl<S> ElementFacts<S> {
    /// For a predicate that a kernel may stand in for.
    #[inline]
    pub fn with_test<Other>(self, test: Other) -> ElementFacts<Other> {
        ElementFacts {
            classes: self.classes,
            test,
        }
    }
}

/// Takes the type of what a call gives, so that code before the call can ask what was called.
pub struct NameSlot<Output>(PhantomData<fn() -> Output>);

impl<Output> Clone for NameSlot<Output> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Output> Copy for NameSlot<Output> {}

impl<Output> NameSlot<Output> {
    pub const EMPTY: Self = NameSlot(PhantomData);

    #[inline]
    pub fn fill(self, _verdict: &Option<Output>) {}

    #[inline]
    pub fn is_name(self) -> bool
    where
        Output: CallOutput,
    {
        self.may_bind(0)
    }

    /// See [`Call::attempt`](super::call::Call::attempt).
    #[inline]
    pub fn is_repeatable(self) -> bool
    where
        Output: CallOutput,
    {
        Output::IS_REPEATABLE
    }

    /// Whether it is a name that can bind each of the `arguments`, which has a bit for each.
    #[inline]
    pub fn may_bind(self, arguments: u64) -> bool
    where
        Output: CallOutput,
    {
        Output::IS_NAME && Output::ONLY_READS & arguments == 0
    }
}

/// What a predicate or the function of a named contract gives.
#[diagnostic::on_unimplemented(
    message = "a predicate must return `bool` or `Result<(), impl Display>`, not `{Self}`"
)]
pub trait CallOutput {
    const IS_NAME: bool = false;
    const IS_REPEATABLE: bool = true;
    const ONLY_READS: u64 = 0;
}

impl CallOutput for bool {}

impl<E> CallOutput for Result<(), E> {}

impl<N: Definition> CallOutput for Named<N> {
    const IS_NAME: bool = true;
    const IS_REPEATABLE: bool = N::IS_REPEATABLE;
    const ONLY_READS: u64 = N::ONLY_READS;
}

pub struct Predicate<H: ?Sized>(PhantomData<H>);

impl<Output, H: ?Sized, T: ?Sized> Callee<IsPredicate, Output, H, T> {
    #[inline]
    pub fn survey(self) -> Done<(), Predicate<H>> {
        Done::NEW
    }

    #[inline]
    pub fn facts<S, const COUNT: usize>(
        self,
        _: S,
        _: [Option<Number>; COUNT],
    ) -> ElementFacts<Unscanned> {
        ElementFacts {
            classes: Class::Any,
            test: Unscanned,
        }
    }
}

ladder! {
    /// Asks for the [`Call`](super::call::Call) of a predicate, or of the name `N` on the tree `R`.
    Resolve<N, R> {
        // The outermost type comes first: a literal whose type is still open might be of any.
        NameAsDeclared,
        PredicateWithDebug,
        PredicateWithoutDebug,
        NameBehindOne,
        NameBehindTwo,
        NameBehindThree,
        NameInside,
        NameBehindDeref,
        NameBehindTwoDerefs,
        NameBehindThreeDerefs,
        NameAtChainsEnd,
        NameInDeadBranch,
        NameForOtherType,
        NameRefused,
    }
}

#[inline]
pub fn resolve<S: Finished>(_: S) -> Resolve<NameAsDeclared, S::Goal, S::Tree> {
    Resolve::NEW
}

/// All that a use of a name has to hand.
pub struct Usage<'a, T: ?Sized, P, C, H: ?Sized, Output, Strict, Open, const COUNT: usize> {
    pub sight: Sight<T, P, C>,
    pub value: &'a T,
    /// The value as the function got it.
    pub handed: Option<&'a H>,
    pub verdict: Option<Output>,
    pub sizes: [Option<Number>; COUNT],
    /// Whether a type that can never match is an error.
    pub is_strict: Strict,
    /// Whether an argument is sure to have no value.
    pub is_open: Open,
}

#[diagnostic::on_unimplemented(
    message = "a predicate is given `*`, or a variable that nothing has bound",
    label = "only a named contract can bind its arguments",
    note = "a variable is bound where it stands alone, as in `list[N]`; a Rust value is written `$name`",
    note = "a check with `debug` binds nothing for one that always runs"
)]
pub trait HasArguments {}

#[diagnostic::do_not_recommend]
impl HasArguments for No {}

/// [`Fits`], if it is asked for.
pub trait Strictly<N, T: ?Sized, R, Reach, Count> {}

impl<N, T: ?Sized, R, Reach, C> Strictly<N, T, R, Reach, C> for No {}
impl<N: Fits<T, R, Reach, C>, T: ?Sized, R, Reach, C> Strictly<N, T, R, Reach, C> for Yes {}

macro_rules! predicates {
    ($($rung:ident $($bound:ident)?: $debugger:expr;)*) => {$(
        impl<H: $($bound +)? ?Sized> Resolve<$rung, Predicate<H>, ()> {
            #[inline]
            pub fn call<'a, T: ?Sized, P, C, Output: Verdict, S, Open: HasArguments, const COUNT: usize>(
                self,
                Usage { sight, value, handed, verdict, .. }: Usage<'a, T, P, C, H, Output, S, Open, COUNT>,
            ) -> Answered<'a, T, P, C, H, Output> {
                Answered { sight, value, handed, debugger: $debugger, verdict }
            }
        }
    )*};
}

predicates! {
    PredicateWithDebug Debug: Some(H::fmt);
    PredicateWithoutDebug: None;
}

macro_rules! names {
    ($($rung:ident: $reach:ty, if [$($bounds:tt)*] require [$($requires:tt)*];)*) => {$(
        impl<N: $($bounds)*, R: Tree> Resolve<$rung, N, R> {
            #[inline]
            pub fn call<'a, P, C, H: ?Sized, Output, S, Open, const COUNT: usize>(
                self,
                usage: Usage<'a, R::Value, P, C, H, Output, S, Open, COUNT>,
            ) -> Use<'a, N, R, $reach, COUNT>
            where
                $($requires)*
            {
                use_name(usage.value, usage.sizes)
            }
        }
    )*};
    ($($rung:ident: $reach:ty;)*) => {
        names!($($rung: $reach, if [Holds<R, $reach>] require [S: Strictly<N, Target<R::Value, R::Path>, R, $reach, C>];)*);
    };
}

type Dereffed<Rest> = Through<Rest, Derefs>;

names! {
    NameInside: Inside;
    NameAsDeclared: Along<Unknown>;
    NameBehindOne: Along<Through<Unknown>>;
    NameBehindTwo: Along<Through<Through<Unknown>>>;
    NameBehindThree: Along<Through<Through<Through<Unknown>>>>;
    NameBehindDeref: Beyond<Dereffed<Unknown>>;
    NameBehindTwoDerefs: Beyond<Dereffed<Dereffed<Unknown>>>;
    NameBehindThreeDerefs: Beyond<Dereffed<Dereffed<Dereffed<Unknown>>>>;
    NameAtChainsEnd: AtChainsEnd;
    NameInDeadBranch: Nowhere;
}

names!(NameRefused: Inside, if [Definition] require [N: Holds<R, Inside>];);

/// A contract for one type does not hold for another; `inspect::pick` says how these bounds tell a concrete type.
impl<N: ForType, R: Tree> Resolve<NameForOtherType, N, R>
where
    Target<R::Value, R::Path>: Unpin + UnwindSafe,
{
    #[inline]
    pub fn call<'a, P, C, H: ?Sized, Output, S, Open, const COUNT: usize>(
        self,
        usage: Usage<'a, R::Value, P, C, H, Output, S, Open, COUNT>,
    ) -> Misfit<'a, R>
    where
        S: Strictly<N, Target<R::Value, R::Path>, R, Inside, C>,
    {
        Misfit(View(R::NEW, usage.value))
    }
}
