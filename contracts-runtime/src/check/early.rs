//! The future of a function that a check leaves before its body has made one.

use core::future::{Ready, ready};
use core::pin::Pin;
use core::task::{Context, Poll};

use crate::inspect::ladder;

/// The future of one check, or else that of a later check or of the body.
#[derive(Clone, Debug)]
pub enum OneOf<First, Later> {
    First(First),
    Later(Later),
}

impl<First: Future, Later: Future<Output = First::Output>> Future for OneOf<First, Later> {
    type Output = First::Output;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<First::Output> {
        // SAFETY: neither future is ever moved. `OneOf` has no `Drop`, and is `Unpin` only if both are.
        unsafe {
            match self.get_unchecked_mut() {
                OneOf::First(future) => Pin::new_unchecked(future).poll(context),
                OneOf::Later(future) => Pin::new_unchecked(future).poll(context),
            }
        }
    }
}

/// Makes its output at the first poll. It is `Send` if the closure is, whatever the output.
pub struct Lazy<Make>(Option<Make>);

#[inline]
pub fn lazy<Output, Make: FnOnce() -> Output>(make: Make) -> Lazy<Make> {
    Lazy(Some(make))
}

impl<Make> Unpin for Lazy<Make> {}

impl<Output, Make: FnOnce() -> Output> Future for Lazy<Make> {
    type Output = Output;

    fn poll(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Output> {
        let make = self
            .0
            .take()
            .expect("a future was polled after it was ready");
        Poll::Ready(make())
    }
}

ladder! {
    /// Asks when an output can be made. At once is best, as the future then captures nothing. But it
    /// would not be `Send` if it held an output that is not, such as a `Box<dyn Error>`.
    Early<Output> {
        AtOnce,
        AtFirstPoll,
    }
}

#[inline]
pub fn early<Output>() -> Early<AtOnce, Output> {
    Early::NEW
}

impl<Output: Send> Early<AtOnce, Output> {
    #[inline]
    pub fn future(self, make: impl FnOnce() -> Output) -> Ready<Output> {
        ready(make())
    }
}

impl<Output> Early<AtFirstPoll, Output> {
    #[inline]
    pub fn future<Make: FnOnce() -> Output>(self, make: Make) -> Lazy<Make> {
        lazy(make)
    }
}
