//! Runs a function's body so that every way out of it can be checked.

use core::marker::PhantomData;
use core::ops::ControlFlow;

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

/// Runs code outside the `#[track_caller]` of the function round it.
#[inline]
pub fn here<R>(code: impl FnOnce() -> R) -> R {
    code()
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

/// The result of a `fallible` function.
#[diagnostic::on_unimplemented(
    message = "a `fallible` function must return a `Result` whose error is `From<Violation>`, not `{Self}`"
)]
pub trait Fallible {
    fn from_violation(violation: crate::Violation) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, E: From<crate::Violation>> Fallible for Result<T, E> {
    #[inline]
    fn from_violation(violation: crate::Violation) -> Self {
        Err(E::from(violation))
    }
}

/// Ends code that never runs, so that what it moved is still there after it.
pub fn never() -> ! {
    unreachable!("code that is only there to be type-checked")
}
