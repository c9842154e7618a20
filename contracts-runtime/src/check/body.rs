//! Runs a function's body so that every way out of it can be checked.

use core::marker::PhantomData;
use core::ops::ControlFlow;
use core::task::Poll;

use crate::inspect::ladder;
use crate::report::Violation;

/// Carries a function's return type to its body, without the macro having to spell it.
pub struct Returns<R>(PhantomData<fn(R) -> R>);

impl<R> Clone for Returns<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Returns<R> {}

#[inline]
pub fn returns<R>() -> Returns<R> {
    Returns(PhantomData)
}

impl<R> Returns<R> {
    /// For code that is type-checked and never run. It is an `Option` so that what follows counts
    /// as reachable even if `R` is `!`.
    #[inline]
    pub fn example(self) -> Option<R> {
        None
    }

    #[inline]
    pub fn expect(self, result: R) -> R {
        result
    }

    #[inline(always)]
    pub fn run(self, body: impl FnOnce() -> R) -> R {
        body()
    }
}

/// The same, for a return type that the macro can spell.
#[inline(always)]
pub fn run<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// `?`, for a body that must stay in place. `R` is the function's result.
pub trait Question<R> {
    type Output;

    fn ask(self) -> Result<Self::Output, R>;
}

impl<T, U> Question<Option<U>> for Option<T> {
    type Output = T;

    #[inline]
    fn ask(self) -> Result<T, Option<U>> {
        self.ok_or(None)
    }
}

impl<T, U, E, F: From<E>> Question<Result<U, F>> for Result<T, E> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn ask(self) -> Result<T, Result<U, F>> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(Err(F::from(error))),
        }
    }
}

impl<B, C, D> Question<ControlFlow<B, D>> for ControlFlow<B, C> {
    type Output = C;

    #[inline]
    fn ask(self) -> Result<C, ControlFlow<B, D>> {
        match self {
            ControlFlow::Continue(value) => Ok(value),
            ControlFlow::Break(value) => Err(ControlFlow::Break(value)),
        }
    }
}

impl<T, U, E, F: From<E>> Question<Result<U, F>> for Poll<Result<T, E>> {
    type Output = Poll<T>;

    #[inline]
    #[track_caller]
    fn ask(self) -> Result<Poll<T>, Result<U, F>> {
        match self {
            Poll::Ready(result) => result.ask().map(Poll::Ready),
            Poll::Pending => Ok(Poll::Pending),
        }
    }
}

/// The result of a function that can fail with a `Cause`.
#[diagnostic::on_unimplemented(
    message = "this check needs the function to return a `Result` whose error is `From<{Cause}>`, not `{Self}`",
    note = "to give the function's own error, write `x = \"…\" else Error::Variant`, or `fallible(Error::Variant)`",
    note = "to leave in another way, write `x = \"…\" else {{ return None }}`"
)]
pub trait Fallible<Cause> {
    fn from_cause(cause: Cause) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, Cause, E: From<Cause>> Fallible<Cause> for Result<T, E> {
    #[inline]
    fn from_cause(cause: Cause) -> Self {
        Err(E::from(cause))
    }
}

/// For `fallible(f)`. It tells a closure the type of its parameter.
#[inline]
pub fn convert<E>(violation: Violation, converter: impl FnOnce(Violation) -> E) -> E {
    converter(violation)
}

ladder! {
    /// Asks whether a result is a `Result`.
    Outcome<T> {
        IsResult,
        IsNoResult,
    }
}

#[inline]
pub fn outcome<T>(_: &T) -> Outcome<IsResult, T> {
    Outcome::NEW
}

impl<T, E> Outcome<IsResult, Result<T, E>> {
    #[inline]
    pub fn success(self, result: &Result<T, E>) -> Option<&T> {
        result.as_ref().ok()
    }
}

impl<T> Outcome<IsNoResult, T> {
    #[inline]
    pub fn success(self, result: &T) -> Option<&T> {
        Some(result)
    }
}

/// A value for code that never runs.
#[inline]
pub fn absent<T>() -> T {
    never()
}

/// Ends code that never runs, so that what it moved is still there after it.
pub fn never() -> ! {
    unreachable!("code that is only there to be type-checked")
}
