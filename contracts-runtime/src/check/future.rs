//! Checks on exit, for a function that returns a future.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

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

impl<F: Future, Check: FnOnce(F::Output) -> F::Output> Future for Then<F, Check> {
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
            Some(check) => check(output),
            None => output,
        })
    }
}
