//! Checks on exit, for a function that returns a future.

use core::future::Pending;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use crate::inspect::{No, Yes};

/// Unlike an `async` block, it is `Unpin` if the future is.
#[derive(Clone)]
pub struct Then<F, Check> {
    future: F,
    check: Option<Check>,
}

#[inline]
pub fn then<Output, F: Future<Output = Output>, Check: FnOnce(Output) -> Output>(
    future: F,
    check: Check,
) -> Then<F, Check> {
    Then {
        future,
        check: Some(check),
    }
}

impl<F: Unpin, Check> Unpin for Then<F, Check> {}

impl<F: Future, Check: Finish<F::Output>> Future for Then<F, Check> {
    type Output = F::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        // SAFETY: the future is never moved: `Then` has no `Drop`, and is `Unpin` only if the future
        // is. The check is never pinned.
        let (future, check) = unsafe {
            let this = self.get_unchecked_mut();
            (Pin::new_unchecked(&mut this.future), &mut this.check)
        };
        let output = ready!(future.poll(context));
        Poll::Ready(match check.take() {
            Some(check) => check.finish(output),
            None => output,
        })
    }
}

/// The type of a [`Then`] round a future that lacks no trait. If even that lacks one of the bounds
/// which a function declares, its future cannot be watched.
pub type Watched<Output> = Then<Pending<Output>, fn(Output) -> Output>;

#[inline]
pub fn example_of_watched<F: Future>(_: &F) -> PhantomData<Watched<F::Output>> {
    PhantomData
}

/// No type has this. It is how [`No::then`] refuses.
#[diagnostic::on_unimplemented(
    message = "`returns` cannot be checked on this future",
    label = "the check would wrap the future, and the wrapper lacks one of its declared bounds",
    note = "leave out that bound, or check the output inside the future with `check!`"
)]
pub trait Watchable {}

/// These are called on the answer to whether a future can be watched.
impl Yes {
    #[inline]
    pub fn then<Output, F: Future<Output = Output>, Check: FnOnce(Output) -> Output>(
        self,
        future: F,
        check: Check,
    ) -> Then<F, Check> {
        then(future, check)
    }

    /// Runs a check on the parameters once the future is ready.
    #[inline]
    pub fn after<F, Check: FnOnce()>(self, future: F, check: Check) -> Then<F, Unseeing<Check>> {
        Then {
            future,
            check: Some(Unseeing(check)),
        }
    }
}

impl No {
    pub fn then<Output, F: Watchable, Check: FnOnce(Output) -> Output>(
        self,
        future: F,
        _: Check,
    ) -> F {
        future
    }

    /// The future must stay as it is, so the check runs at once.
    #[inline]
    pub fn after<F>(self, future: F, check: impl FnOnce()) -> F {
        check();
        future
    }
}

/// What [`Then`] does with the output.
pub trait Finish<Output> {
    fn finish(self, output: Output) -> Output;
}

impl<Output, Check: FnOnce(Output) -> Output> Finish<Output> for Check {
    #[inline]
    fn finish(self, output: Output) -> Output {
        self(output)
    }
}

/// A check that does not look at the output.
#[derive(Clone)]
pub struct Unseeing<Check>(Check);

impl<Output, Check: FnOnce()> Finish<Output> for Unseeing<Check> {
    #[inline]
    fn finish(self, output: Output) -> Output {
        self.0();
        output
    }
}
